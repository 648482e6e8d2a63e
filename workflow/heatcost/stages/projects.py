"""Read the projects and allocate their costs."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from heatcost.costs.correlation import Correlation
from heatcost.costs.projects.allocation import allocate
from heatcost.costs.projects.project_files import read_projects
from heatcost.costs.projects.settings import TOTAL, Projects
from heatcost.costs.projects.tables import specific_costs
from heatcost.costs.settings import Thresholds
from heatcost.stages.job import log
from heatcost.stages.money import study_converter
from heatcost.stages.outcome import Outcome
from heatcost.workspace import layout


def allocate_projects(
    settings: Mapping[str, Any], published: Outcome
) -> tuple[pd.DataFrame, Outcome]:
    converter = study_converter(settings)
    projects = Projects(**settings["projects"])
    intake = read_projects(layout.PROJECTS, projects, converter)
    found = allocate(intake.rows, projects, Thresholds(**settings["thresholds"]))

    lines = [*map(Correlation.from_record, published.correlations), *found.correlations]
    totals = [one for one in lines if one.category == TOTAL]
    outcome = Outcome(
        correlations=[one.as_record() for one in found.correlations],
        diagnostics=found.diagnostics,
        files=intake.files,
        set_aside=intake.set_aside_rows,
        exposures=found.exposures,
        private_notices=intake.notices + found.notices,
        project_costs=found.costs,
        project_shares=found.shares,
        project_checks=found.checks,
        project_specific_costs=[
            row
            for one in totals
            for row in specific_costs(
                one,
                projects.table_sizes if one.size_unit == projects.size_unit else [],
                projects.level,
            )
        ],
    )
    for notice in [*outcome.private_notices, f"Projects: {outcome.account}"]:
        log.info("%s", notice)
    return intake.rows, outcome
