"""Correlations and quotes, brought together by what they price."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import pandas as pd

from heatcost.costs.correlation import Correlation, Subject


@dataclass(frozen=True)
class Priced:
    """A subject's correlations and quotes; either may be empty."""

    subject: Subject
    row_basis: str
    correlations: list[Correlation]
    quotes: pd.DataFrame

    @property
    def chart_name(self) -> str:
        suffix = "-synthetic" if self.row_basis == "synthetic" else ""
        return "cost_" + "-".join(self.subject) + suffix

    @property
    def rests_on_quotes(self) -> bool:
        """Also where the quotes themselves are confidential."""
        return len(self.quotes) > 0 or any(one.basis != "published" for one in self.correlations)

    def title(self, labels: Mapping[str, str]) -> str:
        component, country, scope = self.subject
        return f"{labels[component]}, {country}, {scope}"


def priced_subjects(correlations: Sequence[Correlation], quotes: pd.DataFrame) -> list[Priced]:
    """In alphabetical order, without projects. Synthetic rows form a subject of their own."""
    groups = quotes.groupby([*Subject._fields, "row_basis"], observed=True)
    rows = {(Subject(*key[:3]), key[3]): group for key, group in groups}
    lines: dict[tuple[Subject, str], list[Correlation]] = {}
    for one in (one for one in correlations if not one.category):
        lines.setdefault((one.subject, one.row_basis), []).append(one)
    no_rows = quotes.head(0)
    return [
        Priced(key[0], key[1], lines.get(key, []), rows.get(key, no_rows))
        for key in sorted(rows.keys() | lines.keys())
    ]
