from heatcost.stages.job import current_job
from heatcost.stages.tables import write_tables

with current_job() as job:
    job.save(write_tables(job.tables, **job.settings))
