"""The pandera schemas that a row must pass, and all of its faults in words."""

import re
from collections.abc import Callable, Collection, Mapping

import numpy as np
import pandas as pd
import pandera.pandas as pa
from pandera.errors import SchemaErrors

from heatcost.io.countries import country_code
from heatcost.io.units import size_unit
from heatcost.messages import suggestion

FIRST_YEAR, LAST_YEAR = 1950, 2100
UNIT_HINTS = {
    ("thermal power", "electric power"): "kW is thermal and kW_el electric",
    ("thermal power", "peak power"): "kW is thermal; write kWp for PV",
}


def _text(test: Callable[[str], object], complaint: str, *, nullable: bool = False) -> pa.Column:
    """Make a column of categories, each of which is tested once."""

    def check(column: pd.Series) -> pd.Series | bool:
        wrong = [value for value in column.cat.categories if not test(value)]
        return ~column.isin(wrong) if wrong else True

    return pa.Column("category", pa.Check(check, error=complaint), nullable=nullable)


def _one_of(*values: str) -> pa.Column:
    return _text(values.__contains__, "is neither " + " nor ".join(f"'{one}'" for one in values))


def _is_year(text: str) -> bool:
    return bool(re.fullmatch(r"[0-9]{4}", text)) and FIRST_YEAR <= int(text) <= LAST_YEAR


POSITIVE = pa.Check.greater_than(0, error="is not above zero")
PERCENTAGE = re.compile(r"0+(\.0*)?|[1-9][0-9]?(\.[0-9]*)?")
PLAIN_NAME = re.compile(r"[a-z][a-z0-9_]*")
PRICE_COLUMNS = {
    "size": pa.Column(float, POSITIVE),
    "size_unit": _text(size_unit, "is not a known unit"),
    "country": _text(country_code, "is no country's code or name, like CH or Switzerland"),
    "currency": pa.Column("category"),
    "price_year": _text(_is_year, f"is not a year from {FIRST_YEAR} to {LAST_YEAR}"),
    "vat": _one_of("included", "excluded"),
    "vat_rate_pct": _text(PERCENTAGE.fullmatch, "is not a percentage, like 8.1", nullable=True),
    "row_basis": _one_of("observed", "synthetic"),
}


def quote_schema(components: Collection[str]) -> pa.DataFrameSchema:
    """Make the schema of quotes for the known `components`."""
    columns = {
        "component": _text(components.__contains__, "is not a known component"),
        "scope": _one_of("equipment", "installed"),
        "price": pa.Column(float, POSITIVE),
    }
    return pa.DataFrameSchema(columns | PRICE_COLUMNS)


def project_schema(total: str, categories: Collection[str]) -> pa.DataFrameSchema:
    """Make the schema of projects. Any cost may be missing, and a category may cost nothing."""
    name = _text(PLAIN_NAME.fullmatch, "is not a plain name, like sewage_water", nullable=True)
    not_negative = pa.Check.greater_than_or_equal_to(0, error="is below zero")
    columns = {"heat_source": name, total: pa.Column(float, POSITIVE, nullable=True)}
    columns |= {cost: pa.Column(float, not_negative, nullable=True) for cost in categories}
    return pa.DataFrameSchema(columns | PRICE_COLUMNS)


def unit_fault(symbol: object, wanted_symbol: str, owner: str) -> str:
    """Say why a size in `symbol` cannot be converted to the unit of `owner`, if it cannot."""
    unit, wanted = size_unit(str(symbol)), size_unit(wanted_symbol)
    if unit is None or wanted is None or unit.kind == wanted.kind:
        return ""
    hint = UNIT_HINTS.get((unit.kind, wanted.kind)) or UNIT_HINTS.get((wanted.kind, unit.kind))
    fault = f"a size in {symbol} does not fit {owner}, which is sized in {wanted_symbol}"
    return f"{fault} ({hint})" if hint else fault


def faults_of(
    records: pd.DataFrame, schema: pa.DataFrameSchema, choices: Mapping[str, list[str]]
) -> pd.Series:
    """Give every reason against each faulty row, by the row's index in `records`.

    The `fault:` columns give the reasons that are known already, and the schema all others.
    `choices` holds the right values of some columns, to suggest the nearest.
    """
    found = {
        name.removeprefix("fault:"): cells[(cells != "").to_numpy()].astype("str")
        for name, cells in records.filter(regex="^fault:").items()
    }
    reasons = list(found.values())
    try:
        schema.validate(records[list(schema.columns)], lazy=True, inplace=True)
    except SchemaErrors as errors:
        for (column, check), cases in errors.failure_cases.groupby(["column", "check"]):
            values = cases.set_index(cases["index"].astype(int))["failure_case"]
            if check != "not_nullable":
                wording = {
                    value: _complaint(column, value, check, choices) for value in values.unique()
                }
                reasons.append(values.map(wording).astype("str"))
                continue
            explained = found.get(column, pd.Series()).index
            if column == "vat":
                explained = explained.union(found.get("currency", pd.Series()).index)
            missing = values.index.difference(explained)
            reasons.append(pd.Series(f"{column} is missing", index=missing, dtype="str"))
    # The cells of a misshapen row are in the wrong columns, so nothing else about it is true.
    misshapen = found.get("row", pd.Series(dtype="str"))
    reasons = [misshapen, *(one.drop(misshapen.index, errors="ignore") for one in reasons)]
    return (pd.concat(reasons) + "; ").groupby(level=0).sum().str.removesuffix("; ")


def _complaint(column: str, value: object, check: str, choices: Mapping[str, list[str]]) -> str:
    if isinstance(value, float | np.floating):
        return f"{column} {value:g} {check}"
    nearest = suggestion(str(value), choices.get(column, [])).replace("; ", " (", 1)
    return f"{column} '{value}' {check}{nearest}{')' if nearest else ''}"
