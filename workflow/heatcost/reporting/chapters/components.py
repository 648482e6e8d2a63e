"""The costs of components, in the sections of chapters 2 and 3 of TRI-HP D1.4."""

from collections.abc import Iterator, Mapping, Sequence

from heatcost.costs.correlation import Correlation
from heatcost.io.units import printed
from heatcost.reporting.chapters.equations import coefficients, line_table, size_of, stated_line
from heatcost.reporting.chapters.phrases import (
    Parts,
    compared,
    cost_with_interval,
    count,
    country_name,
    verdict,
)
from heatcost.reporting.document import Block, Chapter, Figure, Heading, Number, Paragraph, say
from heatcost.reporting.results import Results, StatedCost, cost_chart_name

# Each section, with how the names of its components start. The first that matches has it.
NEW = {
    "Tri-partite gas cooler": ("gas_cooler",),
    "Supercooler": ("supercooler",),
    "Dual-source heat exchanger": ("dual_source",),
}
STATE_OF_THE_ART = {
    "Heat pumps": ("heat_pump",),
    "Geothermal boreholes": ("borehole",),
    "Thermal storage tanks": ("tank_",),
    "Thermal installation": ("hydraulics",),
    "PV panels and battery": ("pv", "battery"),
    "Solar ice-slurry system": ("collector", "ice_", "burial_", "plate_heat_exchanger"),
    "Other components": ("",),
}
# D1.4 compares these two countries, in this order.
COMPARED = ("ES", "CH")
# What a chart `shows` that belongs to the comparison of countries.
ACROSS_COUNTRIES = "across countries"
MOST_FINDINGS = 6


def state_of_the_art(results: Results) -> Chapter:
    lines = [one for one in results.correlations if _section(one) in STATE_OF_THE_ART]
    blocks = list(_sections(results, lines, STATE_OF_THE_ART))
    comparisons = list(_comparisons(results, lines))
    figures = results.figures(lambda chart: chart.shows == ACROSS_COUNTRIES)
    if comparisons:
        blocks += [Heading("Comparison between Spain and Switzerland"), *comparisons, *figures]
    fitted = [one for one in lines if one.basis != "published"]
    published = [one for one in lines if one.basis == "published"]
    tables = [
        *line_table("fitted_lines", "The correlations that rest on quotes.", fitted),
        *line_table("published_lines", "The published correlations, as printed.", published),
    ]
    blocks += [Heading("All correlations"), *tables] if tables else []
    leading = _leading(results, lines)
    shown = [one.piece for one in leading] or published
    return Chapter(
        "Cost of state-of-the-art components",
        "fitted",
        [*_findings(results, leading), *comparisons[:1]],
        blocks,
        list(coefficients(results, lines)),
        ["fitted_lines", *(name for one in shown[:1] for name in _highlights(results, one))],
    )


def new_components(results: Results) -> Chapter:
    lines = [one for one in results.correlations if _section(one) in NEW]
    return Chapter(
        "Cost of new components",
        "published",
        list(_findings(results, _leading(results, lines))),
        list(_sections(results, lines, NEW)),
        list(coefficients(results, lines)),
    )


def _section(one: Correlation) -> str:
    sections = (NEW | STATE_OF_THE_ART).items() if not one.category else []
    return next((title for title, starts in sections if one.component.startswith(starts)), "")


def _chart_of(one: Correlation) -> str:
    return cost_chart_name(one.subject, one.row_basis)


def _figures(results: Results, chart_name: str) -> list[Figure]:
    return results.figures(lambda chart: chart.shows == chart_name)


def _highlights(results: Results, one: Correlation) -> list[str]:
    return [one.correlation, *(figure.name for figure in _figures(results, _chart_of(one)))]


