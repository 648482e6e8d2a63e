"""Fitting any table as it is, with no study: `heatcost.fit`, and the work of `heatcost fit`."""

import logging
import os
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeAlias, overload

import numpy as np
import pandas as pd
from pydantic import ValidationError

from heatcost.costs.cost_model import CostModel, checked_level
from heatcost.costs.diagnostics import Diagnosis, fit_and_diagnose
from heatcost.costs.price_groups import PriceGroups, read_price_groups
from heatcost.costs.regression import value_order
from heatcost.costs.settings import FitChoice, Thresholds
from heatcost.costs.source import Source
from heatcost.io.data_frames import first_data_row, sheet_of_frame
from heatcost.io.setting_types import Form, Method
from heatcost.messages import InputError, row_account, suggestion
from heatcost.quotes.file_settings import FileMapping

Table: TypeAlias = pd.DataFrame | str | os.PathLike[str]
READING_OPTIONS = [
    *("sheet", "decimal", "prices_in", "price_columns", "number_formats", "quantity", "discount"),
]
MOST_ROWS_NAMED = 100

log = logging.getLogger(__name__)


@overload
def fit(table: Table, size: str, cost: str, *, by: None = None, **options: Any) -> CostModel: ...
@overload
def fit(
    table: Table, size: str, cost: str, *, by: str | Sequence[str], **options: Any
) -> dict[str, CostModel]: ...
def fit(
    table: Table,
    size: str,
    cost: str,
    *,
    by: str | Sequence[str] | None = None,
    form: Form = "linear",
    method: Method = "ols",
    level: float = 0.95,
    **reading: Any,
) -> CostModel | dict[str, CostModel]:
    """Fit a cost correlation to a table of prices, in the table's own money and units.

    The table is read as `heatcost fit` reads it: numbers may be text such as `12'500.–`, units
    may stand in the headers or the cells, and titles and totals are passed over. No price is
    converted to another currency or year, and no outlier is dropped.

    Parameters
    ----------
    table : A DataFrame, or the path of a CSV, TSV, xlsx, xls or ods file.
    size, cost : The headers of the sizes and of the costs. A unit in a header may be left out.
    by : A header, or several. Each value in these columns gets a fit of its own.
    form : `linear` is `intercept + slope × size`, `specific` fits that line to the cost per unit
        of size, and `per_unit` is a constant price per unit.
    method : `ols` is ordinary least squares, `weighted` weighs each price by 1/size², `hc3` has
        intervals that allow unequal scatter, and `robust` is Huber's estimator.
    level : The level of the model's intervals, unless `predict` or `plot` is given another.
    **reading : What the table leaves in doubt, as the command's options of the same names say it.

        - `sheet`: the sheet of a workbook, where several fit.
        - `decimal`: `"."` or `","`, where text such as `12.000` is ambiguous.
        - `prices_in`: what the prices are in, such as `"1000 CHF"`, whatever titles say.
        - `price_columns`: the headers of prices that stand side by side, in place of `cost`.
        - `number_formats`: `"ignore"` takes no currency or unit from the formats of cells.
        - `quantity`: `"divide"` each price by the column of quantities, or `"ignore"` it.
        - `discount`: `"percent"`, `"fraction"`, `"amount"` or `"ignore"`, for such a column.

    Returns
    -------
    The model, or with `by` a dict of the models by the name of their group. A model's `source`
    has n, R², the findings, the `points` that were fitted and the rows that were `set_aside`. In
    both tables, `row` is the number of the row in a spreadsheet, where the header is row 1, and
    the index is that of the DataFrame.

    Raises
    ------
    InputError : If the table cannot be read, mixes currencies, or fixes no model.

    Warns
    -----
    UserWarning : For the rows that were set aside, and for each finding that makes a fit doubtful
        or poor. What was assumed or passed over in reading, such as a row of totals, is logged as
        a warning, and kept in `source.notices`.

    Examples
    --------
    >>> quotes = pd.DataFrame(
    ...     {"kW": [5, 10, 15, 20, 25], "EUR": [12_000, 15_500, 17_000, 21_500, 24_000]}
    ... )
    >>> model = fit(quotes, size="kW", cost="EUR")
    >>> model.predict(15).round().to_numpy().tolist()
    [[15.0, 18000.0, 16994.0, 19006.0, 15535.0, 20465.0]]
    """
    for name in reading.keys() - READING_OPTIONS:
        hint = suggestion(name, [*READING_OPTIONS, "by", "form", "method", "level"])
        raise TypeError(f"fit() got an unexpected keyword argument '{name}'{hint}")
    try:
        choice = FitChoice(form=form, method=method)
        mapping = FileMapping(file="*", **reading)
    except ValidationError as error:
        raise InputError(": ".join(option_fault(error))) from None
    grouping = [by] if isinstance(by, str) else list(by or [])
    fitted = fit_table(table, str(size), str(cost), grouping, mapping, choice, checked_level(level))

    for notice in fitted.notices:
        log.warning("%s", notice)
    if fitted.account:
        warnings.warn("\n".join(fitted.account), stacklevel=2)
    fitted.require_a_model()
    for group, source in fitted.sources.items():
        grave = [str(finding) for finding in source.findings if finding.severity != "note"]
        for text in [*source.cautions, *grave]:
            prefix = f"{group}: " if grouping else ""
            warnings.warn(prefix + text.removeprefix("Warning: "), stacklevel=2)
    return fitted.models if grouping else fitted.models["all"]


