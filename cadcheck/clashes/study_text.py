"""The fits that were found, as a study to edit."""

from collections import Counter
from collections.abc import Sequence

import tomli_w

from cadcheck import input_limits
from cadcheck.clashes.findings import FoundFit
from cadcheck.clashes.result import Survey

_HEADING = """\
# Fits found by cadcheck measure. A size with ±0 is as modelled: give it the drawing's tolerance.
# Each fit that has play as modelled is required to keep some. Change that where a press fit is meant.
units = "mm"
"""
_NO_PARAMETERS = str.maketrans("{}", "()")
_ROOM_FOR_A_NUMBER = 10


def study_text(surveys: Sequence[Survey]) -> str:
    used: Counter[str] = Counter()
    entries = []
    for fit in (fit for survey in surveys for fit in survey.fits):
        name = "".join(c for c in " in ".join(reversed(fit.parts)) if c.isprintable()).translate(
            _NO_PARAMETERS
        )
        name = name[_ROOM_FOR_A_NUMBER - input_limits.NAME_CHARACTERS :].strip()
        used[name.casefold()] += 1
        count = used[name.casefold()]
        entries.append(_entry(fit, name if count == 1 else f"{name} ({count})"))
    return "\n".join([_HEADING, *entries])


def _entry(fit: FoundFit, name: str) -> str:
    keys = {"name": name}
    sizes = (fit.internal, fit.external)
    for key, size, feature in zip(fit.kind.split("-"), sizes, fit.features, strict=True):
        keys[key] = str(feature or f"{_decimal(size)} ±0")
    requirement = "require = { min = 0 }\n" if fit.play >= 0 else ""
    return f"[[fit]]\n{tomli_w.dumps(keys)}length = {_decimal(fit.length)}\n{requirement}"


def _decimal(length: float) -> str:
    return f"{length:.6f}".rstrip("0").removesuffix(".")
