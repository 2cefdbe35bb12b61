"""Which line of the user's own code a fault lies on."""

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
    """The innermost frame, which is the last, that is in the script, beside it, or in a given function."""
    codes = (getattr(function, "__code__", None) for function in (job.build, job.measure.function))
    own = {code.co_filename for code in codes if code}
    for file, line in reversed(list(frames)):
        path = Path(file)
        beside = job.script and path.is_relative_to(job.script.parent) and not _is_library(path)
        if file in own or path == job.script or beside:
            return (f"{path.name}, line {line}",)
    return ()


def traced_frames(trace: Path) -> list[Frame]:
    """From what `faulthandler` wrote: the innermost first, with what is not ASCII escaped."""
    text = trace.read_text("ascii", "replace") if trace.exists() else ""
    escape = re.compile(r"\\(?:x([0-9a-f]{2})|u([0-9a-f]{4}))")
    return [
        Frame(escape.sub(lambda code: chr(int(code[1] or code[2], 16)), file), int(line))
        for file, line in reversed(_TRACED.findall(text))
    ]


def _is_library(path: Path) -> bool:
    """A script's folder may hold a virtual environment, or cadcheck itself."""
    return "site-packages" in path.parts or path.is_relative_to(Path(__file__).parents[3])
