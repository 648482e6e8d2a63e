"""Set the published values beside what can be computed from them."""

from dataclasses import asdict

from heatcost.costs.correlation import Correlation
from heatcost.costs.specific_cost_table import SpecificCostTable
from heatcost.stages.outcome import Outcome
from heatcost.studies.d14.audit import audit_lines, copied_values
from heatcost.studies.pieper.audit import table_comparisons
from heatcost.studies.statements import check_statements
from heatcost.workspace import layout

D14_SOURCE = "TRI-HP D1.4"


def audit(published: Outcome) -> Outcome:
    catalogue = [Correlation.from_record(record) for record in published.correlations]
    d14 = [entry for entry in catalogue if entry.source.startswith(D14_SOURCE)]
    comparisons = [
        *audit_lines("d14", d14),
        *check_statements("d14", layout.D14_STATEMENTS, d14),
        *copied_values("d14", d14),
        *table_comparisons(SpecificCostTable.read(layout.PIEPER_TABLE)),
        *check_statements("pieper", layout.PIEPER_STATEMENTS, []),
    ]
    return Outcome(reproduction=[asdict(comparison) for comparison in comparisons])
