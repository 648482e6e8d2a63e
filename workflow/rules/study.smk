# Validates the config, includes the stages, and names what a whole run makes.
#
# Raw files are not declared as inputs. Their content hashes are part of each rule's `stage` param,
# so their dates do not matter.
#
# `update` keeps an earlier result in place if its job fails. Each such rule also has a plain output
# among the targets, which a failure removes; else Snakemake would take the old result for new.

import sys
from pathlib import Path

from heatcost.bundle import SCRIPTS
from heatcost.stages.job import refusing
from heatcost.workspace.layout import AUDIT, CHANGE_TABLES, LOGS, REPORT, RESULT_TABLES, STAGES
from heatcost.workspace.layout import DOCUMENT_FILES, TABLE_FILES, TABLE_INPUTS, TABLES
from heatcost.workspace.parts.pricing import check_bills
from heatcost.workspace.plan import Plan
from heatcost.workspace.upgrading import upgrade_notice

# `script:` does not quote the path of Python, and so fails in a folder like "Ana's study".
PYTHON = sys.executable
RUN_SCRIPT = (
    "{PYTHON:q} -P -m heatcost.stages.launching {SCRIPTS:q}/{rule}.py"
    " --stage {params.stage:q} --log {log:q} --inputs {input:q} --outputs {output:q} --threads {threads}"
)

if workflow.is_main_process and upgrade_notice(Path()):
    logger.warning(upgrade_notice(Path()))

with refusing():
    PLAN = Plan.load(workflow.overwrite_configfiles, workflow.config_settings.config)
    STAGE = PLAN.save_stages()
    check_bills([*PLAN.priced, *(bill for one in PLAN.sweeps for bill in one.bills)], STAGE)

# The outcomes that the tables and the report gather. An optional part adds its own.
COMPUTED = [STAGES / f"{name}.outcome.json" for name in ("audit", "quotes", "fits", "projects")]
DRAWN = [STAGES / f"{name}_drawn.outcome.json" for name in ("changes", "costs", "projects")]


include: "catalogue.smk"
include: "quotes.smk"
include: "projects.smk"
include: "monitoring.smk"
include: "booster.smk"
include: "simulation.smk"
include: "variations.smk"
include: "trihp.smk"
include: "sweeps.smk"
include: "pricing.smk"
include: "publishing.smk"


TARGETS = [REPORT, STAGES / "report.done", TABLE_INPUTS, *(TABLES / name for name in TABLE_FILES)]
TARGETS += [AUDIT, *DOCUMENT_FILES, *map(str, rules.write_report.input)]


include: "provenance.smk"
