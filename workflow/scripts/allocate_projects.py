from heatcost.stages.frames import save_frame
from heatcost.stages.job import current_job
from heatcost.stages.projects import allocate_projects

with current_job() as job:
    projects, outcome = allocate_projects(job.settings, job.earlier())
    save_frame(projects, job.outputs["projects.parquet"])
    job.hand_on(outcome)
