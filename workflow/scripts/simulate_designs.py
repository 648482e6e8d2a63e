from heatcost.stages.batches import simulate_designs
from heatcost.stages.job import current_job

with current_job() as job:
    job.save(
        simulate_designs(**job.settings, batch=int(job.outputs[0].parent.name), threads=job.threads)
    )
