"""Manufacturing processes, and the ISO 286 grades that each normally holds. Sources: docs/standards.md."""

import re
from dataclasses import dataclass
from fractions import Fraction

from cadcheck.drawing.standards import iso286
from cadcheck.errors import InputError, did_you_mean, quoted

SOURCE = (
    "the ANSI chart of machining processes and tolerance grades; "
    "for forming and casting, Machine Drawing, figure 15.2"
)


@dataclass(frozen=True)
class Process:
    """A process and the finest grade, such as "7", that it normally holds. It holds any coarser grade too."""

    name: str
    finest_grade: str


_GRADES_AND_SYNONYMS = {
    "lapping": (4, "lap, lapped"),
    "honing": (4, "hone, honed"),
    "cylindrical grinding": (5, "grinding, grind, ground"),
    "diamond turning": (5, "diamond turned"),
    "diamond boring": (5, "diamond bored, fine boring"),
    "surface grinding": (5, "surface ground"),
    "broaching": (5, "broach, broached"),
    "sized powder metal": (6, "powder metal sized"),
    "reaming": (6, "ream, reamed, reamer"),
    "sintered powder metal": (7, "powder metal sintered, sintering, sintered"),
    "turning": (7, "turn, turned, lathe"),
    "boring": (8, "bore, bored"),
    "rolling": (10, "rolled"),
    "extrusion": (10, "extruding, extruded"),
    "punching": (10, "punch, punched"),
    "milling": (10, "mill, milled"),
    "planing": (10, "planed, shaping, shaped, planing and shaping"),
    "drilling": (10, "drill, drilled"),
    "tube drawing": (11, "drawn tube"),
    "press work": (12, "presswork, pressing, pressed"),
    "die casting": (14, "die cast, diecast, diecasting"),
    "moulding": (14, "molding, moulded, molded"),
    "stamping": (15, "stamped"),
    "sand casting": (16, "sand cast"),
    "flame cutting": (16, "flame cut"),
}
# The finest first.
PROCESSES = tuple(Process(name, str(finest)) for name, (finest, _) in _GRADES_AND_SYNONYMS.items())
_BY_WORD = {
    word: process
    for process in PROCESSES
    for word in (process.name, *_GRADES_AND_SYNONYMS[process.name][1].split(", "))
}


def process_named(text: str) -> Process:
    """The process that a name such as "Reaming", "reamed" or "CNC milling" stands for."""
    words = " ".join(re.split(r"[\W_]+", text.lower())).strip().removeprefix("cnc ")
    if words not in _BY_WORD:
        names = (process.name for process in PROCESSES)
        raise InputError(f"{quoted(text)} is not a known process", did_you_mean(words, names, "processes"))
    return _BY_WORD[words]


def processes_holding(size_mm: Fraction, tolerance_mm: Fraction) -> tuple[Process, ...]:
    """The processes that can hold a size tolerance, the finest first. There are none outside ISO 286."""
    grade = iso286.grade_of(size_mm, tolerance_mm)
    if grade is None:
        return ()
    held = iso286.GRADES[: iso286.GRADES.index(grade) + 1]
    return tuple(process for process in PROCESSES if process.finest_grade in held)


def tightest_tolerance(process: Process, size_mm: Fraction) -> Fraction:
    """The smallest size tolerance that the process can hold, in millimetres."""
    return iso286.standard_tolerance(size_mm, process.finest_grade)
