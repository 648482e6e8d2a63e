from heatcost.stages.job import current_job
from heatcost.stages.pricing import price_scenarios

with current_job() as job:
    job.save(price_scenarios(job.tables, **job.settings))
