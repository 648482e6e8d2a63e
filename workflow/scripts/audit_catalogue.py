from heatcost.stages.job import current_job
from heatcost.studies.d14.comparison import audit

with current_job() as job:
    job.hand_on(audit(job.earlier()))
