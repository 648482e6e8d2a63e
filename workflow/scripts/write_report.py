import pandas as pd

from heatcost.stages.frames import load_quotes
from heatcost.stages.job import current_job
from heatcost.stages.report import write_report
from heatcost.workspace.ledgers import remove_figures_of_other_jobs

with current_job() as job:
    quotes = load_quotes(job.inputs["quotes.parquet"], job.inputs["marks.parquet"])
    projects = pd.read_parquet(job.inputs["projects.parquet"])
    rows = {"quotes": quotes, "projects": projects}
    write_report(job.settings, job.earlier(), rows)
    remove_figures_of_other_jobs(job.inputs.values())
