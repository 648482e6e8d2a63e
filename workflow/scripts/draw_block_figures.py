from heatcost.files import read_json
from heatcost.stages.drawing import draw_group
from heatcost.stages.job import current_job
from heatcost.stages.outcome import Outcome
from heatcost.studies.trihp.charts import block_charts

with current_job() as job:
    runs = read_json(job.inputs["runs.json"])
    charts = list(block_charts({name: runs[name] for name in job.settings["blocks"]}))
    job.hand_on(Outcome(charts=draw_group(charts, job.settings, "blocks")))
