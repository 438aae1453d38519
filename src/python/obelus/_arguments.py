"""From Python's keywords, paths and options to what the extension module takes."""

import keyword
import os
import re
import warnings
from collections.abc import Iterable, Mapping
from typing import SupportsIndex, TypeAlias

from . import _native
from ._errors import InputError
from ._numbers import Number, as_expression

Path: TypeAlias = str | os.PathLike[str]
Limits: TypeAlias = Mapping[str, int | float]

_OPTIONS = ["digits", "limits", "with_file", "allow", "jobs", "dtype"]


def _is_written(name: str, expression: str) -> bool:
    return re.search(rf"(?<!\w){re.escape(name)}(?!\w)", expression) is not None


def name_in(expression: str, name: str) -> str:
    """`lambda_` stands for `lambda`, and `digits_` for `digits`, unless the expression has it as it is."""
    stem = name.removesuffix("_")
    is_taken = keyword.iskeyword(stem) or stem in _OPTIONS
    return stem if is_taken and not _is_written(name, expression) else name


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
    if not isinstance(limits, Mapping | None):
        raise TypeError('`limits` maps names to numbers, as in {"work": 1e9}')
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
    varying: Iterable[str] = (),
) -> _native.Formula:
    """It warns of a name that nothing uses, which may be a misspelt name or option."""
    if not isinstance(expression, str):
        raise TypeError(f"the expression must be a string, not {type(expression).__name__}")
    settings = [
        (name_in(expression, name), as_expression(name, given)) for name, given in names.items()
    ]
    formula = _native.Formula(
        expression, settings, optional(with_file), listed(allow), changed(limits)
    )
    varying = [name_in(expression, name) for name in varying]
    if varying or not all(_is_written(name, expression) for name, _ in settings):
        for name in formula.unused_names(varying):
            warnings.warn(f"`{name}` is no option, and nothing uses it as a name", stacklevel=3)
    return formula
