"""Checks published mathematics in exact and ball arithmetic.

obelus never gives a wrong digit, a false `proved` or a false `refuted`. In doubt it says why.

- `value`, `exact`, `to_float` and `formula` give the value of an expression.
- `compare` gives the errors of a floating-point function in ulps.
- `check` judges audit files, and `scan` judges LaTeX, Markdown and notebooks.
"""

from ._comparison import Comparison, Point, compare
from ._errors import Error, InputError, Place, UndecidedError, UndefinedError
from ._native import VERSION as __version__
from ._numbers import Number
from ._report import Claim, Report, Status, Verdict, Witness, check, scan
from ._values import exact, formula, to_float, value

__all__ = [
    "Claim",
    "Comparison",
    "Error",
    "InputError",
    "Number",
    "Place",
    "Point",
    "Report",
    "Status",
    "UndecidedError",
    "UndefinedError",
    "Verdict",
    "Witness",
    "__version__",
    "check",
    "compare",
    "exact",
    "formula",
    "scan",
    "to_float",
    "value",
]
