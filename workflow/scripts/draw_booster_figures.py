from heatcost.files import read_json
from heatcost.stages.job import current_job
from heatcost.studies.booster.figures import draw_booster_figures

with current_job() as job:
    maps = read_json(job.inputs["booster_maps.json"])
    job.hand_on(draw_booster_figures(job.settings, job.earlier(), maps))
