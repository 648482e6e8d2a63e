from heatcost.stages.changes import compare
from heatcost.stages.job import current_job

with current_job() as job:
    job.hand_on(compare(job.settings, job.outputs))
