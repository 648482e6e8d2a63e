from heatcost.stages.catalogue import load
from heatcost.stages.job import current_job

with current_job() as job:
    job.hand_on(load(job.settings))
