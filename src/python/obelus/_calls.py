"""Calling a floating-point function on grids, and the type of what it returns."""

import itertools
import math
import operator
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from ._errors import InputError

_TYPES = {"float16": "f16", "float32": "f32", "float64": "f64", "float": "f64"}
_PARTS = {"complex64": "float32", "complex128": "float64", "complex": "float"}


class Result(NamedTuple):
    number: float
    kind: str | None = None
    """None for what fits every type, as a literal `1.0` does."""
    raised: Exception | None = None

    @property
    def exception_name(self) -> str | None:
        if isinstance(self.raised, OverflowError):
            return "OverflowError"
        return type(self.raised).__name__ if self.raised else None


def grid(name: str, given: Any, most: int) -> list[Any]:
    """The first values of one number or of a row of them."""
    dimensions = getattr(given, "ndim", 1 if isinstance(given, Iterable) else 0)
    if dimensions > 1 or isinstance(given, str | bytes | bytearray | Mapping):
        raise TypeError(
            f"`{name}` takes one number or a flat row of them, not this {type(given).__name__}"
        )
    values = list(itertools.islice(given, most)) if dimensions else [given]
    if not values:
        raise InputError(f"the grid of `{name}` is empty")
    return [value[()] if type(value).__name__ == "ndarray" else value for value in values]


def _type_name(dtype: object) -> str:
    return str(getattr(dtype, "__name__", dtype)).rpartition(".")[2]


def named_type(dtype: object) -> str:
    if _type_name(dtype) not in _TYPES:
        raise InputError(f"`dtype` is float16, float32 or float64, not {dtype!r}")
    return _TYPES[_type_name(dtype)]


def call(function: Callable[..., Any], inputs: tuple[Any, ...]) -> Result:
    try:
        output = function(*inputs)
    except (ArithmeticError, ValueError) as refusal:
        return Result(math.nan, raised=refusal.with_traceback(None))
    if isinstance(output, float):
        return _untyped(output) if type(output) is float else Result(float(output), "f64")
    name = _type_name(getattr(output, "dtype", type(output)))
    is_single = getattr(output, "ndim", 0) == 0
    if is_single and name in _PARTS:
        # As from `(-1.0) ** 0.5`: no real number, unless the imaginary part is 0.
        return Result(float(output.real) if output.imag == 0 else math.nan, _TYPES[_PARTS[name]])
    if is_single and name in _TYPES:
        return Result(float(output), _TYPES[name])
    if is_single and hasattr(output, "__index__"):
        if operator.index(output).bit_length() > 1023 or float(output) != operator.index(output):
            raise TypeError(f"at {inputs} the function gave an integer that is not one float")
        return _untyped(float(output))
    raise TypeError(
        f"the function must return one float of 16, 32 or 64 bits, not this {type(output).__name__}"
    )


def _untyped(number: float) -> Result:
    fits_all = not math.isfinite(number) or (number.is_integer() and abs(number) <= 2048)
    return Result(number, None if fits_all else "f64")


def common_type(results: list[Result]) -> str:
    """The widest type returned."""
    return max((result.kind for result in results if result.kind), default="f64")
