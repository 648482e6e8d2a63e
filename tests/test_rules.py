import re

import pytest

from heatcost.bundle import BUNDLE

# A rule reaches as far as its lines are indented more deeply than its first.
RULE = re.compile(r"^( *)(?:rule|checkpoint)\b.*:\n(?:(?:\1 .*)?\n)+", re.MULTILINE)


@pytest.mark.parametrize("needed", ["threads:", "mem_mb=", "runtime="])
def test_every_rule_tells_a_cluster_what_it_needs(needed):
    files = (BUNDLE / "workflow" / "rules").rglob("*.smk")
    rules = [match[0] for path in files for match in RULE.finditer(path.read_text("utf-8"))]
    rules = [rule for rule in rules if "shell:" in rule]
    assert len(rules) > 10
    assert [rule.split(":")[0].strip() for rule in rules if needed not in rule] == []


def test_the_architectures_graph_has_every_rule():
    page = (BUNDLE / "docs" / "architecture.md").read_text("utf-8")
    files = (BUNDLE / "workflow" / "rules").rglob("*.smk")
    rules = {name for path in files for name in re.findall(r"rule (\w+):", path.read_text("utf-8"))}
    graph = page.partition("```mermaid")[2].partition("```")[0]
    assert set(re.findall(r"\w+_\w+", graph)) == rules - {"start_records"}
