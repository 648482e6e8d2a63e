from heatcost.reporting.charts.drawing_pool import drawing_pool
from heatcost.stages.job import current_job

with current_job() as job, drawing_pool(job.threads - 1) as pool:
    # Imported here, so that the pool loads Matplotlib in the meantime.
    from heatcost.stages.report import write_report

    write_report(job.tables, pool=pool, **job.settings)
