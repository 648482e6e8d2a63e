from heatcost.stages.checks import check_bills
from heatcost.stages.job import current_job

with current_job() as job:
    check_bills(job.tables, **job.settings)
