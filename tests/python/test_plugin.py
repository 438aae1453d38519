import pytest

AUDIT = """
use "../shared.audit"
claim right: f(x) = 1 + 2*x + x^2
claim wrong: f(x) = 1 + 3*x + x^2
claim known: 1 = 2
  fix: 1 = 1
claim open: sum(sin(k^2), k, 1, inf) = 0
skip prose: "it is not a formula"
"""


@pytest.fixture
def project(pytester):
    pytester.makeini("[pytest]")
    pytester.makefile(
        ".audit", shared="var x in (0, 1)\nlet f(x) = (1 + x)^2", **{"paper/a": AUDIT}
    )
    return pytester


def test_each_claim_is_a_test(project):
    run = project.runpytest("-v", "--strict-markers")
    run.assert_outcomes(passed=2, failed=2, skipped=1)
    run.stdout.fnmatch_lines(
        ["paper/a.audit::wrong FAILED*", "*+ claim wrong: f(x) = 1 + 2*x + x^2"]
    )


def test_claims_can_be_picked(project):
    project.runpytest("paper/a.audit::right").assert_outcomes(passed=1)
    project.runpytest("-m", "not obelus").assert_outcomes(deselected=5)
    project.runpytest("-p", "no:obelus").assert_outcomes()


def test_settings(project):
    project.runpytest("-o", "obelus_undecided=skip").assert_outcomes(passed=2, failed=1, skipped=2)
    project.runpytest("-k", "right", "-o", "obelus_limits=work=1").assert_outcomes(failed=1)
    assert project.runpytest("-o", "obelus_limits=time=1").ret == pytest.ExitCode.USAGE_ERROR


def test_a_file_that_cannot_be_read_is_an_error_with_its_place(project):
    project.makefile(".audit", broken="claim a: 1 = 1\nclaim b: 1 = )")
    run = project.runpytest()
    run.assert_outcomes(errors=1)
    run.stdout.fnmatch_lines(["*broken.audit:2:14"])
