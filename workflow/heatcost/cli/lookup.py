"""`heatcost list` and `heatcost estimate`: answers from the study around the working directory."""

import contextlib
from collections.abc import Iterator

from heatcost.cli.printing import notify, print_csv, print_table, span
from heatcost.costs.correlation import Correlation, by_curve, piece_for
from heatcost.costs.cost_model import Estimate
from heatcost.io.units import printed
from heatcost.io.writing import read_result
from heatcost.messages import InputError, readable, suggestion
from heatcost.workspace import layout
from heatcost.workspace.plan import Plan, study_root

LIST_COLUMNS = [
    *("correlation", "component", "country", "scope", "basis", "row_basis", "quality", "preferred"),
    *("size_min", "size_max", "size_unit", "currency", "price_year"),
    *("scenario", "system"),
]
ESTIMATE_COLUMNS = [
    *("correlation", "basis", "row_basis", "size", "size_unit", *Estimate._fields, "level"),
    *("range_low", "range_high", "currency", "price_year"),
]


def print_list(*, as_csv: bool) -> None:
    correlations, plan = _load()
    scenarios = [(name, one.system) for name, one in plan.scenarios.items()]
    if as_csv:
        # As text, since a column of numbers with gaps would print the years as 2020.0.
        records = [one.as_record() | {"price_year": str(one.price_year)} for one in correlations]
        records += [{"scenario": name, "system": system} for name, system in scenarios]
        print_csv(records, LIST_COLUMNS)
        return
    rows = [
        (one.correlation, one.scope, _basis(one), one.valid_range, _equation(one))
        for one in correlations
    ]
    print_table([("correlation", "scope", "basis", "valid range", "equation"), *rows])
    if scenarios:
        print()
        print_table([("scenario", "system"), *scenarios])


def print_estimate(name: str, size: float, level: float | None, *, as_csv: bool) -> None:
    correlations, plan = _load()
    pieces = _find(name, correlations)
    one = piece_for(pieces, size)
    level = level or one.level_or(plan.config.fitting.level)
    costs = {key: float(cost) for key, cost in one.model.estimate(size, level)._asdict().items()}
    if costs["estimate"] <= 0 and one.method != "zero":
        where = "inside" if one.model.covers(size) else "outside"
        raise InputError(
            f"{one.correlation} gives {readable(costs['estimate'])} {one.currency} at {size:g} "
            f"{printed(one.size_unit)}, which is no cost. The size is {where} its valid range, "
            f"{one.valid_range}"
        )
    notify(*_warnings(one, pieces, size))
    ends = {"range_low": one.model.range_low * size, "range_high": one.model.range_high * size}
    if as_csv:
        print_csv([one.as_row(level) | costs | ends | {"size": size}], ESTIMATE_COLUMNS)
        return

    money, percent = f"{one.currency} of {one.price_year}", f"{100 * level:g} %"
    rows = [
        ("Correlation", f"{one.correlation} ({_basis(one)}; {one.citation})"),
        ("Equation", _equation(one)),
        (f"Cost at {size:g} {printed(one.size_unit)}", f"{readable(costs['estimate'])} {money}"),
    ]
    if one.model.is_range:
        rows += [("Published range", span(*ends.values(), digits=4) + "; the cost is its middle")]
    else:
        rows += [
            (f"{percent} of the mean", span(costs["mean_low"], costs["mean_high"], digits=4)),
            (
                f"{percent} of a new price",
                span(costs["prediction_low"], costs["prediction_high"], digits=4),
            ),
        ]
    if one.to_study_money != 1:
        study = plan.config.money
        converted = readable(costs["estimate"] * one.to_study_money)
        rows += [("In the study's money", f"{converted} {study.currency} of {study.price_year}")]
    if one.prior_share >= 0:
        rows += [("The prior's share", f"{one.prior_share:.0%}")]
    if one.assumptions:
        rows += [("Assumed", one.assumptions)]
    print_table(rows)


def _load() -> tuple[list[Correlation], Plan]:
    with contextlib.chdir(study_root()):
        plan = Plan.load()
        table = layout.TABLES / "correlations.csv"
        if not table.exists():
            notify("The study has not been run; this answer is worked out from its inputs.")
            return _computed(plan), plan
        if not plan.tables_are_current():
            notify("Warning: inputs changed since the last run; `heatcost run` updates this.")
        try:
            return [
                Correlation.from_record(row) for row in read_result(table).to_dict("records")
            ], plan
        except (TypeError, ValueError):
            raise InputError(f"{table} is damaged; delete it and run the study again") from None


def _computed(plan: Plan) -> list[Correlation]:
    from heatcost.stages import catalogue, fits, projects, quotes

    settings = {name: stage["settings"] for name, stage in plan.stages.items()}
    published = catalogue.load(settings["load_catalogue"])
    _, fitted = fits.fit(settings["fit_quotes"], quotes.read(settings["read_quotes"])[0], published)
    _, allocated = projects.allocate_projects(settings["allocate_projects"], published)
    fitted.correlations += allocated.correlations
    return fitted.sorted_correlations()


def _find(name: str, correlations: list[Correlation]) -> list[Correlation]:
    """The pieces of a curve, or one piece by its own id."""
    known = {one.correlation: [one] for one in correlations} | by_curve(correlations)
    for candidate, pieces in known.items():
        if candidate.casefold() == name.casefold():
            return pieces
    raise InputError(
        f"there is no correlation '{name}'{suggestion(name, known) or '.'} `heatcost list` has all"
    )


def _basis(one: Correlation) -> str:
    remarks = [one.basis, "synthetic" if one.row_basis == "synthetic" else "", one.quality]
    return ", ".join(filter(None, remarks))


def _equation(one: Correlation) -> str:
    return one.model.equation(one.currency, one.size_unit)


def _warnings(one: Correlation, pieces: list[Correlation], size: float) -> Iterator[str]:
    unit = printed(one.size_unit)
    if not one.model.covers(size):
        yield f"Warning: {size:g} {unit} is outside the valid range, {one.valid_range}."
    elif one.valid_range == "not stated" and one.basis == "published":
        yield "The source states no valid range."
    for other in pieces:
        if other is not one and other.model.covers(size):
            cost = readable(float(other.model.cost(size)))
            yield f"{size:g} {unit} is on a break: {other.correlation} gives {cost} {one.currency}."
    yield from one.cautions
