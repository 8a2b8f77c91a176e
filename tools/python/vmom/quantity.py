"""An array that knows its units."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike


class Quantity(np.ndarray[Any, np.dtype[Any]]):
    """A NumPy array with `units`, which are SI, and "" for a pure number.

    Slices, copies and the real and imaginary parts keep them. Arithmetic gives a plain array, so
    that a label never outlives its meaning.
    """

    units: str

    def __new__(cls, values: ArrayLike, units: str = "") -> "Quantity":
        quantity = np.asarray(values).view(cls)
        quantity.units = units
        return quantity

    def __array_finalize__(self, source: Any) -> None:
        self.units = getattr(source, "units", "")

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        options = {key: _plain(value) for key, value in options.items()}
        return getattr(ufunc, method)(*_plain(inputs), **options)

    def __array_function__(self, function: Any, types: Any, args: Any, kwargs: Any) -> Any:
        return _plain(super().__array_function__(function, types, args, kwargs))

    def __reduce__(self) -> tuple[Any, ...]:
        return Quantity, (np.asarray(self), self.units)

    def __repr__(self) -> str:
        return f"Quantity({np.array2string(np.asarray(self), separator=', ')}, {self.units!r})"

    def __str__(self) -> str:
        return f"{np.asarray(self)} {self.units}".rstrip()


def _plain(value: Any) -> Any:
    if type(value) is tuple:
        return tuple(map(_plain, value))
    return np.asarray(value) if isinstance(value, Quantity) else value
