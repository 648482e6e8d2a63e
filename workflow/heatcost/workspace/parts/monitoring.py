"""Which files the monitoring part reads, and what its jobs depend on."""

import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path, PurePosixPath

from heatcost.economics.monitoring.settings import Monitoring, Site
from heatcost.messages import InputError, suggestion
from heatcost.quotes.folder import visible_files
from heatcost.workspace import layout
from heatcost.workspace.config import Config
from heatcost.workspace.parts import Need

COLUMNS = "site,row_basis,period,kpi,value,unit,note"


@dataclass(frozen=True)
class SiteFile:
    """`file` is its name in results."""

    name: str
    path: Path
    file: str
    site: Site


def needs(config: Config) -> Iterator[Need]:
    found, notices = find_sites(config.monitoring)
    files = [one.path for one in found]
    if any(one.site.grid_factors for one in found):
        files += [path for path in layout.FACTOR_TABLES if path.exists()]
    if found or notices:
        yield Need("assess_sites", "monitoring", files, {"notices": notices})
    if found:
        yield Need("draw_site_figures", "figures drawing_code disclosure", feeds_tables=False)


def find_sites(monitoring: Monitoring) -> tuple[list[SiteFile], list[str]]:
    """The mapped files, and notices of the files and mappings that found no match."""
    folder, files = layout.MONITORING.name, visible_files(layout.MONITORING)
    found: dict[str, SiteFile] = {}
    notices = []
    for site in monitoring.files:
        wanted = unicodedata.normalize("NFC", site.file).casefold()
        names = [name for name in files if name.casefold() == wanted]
        names = names or [name for name in files if fnmatchcase(name.casefold(), wanted)]
        if not names:
            nearest = suggestion(site.file, files)
            notices.append(f"The config maps '{site.file}', which is not in {folder}/{nearest}")
        for file in names:
            name = site.name or str(PurePosixPath(file).with_suffix(""))
            if name in found:
                raise InputError(
                    f"monitoring.files: two sites are named '{name}'. Give each its own entry "
                    "and `name`"
                )
            found[name] = SiteFile(name, files[file], f"{folder}/{file}", site)
    mapped = {one.path for one in found.values()}
    notices += [
        f"{folder}/{name} was not read: it has no entry under `monitoring.files` in the config"
        for name, path in files.items()
        if path not in mapped
    ]
    return list(found.values()), notices
