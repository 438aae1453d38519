"""The value of an expression, exact or correctly rounded."""

from collections.abc import Iterable
from fractions import Fraction

from ._arguments import Limits, Path, prepared, whole
from ._numbers import Number


def value(
    expression: str,
    /,
    digits: int = 30,
    *,
    with_file: Path | None = None,
    allow: Path | Iterable[Path] = (),
    limits: Limits | None = None,
    **names: Number,
) -> str:
    """The value to this many significant digits, correctly rounded with ties to even.

    The expression is in plain syntax, with any LaTeX between dollars. `with_file` is an audit file
    whose definitions it may use, and `allow` names other folders which that file may read. `limits`
    changes limits by name. Any other keyword gives a name its value: a float is taken at its exact
    binary value, so write one tenth as "0.1".

    >>> value("erlang.c(c, load)", digits=6, c=144, load=143)
    '0.901283'
    """
    formula = prepared(expression, names, with_file, allow, limits)
    return formula.to_digits(whole("digits", digits, 1))


def exact(
    expression: str,
    /,
    *,
    with_file: Path | None = None,
    allow: Path | Iterable[Path] = (),
    limits: Limits | None = None,
    **names: Number,
) -> Fraction:
    """The value, if it is known to be rational. The arguments are those of `value`.

    >>> exact("sum(n * (1 - rho) * rho^n, n, 0, inf)", rho="2/5")
    Fraction(2, 3)
    """
    top, bottom = prepared(expression, names, with_file, allow, limits).to_ratio()
    return Fraction(int(top, 16), int(bottom, 16))


def to_float(
    expression: str,
    /,
    *,
    with_file: Path | None = None,
    allow: Path | Iterable[Path] = (),
    limits: Limits | None = None,
    **names: Number,
) -> float:
    """The nearest float; an error if that would be infinite. The arguments are those of `value`.

    >>> to_float("normal.sf(x, 0, 1)", x=30)
    4.906713927148187e-198
    """
    return prepared(expression, names, with_file, allow, limits).to_float()


def formula(
    expression: str,
    /,
    *,
    with_file: Path | None = None,
    allow: Path | Iterable[Path] = (),
    limits: Limits | None = None,
    **names: Number,
) -> str:
    """The exact value as an expression in the names that have no value. See `value`.

    >>> formula("sum(k, k, 1, 4) * sqrt(8) * x")
    '20*x*sqrt(2)'
    """
    return prepared(expression, names, with_file, allow, limits).to_exact()
