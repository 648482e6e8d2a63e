from heatcost.stages.job import current_job
from heatcost.studies.pieper.audit import audit_pieper

with current_job() as job:
    job.save(audit_pieper(**job.settings))
