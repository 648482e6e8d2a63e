from heatcost.stages.frames import save_frame
from heatcost.stages.job import current_job
from heatcost.stages.quotes import read

with current_job() as job:
    quotes, outcome = read(job.settings)
    save_frame(quotes, job.outputs["quotes.parquet"])
    job.hand_on(outcome)
