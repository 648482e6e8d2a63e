"""Quotes, projects and files as the artefacts show them.

Only the columns that are named here are ever handed in, so a file's further columns never are.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self

import pandas as pd

from heatcost.costs.projects.settings import TOTAL, cost_column
from heatcost.io.distinct import mapped
from heatcost.messages import counted
from heatcost.quotes.normalising import MONEY_FACTORS

PRIVATE_REASON = "the reason is private"
IN_THE_STUDY = ("row_basis", "size", "size_unit", "currency", "price_year", "excluded", "public")
AS_QUOTED = (
    *("original_size", "original_size_unit", "original_currency", "original_price_year"),
    *("original_vat", "original_vat_rate_pct", "size_factor", *MONEY_FACTORS),
    *("assumptions", "source", "file", "sheet", "row"),
)


@dataclass(frozen=True)
class PublicColumns:
    """
    Attributes
    ----------
    anonymous : The columns that make an anonymous point.
    sourced : The columns that a row of a public file shows as well.
    fitted_by : Rows that agree in these columns are fitted together.
    """

    anonymous: Sequence[str]
    sourced: Sequence[str]
    fitted_by: Sequence[str]

    @classmethod
    def of_quotes(cls) -> Self:
        subject, of_fit = ("component", "country", "scope"), ("correlation", "fitted_price", "flag")
        sourced = ("quote_id", "rating", "original_price", "price_unit_factor", *AS_QUOTED)
        return cls((*subject, "price", *IN_THE_STUDY, *of_fit), sourced, (*subject, "row_basis"))

    @classmethod
    def of_projects(cls, categories: Iterable[str]) -> Self:
        costs = [cost_column(name) for name in (TOTAL, *categories)]
        as_quoted = [name for cost in costs for name in (f"original_{cost}", f"{cost}_unit_factor")]
        sourced = ("project_id", "unallocated", *as_quoted, *AS_QUOTED)
        return cls(("country", "heat_source", *costs, *IN_THE_STUDY), sourced, ("row_basis",))

    def shown(self, rows: pd.DataFrame, *, confidential: bool) -> pd.DataFrame:
        """Reduce a table to what may be handed in, with the columns in the table's order.

        A confidential study keeps a public row only if all rows of its fit are public, because
        what the fit makes of it depends on the others.
        """
        if confidential:
            fits = rows.groupby(list(self.fitted_by), observed=True)
            rows = rows[fits["public"].transform("all").astype(bool)]
        is_public = rows["public"].astype(bool)
        reasons = mapped(rows["excluded"], lambda reason: reason and PRIVATE_REASON).astype("str")
        shown = rows[list(self.anonymous)].assign(
            excluded=reasons.mask(is_public, rows["excluded"].astype("str"))
        )
        if is_public.any():
            shown = shown.join(rows.loc[is_public, list(self.sourced)].astype(object))
        return shown[[name for name in rows.columns if name in shown]]


def in_order_of_size(rows: pd.DataFrame) -> pd.DataFrame:
    """Put private rows last and by size, as their order in the files would group the suppliers."""
    private = rows[~rows["public"].astype(bool)]
    keys = [name for name in ("component", "country", "scope", "size", "price") if name in rows]
    return pd.concat([rows.drop(index=private.index), private.sort_values(keys)])


def project_aliases(costs: Iterable[Mapping[str, Any]]) -> dict[str, str]:
    """Number the private projects among the rows of `project_costs.csv`, which go by size."""
    names = list(dict.fromkeys(row["project_id"] for row in costs if not row["public"]))
    digits = len(str(len(names)))
    return {name: f"Project {number:0{digits}}" for number, name in enumerate(names, 1)}


def shown_project_costs(
    costs: Sequence[Mapping[str, Any]], *, confidential: bool
) -> list[dict[str, Any]]:
    if confidential:
        # An imputed cost comes from the unrounded line, so public projects go with private ones.
        private = {row["row_basis"] for row in costs if not row["public"]}
        return [dict(row) for row in costs if row["row_basis"] not in private]
    aliases = project_aliases(costs)
    return [
        dict(row)
        if row["public"]
        else {
            **row,
            "project_id": aliases[row["project_id"]],
            "reason": row["reason"] and PRIVATE_REASON,
        }
        for row in costs
    ]


def shown_files(files: Sequence[Mapping[str, Any]]) -> list[dict[str, Any]]:
    """The public files by name, and one entry with the counts of all others."""
    shown = [dict(one) for one in files if one["public"]]
    if private := [one for one in files if not one["public"] and one["read"]]:
        name = counted(len({one["file"] for one in private}), "private file")
        counts = {key: sum(one[key] for one in private) for key in ("read", "used", "set_aside")}
        shown.append(
            {"file": name, "sheet": "", "stated": {}, "caveat": "", "public": False, **counts}
        )
    return shown
