import contextlib

import pytest

from heatcost.workspace.scaffolding import init_study
from priced_study import DUAL, GROUND, PricedStudy


@pytest.fixture(scope="session")
def published(tmp_path_factory):
    """Priced by the catalogue alone."""
    root = tmp_path_factory.mktemp("published")
    init_study(root, empty=True)
    with contextlib.chdir(root):
        study = PricedStudy.load()
        assert study.outcome
        assert study.market
    return study


@pytest.fixture
def load(empty_study):
    """With one comparison, which is quicker."""
    one = {"pricing.comparisons": [{"scenario": DUAL, "reference": GROUND}]}
    return lambda settings=None: PricedStudy.load(one | (settings or {}))
