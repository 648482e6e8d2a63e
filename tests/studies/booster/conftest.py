import pytest

from heatcost.studies.booster.calibration import calibrate
from heatcost.studies.booster.paper import Paper, mended
from heatcost.studies.booster.plant import Plant
from heatcost.studies.booster.search import Search
from helpers import ROOT


@pytest.fixture(scope="session")
def printed():
    return Paper.read(ROOT)


@pytest.fixture(scope="session")
def paper(printed):
    return mended(printed)[0]


@pytest.fixture(scope="session")
def calibration(paper):
    return calibrate(paper)


@pytest.fixture(scope="session")
def search(paper, calibration):
    """The search of the base case with these changes."""

    def search(costs=calibration.costs, **changes):
        case = paper.inputs_of("1").model_copy(update=changes)
        return Search(case, Plant.of(case, calibration.exchanger), costs, 0.01)

    return search
