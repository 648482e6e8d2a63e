from heatcost.stages.job import current_job
from heatcost.stages.monitoring import assess_sites

with current_job() as job:
    job.save(assess_sites(**job.settings))
