"""Set the deliverable's values beside what can be computed from them, and list its figures."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import Annotated

from pydantic import StringConstraints

from heatcost.costs.catalogue import load_catalogue
from heatcost.costs.settings import Published
from heatcost.io.result_table import Tables
from heatcost.io.setting_types import Positive, Section, Text
from heatcost.io.settings import read_model
from heatcost.quotes.money_settings import Money
from heatcost.reporting.result_tables import REPRODUCTION
from heatcost.stages.intake import study_converter
from heatcost.studies.d14 import D14, FIGURE_LIST, PAPER
from heatcost.studies.d14.audit import audit_lines, copied_values
from heatcost.studies.statements import check_statements


class FigureEntry(Section):
    number: Annotated[str, StringConstraints(pattern=r"^\d+(\.\d+)*$")]
    title: Text
    subjects: list[Annotated[str, StringConstraints(pattern=r"^\S+ \S+ \S+$")]]
    sizes: tuple[Positive, Positive] | None = None
    specific: bool = False

    @property
    def name(self) -> str:
        return "d14_figure_" + self.number.replace(".", "_")


class _FigureList(Section):
    figures: list[FigureEntry]


def audit_d14(
    *, d14: D14 | None, published: Published, money: Money, size_units: Mapping[str, str]
) -> Tables:
    """Give the deliverable's rows of `reproduction.csv`, and the list of its cost figures."""
    correlations, statements, figures = (d14 or D14()).paths
    catalogue = load_catalogue([correlations], published, size_units, study_converter(money))
    lines = [one for one in catalogue if one.source.startswith(PAPER.citation)]
    comparisons = [
        *audit_lines(PAPER.label, lines),
        *check_statements(PAPER.label, statements, lines),
        *copied_values(PAPER.label, lines),
    ]
    entries = read_model(_FigureList, figures).figures
    return Tables(
        {
            REPRODUCTION: list(map(asdict, comparisons)),
            FIGURE_LIST: [one.model_dump() | {"name": one.name} for one in entries],
        }
    )
