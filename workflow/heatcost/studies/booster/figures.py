"""Draw the booster figures whose data changed."""

from collections.abc import Mapping
from typing import Any

from heatcost.stages.drawing import draw_group
from heatcost.stages.handing_in import for_handing_in
from heatcost.stages.outcome import Outcome
from heatcost.studies.booster.charts import case_charts, plate_charts
from heatcost.studies.booster.design_maps import DesignMap
from heatcost.studies.booster.map_charts import can_be_mapped, own_map, paper_maps


def draw_booster_figures(
    settings: Mapping[str, Any], sized: Outcome, maps: Mapping[str, Any]
) -> Outcome:
    (details,) = sized.booster_details
    cases, published = details["paper_cases"], details["published"]
    of_paper, own = (
        {name: DesignMap(**values) for name, values in maps[whose].items()}
        for whose in ("paper", "own")
    )
    rows = {row["case"]: row for row in for_handing_in(sized, settings).booster}
    # The many values of a map would give the unrounded line that prices it.
    own = {name: one for name, one in own.items() if not rows[name].get("is_rounded")}
    charts = [
        *plate_charts(maps["sweeps"], published),
        *paper_maps(of_paper, cases, published),
        *case_charts(cases, published),
        *(own_map(one, rows[name]) for name, one in own.items() if can_be_mapped(one)),
    ]
    return Outcome(charts=draw_group(charts, settings, "booster"))
