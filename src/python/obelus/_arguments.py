"""From Python's numbers, paths and options to what the extension module takes."""

import difflib
import keyword
import operator
import os
import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from typing import Any, SupportsIndex, TypeAlias

from . import _native
from ._errors import InputError

Path: TypeAlias = str | os.PathLike[str]
Limits: TypeAlias = Mapping[str, int | float]
Number: TypeAlias = "SupportsIndex | float | complex | Fraction | Decimal | str | Iterable[Number]"
"""A value for a name. A float is its exact binary value, a string an expression, rows a matrix."""

# What may be meant as an option, and would otherwise pass for a name that is not used.
_OPTIONS = ["digits", "limits", "with_file", "allow", "jobs", "dps", "prec", "precision"]


def ratio(number: Any) -> tuple[int, int] | None:
    """The exact value of a real number of Python, NumPy, mpmath or SymPy; None if it is not finite."""
    if hasattr(number, "_mpf_") and not hasattr(number, "as_integer_ratio"):
        sign, mantissa, exponent, _ = number._mpf_
        is_finite = mantissa or not exponent
        return (
            ((-1) ** sign * int(mantissa) * Fraction(2) ** exponent).as_integer_ratio()
            if is_finite
            else None
        )
    if hasattr(number, "as_integer_ratio"):
        try:
            top, bottom = number.as_integer_ratio()
        except (OverflowError, ValueError):
            return None
        return int(top), int(bottom)
    if hasattr(number, "denominator"):
        return operator.index(number.numerator), operator.index(number.denominator)
    return operator.index(number), 1


def decimal_text(integer: int) -> str:
    """`str` refuses an integer of more than 4,300 digits."""
    return str(Decimal(integer))


def _expression(name: str, given: Any) -> str:
    if isinstance(given, str):
        return given
    if getattr(given, "shape", None) == () and hasattr(given, "__getitem__"):
        given = given[()]
    if isinstance(given, Decimal) and given.is_finite():
        return str(given)
    if isinstance(given, Iterable) and not isinstance(
        given, bytes | bytearray | Mapping | set | frozenset
    ):
        return "[" + ", ".join(_expression(name, entry) for entry in given) + "]"
    if getattr(given, "imag", 0) != 0:
        return f"{_expression(name, given.real)} + ({_expression(name, given.imag)})*sqrt(-1)"
    try:
        exact = ratio(getattr(given, "real", given))
    except TypeError:
        kind = type(given).__name__
        raise TypeError(f"`{name}` must be a number or an expression, not {kind}") from None
    if exact is None:
        raise InputError(f"`{name}` is {given}, which is not a finite number")
    return "/".join(decimal_text(part) for part in exact)


def name_in(expression: str, name: str) -> str:
    """`lambda_` stands for `lambda`, unless the expression has it as it is."""
    if re.search(rf"(?<!\w){re.escape(name)}(?!\w)", expression):
        return name
    if difflib.get_close_matches(name, _OPTIONS, cutoff=0.85):
        raise TypeError(f"`{name}` is neither an option here nor a name in the expression")
    return name[:-1] if name.endswith("_") and keyword.iskeyword(name[:-1]) else name


def whole(what: str, number: float, least: int = 0, most: int = 2**64 - 1) -> int:
    """Takes `1e9` too."""
    is_whole_float = isinstance(number, float) and number.is_integer()
    if not (is_whole_float or isinstance(number, SupportsIndex)):
        raise TypeError(f"`{what}` must be a whole number, not {number!r}")
    if not least <= number <= most:
        raise InputError(
            f"`{what}` must be " + (f"at least {least}" if number < least else f"at most {most}")
        )
    return int(number)


def threads(jobs: int | None) -> int | None:
    return None if jobs is None else whole("jobs", jobs, 1, 256)


def changed(limits: Limits | None) -> list[tuple[str, int]]:
    return [(name.replace("_", "-"), whole(name, most)) for name, most in (limits or {}).items()]


def listed(given: Path | Iterable[Path]) -> list[str]:
    several = [given] if isinstance(given, str | os.PathLike) else given
    return [os.fspath(each) for each in several]


def optional(path: Path | None) -> str | None:
    return None if path is None else os.fspath(path)


def prepared(
    expression: str,
    names: Mapping[str, Number],
    with_file: Path | None,
    allow: Path | Iterable[Path],
    limits: Limits | None,
) -> _native.Formula:
    if not isinstance(expression, str):
        raise TypeError(f"the expression must be a string, not {type(expression).__name__}")
    settings = [
        (name_in(expression, name), _expression(name, given)) for name, given in names.items()
    ]
    return _native.Formula(
        expression, settings, optional(with_file), listed(allow), changed(limits)
    )
