"""The monitored sites as the artefacts show them."""

from collections.abc import Iterator, Sequence
from itertools import count

import numpy as np

from heatcost.costs.exposure import PLAIN_MEAN, exposures_of
from heatcost.io.result_table import Row, Rows
from heatcost.reporting.disclosure.limits import breach
from heatcost.reporting.disclosure.rounding import significant
from heatcost.reporting.settings import DisclosureLimits

# What a private site keeps of its description. Its file, headers and caveat are left out.
ANONYMOUS_DETAILS = ("row_basis", "extent", "factor_sources", "duration_curve")
NO_DETAILS: Row = {"file": "", "columns": {}, "caveat": "", "public": False}


def site_aliases(details: Sequence[Row]) -> dict[str, str]:
    """Give the name under which each site is shown, since a file's name may be private."""
    taken = {site["site"] for site in details}
    free = (name for number in count(1) if (name := f"Anonymous {number}") not in taken)
    return {
        site["site"]: site["site"] if site["public"] or site["is_named"] else next(free)
        for site in details
    }


def anonymous_sites(details: Rows, indicators: Rows) -> tuple[Rows, Rows]:
    """Give the rows of `MONITORED_SITES` and `MONITORING` without what names a private site."""
    aliases = site_aliases(details)
    shown = [
        site
        if site["public"]
        else {**NO_DETAILS, **{key: site[key] for key in ANONYMOUS_DETAILS}}
        | {"site": aliases[site["site"]], "columns": dict.fromkeys(site["columns"], "")}
        for site in details
    ]
    return shown, [row | {"site": aliases[row["site"]]} for row in indicators]


def confidential_sites(
    details: Rows, indicators: Rows, limits: DisclosureLimits
) -> tuple[Rows, Rows]:
    """Keep the public sites, and give the private ones only as a mean of their ratios."""
    public = {site["site"] for site in details if site["public"]}
    shown_details = [site for site in details if site["site"] in public]
    shown_indicators = [row for row in indicators if row["site"] in public]
    for row_basis in ("observed", "synthetic"):
        rows = [
            row for row in indicators if row["site"] not in public and row["row_basis"] == row_basis
        ]
        members = len({row["site"] for row in rows})
        about = {"site": f"Mean of {members} {row_basis} sites", "row_basis": row_basis}
        if means := [about | mean for mean in _means(rows, limits)]:
            blank = {"extent": "", "factor_sources": [], "members": members}
            shown_details.append({**NO_DETAILS, **about, **blank})
            shown_indicators.extend(means)
    return shown_details, shown_indicators


def _means(rows: Sequence[Row], limits: DisclosureLimits) -> Iterator[Row]:
    """Average each ratio. Sums are left out, as the sites' records differ in length."""
    values: dict[str, list[float]] = {}
    for row in rows:
        is_ratio = row["unit"] == "-" and not row["kpi"].endswith("coverage")
        if is_ratio and row["period"] == "all" and np.isfinite(row["value"]):
            values.setdefault(row["kpi"], []).append(row["value"])
    for kpi, own in values.items():
        exposures = exposures_of("the sites", np.ones(len(own)), np.array(own), PLAIN_MEAN)
        # A ratio that is zero everywhere has no exposure, and its mean would state each site's.
        if exposures and not any(breach(one, limits) for one in exposures):
            mean, note = significant(float(np.mean(own)), 2), f"the mean of {len(own)} sites"
            yield {"period": "all", "kpi": kpi, "value": mean, "unit": "-", "note": note}
