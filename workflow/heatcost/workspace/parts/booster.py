"""What the jobs of the booster part depend on."""

from collections.abc import Iterator

from heatcost.quotes.money_settings import EURO_AREA_INDEX
from heatcost.workspace import layout
from heatcost.workspace.config import Config
from heatcost.workspace.parts import Need
from heatcost.workspace.parts.money import money_files

PAPER = layout.PUBLISHED / "booster_paper.yaml"
RESULTS = layout.PUBLISHED / "booster_results.csv"
STATEMENTS = layout.PUBLISHED / "booster_statements.yaml"

COLUMNS = (
    "case,heat_pump_kw,plates,recovered_pct,cop_total,annual_cost_eur,annual_saving_eur,"
    "benefit_eur_per_kw,payback_years,annual_benefit_eur,investment_eur,"
    "heat_pump_kw_low,heat_pump_kw_high,plates_low,plates_high,"
    "hours_per_year,break_even_hours,least_hours,nominal_kw,exchanger_kw,hot_water_kg_per_h,"
    "evaporator_outlet_c,cop_heat_pump,price_year,vat_pct,heat_pump_cost,exchanger_cost,row_basis,"
    "note"
)


def needs(config: Config) -> Iterator[Need]:
    if not config.booster.cases:
        return
    # The paper's costs stay in euros, whatever the study's currency.
    euro_index = [] if config.money.currency == "EUR" else [layout.RAW_DATA / EURO_AREA_INDEX]
    money = [*money_files(config.money), *euro_index]
    # Hashes ignore the order of keys, which here is the order of the rows.
    order = {"case_order": list(config.booster.cases)}
    yield Need("size_booster", "booster money level", [PAPER, RESULTS, STATEMENTS, *money], order)
    yield Need("draw_booster_figures", "figures drawing_code disclosure", feeds_tables=False)
