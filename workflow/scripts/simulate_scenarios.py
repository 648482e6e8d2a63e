from heatcost.stages.job import current_job
from heatcost.stages.simulations import simulate_scenarios

with current_job() as job:
    job.save(simulate_scenarios(**job.settings, threads=job.threads))
