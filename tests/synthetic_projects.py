"""Seeded synthetic projects with known true lines. None of them is real, or fitted to any paper.

`python tests/synthetic_projects.py` writes the list of the embedded study again.
"""

from pathlib import Path

import numpy as np
import pandas as pd

EMBEDDED_FILE = Path(__file__).parents[1] / "raw_data" / "projects" / "synthetic_projects.csv"
PROJECTS_PER_SOURCE = {
    **{"air": 8, "district_cooling": 2, "excess_heat": 10},
    **{"flue_gas": 8, "groundwater": 7, "sewage_water": 6},
}
# Fixed cost in k€, k€ per MW, and the standard deviation in k€. None is for all other sources.
TRUE_LINES = {
    "heat_pump": {None: (250, 330, 90), "flue_gas": (120, 220, 50)},
    "heat_source": {
        "air": (60, 110, 25),
        "district_cooling": (0, 0, 0),
        "flue_gas": (70, 30, 20),
        "groundwater": (350, 140, 80),
        "sewage_water": (450, 0, 70),
    },
    "construction": {None: (110, 70, 35)},
    "electrical": {None: (90, 90, 30)},
    "consulting": {None: (160, 0, 45), "flue_gas": (0, 0, 0)},
}
EXCESS_HEAT_SHARE = 0.16
# The correlation between a project's errors in any two categories.
CORRELATION = 0.5


def _line(category, source):
    return TRUE_LINES[category].get(source, TRUE_LINES[category].get(None, (0, 0, 0)))


def category_costs(source, size_mw, random=None):
    """One project's costs in EUR; without `random`, the true lines'."""
    errors = np.zeros(len(TRUE_LINES))
    if random:
        errors = CORRELATION**0.5 * random.normal() + (1 - CORRELATION) ** 0.5 * random.normal(
            size=5
        )
    lines = [_line(category, source) for category in TRUE_LINES]
    costs = {
        category: 1000 * (fixed + per_mw * size_mw + deviation * error)
        for category, (fixed, per_mw, deviation), error in zip(
            TRUE_LINES, lines, errors, strict=True
        )
    }
    if source == "excess_heat":
        ratio = EXCESS_HEAT_SHARE / (1 - EXCESS_HEAT_SHARE)
        costs["heat_source"] = (
            sum(costs.values()) * ratio * (random.normal(1, 0.2) if random else 1)
        )
    return costs


def draw_projects(random, missing_share=0.15):
    rows = []
    for source, count in PROJECTS_PER_SOURCE.items():
        for size_mw in np.exp(random.uniform(np.log(0.5), np.log(10), count)).round(1):
            costs = category_costs(source, size_mw, random)
            row = {
                "project_id": f"synthetic-{len(rows) + 1:02d}",
                "size": size_mw,
                "heat_source": source,
            }
            for category, cost in costs.items():
                row[f"cost_{category}"] = np.nan if random.random() < missing_share else cost
            row["cost_total"] = sum(costs.values()) if len(rows) % 2 else np.nan
            rows.append(row)
    return pd.DataFrame(rows)


def embedded_csv():
    """With a few projects made odd on purpose, to show exclusions and the check of sums."""
    projects = draw_projects(np.random.default_rng(2018)).set_index("project_id")
    odd = {("03", "heat_pump"): 4e6, ("31", "heat_source"): 2.5e6, ("05", "other"): 3e5}
    odd |= {("12", "construction"): 5e3, ("23", "construction"): 5e3, ("37", "other"): 2e5}
    for (number, category), cost in odd.items():
        projects.loc[f"synthetic-{number}", f"cost_{category}"] = cost
        projects.loc[f"synthetic-{number}", "cost_total"] = np.nan
    projects.loc["synthetic-08", "cost_total"] += 4e5
    costs = projects.filter(like="cost_").columns
    projects[costs] = projects[costs].round(-3)
    same = {"size_unit": "MW", "country": "DK", "currency": "EUR", "price_year": 2020}
    same |= {"vat": "excluded", "row_basis": "synthetic", "source": "synthetic"}
    return projects.assign(**same).to_csv(float_format="%.10g", lineterminator="\n")


if __name__ == "__main__":
    EMBEDDED_FILE.write_text(embedded_csv())
