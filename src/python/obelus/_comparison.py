"""Holding a floating-point function against the true values."""

import itertools
import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Literal

from . import _native
from ._arguments import (
    Limits,
    Path,
    changed,
    decimal_text,
    name_in,
    prepared,
    ratio,
    threads,
    whole,
)
from ._errors import Error, InputError, from_json

# The most calls, unless `limits` gives `terms` another value, as for the rows of a table.
_MOST_POINTS = 10_000_000

_NARROW_TYPES = {"float16": "f16", "float32": "f32"}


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


def _grid(name: str, given: Any) -> list[Any]:
    is_single = (
        isinstance(given, str)
        or not isinstance(given, Iterable)
        or getattr(given, "shape", None) == ()
    )
    values = [given] if is_single else list(itertools.islice(given, _MOST_POINTS + 1))
    if not values:
        raise InputError(f"the grid of `{name}` is empty")
    if len(values) > _MOST_POINTS:
        raise InputError(f"the grid of `{name}` has more than {_MOST_POINTS} values")
    return [
        value[()]
        if getattr(value, "shape", None) == () and hasattr(value, "__getitem__")
        else value
        for value in values
    ]


def _input(name: str, number: Any) -> tuple[str | None, str]:
    """Its exact value in hexadecimal, and how it is shown."""
    try:
        exact = ratio(number)
    except TypeError:
        raise TypeError(
            f"the grid of `{name}` must hold real numbers, not {type(number).__name__}"
        ) from None
    label = decimal_text(number) if isinstance(number, int) else str(number)
    return exact and f"{exact[0]:x}/{exact[1]:x}", label


def _call(
    function: Callable[..., Any], inputs: tuple[Any, ...]
) -> tuple[float | Exception, str | None]:
    """The output, and its type unless it is an integer, which fits any."""
    try:
        output = function(*inputs)
    except (ArithmeticError, ValueError) as refusal:
        return refusal.with_traceback(None), None
    kind = str(getattr(output, "dtype", type(output).__name__)).rpartition(".")[2]
    if kind.startswith("complex"):
        # As from `(-1.0) ** 0.5`: no real number, unless the imaginary part is 0.
        kind = {"complex64": "float32", "complex128": "float64", "complex": "float"}.get(kind, kind)
        output = output.real if output.imag == 0 else math.nan
    if getattr(output, "shape", ()) == () and (
        isinstance(output, float) or kind in ("float64", *_NARROW_TYPES)
    ):
        return float(output), _NARROW_TYPES.get(kind, "f64")
    if hasattr(output, "__index__") and getattr(output, "shape", ()) == ():
        try:
            return float(output), None
        except OverflowError as refusal:
            return refusal.with_traceback(None), None
    raise TypeError(f"the function must return one float of 16, 32 or 64 bits, but gave {output!r}")


def compare(
    function: Callable[..., Any],
    expression: str,
    /,
    *,
    jobs: int | None = None,
    with_file: Path | None = None,
    allow: Path | Iterable[Path] = (),
    limits: Limits | None = None,
    **grids: Any,
) -> Comparison:
    """The errors of a floating-point function in ulps, with the expression as the truth.

    Each keyword that is not an option gives a name one number or several. The function is called at
    every combination, with its arguments in the order of the keywords. If it raises ValueError or
    ArithmeticError, that counts as a NaN, or as an overflow where the true value overflows. Outputs
    of NumPy's float32 or float16 are measured in the ulps of that type.

    >>> import math
    >>> errors = compare(lambda x: math.sqrt(1 + x) - 1, "sqrt(1 + x) - 1", x=[1e-8, 0.5, 2.0])
    >>> errors.max_ulps > 1e7, errors.worst(1)[0].inputs
    (True, {'x': 1e-08})
    """
    if not grids:
        raise TypeError("give each argument of the function its values, as in `x=[0.5, 1.0]`")
    formula, jobs = prepared(expression, {}, with_file, allow, limits), threads(jobs)
    names = [name_in(expression, name) for name in grids]
    formula.validate(names)
    values = {name: _grid(name, given) for name, given in grids.items()}
    most = dict(changed(limits)).get("terms", _MOST_POINTS)
    if math.prod(map(len, values.values())) > most:
        raise InputError(
            f"the grids have more than {most} points", help='raise that with limits={"terms": N}'
        )
    exact = [[_input(name, number) for number in grid] for name, grid in values.items()]
    outputs, kinds = zip(
        *(_call(function, inputs) for inputs in itertools.product(*values.values())), strict=True
    )
    places = itertools.product(*(range(len(grid)) for grid in exact))
    calls = [
        (place, math.nan, type(output).__name__)
        if isinstance(output, Exception)
        else (place, output, None)
        for place, output in zip(places, outputs, strict=True)
    ]
    native = _native.compare(
        formula, list(zip(names, exact, strict=True)), calls, _common_type(outputs, kinds), jobs
    )
    return Comparison(native, values, list(outputs))


def _common_type(outputs: Iterable[float | Exception], kinds: Iterable[str | None]) -> str:
    """The widest type among the outputs, but for special values such as a literal `0.0` or `nan`."""
    typed = [(output, kind) for output, kind in zip(outputs, kinds, strict=True) if kind]
    ordinary = [
        kind for output, kind in typed if isinstance(output, float) and 0 < abs(output) < math.inf
    ]
    return max(ordinary or [kind for _, kind in typed] or ["f64"])
