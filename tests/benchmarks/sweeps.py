"""A sweep on one core and on two, at 20 points and at 200.

python -m tests.benchmarks.sweeps
"""

from tests.benchmarks.timing import CADCHECK, IMPORT_CADQUERY, process_usage, report
from tests.paths import MODELS

STUDY = MODELS / "pin-in-hole.toml"


def sweep(points, jobs):
    span = f"bore=21:{21 + (points - 1) / 200}:0.005"
    return process_usage([*CADCHECK, "check", STUDY, "--sweep", span, "--jobs", jobs], 1)


if __name__ == "__main__":
    start = process_usage(IMPORT_CADQUERY).seconds
    few, one, two = sweep(20, 2), sweep(200, 1), sweep(200, 2)
    report("200 points, one job / two jobs", one.seconds / two.seconds, at_least=1.6)
    report("time, 200 points / 20", two.seconds / few.seconds, at_most=10)
    report("memory, 200 points / 20", two.megabytes / few.megabytes, at_most=1.1)
    print(f"  each point takes {(two.seconds - start) / 200 * 1000:.0f} ms on two cores")
