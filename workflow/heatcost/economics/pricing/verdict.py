"""The word for a claim, from the probability that it is met."""

import math

# Each word needs at least this probability.
SCALE = {"holds": 0.9, "probably_holds": 2 / 3, "open": 1 / 3, "probably_fails": 0.1, "fails": 0}


def verdict_of(probability: float) -> str:
    if math.isnan(probability):
        return ""
    return next(word for word, least in SCALE.items() if probability >= least)
