from heatcost.stages.figures import draw_cost_figures
from heatcost.stages.frames import load_quotes
from heatcost.stages.job import current_job

with current_job() as job:
    quotes = load_quotes(job.inputs["quotes.parquet"], job.inputs["marks.parquet"])
    job.hand_on(draw_cost_figures(job.settings, job.earlier(), quotes))
