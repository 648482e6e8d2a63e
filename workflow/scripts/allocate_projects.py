from heatcost.stages.job import current_job
from heatcost.stages.projects import allocate_projects

with current_job() as job:
    job.save(allocate_projects(**job.settings))
