import pytest

from heatcost.costs.projects.project_files import read_projects
from heatcost.costs.projects.settings import Projects
from heatcost.quotes.money import Converter
from heatcost.quotes.money_settings import Money
from heatcost.workspace import layout
from helpers import ROOT
from price_tables import FRANCS_AT_PAR, KNOWN, UNSTATED
from workbook_files import save


@pytest.fixture
def offers(tmp_path):
    return lambda rows, kind="csv", **more: save(tmp_path / f"offers.{kind}", rows, **more)


@pytest.fixture
def study(read):
    """Read the files of `tmp_path` as a study's quotes, with these keys in their mapping."""

    def study(values=None, money=FRANCS_AT_PAR, **keys):
        entry = {"file": "*", "values": KNOWN | (values or {}), "assume": UNSTATED, **keys}
        return read(money, files=[entry])

    return study


@pytest.fixture
def projects(tmp_path):
    def projects(**keys):
        converter = Converter.load(
            ROOT / layout.RAW_DATA, ROOT / layout.VAT_RATES, Money(currency="EUR", price_year=2020)
        )
        entry = {"file": "*", "values": {"country": "DK", "size_unit": "MW"}, "assume": UNSTATED}
        settings = Projects(files=[entry | keys], categories={"heat_pump": {}, "construction": {}})
        return read_projects(tmp_path, settings, converter)

    return projects
