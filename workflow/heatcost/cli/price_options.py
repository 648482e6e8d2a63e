"""The options of `heatcost fit` that settle what a price table leaves in doubt.

Each has a key of the same name in a file's mapping in the config.
"""

from typing import Annotated, Literal

from typer import Option

PricesIn = Annotated[
    str | None,
    Option(metavar="UNIT", help="What the prices are in, like '1000 CHF', whatever titles say."),
]
PriceColumns = Annotated[
    list[str] | None,
    Option(
        "--price-column",
        metavar="COL",
        help="The prices of one supplier or year, in place of --cost. May be repeated.",
    ),
]
NumberFormats = Annotated[
    Literal["read", "ignore"], Option(help="Whether cells' formats give currencies and units.")
]
Quantity = Annotated[
    Literal["divide", "ignore"] | None,
    Option(help="Divide each price by the column of quantities, or not."),
]
Discount = Annotated[
    Literal["percent", "fraction", "amount", "ignore"] | None,
    Option(help="What the column of discounts holds, to take it off the prices; or ignore it."),
]
