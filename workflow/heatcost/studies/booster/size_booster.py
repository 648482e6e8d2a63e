from heatcost.stages.job import current_job
from heatcost.studies.booster.sizing import size_booster

with current_job() as job:
    job.save(size_booster(job.tables, **job.settings))
