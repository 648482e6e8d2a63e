"""A study's config: the sections that it may have. See docs/config.md."""

from typing import TYPE_CHECKING, Any

from pydantic import create_model

from heatcost.costs.projects.settings import Projects
from heatcost.costs.settings import Blending, Fitting, Published
from heatcost.economics.monitoring.settings import Monitoring
from heatcost.economics.pricing.settings import Pricing
from heatcost.economics.sweeps.settings import Sweep
from heatcost.io.setting_types import Name, ScenarioName, Text
from heatcost.quotes.file_settings import Quotes
from heatcost.quotes.money_settings import Component, Money
from heatcost.reporting.settings import Figures, Publishing
from heatcost.systems.settings import ScenarioList
from heatcost.workspace.papers import all_papers

FORMAT_VERSION = 2
# No result table depends on these keys.
PRESENTATION = {"title", "figures", "publishing", "plotted_scenarios", "user"}

_sections = {key: one for paper in all_papers().values() for key, one in paper.sections.items()}
if TYPE_CHECKING:

    class _WithPapers(ScenarioList):
        def __getattr__(self, section: str) -> Any: ...

else:
    _WithPapers = create_model("WithPapers", __base__=ScenarioList, **_sections)


class Config(_WithPapers):
    """The general sections, the scenarios, and the sections that the papers add."""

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
    plotted_scenarios: list[ScenarioName] | None = None
    pricing: Pricing = Pricing()
    sweeps: dict[Name, Sweep | None] = {}
    figures: Figures = Figures()
    publishing: Publishing = Publishing()
    user: dict[str, Any] = {}
