"""The exceptions, each with its place and cause."""

import json
import re
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Place:
    """A position in a file or an expression. Lines and columns count from 1."""

    file: str
    line: int
    column: int

    def __str__(self) -> str:
        return f"{self.file}:{self.line}:{self.column}"


class Error(Exception):
    """A request that got no answer: `message` is the cause, and `place` is where it lies."""

    __module__ = "obelus"

    def __init__(
        self,
        message: str,
        place: Place | None = None,
        help: str | None = None,
        excerpt: str | None = None,
    ) -> None:
        super().__init__(message, place, help, excerpt)
        self.message = message
        self.place = place
        self.help = help
        self._excerpt = excerpt

    def __str__(self) -> str:
        lines = [self.message, self._excerpt, self.help and f"help: {self.help}"]
        return "\n".join(line.rstrip() for line in lines if line)

    def __repr__(self) -> str:
        return f"{type(self).__name__}({self.message!r})"


class InputError(Error, ValueError):
    """The input could not be read or understood."""

    __module__ = "obelus"


class UndefinedError(Error, ArithmeticError):
    """There is no value: a division by zero, a divergent sum, an unstable queue."""

    __module__ = "obelus"


class UndecidedError(Error):
    """There may be a value, but obelus could not certify it within its methods and limits."""

    __module__ = "obelus"


_KINDS: dict[str, type[Error]] = {
    "Input": InputError,
    "Undefined": UndefinedError,
    "Undecided": UndecidedError,
}

# The engine's advice names the command's flags.
_ADVICE = [
    (r"--limit ([\w-]+)=N", r'limits={"\1": N}'),
    (r"--allow FOLDER", r"allow=[FOLDER]"),
    (r"`--set (\S+)=1/2`", r'`\1="1/2"`'),
    (r"`--exact`", r"`obelus.formula`"),
    (r"`--with`", r"`with_file`"),
    (r"--only\b", r"`only`"),
    (r"`obelus (scan|check)`", r"`obelus.\1`"),
]


def in_python_terms(text: str) -> str:
    for flag, argument in _ADVICE:
        text = re.sub(flag, argument, text)
    return text


def from_fields(fields: dict[str, Any]) -> Error:
    return _KINDS[fields["kind"]](
        in_python_terms(fields["message"]),
        fields["place"] and Place(**fields["place"]),
        fields["help"] and in_python_terms(fields["help"]),
        fields["excerpt"],
    )


def from_json(text: str) -> Error:
    """The extension module makes its exceptions with this."""
    return from_fields(json.loads(text))
