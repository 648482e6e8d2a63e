"""Draw the figures of the monitored sites."""

from collections.abc import Mapping
from typing import Any

from heatcost.reporting.charts.sites import SiteCharts, file_stems
from heatcost.stages.drawing import draw_group
from heatcost.stages.handing_in import for_handing_in
from heatcost.stages.outcome import Outcome


def draw_site_figures(settings: Mapping[str, Any], earlier: Outcome) -> Outcome:
    shown = for_handing_in(earlier, settings)
    sites = [site for site in shown.monitored_sites if "members" not in site]
    stems = file_stems([site["site"] for site in sites])
    charts, shows = [], []
    for site, stem in zip(sites, stems, strict=True):
        rows = [row for row in shown.monitoring if row["site"] == site["site"]]
        own = SiteCharts(site, rows, stem).all()
        charts += own
        shows += [f"site {site['site']}"] * len(own)
    drawn = draw_group(charts, settings, "sites")
    return Outcome(charts=[one | {"shows": site} for one, site in zip(drawn, shows, strict=True)])
