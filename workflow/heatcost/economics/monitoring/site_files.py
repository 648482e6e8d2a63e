"""Which files of the monitoring folder are read, and as which sites."""

import unicodedata
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path, PurePosixPath

from heatcost.economics.monitoring.settings import Monitoring, Site
from heatcost.messages import InputError, suggestion
from heatcost.quotes.folder import visible_files


@dataclass(frozen=True)
class SiteFile:
    """`file` is its name in results."""

    name: str
    path: Path
    file: str
    site: Site


def find_sites(path: Path, monitoring: Monitoring) -> tuple[list[SiteFile], list[str]]:
    """Find the mapped files in a folder, with notices of files and mappings that match none."""
    folder, files = path.name, visible_files(path)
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
        for name, file in files.items()
        if file not in mapped
    ]
    return list(found.values()), notices
