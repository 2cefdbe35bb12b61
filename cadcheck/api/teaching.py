"""Assigning and marking."""

from pathlib import Path

from cadcheck.api.sources import Params, StrPath
from cadcheck.classroom.assigning.assign import Assigned, assign_students
from cadcheck.classroom.marking.feedback import write_marks
from cadcheck.classroom.marking.grade import Gradebook, grade_students


def assign(
    task: StrPath,
    roster: StrPath,
    folder: StrPath,
    *,
    seed: int = 1,
    params: Params | None = None,
    cad: bool = True,
    jobs: int | None = None,
) -> Assigned:
    """Write a problem for each student into `folder`/students, and the answers into `folder`/key."""
    return assign_students(Path(task), Path(roster), seed, Path(folder), jobs, fixed=params, cad=cad)


def grade(
    folder: StrPath,
    submissions: StrPath,
    *,
    output: StrPath | None = None,
    cad: bool = True,
    jobs: int | None = None,
) -> Gradebook:
    """Mark a class. The gradebook and the feedback are written only if there is an `output` folder."""
    gradebook = grade_students(Path(folder), Path(submissions), jobs, cad=cad)
    if output is not None:
        write_marks(gradebook, Path(output))
    return gradebook
