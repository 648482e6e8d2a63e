from heatcost.stages.figures import draw_figure, shown_results
from heatcost.stages.job import current_job

with current_job() as job:
    style = job.settings.pop("figures")
    draw_figure(shown_results(job.tables, **job.settings), style, job.outputs[0])
