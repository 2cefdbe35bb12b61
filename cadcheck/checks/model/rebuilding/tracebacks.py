"""Finding the line of the user's own code at which an error happened."""

import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from cadcheck.checks.model.rebuilding.job import Job

_TRACED = re.compile(r'File "(.*)", line (\d+)')


class Frame(NamedTuple):
    file: str
    line: int | None


def place_in(job: Job, frames: Iterable[Frame]) -> tuple[str, ...]:
    """The file and line of the innermost frame that belongs to the user. `frames` has the innermost last."""
    codes = (getattr(function, "__code__", None) for function in (job.build, job.measure.function))
    own = {code.co_filename for code in codes if code}
    for file, line in reversed(list(frames)):
        path = Path(file)
        beside = job.script and path.is_relative_to(job.script.parent) and not _is_library(path)
        if file in own or path == job.script or beside:
            return (f"{path.name}, line {line}",)
    return ()


def traced_frames(trace: Path) -> list[Frame]:
    """Read the frames that `faulthandler` wrote. It writes the innermost first, and escapes non-ASCII."""
    text = trace.read_text("ascii", "replace") if trace.exists() else ""
    escape = re.compile(r"\\(?:x([0-9a-f]{2})|u([0-9a-f]{4}))")
    return [
        Frame(escape.sub(lambda code: chr(int(code[1] or code[2], 16)), file), int(line))
        for file, line in reversed(_TRACED.findall(text))
    ]


def _is_library(path: Path) -> bool:
    """Whether a file is a library's. A script's folder may hold a virtual environment, or cadcheck."""
    return "site-packages" in path.parts or path.is_relative_to(Path(__file__).parents[3])
