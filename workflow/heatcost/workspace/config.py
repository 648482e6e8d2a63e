"""A study's config: the sections that it may have. See docs/config.md."""

from heatcost.costs.projects.settings import Projects
from heatcost.costs.settings import Blending, Fitting, Published
from heatcost.economics.monitoring.settings import Monitoring
from heatcost.economics.pricing.settings import Pricing
from heatcost.economics.sweeps.settings import Sweep
from heatcost.io.setting_types import (
    Name,
    ScenarioName,
    Text,
)
from heatcost.quotes.file_settings import Quotes
from heatcost.quotes.money_settings import Component, Money
from heatcost.reporting.settings import Figures, Publishing
from heatcost.studies.booster.settings import Booster
from heatcost.studies.poppi.settings import Variations
from heatcost.systems.settings.scenario_list import ScenarioList

FORMAT_VERSION = 1
# The keys that say how results are shown. No result table depends on them.
PRESENTATION = {"title", "figures", "publishing", "plotted_scenarios"}


class Config(ScenarioList):
    format_version: int = 1
    title: Text = "Cost study"
    money: Money
    components: dict[Name, Component] = {}
    quotes: Quotes = Quotes()
    published: Published = Published()
    fitting: Fitting = Fitting()
    blending: Blending = Blending()
    projects: Projects = Projects()
    monitoring: Monitoring = Monitoring()
    booster: Booster = Booster()
    variations: Variations = Variations()
    plotted_scenarios: list[ScenarioName] | None = None
    pricing: Pricing = Pricing()
    sweeps: dict[Name, Sweep | None] = {}
    figures: Figures = Figures()
    publishing: Publishing = Publishing()
