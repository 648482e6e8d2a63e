from heatcost.reporting.charts.pricing import pricing_charts
from heatcost.reporting.charts.sweeps import sweep_charts
from heatcost.stages.drawing import draw_group
from heatcost.stages.handing_in import for_handing_in
from heatcost.stages.job import current_job
from heatcost.stages.outcome import Outcome

with current_job() as job:
    priced, money = for_handing_in(job.earlier(), job.settings), job.settings["money_name"]
    charts = pricing_charts(vars(priced), job.settings["labels"], money)
    charts += sweep_charts(priced.sweep_details, priced.sweeps, money)
    job.hand_on(Outcome(charts=draw_group(charts, job.settings, "pricing")))
