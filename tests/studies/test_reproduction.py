import math

import pytest

from heatcost.studies.reproduction import Comparison


def judged(published, computed, up_to=math.nan):
    row = Comparison(
        "study", "item", "", "predicted", "no_data", "Note", published, computed, up_to
    )
    return row.judged(absolute=50, share=0.3, cause="Cause")


@pytest.mark.parametrize(
    ("published", "up_to", "inside", "outside"),
    [
        (-401, math.nan, -280.8, -280.6),
        (-401, math.nan, -521, -522),
        (52, math.nan, 2, 1.9),
        (0, 50, 100, 100.1),
        (100, 1000, 500, 49),
        (100, 1000, 1300, 1301),
    ],
)
def test_the_larger_tolerance_counts_from_the_nearer_end(published, up_to, inside, outside):
    near, far = judged(published, inside, up_to), judged(published, outside, up_to)
    assert (near.status, near.note) == ("agrees", "Note")
    assert (far.status, far.note) == ("differs", "Note. Cause")


def test_a_missing_value_never_agrees():
    assert judged(math.nan, 1).status == judged(1, math.nan, 2).status == "differs"
