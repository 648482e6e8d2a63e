from heatcost.stages.job import current_job
from heatcost.stages.report import write_report

with current_job() as job:
    write_report(job.tables, **job.settings)
