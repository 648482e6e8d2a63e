"""What `heatcost simulate` prints and writes."""

from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from heatcost.bundle import BUNDLE
from heatcost.cli.pricing import appraised, market_for
from heatcost.cli.printing import notify, print_indicators
from heatcost.economics.indicators.simulated import run_indicators
from heatcost.economics.pricing.appraisal import Appraisal
from heatcost.economics.pricing.market import Market
from heatcost.economics.pricing.priced_scenario import load_priced
from heatcost.io.settings import Settings, merged
from heatcost.io.writing import write_csv
from heatcost.messages import InputError
from heatcost.stages.simulations import sources_of
from heatcost.systems.run import NEW_YEAR, Run
from heatcost.systems.scenarios import load_scenario, parse_changes
from heatcost.systems.simulation import simulate
from heatcost.workspace import layout
from heatcost.workspace.config import Config
from heatcost.workspace.config_files import load_config
from heatcost.workspace.plan import study_root

# Penalties above this share of the electricity get a warning.
MOST_PENALTY_SHARE = 0.05


def print_simulation(
    name: str,
    weather: Path | None,
    assignments: Sequence[str],
    series: Path | None,
    row_s: int,
    *,
    as_csv: bool,
) -> None:
    try:
        root = study_root()
    except InputError:
        root = BUNDLE
        notify("This folder is in no study, so the scenario is that of the embedded one.")
    changes = parse_changes(assignments)
    if weather:
        if isinstance(stated := changes.get("weather"), dict) and any(stated.values()):
            raise InputError("--weather replaces the weather, so --set cannot change it too")
        changes = merged(changes, {"weather": {"file": str(weather.absolute())}})
    config = load_config([root / layout.CONFIG])
    scenario = load_scenario(config, name, changes)
    priced = load_priced(config, name, scenario, changes)
    market = market_for(priced, root) if priced else None
    run = simulate(name, scenario, sources_of(root), row_s)
    notify(f"Weather: {run.weather.name}", *run.weather.notices)
    notify(*(f"Warning: {warning}." for warning in run.warnings))
    penalty_kwh = run.total_kwh(*run.penalties)
    if penalty_kwh > MOST_PENALTY_SHARE * run.total_kwh(*run.electricity):
        notify(
            f"Warning: the rooms or the taps are too cold (penalty_kwh is {penalty_kwh:,.0f}), so "
            "compare runs by electricity_with_penalties_kwh."
        )
    if series:
        try:
            write_csv(time_series(run), series)
        except OSError as error:
            raise InputError(f"{series}: cannot be written ({error.strerror})") from None
    indicators = run_indicators(run)
    if priced and market:
        own = appraised(priced, indicators, market)
        reference = _reference_of(name, config, changes, root, market)
        indicators += own.money_indicators()
        indicators += own.indicators_against(reference) if reference else []
        indicators += own.environmental_indicators()
    print_indicators(indicators, as_csv=as_csv)


def _reference_of(
    name: str, config: Config, changes: Settings, root: Path, market: Market
) -> Appraisal | None:
    """It is simulated too, as configured but for the weather."""
    if not (reference := config.pricing.reference_of(name)):
        return None
    shared = {key: changes[key] for key in changes if key == "weather"}
    scenario = load_scenario(config, reference, shared)
    if not (priced := load_priced(config, reference, scenario)):
        raise InputError(f"pricing.comparisons: '{reference}' has no `pricing`")
    run = simulate(reference, scenario, sources_of(root))
    return appraised(priced, run_indicators(run), market)


def time_series(run: Run) -> pd.DataFrame:
    """Each row's start, its mean powers, and the temperatures at its end."""
    energy_kwh = {"heating_electricity": sum(run.energy_kwh[flow] for flow in run.electricity)}
    columns = {
        f"{flow} [kW]": kwh * 3600 / run.row_s
        for flow, kwh in (energy_kwh | run.energy_kwh).items()
    }
    for role, header in (("battery", "battery [kW]"), ("price", "price")) if run.meters else ():
        columns[header] = run.meters[role].reshape(len(run.energy_kwh["dhw"]), -1).mean(axis=1)
    columns |= {f"{name}_fraction": values for name, values in run.fractions.items()}
    table = pd.DataFrame(columns).round(6) + 0.0  # No negative zero.
    for name, values_c in run.temperatures_c.items():
        table[f"{name} [°C]"] = values_c.round(2)
    times = pd.date_range(NEW_YEAR, periods=len(table), freq=pd.Timedelta(seconds=run.row_s))
    table.insert(0, "time", times.strftime("%Y-%m-%d %H:%M"))
    return table.assign(origin=f"simulated with {run.weather.name}")
