from heatcost.files import write_json
from heatcost.stages.job import current_job
from heatcost.studies.booster.sizing import size_booster

with current_job() as job:
    maps, outcome = size_booster(job.settings, job.earlier())
    write_json(job.outputs["booster_maps.json"], maps)
    job.hand_on(outcome)
