"""The numbers that loggers write where they have no value."""

import numpy as np
import pandas as pd

# In a column that runs both ways, -999 W may be meant.
NINES = (-999, -999.9, -999.99, -9999, -9999.9, -9999.99, -99999)
# The ends of a register of so many bits, such as 65535 and -32768, as a scale factor leaves them.
_BITS = np.array([15, 16, 24, 31, 32, 63, 64])
REGISTER_ENDS = np.outer([2.0**_BITS - 1, 2.0**_BITS], 10.0 ** np.arange(-3, 4))
# Other loggers write the largest floating-point number that they can hold.
LARGEST_VALUE = 1e18


def without_codes(values: pd.Series, *, two_way: bool) -> pd.Series:
    """Replace the codes by NaN. A flow that runs both ways is `two_way`.

    A register's end is a code only beyond all other values, as a large plant passes 32,767 W.
    """
    numbers = values.to_numpy(dtype=float, copy=True)
    numbers[np.abs(numbers) > LARGEST_VALUE] = np.nan
    if not two_way and (numbers < 0).any():
        numbers[np.isin(numbers, NINES)] = np.nan
    for extreme in (np.fmax, np.fmin):
        while np.isclose(abs(end := extreme.reduce(numbers, initial=0)), REGISTER_ENDS, 2e-7).any():
            numbers[numbers == end] = np.nan
    return pd.Series(numbers, values.index, copy=False)
