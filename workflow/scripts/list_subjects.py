"""No rule's script: `study/parts/pricing.py` asks it what the study's quotes will price."""

import sys
from pathlib import Path

from heatcost.economics.pricing.market import can_price
from heatcost.files import read_json, write_json
from heatcost.stages.fitted import fitted_now

answer, *stages = map(Path, sys.argv[1:])
correlations = fitted_now(*(read_json(path)["settings"] for path in stages))
write_json(answer, sorted({one.subject for one in correlations if can_price(one)}))
