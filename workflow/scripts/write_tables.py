import pandas as pd

from heatcost.stages.frames import load_quotes
from heatcost.stages.job import current_job
from heatcost.stages.tables import write_tables

with current_job() as job:
    quotes = load_quotes(job.inputs["quotes.parquet"], job.inputs["marks.parquet"])
    projects = pd.read_parquet(job.inputs["projects.parquet"])
    write_tables(job.settings, job.earlier(), {"quotes": quotes, "projects": projects}, job.outputs)
