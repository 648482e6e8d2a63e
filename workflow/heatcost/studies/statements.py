"""Figures from a source's text, worked out again from its own equations and tables."""

import ast
import math
import operator
from collections.abc import Iterator, Sequence
from decimal import Decimal
from pathlib import Path

from heatcost.costs.correlation import Correlation
from heatcost.io.setting_types import Section, Text
from heatcost.io.settings import read_model
from heatcost.messages import InputError, readable, with_folder
from heatcost.studies.reproduction import Comparison, Status

ABOUT_TOLERANCE = 0.10
# Printed inputs are rounded themselves, so a result may miss its own last digit by this share.
ROUNDING_TOLERANCE = 0.001
OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}


class _Statement(Section):
    item: Text
    published: Decimal | None = None
    up_to: Decimal | None = None
    about: bool = False
    unit: str = ""
    formula: str = ""
    misprint: str = ""
    likely_cause: str = ""

    def admits(self, computed: float) -> bool:
        low = self.published or Decimal(0)
        high = self.up_to or low
        return float(low) - self._slack(low) <= computed <= float(high) + self._slack(high)

    def _slack(self, printed: Decimal) -> float:
        half_digit = 0.5 * 10.0 ** int(printed.as_tuple().exponent)
        share = ABOUT_TOLERANCE if self.about else ROUNDING_TOLERANCE
        return max(half_digit, share * abs(float(printed)))


class _Statements(Section):
    statements: list[_Statement]


def check_statements(
    study: str, path: Path, catalogue: Sequence[Correlation] = ()
) -> Iterator[Comparison]:
    """Work out each statement of a file. Its formula may use the costs of the `catalogue`."""
    file = with_folder(path)
    for statement in read_model(_Statements, path).statements:
        computed, costs = math.nan, list[str]()
        status: Status = "misprint" if statement.misprint else "no_data"
        if statement.formula:
            try:
                computed = _value(ast.parse(statement.formula, mode="eval").body, catalogue, costs)
            except (SyntaxError, LookupError, ZeroDivisionError) as error:
                raise InputError(f"{file}, '{statement.item}': bad formula: {error}") from None
            miss: Status = "misprint" if statement.misprint else "differs"
            status = "agrees" if statement.admits(computed) else miss
        working = "; ".join(dict.fromkeys(costs)) or statement.formula
        notes = [
            {"misprint": statement.misprint, "differs": statement.likely_cause}.get(status, ""),
            f"From {working}" if working else "",
            "Copied. The source gives nothing to work it out from" if status == "no_data" else "",
        ]
        yield Comparison(
            *(study, statement.item, statement.unit, "input", status),
            note=". ".join(filter(None, notes)),
            published=math.nan if statement.published is None else float(statement.published),
            computed=computed,
            published_up_to=float(statement.up_to or math.nan),
        )


def _value(node: ast.expr, catalogue: Sequence[Correlation], costs: list[str]) -> float:
    """Numbers, + - * / and `cost(equation or id, size)`. Each cost is noted in `costs`."""
    match node:
        case ast.Constant(int(number) | float(number)):
            return float(number)
        case ast.BinOp(left, sign, right) if type(sign) in OPERATORS:
            terms = [_value(term, catalogue, costs) for term in (left, right)]
            return float(OPERATORS[type(sign)](*terms))
        case ast.Call(ast.Name("cost"), [ast.Constant(str(name)), size_node]):
            size = _value(size_node, catalogue, costs)
            for entry in catalogue:
                if name in (entry.equation, entry.correlation):
                    cost = float(entry.model.cost(size))
                    costs.append(
                        f"{name} at {size:g} {entry.size_unit} = {readable(cost)} {entry.currency}"
                    )
                    return cost
            raise LookupError(f"there is no equation or correlation '{name}'")
    raise SyntaxError(f"'{ast.unparse(node)}' is not allowed")
