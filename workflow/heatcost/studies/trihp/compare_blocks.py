from heatcost.stages.job import current_job
from heatcost.studies.trihp.comparison import compare_blocks

with current_job() as job:
    job.save(compare_blocks(job.tables, **job.settings))
