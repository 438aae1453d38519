"""The exact values of the numbers of Python, NumPy, mpmath and SymPy."""

import operator
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, SupportsIndex, TypeAlias

from . import _native
from ._errors import InputError

Number: TypeAlias = "SupportsIndex | float | complex | Fraction | Decimal | str | Iterable[Number]"
"""A value for a name. A float is its exact binary value, a string an expression, rows a matrix."""

# Past this, a ratio would take long to write out.
_LARGEST_EXPONENT = 1_000_000


def ratio(name: str, number: Any) -> tuple[int, int] | None:
    """The exact value of a real number; None if it is not finite."""
    if hasattr(number, "rad"):
        raise TypeError(f"`{name}` is a ball, which has no one value")
    if hasattr(number, "_mpf_") and callable(number):
        raise TypeError(f"`{name}` is a constant that mpmath rounds as needed; give it as a string")
    if isinstance(number, Decimal) and number.is_finite():
        _check_exponent(name, number.adjusted())
    if hasattr(number, "_mpf_"):
        sign, mantissa, exponent, _ = number._mpf_
        _check_exponent(name, exponent)
        top = (-1 if sign else 1) * int(mantissa) << max(exponent, 0)
        return (top, 1 << max(-exponent, 0)) if mantissa or not exponent else None
    if hasattr(number, "as_integer_ratio"):
        try:
            top, bottom = number.as_integer_ratio()
        except (OverflowError, ValueError):
            return None
        return int(top), int(bottom)
    try:
        return operator.index(getattr(number, "numerator", number)), operator.index(
            getattr(number, "denominator", 1)
        )
    except TypeError:
        raise TypeError(f"`{name}` takes real numbers, not {type(number).__name__}") from None


def _check_exponent(name: str, exponent: int) -> None:
    if abs(exponent) > _LARGEST_EXPONENT:
        raise InputError(f"`{name}` has an exponent past {_LARGEST_EXPONENT} in size")


def hexadecimal(exact: tuple[int, int]) -> str:
    """Python is slow to write a long decimal, and refuses one of more than 4,300 digits."""
    return f"{exact[0]:x}/{exact[1]:x}"


def as_expression(name: str, given: Any) -> str:
    if isinstance(given, str):
        return given
    # To iterate would give the labels of a data frame, and mpmath's entries without their rows.
    given = given.astype(object).to_numpy() if hasattr(given, "to_numpy") else given
    given = given.tolist() if hasattr(given, "tolist") else given
    if isinstance(given, Sequence | Iterator) and not isinstance(given, bytes | bytearray):
        return "[" + ", ".join(_entry(name, entry) for entry in given) + "]"
    if isinstance(given, Decimal) and given.is_finite():
        return str(given)
    if getattr(given, "imag", 0) != 0:
        return f"{as_expression(name, given.real)} + ({as_expression(name, given.imag)})*sqrt(-1)"
    exact = ratio(name, given.real if hasattr(given, "imag") and not callable(given) else given)
    if exact is None:
        raise InputError(f"`{name}` is {given}, which is not a finite number")
    return _native.in_decimal(hexadecimal(exact))


def _entry(name: str, given: Any) -> str:
    """Brackets keep a comma in a string from making two entries."""
    return f"({given})" if isinstance(given, str) else as_expression(name, given)
