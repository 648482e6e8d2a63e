from heatcost.stages.job import current_job
from heatcost.studies.d14.audit import audit_d14

with current_job() as job:
    job.save(audit_d14(**job.settings))
