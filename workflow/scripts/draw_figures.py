from heatcost.stages.figures import draw_figures
from heatcost.stages.frames import load_quotes
from heatcost.stages.job import current_job

with current_job() as job:
    quotes = load_quotes(job.inputs["quotes.parquet"], job.inputs["marks.parquet"])
    draw_figures(job.settings, job.earlier(), quotes, job.outputs["figures.json"])