def _sections(
    results: Results, lines: Sequence[Correlation], titles: Mapping[str, object]
) -> Iterator[Block]:
    for title in titles:
        own = [one for one in lines if _section(one) == title]
        countries = sorted({one.country for one in own})
        countries.sort(key=lambda code: [*COMPARED, code].index(code))
        if own:
            yield Heading(title)
        for country in countries:
            if len(countries) > 1:
                yield Heading(f"{title} in {country_name(country)}", 3)
            yield from _of_country(results, [one for one in own if one.country == country])


def _of_country(results: Results, lines: Sequence[Correlation]) -> Iterator[Block]:
    for chart_name in dict.fromkeys(map(_chart_of, lines)):
        for one in (one for one in lines if _chart_of(one) == chart_name):
            yield from stated_line(results, one)
        yield from _figures(results, chart_name)


def _leading(results: Results, lines: Sequence[Correlation]) -> list[StatedCost]:
    """List the preferred curves that rest on quotes, those with the most quotes first."""
    curves = {one.curve for one in lines if one.preferred and one.basis != "published"}
    costs = [stated for name, stated in results.stated_costs.items() if name in curves]
    return sorted(costs, key=lambda stated: -stated.piece.n)


def _findings(results: Results, leading: Sequence[StatedCost]) -> Iterator[Paragraph]:
    for stated in leading[:MOST_FINDINGS]:
        one = stated.piece
        basis = "the published line and " if one.basis == "blended" else ""
        yield say(
            f"{results.label(one)} in {country_name(one.country)}, {one.scope}: at ",
            size_of(stated),
            (", outside the valid range," if stated.is_extrapolated else "") + " it costs ",
            *cost_with_interval(results, stated),
            f", from {basis}",
            *count(f"{one.correlation} count", one.n, one.correlation, "quote"),
            *_against_published(results, stated),
            f".{verdict(one.quality)}",
        )
    if more := len(leading[MOST_FINDINGS:]):
        yield say(f"Quotes also price {more} more, which the table of correlations has.")


def _against_published(results: Results, stated: StatedCost) -> Parts:
    for name, (first, *_) in results.curves.items():
        if first.basis == "published" and first.subject == stated.piece.subject:
            theirs = results.cost_at(name, stated.size)
            if theirs.cost > 0 and not theirs.is_extrapolated:
                key, anchor = f"{stated.piece.curve} against published", theirs.piece.correlation
                is_inside = stated.low <= theirs.cost <= stated.high
                inside = ", which lies inside that interval" if is_inside else ""
                side = compared(key, stated.cost, theirs.cost, anchor)
                return [". That is ", *side, f" the cost by {theirs.piece.citation}{inside}"]
    return []


def _comparisons(results: Results, lines: Sequence[Correlation]) -> Iterator[Paragraph]:
    """Compare each component that both countries price, in the middle of their common sizes."""
    preferred = {one.subject: one for one in lines if one.preferred}
    order = list(STATE_OF_THE_ART)
    for one in sorted(preferred.values(), key=lambda one: order.index(_section(one))):
        other = preferred.get(one.subject._replace(country=COMPARED[1]))
        if one.country != COMPARED[0] or not other:
            continue
        curves = [results.curves[line.curve] for line in (one, other)]
        lows = [pieces[0].model.size_min for pieces in curves if pieces[0].model.size_min > 0]
        highs = [pieces[-1].model.size_max for pieces in curves if pieces[-1].model.size_max > 0]
        if not lows or not highs or max(lows) > min(highs):
            continue
        size = (max(lows) + min(highs)) / 2
        first, second = (results.cost_at(line.curve, size) for line in (one, other))
        if min(first.cost, second.cost) <= 0:
            continue
        name = f"{one.component} {one.scope} compared"
        costs = [
            Number(f"{name} {at.piece.country}", at.cost, results.currency, at.piece.correlation)
            for at in (first, second)
        ]
        yield say(
            *(f"{results.label(one)}: at ", Number(f"{name} size", size, printed(one.size_unit))),
            *(" it costs ", costs[1], f" in {country_name(other.country)}, "),
            *compared(name, second.cost, first.cost, second.piece.correlation),
            *(" the ", costs[0], f" in {country_name(one.country)}."),
        )
