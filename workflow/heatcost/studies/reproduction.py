"""A row of `reproduction.csv`: a published value beside ours, and whether the two agree."""

import math
from dataclasses import dataclass, replace
from typing import Literal, Self

Role = Literal["input", "calibrated", "predicted"]
Status = Literal["agrees", "differs", "misprint", "no_data"]


@dataclass(frozen=True)
class Comparison:
    """A published value or range, and the value that heatcost computes for it.

    Attributes
    ----------
    status : `no_data` where one side is absent, because the source prints no such value or not the
        data from which to compute it.
    published_up_to : The upper end, where the source gives a range.
    """

    study: str
    item: str
    unit: str
    role: Role
    status: Status = "no_data"
    note: str = ""
    published: float = math.nan
    computed: float = math.nan
    published_up_to: float = math.nan

    def judged(self, *, absolute: float = 0, share: float = 0, cause: str = "") -> Self:
        """Set the status to `agrees` or `differs`. The larger of the two tolerances counts.

        Parameters
        ----------
        absolute : The difference that is allowed, in the row's unit.
        share : The same as a share of the published value, or of the nearer end of a range [-].
        cause : The likely cause, which is added to the note if the values differ.
        """
        low, high = self.published, self.published_up_to
        nearest = high if self.computed > high else low
        tolerance = max(absolute, share * abs(nearest))
        if low <= self.computed <= high or abs(self.computed - nearest) <= tolerance:
            return replace(self, status="agrees")
        return replace(self, status="differs").noted(cause)

    def noted(self, *sentences: str) -> Self:
        """Add sentences to the note, and skip the empty ones."""
        return replace(self, note=". ".join(filter(None, [self.note, *sentences])))
