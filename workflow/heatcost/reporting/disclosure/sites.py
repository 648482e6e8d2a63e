"""The monitored sites as the artefacts show them."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from heatcost.costs.exposure import PLAIN_MEAN, exposures_of
from heatcost.reporting.disclosure.limits import Limits
from heatcost.reporting.disclosure.rounding import significant

Row = Mapping[str, Any]
# What a private site keeps of its description. Its file, headers and caveat are left out.
ANONYMOUS_DETAILS = ("row_basis", "extent", "factor_sources", "duration_curve")
NO_DETAILS: Row = {"file": "", "columns": {}, "caveat": "", "public": False}


class Sites(NamedTuple):
    """The rows of `MONITORED_SITES`, and their rows of `monitoring.csv`."""

    details: list[dict[str, Any]]
    indicators: list[dict[str, Any]]


def site_aliases(details: Sequence[Row]) -> dict[str, str]:
    """A private site is named after its file, unless the config gives it a name to be shown."""
    taken = {site["site"] for site in details}
    free = (name for number in count(1) if (name := f"Anonymous {number}") not in taken)
    return {
        site["site"]: site["site"] if site["public"] or site["is_named"] else next(free)
        for site in details
    }


def anonymous_sites(sites: Sites) -> Sites:
    aliases = site_aliases(sites.details)
    details = [
        site
        if site["public"]
        else {**NO_DETAILS, **{key: site[key] for key in ANONYMOUS_DETAILS}}
        | {"site": aliases[site["site"]], "columns": dict.fromkeys(site["columns"], "")}
        for site in sites.details
    ]
    return Sites(details, [row | {"site": aliases[row["site"]]} for row in sites.indicators])


def confidential_sites(sites: Sites, limits: Limits) -> Sites:
    """Keep the public sites, and give the private ones only as a mean of their ratios."""
    public = {site["site"] for site in sites.details if site["public"]}
    shown = Sites(
        [site for site in sites.details if site["site"] in public],
        [row for row in sites.indicators if row["site"] in public],
    )
    for row_basis in ("observed", "synthetic"):
        rows = [
            row
            for row in sites.indicators
            if row["site"] not in public and row["row_basis"] == row_basis
        ]
        members = len({row["site"] for row in rows})
        about = {"site": f"Mean of {members} {row_basis} sites", "row_basis": row_basis}
        if means := [about | mean for mean in _means(rows, limits)]:
            blank = {"extent": "", "factor_sources": [], "members": members}
            shown.details.append({**NO_DETAILS, **about, **blank})
            shown.indicators.extend(means)
    return shown


def _means(rows: Sequence[Row], limits: Limits) -> Iterator[dict[str, Any]]:
    """Sums are left out, as the sites' records differ in length."""
    values: dict[str, list[float]] = {}
    for row in rows:
        is_ratio = row["unit"] == "-" and not row["kpi"].endswith("coverage")
        if is_ratio and row["period"] == "all" and np.isfinite(row["value"]):
            values.setdefault(row["kpi"], []).append(row["value"])
    for kpi, own in values.items():
        (exposure,) = exposures_of("the sites", np.ones(len(own)), np.array(own), PLAIN_MEAN)
        if not limits.breach(exposure):
            mean, note = significant(float(np.mean(own)), 2), f"the mean of {len(own)} sites"
            yield {"period": "all", "kpi": kpi, "value": mean, "unit": "-", "note": note}
