from heatcost.stages.costs import fit_costs
from heatcost.stages.job import current_job

with current_job() as job:
    job.save(fit_costs(**job.settings))
