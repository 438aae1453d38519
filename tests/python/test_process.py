import concurrent.futures
import doctest
import multiprocessing
import platform
import signal
import subprocess
import sys

import obelus
import pytest
import scipy

ENDLESS = "sum(sin(k^2), k, 1, 10^11)"
NO_LIMITS = {"work": 1e17, "terms": 1e12}


def python(code, *before):
    run = subprocess.run(
        [*before, sys.executable, "-c", code],
        capture_output=True,
        check=False,
        text=True,
        timeout=300,
    )
    assert run.returncode == 0, run.stderr
    return run.stdout


@pytest.mark.skipif(sys.platform != "linux", reason="counts threads in /proc")
@pytest.mark.parametrize(
    "call",
    [
        f"value('{ENDLESS}'",
        f"check(text='claim a: {ENDLESS} > 0\\nclaim b: {ENDLESS} > 1', jobs=2",
        f"compare(float, '{ENDLESS} + x', x=range(9), jobs=2",
    ],
)
def test_ctrl_c_ends_the_work_and_other_threads_run_meanwhile(call):
    # The signal is sent by a Python thread, which runs only if the GIL is free.
    code = f"""
import obelus, os, signal, threading, time
timer = threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT])
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    timer.start()
    obelus.{call}, limits={NO_LIMITS})
except KeyboardInterrupt:
    while len(os.listdir("/proc/self/task")) > 1:
        time.sleep(0.01)
    print(obelus.value("pi", 3))
"""
    assert python(code) == "3.14\n"


def test_threads_and_processes_get_the_same_values():
    expressions = [f"zeta({n})*gamma(1/{n})" for n in range(2, 40)]
    expected = [obelus.value(expression) for expression in expressions]
    with concurrent.futures.ThreadPoolExecutor(4) as threads:
        assert list(threads.map(obelus.value, expressions)) == expected
    with multiprocessing.Pool(2) as processes:
        assert processes.map(obelus.value, expressions) == expected


def test_it_shares_a_process_with_another_flint():
    code = "import flint, obelus; print(flint.fmpz(2)**70 == int(obelus.exact('2^70')))"
    assert python(code) == "True\n"


@pytest.mark.skipif(
    (sys.platform, platform.machine()) != ("linux", "x86_64"), reason="x86-64 Linux"
)
def test_it_runs_on_a_processor_without_recent_instructions():
    code = """
import obelus
for digits in 30, 150, 2000:
    print(obelus.value("gamma(1/3)*besselj(1/3, 5)*integral(exp(-x^2), x, 0, 1)", digits))
print(obelus.formula("(x + y + 1)^30/(x + y + 1)^28"), obelus.exact("bell(300)"))
"""
    assert python(code, "qemu-x86_64", "-cpu", "qemu64") == python(code)


def test_the_command_is_installed():
    run = subprocess.run(
        ["obelus", "value", "1/3", "-d3"], capture_output=True, check=False, text=True
    )
    assert (run.returncode, run.stdout) == (0, "0.333\n")
    run = subprocess.run(
        [sys.executable, "-m", "obelus", "--version"], capture_output=True, check=False, text=True
    )
    assert run.stdout == f"obelus {obelus.__version__}\n"


def test_the_command_ends_on_ctrl_c():
    arguments = ["obelus", "table", "sin(k)", "--over", "k=1..9000000"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as run:
        run.stdout.readline()
        run.send_signal(signal.SIGINT)
        assert (run.communicate()[1], run.returncode) == (b"", 130)


def test_the_types_are_those_of_the_module(tmp_path):
    (tmp_path / "use.py").write_text(
        "import obelus\n"
        "half: int = obelus.exact('x', x=0.5).denominator\n"
        "wrong: int = obelus.value('1')\n"
    )
    run = subprocess.run(
        ["mypy", "--strict", "use.py"], cwd=tmp_path, capture_output=True, check=False, text=True
    )
    assert run.stdout.count("error:") == 1 and "use.py:3" in run.stdout
    subprocess.run(["stubtest", "obelus._native"], cwd=tmp_path, check=True)


@pytest.mark.parametrize("module", [obelus._values, obelus._report, obelus._comparison])
def test_docstrings_show_what_happens(module):
    failed, tried = doctest.testmod(module)
    assert tried and not failed


@pytest.mark.parametrize("page", ["python.md", "accuracy.md"])
def test_the_manual_shows_what_happens(page):
    if page == "accuracy.md" and (scipy.__version__, platform.machine()) != ("1.17.1", "x86_64"):
        pytest.skip("the page shows the errors of another build of SciPy")
    failed, tried = doctest.testfile(page)
    assert tried and not failed
