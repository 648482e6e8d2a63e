from heatcost.files import read_json
from heatcost.stages.job import current_job
from heatcost.studies.trihp.comparison import compare_blocks

with current_job() as job:
    job.hand_on(compare_blocks(job.settings, read_json(job.inputs["runs.json"])))
