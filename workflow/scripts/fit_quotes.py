import pandas as pd

from heatcost.stages.fits import fit
from heatcost.stages.frames import save_frame
from heatcost.stages.job import current_job

with current_job() as job:
    quotes = pd.read_parquet(job.inputs["quotes.parquet"])
    marks, outcome = fit(job.settings, quotes, job.earlier())
    save_frame(marks, job.outputs["marks.parquet"])
    job.hand_on(outcome)
