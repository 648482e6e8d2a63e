"""Structs: named fields that Python and the compiled kernels both read and write in place."""

from typing import Any, ClassVar, Self, cast, dataclass_transform, get_type_hints

import numpy as np
from numpy.typing import NDArray

from heatcost.arrays import Floats
from heatcost.io.setting_types import Section


@dataclass_transform(kw_only_default=True)
class Struct:
    """Declared like a dataclass. An instance is a NumPy record, which a kernel gets by reference.

    A field is a `float`, `int` or `bool`, another struct, or `Annotated[Floats, shape]`. An array
    has a fixed shape, so that a kernel is compiled once for all settings. Putting a struct into
    another copies it.
    """

    dtype: ClassVar[np.dtype[Any]]

    def __init_subclass__(cls) -> None:
        hints = get_type_hints(cls, include_extras=True)
        fields = [(name, _layout(hint)) for name, hint in hints.items() if name != "dtype"]
        cls.dtype = np.dtype(fields, align=True)

    def __new__(cls, **given: Any) -> Self:
        record = cast("np.record", cls.blank())
        names = set(cls.dtype.names or ())
        values = {name: value for name, value in vars(cls).items() if name in names} | given
        if odd := names ^ values.keys():
            raise TypeError(f"{cls.__name__}: missing or unknown fields {sorted(odd)}")
        for name, value in values.items():
            record[name] = value
        return cast("Self", record)

    @classmethod
    def of(cls, settings: Section, **given: Any) -> Self:
        """Make a struct in which each field that is not given takes the setting of its name."""
        same_name = {key: value for key, value in settings if key in (cls.dtype.names or ())}
        return cls(**same_name | given)

    @classmethod
    def blank(cls) -> Self:
        """Make a struct of zeros, to be filled or to stand for a part that a plant lacks."""
        return cast("Self", cls.zeros(1)[0])

    @classmethod
    def zeros(cls, count: int) -> NDArray[Any]:
        """Make an array of such structs, whose columns have the names of the fields."""
        return np.zeros(count, (np.record, cls.dtype))


def _layout(hint: Any) -> Any:
    if hasattr(hint, "__metadata__"):
        return np.dtype((np.float64, hint.__metadata__[0]))
    return np.dtype(hint.dtype if issubclass(hint, Struct) else hint)


def columns_ending(records: NDArray[Any], unit: str) -> dict[str, Floats]:
    """Select the columns whose names end in a unit, and take that unit off their names."""
    names = [name for name in records.dtype.names or () if name.endswith(unit)]
    return {name.removesuffix(unit): records[name] for name in names}
