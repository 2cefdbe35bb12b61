"""Assigning and marking 30 students and 300.

python -m tests.benchmarks.classroom
"""

import shutil
import tempfile
from pathlib import Path

from tests.benchmarks.timing import CADCHECK, process_usage, report
from tests.paths import MODELS

TASK = MODELS / "class-task.toml"


def assign(folder, students, jobs):
    roster = folder / "roster.csv"
    roster.write_text("student\n" + "".join(f"s{number}\n" for number in range(students)))
    output = folder / f"{students}-{jobs}"
    return process_usage([*CADCHECK, "assign", TASK, "--roster", roster, "-o", output, "--jobs", jobs], 1)


def grade(assignment):
    """Everyone hands in a problem and an assembly."""
    handed_in = shutil.copytree(assignment / "students", assignment / "in")
    for own in handed_in.iterdir():
        shutil.copy(assignment / "key/students" / own.name / "pin/lmc.step", own / "pin-lmc.step")
    return process_usage([*CADCHECK, "grade", assignment, handed_in], 1)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        assigned = [assign(folder, students, 2) for students in (30, 300)]
        graded = [grade(folder / f"{students}-2") for students in (30, 300)]
        for what, (few, many) in (("assign", assigned), ("grade", graded)):
            report(f"{what}, time, 300 students / 30", many.seconds / few.seconds, at_most=10)
            report(f"{what}, memory, 300 students / 30", many.megabytes / few.megabytes, at_most=1.1)
            print(f"  300 students take {many.seconds:.0f} s")
        print(f"assign, one job / two jobs: {assign(folder, 300, 1).seconds / assigned[1].seconds:.2f}")
