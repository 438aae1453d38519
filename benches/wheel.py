"""Times the wheel's command against a native build. Usage: wheel.py NATIVE WHEEL-COMMAND"""

import subprocess
import sys
import time

JOBS = {
    "Start": ["value", "1"],
    "The bundled audits": ["check"],
    "100,000 values of gamma(x)*erf(x/7)": [
        "table",
        "gamma(x)*erf(x/7)",
        "--over",
        "x=0.001..100:0.001",
        "-d17",
        "-j1",
    ],
    "An integral, 1,000 digits": ["value", "integral(exp(-x)/(1 + x^2), x, 0, inf)", "-d1000"],
    "gamma(1/7), 20,000 digits": ["value", "gamma(1/7)", "-d20000"],
}


def timed(command: list[str]) -> tuple[float, bytes]:
    start = time.perf_counter()
    output = subprocess.run(command, capture_output=True, check=True).stdout
    return time.perf_counter() - start, output


def main() -> None:
    for name, arguments in JOBS.items():
        rounds = [[timed([command, *arguments]) for command in sys.argv[1:3]] for _ in range(3)]
        (native, expected), (wheel, found) = (min(runs) for runs in zip(*rounds, strict=True))
        if found != expected:
            sys.exit(f"{name}: the outputs differ")
        print(f"{name}: {native:.3f} s native, {wheel:.3f} s from the wheel, {wheel / native:.2f}x")


if __name__ == "__main__":
    main()
