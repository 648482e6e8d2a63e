import pytest

from heatcost.messages import InputError
from heatcost.systems.seasonal.bin_method import IdlePower, PartLoad, scop, seer
from heatcost.systems.seasonal.seasons import HEATING

NO_IDLE = IdlePower(0, 0, 0, 0)


def cooling_tests(*declared):
    return [PartLoad(at, *test) for at, test in zip((35, 30, 25, 20), declared, strict=True)]


def steady_scop(climate, limit_c=-30, idle=NO_IDLE, **options):
    """A 10 kW unit with a COP of 4 and no loss from cycling."""
    tests = [PartLoad(at, 10, 4, 1) for at in (-7, 2, 7, 12)]
    end = PartLoad(limit_c, 10, 4, 1)
    return scop(10, tests, bivalent=end, limit=end, idle=idle, climate=climate, **options)


@pytest.mark.parametrize(("name", "total"), [("average", 4910), ("warmer", 3590), ("colder", 6446)])
def test_the_bins_add_up_to_the_published_totals(name, total):
    season = HEATING[name]
    assert (sum(season.bin_hours), season.bins_c[-1]) == (total, 15)
    weighted = season.part_load(season.bins_c) @ season.bin_hours
    assert weighted == pytest.approx(season.full_load_hours, abs=1)


def test_the_example_of_the_standard():
    """EN 14825:2018, Annex H, as github.com/SharodX/keymark-heat-pumps quotes it: SCOPon 3.61."""
    tests = [(-7, 9.55, 3.26), (2, 11.17, 4.0), (7, 12.66, 4.91), (12, 14.3, 5.5)]
    ends = {"bivalent": PartLoad(-6, 9.7, 3.3), "limit": PartLoad(-10, 7.8, 2.6)}
    found = scop(11.46, [PartLoad(*test) for test in tests], **ends, idle=NO_IDLE)
    assert found == pytest.approx(3.61, rel=0.005)


@pytest.mark.parametrize(
    ("climate", "full_load", "thermostat_off", "off"),
    [("average", 2066, 179, 3672), ("warmer", 1336, 755, 4345), ("colder", 2465, 131, 2189)],
)
def test_idle_power_by_climate_and_kind_of_unit(climate, full_load, thermostat_off, off):
    idle = IdlePower(off_w=10, thermostat_off_w=20, standby_w=40, crankcase_w=80)
    heat_kwh = 10 * full_load
    used_kwh = heat_kwh / 4 + thermostat_off * 0.1
    assert steady_scop(climate, idle=idle) == pytest.approx(heat_kwh / used_kwh)
    heating_only = steady_scop(climate, idle=idle, reversible=False)
    assert heating_only == pytest.approx(heat_kwh / (used_kwh + off * 0.09))


def test_below_its_limit_an_electric_heater_takes_over():
    heater_share = (1 * 26 + 25 * 25 + 23 * 24) / 26 / 2066
    expected = 1 / (heater_share + (1 - heater_share) / 4)
    assert steady_scop("average", limit_c=-7) == pytest.approx(expected, rel=1e-4)


def test_the_warmer_climate_bin_by_bin():
    """Worked here, with no certificate: a COP of 2 + T / 2 after cycling, up to 15 °C."""
    # At 12 °C the load is a fifth of the capacity, so cycling leaves 0.2 / 0.28 of the COP.
    tests = [PartLoad(2, 14, 3), PartLoad(7, 9.5, 5.5), PartLoad(12, 20, 8 * 0.28 / 0.2)]
    hours = [3, 22, 63, 63, 175, 162, 259, 360, 428, 430, 503, 444, 384, 294]
    heat = {at: count * (16 - at) for at, count in enumerate(hours, start=2)}
    expected = sum(heat.values()) / sum(kwh / (2 + at / 2) for at, kwh in heat.items())
    found = scop(14, tests, bivalent=tests[0], limit=tests[0], idle=NO_IDLE, climate="warmer")
    assert found == pytest.approx(expected)


@pytest.mark.parametrize(
    ("declared", "tests"),
    [
        (4.77, [(5.43, 2.79), (4.15, 4.0, 1), (2.81, 5.65, 1), (2.07, 7.4, 0.921)]),
        (4.72, [(10.67, 2.85), (8.17, 4.04, 1), (5.1, 5.26, 1), (4.31, 6.63, 0.966)]),
    ],
)
def test_the_seer_of_a_certificate(declared, tests):
    """Heat Pump KEYMARK, Advantix i-290 0106 and 0112, 2023, through hplib (FZJ)."""

    def with_eers_moved(by):
        moved = [(capacity, eer + by, *rest) for capacity, eer, *rest in tests]
        return seer(tests[0][0], cooling_tests(*moved), idle=IdlePower(22, 0, 28, 0))

    # Some EERs that round to the printed ones give an SEER that rounds to the declared one.
    assert round(with_eers_moved(-0.005), 2) <= declared <= round(with_eers_moved(0.005), 2)


def test_a_missing_test_is_named():
    with pytest.raises(InputError, match="no test at 30, 20 °C"):
        seer(5, [PartLoad(35, 5, 3), PartLoad(25, 3, 5)], idle=NO_IDLE)
