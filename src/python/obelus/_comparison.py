"""Holding a floating-point function against the true values."""

import itertools
import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from . import _native
from ._arguments import Limits, Path, changed, name_in, prepared, threads, whole
from ._calls import call, common_type, grid, named_type
from ._errors import Error, InputError, from_json
from ._numbers import hexadecimal, ratio

# The most calls, unless `limits` gives `terms` another value, as for the rows of a table.
_MOST_POINTS = 10_000_000


@dataclass(frozen=True)
class Point:
    """One call of the function.

    `output` is what it returned, or the exception that it raised. `reference` is the true value,
    correctly rounded. If that could not be had, it and `ulps` are None, and `error` says why.
    """

    inputs: Mapping[str, Any]
    output: float | Exception
    reference: float | None
    ulps: float | None
    error: Error | None


class Comparison:
    """The errors of a function, each correctly rounded to four digits and at most three decimals.

    An ulp is `math.ulp` of the correctly rounded value, or its like for a narrower type.
    """

    def __init__(
        self,
        native: _native.Comparison,
        grids: dict[str, list[Any]],
        outputs: list[float | Exception],
    ) -> None:
        self._native, self._grids, self._outputs = native, grids, outputs

    @cached_property
    def points(self) -> tuple[Point, ...]:
        """Every call, with the last grid varying fastest."""
        calls = zip(
            itertools.product(*self._grids.values()),
            self._outputs,
            self._native.points(),
            strict=True,
        )
        return tuple(
            Point(
                dict(zip(self._grids, inputs, strict=True)),
                output,
                reference,
                ulps,
                from_json(why) if why else None,
            )
            for inputs, output, (reference, ulps, why) in calls
        )

    @property
    def max_ulps(self) -> float:
        """The largest error of the points that could be compared. A NaN is infinitely wrong."""
        return max(point.ulps for point in self.points if point.ulps is not None)

    @property
    def correctly_rounded(self) -> int:
        """How many outputs are the correctly rounded value."""
        return self._native.correctly_rounded()

    @property
    def uncompared(self) -> tuple[Point, ...]:
        """The points at which the expression has no value, or none that could be certified."""
        return tuple(point for point in self.points if point.error)

    def worst(self, count: int = 5) -> tuple[Point, ...]:
        """The points with the largest errors, the worst first."""
        return tuple(
            self.points[place] for place in self._native.ranking()[: whole("count", count)]
        )

    def is_within(self, ulps: float) -> bool:
        """Whether no error is above `ulps`, and no point went uncompared.

        Where the expression has no value, a NaN, an infinity or an exception is right.
        """
        return self._native.exit_code(ulps) == 0

    def render(
        self, format: Literal["text", "json", "csv", "html"] = "text", *, worst: int = 5
    ) -> str:
        """The comparison as the command writes it."""
        return self._native.render(format, whole("worst", worst))

    def plot(self) -> str:
        """The errors against the grid that has the most values, as SVG."""
        return self._native.plot()

    def __bool__(self) -> bool:
        raise TypeError("a comparison is neither true nor false; ask `is_within(ulps)`")

    def __repr__(self) -> str:
        return self.render().rstrip()

    def _repr_html_(self) -> str:
        return self.render("html")


def _input(name: str, number: Any) -> tuple[str, bool]:
    """Its exact value and whether it is of an integer type, or else its text."""
    exact = ratio(name, number)
    return (hexadecimal(exact), hasattr(number, "__index__")) if exact else (str(number), False)


def compare(
    function: Callable[..., Any],
    expression: str,
    /,
    *,
    dtype: object = None,
    jobs: int | None = None,
    with_file: Path | None = None,
    allow: Path | Iterable[Path] = (),
    limits: Limits | None = None,
    **grids: Any,
) -> Comparison:
    """The errors of a floating-point function in ulps, with the expression as the truth.

    Each keyword that is not an option gives a name one number or several. The function is called at
    every combination, with its arguments in the order of the keywords. A ValueError or an
    ArithmeticError counts as a NaN, but an OverflowError is right where the true value overflows.
    Errors are in the ulps of the outputs' type, or of a `dtype` such as "float32".

    >>> import math
    >>> errors = compare(lambda x: math.sqrt(1 + x) - 1, "sqrt(1 + x) - 1", x=[1e-8, 0.5, 2.0])
    >>> errors.max_ulps > 1e7, errors.worst(1)[0].inputs
    (True, {'x': 1e-08})
    """
    if not grids:
        raise TypeError("give each argument of the function its values, as in `x=[0.5, 1.0]`")
    formula = prepared(expression, {}, with_file, allow, limits, varying=grids)
    kind, jobs = None if dtype is None else named_type(dtype), threads(jobs)
    values = _listed(grids, dict(changed(limits)).get("terms", _MOST_POINTS))
    axes = [
        (name_in(expression, name), [_input(name, number) for number in own])
        for name, own in values.items()
    ]
    results = [call(function, inputs) for inputs in itertools.product(*values.values())]
    places = itertools.product(*(range(len(own)) for own in values.values()))
    calls = [
        (place, result.number, result.exception_name)
        for place, result in zip(places, results, strict=True)
    ]
    native = _native.compare(formula, axes, calls, kind or common_type(results), jobs)
    return Comparison(native, values, [result.raised or result.number for result in results])


def _listed(grids: Mapping[str, Any], most: int) -> dict[str, list[Any]]:
    values = {name: grid(name, given, most + 1) for name, given in grids.items()}
    if math.prod(map(len, values.values())) > most:
        raise InputError(
            f"the grids have more than {most} points", help='raise that with limits={"terms": N}'
        )
    return values
