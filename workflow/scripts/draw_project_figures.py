import pandas as pd

from heatcost.stages.figures import draw_project_figures
from heatcost.stages.job import current_job

with current_job() as job:
    projects = pd.read_parquet(job.inputs["projects.parquet"])
    job.hand_on(draw_project_figures(job.settings, job.earlier(), projects))
