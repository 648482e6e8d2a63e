import re

import pytest

from heatcost.bundle import PACKAGE

# A folder imports only those before it.
LAYERS = ["tables", "config", "quotes", "correlations", "publishing", "study", "stages", "cli"]


@pytest.mark.parametrize("layer", LAYERS)
def test_a_layer_imports_none_above_it_and_never_snakemake(layer):
    code = "\n".join(path.read_text("utf-8") for path in (PACKAGE / layer).glob("*.py"))
    imported = set(re.findall(r"^\s*(?:from|import) (?:heatcost\.)?(\w+)", code, re.MULTILINE))
    assert imported
    assert not imported & {*LAYERS[LAYERS.index(layer) + 1 :], "snakemake"}
