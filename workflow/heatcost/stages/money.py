"""The study's converter, for the stages that normalise prices."""

from collections.abc import Mapping
from typing import Any

from heatcost.config.schema import Money
from heatcost.quotes.money import Converter
from heatcost.study import layout


def study_converter(settings: Mapping[str, Any]) -> Converter:
    return Converter.load(layout.RAW_DATA, layout.VAT_RATES, Money(**settings["money"]))
