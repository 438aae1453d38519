import html
import json
import subprocess

import obelus
import pytest

AUDIT = """
var x in (0, 1)
claim right: (1 + x)^2 = 1 + 2*x + x^2
claim wrong: (1 + x)^2 = 1 + 3*x + x^2
claim known: 1 = 2
  fix: 1 = 1
"""


def test_a_report_is_that_of_the_command(tmp_path):
    (tmp_path / "a.audit").write_text(AUDIT)
    report = obelus.check(tmp_path)
    run = subprocess.run(
        ["obelus", "check", tmp_path, "--format=json"], capture_output=True, check=False
    )
    assert report.to_dict() == json.loads(run.stdout)
    assert run.returncode == 1
    assert [claim.id for claim in report.findings] == ["wrong"]
    assert report["wrong"].place.line == 4
    assert "wrong" in report and len(report) == 3 and report[0].id == "right"
    assert report["known"].fix_verdict == "proved"


def test_a_report_is_true_only_if_all_is_as_expected():
    assert obelus.check(text=AUDIT, only=["right", "k*"])
    assert not obelus.check(text=AUDIT)
    undecided = obelus.check(text="claim a: sum(sin(k^2), k, 1, inf) = 0")
    assert not undecided and undecided.status == "undecided" and undecided["a"].reason
    unstable = obelus.check(text="claim a: erlang.c(1, 2) = 0")
    assert not unstable and isinstance(unstable["a"].error, obelus.UndefinedError)


def test_a_bundled_paper():
    assert obelus.check(paper="symmetric", only="counterexample").claims[0].verdict == "refuted"


def test_a_scan_points_at_the_typo(tmp_path):
    text = r"For $0 < q < 1$ the mean is $\sum_{n=0}^\infty n (1-q) q^n = \frac{q}{1+q}$."
    (tmp_path / "a.tex").write_text(text)
    for report in obelus.scan(text=text), obelus.scan(tmp_path), obelus.scan(tmp_path / "a.tex"):
        assert report.findings[0].suggestions[0].endswith("q/(1 - q)")


def test_bad_input_is_refused():
    with pytest.raises(obelus.InputError) as caught:
        obelus.check(text="claim a: 1 = 1\nclaim b: 1 = ")
    assert caught.value.place.line == 2
    with pytest.raises(obelus.InputError, match="text="):
        obelus.check("claim a: 1 = 1")
    with pytest.raises(obelus.InputError, match="cannot read"):
        obelus.scan("-")
    with pytest.raises(TypeError):
        obelus.check()


def test_text_stays_text_in_a_notebook():
    frame = obelus.check(text='title "<script>\'</iframe>"\nclaim a: 1 = 2')._repr_html_()
    page = html.unescape(frame.split('srcdoc="')[1].split('"')[0])
    assert frame.count("<") == 2 and "allow-scripts" not in frame
    assert "&lt;script&gt;" in page and "<script" not in page and page.endswith("</html>\n")
