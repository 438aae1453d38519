"""Judging audit files and documents."""

import html
import json
import os
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, TypeAlias

from . import _native
from ._arguments import Limits, Path, changed, listed, optional, threads, whole
from ._errors import Error, InputError, Place, from_fields, in_python_terms

Verdict: TypeAlias = Literal["proved", "tested", "undecided", "refuted"]
Status: TypeAlias = Literal["as expected", "finding", "error", "undecided"]
"""How verdicts stand to what their file expects, in the order of the command's exit codes."""

STATUSES: tuple[Status, ...] = ("as expected", "finding", "error", "undecided")

# The page keeps its styles to itself in a frame, where no script runs.
_FRAME = (
    '<iframe title="obelus report" sandbox="allow-same-origin" srcdoc="{page}"'
    ' style="width: 100%; height: 30rem; max-height: 48rem; border: 1px solid #ccc"'
    " onload=\"this.style.height = this.contentDocument.documentElement.offsetHeight + 8 + 'px'\">"
    "</iframe>"
)


@dataclass(frozen=True)
class Witness:
    """A point at which a claim fails, and its two sides there. An irrational value is a formula."""

    at: Mapping[str, Fraction | str]
    left: str
    right: str


@dataclass(frozen=True)
class Claim:
    """The verdict on one claim. `suggestions` are corrected claims, the best first."""

    id: str
    verdict: Verdict
    status: Status = field(repr=False)
    statement: str
    place: Place = field(repr=False)
    method: str = field(repr=False)
    reason: str | None = field(repr=False)
    witness: Witness | None = field(repr=False)
    assumptions: tuple[str, ...] = field(repr=False)
    gaps: tuple[str, ...] = field(repr=False)
    suggestions: tuple[str, ...] = field(repr=False)
    fix_verdict: Verdict | None = field(repr=False)
    error: Error | None = field(repr=False, compare=False)
    _text: str = field(repr=False)

    def __str__(self) -> str:
        return self._text


def _witness(fields: dict[str, Any]) -> Witness:
    def rational(text: str) -> Fraction:
        # By way of Decimal, which takes any number of digits.
        top, _, bottom = text.partition("/")
        return Fraction(Decimal(top)) / Fraction(Decimal(bottom or 1))

    at = {name: rational(text) for name, text in fields["at"].items()}
    return Witness(at | fields.get("at_irrational", {}), fields["left"], fields["right"])


def _claim(fields: dict[str, Any]) -> Claim:
    return Claim(
        id=fields["id"],
        verdict=fields["verdict"],
        status=STATUSES[fields["exit_code"]],
        statement=fields["claim"],
        place=Place(**fields["place"]),
        method=fields["method"],
        reason=in_python_terms(fields["reason"]) if "reason" in fields else None,
        witness=_witness(fields["witness"]) if "witness" in fields else None,
        assumptions=tuple(fields.get("assumptions", ())),
        gaps=tuple(fields.get("gaps", ())),
        suggestions=tuple(fields.get("suggestions", ())),
        fix_verdict=fields.get("fix", {}).get("verdict"),
        error=fields["error"] and from_fields(fields["error"]),
        _text=fields["text"].rstrip(),
    )


class Report:
    """The verdicts on one or more files. It is true only if every claim is as its file expects."""

    def __init__(self, native: _native.Report) -> None:
        self._native = native
        claims = zip(self.to_dict()["claims"], json.loads(native.details()), strict=True)
        self.claims: tuple[Claim, ...] = tuple(_claim(brief | more) for brief, more in claims)
        self.status: Status = STATUSES[native.exit_code()]

    @property
    def findings(self) -> tuple[Claim, ...]:
        """Refuted claims without a fix, fixes that fail, and errata that hold."""
        return tuple(claim for claim in self.claims if claim.status == "finding")

    def render(
        self,
        format: Literal["text", "json", "junit", "sarif", "html"] = "text",
        *,
        verbose: bool = False,
    ) -> str:
        """The report as the command writes it."""
        return self._native.render(format, verbose)

    def to_dict(self) -> dict[str, Any]:
        """The JSON report, which also has what was skipped, and the counts."""
        fields: dict[str, Any] = json.loads(self.render("json"))
        return fields

    def __bool__(self) -> bool:
        return self.status == "as expected"

    def __iter__(self) -> Iterator[Claim]:
        return iter(self.claims)

    def __len__(self) -> int:
        return len(self.claims)

    def __contains__(self, wanted: object) -> bool:
        return any(wanted in (claim.id, claim) for claim in self.claims)

    def __getitem__(self, id: str | int) -> Claim:
        """A claim by its id, or by its place from 0."""
        if isinstance(id, int):
            return self.claims[id]
        found = [claim for claim in self.claims if claim.id == id]
        if len(found) != 1:
            raise KeyError(f"{len(found)} claims have the id {id!r}")
        return found[0]

    def __repr__(self) -> str:
        return self.render().rstrip()

    def _repr_html_(self) -> str:
        # Without a base, a link within the page would load the notebook into the frame.
        page = self.render("html").replace("<head>", '<head><base href="about:srcdoc">', 1)
        return _FRAME.format(page=html.escape(page))


def _files(paths: Iterable[Path | Iterable[Path]], text: str | None) -> list[str]:
    files = [file for given in paths for file in listed(given)]
    if files and text is not None:
        raise TypeError("give either paths or `text`, not both")
    for file in files:
        if ("\n" in file or "$" in file or file.startswith("claim ")) and not os.path.exists(file):
            raise InputError("no file has this name", help="pass the text itself as `text=`")
    # To the command, `-` is standard input.
    return [os.path.join(os.curdir, file) if file == "-" else file for file in files]


def check(
    *paths: Path | Iterable[Path],
    text: str | None = None,
    paper: str | Iterable[str] = (),
    only: str | Iterable[str] = (),
    suggestions: bool = True,
    seed: int = 0,
    jobs: int | None = None,
    allow: Path | Iterable[Path] = (),
    limits: Limits | None = None,
) -> Report:
    """Judges audit files and folders of them, the `text` of one, or a bundled `paper`.

    `only` picks claims by globs of their ids. The other options are the command's.

    >>> report = check(text="claim third: 1/3 ~ 0.334")
    >>> report["third"].verdict, report["third"].suggestions[0]
    ('refuted', '1/3 ~ 0.333')
    """
    files, papers = _files(paths, text), listed(paper)
    if (text is not None) == bool(files or papers):
        raise TypeError("give either `text`, or paths or a `paper`")
    checker = _native.Checker(
        changed(limits),
        listed(allow),
        listed(only),
        whole("seed", seed),
        threads(jobs),
        suggestions,
    )
    return Report(checker.check(files, papers) if text is None else checker.check_text(text))


def scan(
    *paths: Path | Iterable[Path],
    text: str | None = None,
    with_file: Path | None = None,
    seed: int = 0,
    jobs: int | None = None,
    allow: Path | Iterable[Path] = (),
    limits: Limits | None = None,
) -> Report:
    """Judges LaTeX, Markdown or notebooks as they stand, folders of them, or the `text` of one.

    `with_file` is an audit file that gives variables and definitions.

    >>> [claim.verdict for claim in scan(text="We have $(x+1)^2 = x^2 + 2x + 1$.")]
    ['proved']
    """
    files, context = _files(paths, text), optional(with_file)
    if text is None and not files:
        raise TypeError("give either paths or `text`")
    checker = _native.Checker(
        changed(limits), listed(allow), [], whole("seed", seed), threads(jobs), True
    )
    return Report(
        checker.scan(files, context) if text is None else checker.scan_text(text, context)
    )
