import json
import sys
from pathlib import Path

from heatcost.console import spell_missing_signs
from heatcost.messages import system_fault
from heatcost.provenance.manifest import Manifest
from heatcost.stages.summary import finish_run

log, *origins = sys.argv[1:]
spell_missing_signs()
try:
    summary = finish_run(Manifest(**json.loads("".join(origins))))
    Path(log).write_text(f"{summary}\n", "utf-8")
except OSError as error:
    sys.exit(f"Error: {system_fault(error)}")
print(f"\n{summary}", file=sys.stderr)
