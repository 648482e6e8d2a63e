import ast
import re

import pytest

from heatcost.bundle import PACKAGE, SCRIPTS
from heatcost.workspace.fingerprints import imported_names

# A folder imports only those before it.
LAYERS = [
    *("io", "quotes", "costs", "systems", "economics", "reporting"),
    *("workspace", "provenance", "stages", "studies", "cli"),
]


@pytest.mark.parametrize("layer", LAYERS)
def test_a_layer_imports_none_above_it_and_no_snakemake_but_to_run(layer):
    code = "\n".join(path.read_text("utf-8") for path in (PACKAGE / layer).rglob("*.py"))
    imported = set(re.findall(r"^\s*(?:from|import) (?:heatcost\.)?(\w+)", code, re.MULTILINE))
    assert imported
    assert not imported & {*LAYERS[LAYERS.index(layer) + 1 :]}
    assert "snakemake" not in imported or layer in ("provenance", "cli")


def test_the_code_hashes_see_every_import():
    for path in [*PACKAGE.rglob("*.py"), *SCRIPTS.glob("*.py")]:
        parsed = set()
        tree = ast.parse(path.read_bytes())
        tree.body = [
            one for one in tree.body if not ast.unparse(one).startswith("if TYPE_CHECKING")
        ]
        for node in ast.walk(tree):
            if isinstance(node, ast.Import):
                parsed |= {alias.name for alias in node.names}
            elif isinstance(node, ast.ImportFrom):
                assert not node.level, f"{path} has a relative import"
                parsed |= {node.module, *(f"{node.module}.{alias.name}" for alias in node.names)}
        assert parsed <= set(imported_names(path)), path
