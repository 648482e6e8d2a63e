from heatcost.stages.job import current_job
from heatcost.studies.poppi.comparison import compare_variations

with current_job() as job:
    job.save(compare_variations(job.tables, **job.settings))
