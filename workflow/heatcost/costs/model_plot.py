"""A cost model on Matplotlib Axes, in the user's own style."""

import numpy as np
from matplotlib.axes import Axes

from heatcost.arrays import Floats
from heatcost.costs.cost_model import CostModel

STEPS = 100
SIZES_WITHOUT_A_VALID_RANGE = (1, 100)


def plot_model(model: CostModel, ax: Axes | None, level: float, sizes: Floats) -> Axes:
    """Draw each piece over its valid range, and then the prices. See `CostModel.plot`."""
    if ax is None:
        from matplotlib import pyplot

        _, ax = pyplot.subplots()
    source, pieces = model.source, model.pieces or (model,)
    ends = sizes if len(sizes) else SIZES_WITHOUT_A_VALID_RANGE
    colour, first_new = None, len(ax.lines)
    for piece in pieces:
        low, high = np.nan_to_num(piece.size_min, nan=min(ends)), piece.size_max
        grid = np.linspace(low, np.nan_to_num(high, nan=max(ends)), STEPS)
        found = piece.estimate(grid, level)
        colour = ax.plot(grid, found.estimate, color=colour)[0].get_color()
        bands = []
        if piece.is_range:
            bands += [("Published range", piece.range_low * grid, piece.range_high * grid, 0.3)]
        if piece.has_intervals:
            bands += [
                (f"{100 * level:g} % confidence interval", found.mean_low, found.mean_high, 0.3),
                (f"{100 * level:g} % prediction interval", *found[-2:], 0.12),
            ]
        for label, lows, highs, alpha in bands:
            label = "" if label in ax.get_legend_handles_labels()[1] else label
            ax.fill_between(grid, lows, highs, color=colour, alpha=alpha, linewidth=0, label=label)
    remarks = [
        "poor fit" if any(piece.source.quality == "poor" for piece in pieces) else "",
        "synthetic prices" if source.is_synthetic else "",
        "no valid range stated" if np.isnan(model.size_min) else "",
    ]
    ax.lines[first_new].set_label(_plain(", ".join(filter(None, [source.name, *remarks]))))

    if len(points := source.points):
        label = f"Prices (n = {len(points):,})"
        ax.scatter(points["size"], points["cost"], s=18, color=colour, zorder=3, label=label)
    if len(flagged := points[points["flag"] != ""]):
        label = "Flagged, still fitted"
        ax.scatter(flagged["size"], flagged["cost"], s=90, fc="none", ec=colour, label=label)
    size_label, cost_label = map(_plain, source.axis_labels)
    ax.set(xlabel=size_label, ylabel=cost_label)
    ax.legend()
    return ax


def _plain(text: str) -> str:
    """Matplotlib would take text between two dollar signs for a formula."""
    return text.replace("$", r"\$")
