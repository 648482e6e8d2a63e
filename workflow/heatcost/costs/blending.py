"""A study's blends: each published curve that has observed quotes, updated by them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from heatcost.arrays import Floats
from heatcost.costs import refitting
from heatcost.costs.correlation import Correlation, Subject, by_curve
from heatcost.costs.cost_model import CostModel
from heatcost.costs.diagnostics import check_model
from heatcost.costs.exposure import Exposure
from heatcost.costs.findings import Finding, quality_of
from heatcost.costs.prior import Posterior, blend_shape, prior_for, update
from heatcost.costs.refitting import Fits, Refits, provenance_of
from heatcost.costs.settings import Blending, FitChoice, Fitting, Thresholds

# Findings on a refit that are about its quotes, and so hold for a blend that rests mostly on them.
CHECKS_OF_THE_QUOTES = (
    "outlier",
    "low_r_squared",
    "leave_one_out",
    "growing_scatter",
    "shrinking_scatter",
)
TILT_TOLERANCE = 0.05
BASES = ("blended", "refit", "published")


def blend_quotes(
    quotes: pd.DataFrame,
    published: Sequence[Correlation],
    blending: Blending,
    fitting: Fitting,
    refits: Refits,
) -> Fits:
    """Update each published curve that has observed quotes, with that curve as the prior.

    A blend inherits from `refits` the findings that are about its quotes.
    """
    sizes, prices = quotes["size"].to_numpy(), quotes["price"].to_numpy()
    blends = Fits()
    for curve, pieces in by_curve(one for one in published if not one.category).items():
        subject = pieces[0].subject
        if (members := refits.groups.get((subject, "observed"))) is None:
            continue
        choice, fit_choice = blending.choice_for(*subject), fitting.choice_for(*subject)
        refit_ids = set(refits.marks["correlation"].iloc[members].unique())
        of_refit = [
            one for name, own in refits.findings.items() if name in refit_ids for one in own
        ]
        breaks = [one.model.size_max for one in pieces[:-1]]
        by_piece = refitting.split_at_breaks(members, sizes, breaks)
        for piece, rows in zip(pieces, by_piece, strict=True):
            prior, assumed = prior_for(piece, sizes[members], choice, published)
            form, exponent = blend_shape(piece.model, fit_choice)
            posterior = update(prior, sizes[rows], prices[rows], form, exponent)

            name = f"{curve}-blended{piece.correlation.removeprefix(curve)}"
            blends.findings[name] = [
                *_findings(posterior, fit_choice, of_refit, fitting.diagnostics),
                *_tilt(prior.model, posterior.model, sizes[rows], prices[rows]),
                *refitting.mixed_ratings(quotes["rating"].iloc[rows]),
            ]
            blends.exposures[name] = list(_exposures(quotes, rows, posterior.model, refits))
            origin = provenance_of(quotes, rows if len(rows) else members)
            assumptions = [*assumed, origin["assumptions"] if len(rows) else ""]
            assumptions += [
                f"for the published line, {one}" for one in piece.assumptions.split("; ") if one
            ]
            origin |= {
                "n": len(rows),
                # A piece takes findings from the refit, which has the quotes of all pieces.
                "is_private": not quotes["public"].iloc[members].all(),
                "source": f"{piece.citation} with {origin['source']}",
                "public_source": f"{piece.citation} with {origin['public_source']}",
                "assumptions": "; ".join(filter(None, assumptions)),
                "method": "weighted" if fit_choice.method == "weighted" else "ols",
                "quality": quality_of(blends.findings[name]),
                "prior_share": posterior.prior_share,
            }
            blends.correlations.append(
                Correlation(
                    name, f"{curve}-blended", *subject, "blended", posterior.model, **origin
                )
            )
    return blends


def _exposures(
    quotes: pd.DataFrame, rows: np.ndarray, blend: CostModel, refits: Refits
) -> Iterator[Exposure]:
    """Where a blend and a refit differ in their breaks, they isolate the quotes between those."""
    private = refitting.private_among(quotes, rows)
    refit_of_quote = refits.marks["correlation"].array[private]
    for refit in sorted(refit_of_quote.unique()):
        yield from refitting.quote_exposures(quotes, private[refit_of_quote == refit], blend)
        yield from (exposure.as_part(refit) for exposure in refits.exposures.get(refit, []))


def _findings(
    posterior: Posterior, refit: FitChoice, of_refit: Sequence[Finding], limits: Thresholds
) -> Iterator[Finding]:
    line = posterior.model
    if posterior.conflict_p_value < limits.significance:
        text = (
            f"The quotes disagree with the published line (p = {posterior.conflict_p_value:.2g})."
        )
        advice = "Check scope and price year. If they are right, lower `prior_quotes`."
        yield Finding("prior_conflict", "doubtful", text, advice)
    own = check_model(line, limits, "quote")
    if posterior.prior_share < 0.5:
        yield from own
        yield from (finding for finding in of_refit if finding.check in CHECKS_OF_THE_QUOTES)
    else:
        # The slope is mostly the source's, and its interval mostly the assumed scatter's.
        yield from (finding for finding in own if finding.check != "zero_slope")
        yield from (finding for finding in of_refit if finding.check == "outlier")
    if line.form != refit.form or refit.breaks or refit.method in ("hc3", "robust"):
        text = "The blend has the published line's shape and is a least-squares fit."
        advice = "With many quotes it tends to such a fit, which the refit is not."
        yield Finding("other_form", "note", text, advice)


def _tilt(
    published: CostModel, blend: CostModel, sizes: Floats, costs: Floats
) -> Iterator[Finding]:
    """Quotes that are all dear and small lift one end, which tilts the line against both slopes."""
    if blend.form == published.form == "linear" and len(sizes) > 1 and np.ptp(sizes):
        low, high = sorted([published.slope, np.cov(sizes, costs)[0, 1] / sizes.var(ddof=1)])
        if not low - TILT_TOLERANCE * abs(low) <= blend.slope <= high + TILT_TOLERANCE * abs(high):
            text = (
                "The slope is not between that of the published line and that of the quotes, "
                "because the quotes lie off the line at one end of its range."
            )
            yield Finding("tilted", "doubtful", text, "Get a quote at the other end.")


def mark_preferred(correlations: Sequence[Correlation], blending: Blending) -> list[Correlation]:
    """Mark the curve that prices each subject.

    It has the basis that the config prefers, or else the first of `BASES` that exists.
    """
    chosen: dict[Subject, tuple[int, str]] = {}
    for one in correlations:
        if one.row_basis == "observed" and not one.category:
            order = [blending.choice_for(*one.subject).preferred_basis, *BASES]
            rank = (order.index(one.basis), one.curve)
            chosen[one.subject] = min(rank, chosen.get(one.subject, rank))
    curves = {curve for _, curve in chosen.values()}
    return [replace(one, preferred=one.curve in curves) for one in correlations]
