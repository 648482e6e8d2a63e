"""A row of `reproduction.csv`: a published value beside the one that we compute."""

import math
from dataclasses import dataclass
from typing import Literal

Role = Literal["input", "calibrated", "predicted"]
Status = Literal["agrees", "differs", "misprint", "no_data"]


@dataclass(frozen=True)
class Comparison:
    """`published_up_to` is the upper end where the source gives a range.

    The status is `no_data` where one side is absent: the source prints no such value, or not the
    data from which to compute it.
    """

    study: str
    item: str
    unit: str
    role: Role
    status: Status
    note: str = ""
    published: float = math.nan
    computed: float = math.nan
    published_up_to: float = math.nan
