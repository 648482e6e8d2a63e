"""Read the projects and allocate their costs."""

from heatcost.costs import result_tables as declared
from heatcost.costs.correlation import correlation_rows
from heatcost.costs.projects.allocation import allocate
from heatcost.costs.projects.project_files import read_projects
from heatcost.costs.projects.settings import TOTAL, Projects
from heatcost.costs.projects.specific_costs import specific_costs
from heatcost.costs.settings import Published, Thresholds
from heatcost.io.result_table import Tables
from heatcost.quotes.money_settings import Money
from heatcost.stages.catalogue import published_totals
from heatcost.stages.intake import accounted, study_converter
from heatcost.workspace import layout


def allocate_projects(
    *, projects: Projects, money: Money, published: Published, thresholds: Thresholds
) -> Tables:
    """Give the projects, a line for each cost category and total, and the tables that follow."""
    converter = study_converter(money)
    intake = read_projects(layout.PROJECTS, projects, converter)
    correlations, tables = allocate(intake.rows, projects, thresholds)
    specific = [
        row
        for one in [*published_totals(published, converter), *correlations]
        if one.category == TOTAL and one.size_unit == projects.size_unit
        for row in specific_costs(one, projects.table_sizes, projects.level)
    ]
    return Tables(
        {
            declared.projects_with(projects.categories): intake.rows,
            declared.CORRELATIONS: correlation_rows(correlations, projects.level),
            **tables,
            declared.PROJECT_SPECIFIC_COSTS: specific,
            **accounted("Projects", intake.files, intake.set_aside_rows, intake.notices),
        }
    )
