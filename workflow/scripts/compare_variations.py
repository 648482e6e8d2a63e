from heatcost.files import read_json
from heatcost.stages.job import current_job
from heatcost.studies.poppi.comparison import compare_variations

with current_job() as job:
    job.hand_on(compare_variations(job.settings, read_json(job.inputs["runs.json"])))