def option_fault(error: ValidationError) -> tuple[str, str]:
    """Give the name of the first option that is wrong, and what is wrong with it."""
    fault = error.errors()[0]
    return str(fault["loc"][0]), fault["msg"].removeprefix("Value error, ")


@dataclass(frozen=True)
class TableFit:
    """The fits to one table. Every group has a source, and a model if its prices fix one.

    `account` has a line for each row that was set aside, and then the count of all rows.
    """

    name: str
    notices: Sequence[str]
    account: list[str]
    sources: dict[str, Source]
    models: dict[str, CostModel]

    def require_a_model(self) -> None:
        """Raise an InputError with the cause if no group has a model."""
        if not self.models:
            causes = [source.findings[0].finding for source in self.sources.values()]
            cause = causes[0] if causes else "No row has both a size and a cost."
            raise InputError(f"{self.name}: {cause[0].lower()}{cause[1:]}")


def fit_table(
    table: Table,
    size: str,
    cost: str,
    by: Sequence[str],
    mapping: FileMapping,
    choice: FitChoice,
    level: float,
) -> TableFit:
    """Read a table and fit each of its groups, without a warning. See `fit` for the parameters."""
    if isinstance(table, pd.DataFrame):
        if mapping.sheet:
            raise InputError(f"a DataFrame has no sheet '{mapping.sheet}'")
        name = "DataFrame"
        prices = read_price_groups(sheet_of_frame(table, name), name, size, cost, by, mapping)
    else:
        name = str(Path(table))
        prices = read_price_groups(Path(table).expanduser(), name, size, cost, by, mapping)
    set_aside = prices.set_aside.set_axis(_index_of(table, prices.set_aside["row"]))
    sources, models = {}, {}
    for group, source in prices.groups.items():
        model, points, diagnosis = _fit_points(table, source.points, choice)
        sources[group] = replace(
            source,
            name=group if by else "Fit",
            citation=Path(name).name,
            headers=prices.headers,
            level=level,
            n=len(points),
            findings=diagnosis.findings,
            notices=prices.notices,
            cautions=["This fit rests on synthetic rows."] if source.is_synthetic else [],
            points=points,
            set_aside=set_aside,
            **diagnosis.scores,
        )
        if model:
            models[group] = replace(model, source=sources[group])
    return TableFit(name, prices.notices, list(_account(table, name, prices)), sources, models)


def _fit_points(
    table: Table, rows: pd.DataFrame, choice: FitChoice
) -> tuple[CostModel | None, pd.DataFrame, Diagnosis]:
    sizes, costs = rows["size"].to_numpy(), rows["cost"].to_numpy()
    order = value_order(sizes, costs)

    def name_of(point: int) -> str:
        row = rows.iloc[order[point]]
        return str(row["quote_id"] or _row_name(table, row["row"]) + row["column"])

    model, diagnosis = fit_and_diagnose(sizes[order], costs[order], choice, Thresholds(), name_of)
    flags = np.full(len(rows), "", dtype=object)
    flags[order[list(diagnosis.flags)]] = list(diagnosis.flags.values())
    points = rows[["row", "size", "cost"]].assign(flag=flags)
    return model, points.set_axis(_index_of(table, points["row"])), diagnosis


def _account(table: Table, name: str, prices: PriceGroups) -> Iterator[str]:
    aside, read = len(prices.set_aside), prices.rows_read
    for row, reason in prices.set_aside.head(MOST_ROWS_NAMED).to_numpy():
        yield f"Set aside {name}, {_row_name(table, row)}: {reason}"
    if aside > MOST_ROWS_NAMED:
        yield f"... and {aside - MOST_ROWS_NAMED:,} more"
    if aside:
        yield row_account(read, read - aside, aside)


def _index_of(table: Table, rows: Sequence[int]) -> pd.Index:
    """Lead from the rows of a sheet back to the index of the DataFrame that it was made of."""
    if not isinstance(table, pd.DataFrame):
        return pd.RangeIndex(len(rows))
    labels = pd.Series(table.index.to_flat_index())
    found = labels.reindex(np.asarray(rows, dtype=int) - first_data_row(table))
    return pd.Index(found.tolist(), name=table.index.name)


def _row_name(table: Table, row: int) -> str:
    if isinstance(table, pd.DataFrame):
        return f"row {row} (index {_index_of(table, [row]).tolist()[0]})"
    return f"row {row}"
