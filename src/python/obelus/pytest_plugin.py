"""Collects each claim of a `*.audit` file as a test. Turn it off with `-p no:obelus`."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pytest

from . import _native
from ._arguments import changed, whole
from ._errors import Error
from ._report import STATUSES

_CHECKER = pytest.StashKey[_native.Checker]()


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addini("obelus_undecided", "What an undecided claim does: fail or skip", default="fail")
    parser.addini("obelus_limits", "Limits for audit files, as in work=1e9", type="args")
    parser.addini("obelus_seed", "The seed from which sample points are drawn", default="0")


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("markers", "obelus: a claim of an audit file")
    if config.getini("obelus_undecided") not in ("fail", "skip"):
        raise pytest.UsageError("obelus_undecided must be fail or skip")
    try:
        settings = (setting.partition("=") for setting in config.getini("obelus_limits"))
        limits = changed({name: float(number) for name, _, number in settings})
        seed = whole("obelus_seed", int(config.getini("obelus_seed")))
        # Tests run any code under the root, so an audit file may read any file there.
        config.stash[_CHECKER] = _native.Checker(
            limits, [str(config.rootpath)], [], seed, None, True
        )
    except (TypeError, ValueError) as error:
        raise pytest.UsageError(f"cannot read obelus_limits or obelus_seed: {error}") from None


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
    return AuditFile.from_parent(parent, path=file_path) if file_path.suffix == ".audit" else None


class AuditFile(pytest.File):
    def collect(self) -> Iterator[pytest.Item]:
        try:
            audit = self.config.stash[_CHECKER].load(str(self.path))
        except Error as error:
            advice = "If this is no file for obelus, pass it to --ignore, or use -p no:obelus."
            raise self.CollectError(f"{error}\n{advice}") from None
        for index, (name, line) in enumerate(audit.claims()):
            yield AuditItem.from_parent(self, name=name, line=line, audit=audit, index=index)
        for name, line, reason in audit.skipped():
            item = AuditItem.from_parent(self, name=name, line=line, audit=audit, index=None)
            item.add_marker(pytest.mark.skip(reason=reason))
            yield item


class AuditItem(pytest.Item):
    """Passes if the claim holds, or is a known erratum whose fix holds."""

    def __init__(self, *, line: int, audit: _native.Audit, index: int | None, **node: Any) -> None:
        super().__init__(**node)
        self._line, self._audit, self._index = line, audit, index
        self.add_marker("obelus")

    def runtest(self) -> None:
        if self._index is None:
            pytest.skip("this statement is not judged")
        verdict, exit_code, report = self._audit.judge(self._index)
        self.user_properties.append(("verdict", verdict))
        status = STATUSES[exit_code]
        if status == "undecided" and self.config.getini("obelus_undecided") == "skip":
            pytest.skip(report)
        if status != "as expected":
            pytest.fail(report, pytrace=False)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, self._line - 1, f"claim {self.name}"
