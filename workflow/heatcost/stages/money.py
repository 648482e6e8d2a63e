"""The study's converter, for the stages that normalise prices."""

from collections.abc import Mapping
from typing import Any

from heatcost.quotes.money import Converter
from heatcost.quotes.money_settings import Money
from heatcost.workspace import layout


def study_converter(settings: Mapping[str, Any]) -> Converter:
    return Converter.load(layout.RAW_DATA, layout.VAT_RATES, Money(**settings["money"]))
