"""Finding what each student handed in. Only answers are taken from it: no number, script or path."""

import os
import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path
from typing import Any

from cadcheck import input_limits
from cadcheck.checks.table import key_spelling
from cadcheck.classroom.assignment import PARTS_FOLDER, PROBLEM_FILE
from cadcheck.classroom.roster import name_key
from cadcheck.errors import InputError
from cadcheck.formats.names import file_name
from cadcheck.study.toml_text import read_toml
from cadcheck.values.plain import leaves

_STEP_SUFFIXES = (".step", ".stp")


class Status(StrEnum):
    MARKED = "marked"
    MISSING = "missing"
    BROKEN = "broken"
    OVERSIZED = "oversized"


@dataclass(frozen=True)
class Submission:
    status: Status = Status.MISSING
    note: str = ""
    answers: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)  # By entry, then by path.
    step_files: tuple[Path, ...] = ()


def files_by_student(folder: Path, students: Sequence[str]) -> tuple[dict[str, list[Path]], list[Path]]:
    """Each student's files, by the names of files and folders alone, and the files that are nobody's."""
    names = {
        name_key(spelling): student for student in students for spelling in (file_name(student), student)
    }
    owned: dict[str, list[Path]] = defaultdict(list)
    stray: list[Path] = []
    for path in _handed_in(folder):
        steps = [*path.relative_to(folder).parts[:-1], path.name.removesuffix(".txt").rpartition(".")[0]]
        owner = next((names[key] for step in steps for key in _spellings(step) if key in names), None)
        (stray if owner is None else owned[owner]).append(path)
    return owned, stray


def _handed_in(folder: Path) -> Iterator[Path]:
    for parent, folders, files in os.walk(folder):
        folders[:] = sorted(name for name in folders if not name.startswith((".", "__MACOSX")))
        for path in (Path(parent, name) for name in sorted(files) if not name.startswith(".")):
            # Notepad may add .txt. Symbolic links are skipped, since one could point into the key.
            wanted = path.name.lower().endswith((".toml", ".toml.txt", *_STEP_SUFFIXES))
            if wanted and path.is_file() and not path.is_symlink():
                yield path


def _spellings(step: str) -> Iterator[str]:
    """The name, and then shorter beginnings of it, since course sites add endings such as "_12345"."""
    yield name_key(step)
    for joint in reversed(list(re.finditer(r"_| - | \(", step))):
        yield name_key(step[: joint.start()])


def read_submission(files: Sequence[Path], entries: Mapping[str, str]) -> Submission:
    """`entries` gives the kind of each entry that the teacher set, by its name."""
    # The parts that were handed out may come back too, as parts/<entry>/nominal-<part>.step.
    steps = tuple(
        path
        for path in files
        if path.suffix.lower() in _STEP_SUFFIXES and not path.match(f"{PARTS_FOLDER}/*/nominal-*.step")
    )
    studies = [path for path in files if path.suffix.lower() not in _STEP_SUFFIXES]
    studies = [path for path in studies if path.name.lower() == PROBLEM_FILE] or studies
    if not studies:
        return Submission(Status.MARKED if steps else Status.MISSING, step_files=steps)
    if len(studies) > 1:
        return Submission(
            Status.BROKEN, f"There are {len(studies)} answer files, and one is wanted.", {}, steps
        )
    if studies[0].stat().st_size > input_limits.ANSWER_FILE_BYTES:
        note = f"{studies[0].name} is past the limit of {input_limits.ANSWER_FILE_BYTES:,} bytes."
        return Submission(Status.OVERSIZED, note, {}, steps)
    try:
        document, _ = read_toml(studies[0])
    except InputError as error:
        return Submission(
            Status.BROKEN, f"{studies[0].name}: {InputError(error.problem, error.remedy)}", {}, steps
        )
    answers = _answers(document, entries)
    if not answers and not steps:
        return Submission(Status.BROKEN, f"{studies[0].name} has no answers under any entry that was set.")
    return Submission(Status.MARKED, "", answers, steps)


def _answers(document: Mapping[str, Any], entries: Mapping[str, str]) -> dict[str, dict[str, Any]]:
    names = {name_key(name): name for name in entries}
    found = {}
    for kind, value in document.items():
        tables = [
            table for table in (value if isinstance(value, list) else [value]) if isinstance(table, dict)
        ]
        of_kind = [name for name in entries if entries[name] == key_spelling(kind)]
        for table in tables:
            own = {key_spelling(key): item for key, item in table.items()}
            written = str(own.get("name", "")).replace("{{", "{").replace("}}", "}")
            name = names.get(name_key(written)) or (of_kind[0] if len(of_kind) == len(tables) == 1 else None)
            if name and isinstance(own.get("answers"), dict):
                found[name] = dict(leaves(own["answers"]))
    return found
