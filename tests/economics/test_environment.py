import pytest

from heatcost.economics.indicators.environment import primary_energy, renewable_energy_ratios, tewi
from heatcost.economics.indicators.factors import GasCharge, gas_charge, grid_factors
from heatcost.messages import InputError

ISO = grid_factors("ISO")
HEADER = "name,nonrenewable,total,co2_kg_per_kwh\n"


def values(indicators):
    return [one.value for one in indicators]


def test_tewi_adds_leaks_disposal_insulation_and_electricity():
    refrigerant = GasCharge(gwp=2000, mass_kg=5, yearly_leak_share=0.04, recovered_share=0.7)
    foam = GasCharge(gwp=1000, mass_kg=2, yearly_leak_share=0, recovered_share=0.25)
    found = tewi(
        [refrigerant, foam], years=15, yearly_import_kwh=5000, yearly_export_kwh=1000, grid=ISO
    )
    direct, indirect = 2000 * 0.2 * 15 + 2000 * 1.5 + 1000 * 1.5, 15 * 4000 * 0.42
    assert values(found) == pytest.approx([direct + indirect, direct, indirect])


def test_primary_energy_credits_export_with_either_factors():
    exchange = {"import_kwh": 100, "export_kwh": 30, "grid": ISO}
    assert values(primary_energy(**exchange)) == pytest.approx([161, 175])
    own = ISO.model_copy(update={"nonrenewable": 0, "total": 1})
    assert values(primary_energy(**exchange, exported=own)) == pytest.approx([230, 220])


def test_the_onsite_ratio_leaves_export_out_and_the_distant_one_credits_it():
    found = renewable_energy_ratios(import_kwh=100, export_kwh=30, pv_kwh=80, grid=ISO)
    assert values(found) == pytest.approx([(20 + 50) / (250 + 50), (20 + 80 - 6) / (250 + 80 - 75)])


def test_ambient_heat_is_renewable():
    found = renewable_energy_ratios(import_kwh=100, ambient_heat_kwh=300, grid=ISO)
    assert values(found) == pytest.approx([320 / 550] * 2)


@pytest.mark.parametrize(
    ("flows", "reason"),
    [
        ({"import_kwh": 0}, "no energy was used"),
        ({"import_kwh": 10, "export_kwh": 90, "pv_kwh": 100}, "export offsets all"),
        ({"import_kwh": 100, "export_kwh": 5}, "origin is unknown"),
    ],
)
def test_an_undefined_ratio_says_why(flows, reason):
    _, distant = renewable_energy_ratios(**flows, grid=ISO)
    assert not distant.is_defined
    assert reason in distant.note


@pytest.mark.parametrize("amount", [-1, float("nan"), float("inf")])
def test_impossible_energy_is_refused(amount):
    with pytest.raises(InputError, match="export_kwh"):
        primary_energy(import_kwh=1, export_kwh=amount, grid=ISO)


def test_factors_are_read_as_decimals_and_found_in_any_spelling():
    spain, charge = grid_factors("es"), gas_charge("r-410a", 3, "non-domestic")
    assert (spain.nonrenewable, spain.renewable) == pytest.approx((1.954, 0.414))
    assert (charge.gwp, charge.yearly_leak_share) == (2087.5, 0.038)
    assert "assumption" in charge.source


def test_a_study_has_its_own_factors_or_else_the_bundled_ones(tmp_path):
    assert grid_factors("CH", tmp_path).total == 3
    (tmp_path / "grid_factors.csv").write_text(f"{HEADER}CH,1.5,2.5,0.1\n")
    assert grid_factors("CH", tmp_path).total == 2.5


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("ES,1.5,2.5,0.1\n", "no row 'CH'. It has ES"),
        ("CH,1.5,2.5,0.1\nch,1.5,2,0.1\n", "2 rows are named 'CH'"),
        ("CH,2.5,1.5,0.1\n", "row 2: .*total is below nonrenewable"),
    ],
)
def test_a_faulty_table_of_factors_is_refused(tmp_path, rows, message):
    (tmp_path / "grid_factors.csv").write_text(HEADER + rows)
    with pytest.raises(InputError, match=message):
        grid_factors("CH", tmp_path)
