"""What a job depends on that converts prices."""

from pathlib import Path

from heatcost.quotes.money_settings import NATIONAL_INDICES, Money
from heatcost.workspace import layout


def money_files(money: Money) -> list[Path]:
    """List the price index and the VAT table. A study without national indices uses heatcost's."""
    index = layout.RAW_DATA / money.index_file
    is_shipped = money.index_file == NATIONAL_INDICES and not index.exists()
    return [layout.VAT_RATES] if is_shipped else [index, layout.VAT_RATES]
