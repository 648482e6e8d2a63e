"""A system in plain Python, which joins through one entry in the registry. It is synthetic."""

import json
import subprocess
import sys
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pytest

from combisystem_runs import COARSE, SOURCES, year
from heatcost.economics.indicators.simulated import summary
from heatcost.systems import scenarios
from heatcost.systems.run import Balance, Carrier, EnergyPurchase, EnergyTotals, Run
from heatcost.systems.settings import Scenario
from heatcost.systems.simulation import simulate


class Heater(Scenario):
    system: Literal["heater"]
    power_kw: float

    def build(self, inputs):
        return HeaterModel(self.power_kw)


@dataclass
class HeaterModel:
    power_kw: float

    def simulate(self, weather, row_s=3600):
        kwh = np.full_like(weather.air_c, self.power_kw)
        return Run(
            weather=weather,
            row_s=row_s,
            purchases={Carrier.ELECTRICITY: EnergyPurchase.at_one_price(kwh)},
            totals=EnergyTotals(kwh.sum(), 0, 0, 0, 0, 0),
            energy_kwh={"space_heating": kwh, "heater": kwh},
            electricity_flows=["heater"],
            penalty_flows=[],
            balances=[Balance("system", {"heater": kwh.sum()}, {"space_heating": kwh.sum()}, 0)],
            temperatures_c={},
        )


def test_a_new_system_gets_indicators_and_purchases(monkeypatch):
    monkeypatch.setitem(scenarios.SYSTEMS, "heater", Heater)
    settings = {"system": "heater", "step_s": 3600, "weather": {"site": "zurich"}, "power_kw": 2}
    run = simulate("mine", scenarios.validated_scenario(settings), SOURCES)
    stored = json.loads(json.dumps(summary(run)))
    values = {one["kpi"]: one["value"] for one in stored["indicators"]}
    assert (values["electricity_kwh"], values["spf_heating"]) == (17_520, 1)
    bought = {"bought_kwh": 17_520, "sold_kwh": 0, "price_weighted_kwh": 17_520}
    assert stored["purchases"] == {"electricity": bought}


def test_a_house_without_pv_buys_all_its_electricity():
    run = year(COARSE)
    expected = {"bought_kwh": run.electricity_kwh, "price_weighted_kwh": run.electricity_kwh}
    assert run.purchases[Carrier.ELECTRICITY].yearly() == pytest.approx(expected | {"sold_kwh": 0})


def test_the_settings_need_no_numpy_and_the_interface_no_numba():
    code = (
        "import sys, heatcost.systems.scenarios; assert 'numpy' not in sys.modules\n"
        "import heatcost.systems.simulation, heatcost.economics.indicators.simulated\n"
        "assert 'numba' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
