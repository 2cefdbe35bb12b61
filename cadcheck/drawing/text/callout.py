"""A callout: a size and its frames, as one line of text."""

import re
from dataclasses import dataclass

from cadcheck import input_limits
from cadcheck.drawing.feature import Feature, FeatureKind
from cadcheck.drawing.frame import Frame
from cadcheck.drawing.size import Size, UnknownSize
from cadcheck.drawing.text.frames import frames_start, read_frame_text, unknown_word
from cadcheck.drawing.text.sizes import FORMS, read_size_text
from cadcheck.drawing.text.spelling import UNIT, respell
from cadcheck.drawing.units import Units
from cadcheck.errors import InputError, at, quoted

_COUNT = re.compile(r"([0-9]+) ?[xX](?: +|(?=Ø))(?=[Ø0-9.,?])")
_THROUGH = re.compile(r"\b(?:thru|through)(?: all)?\b", re.IGNORECASE)
_ENVELOPE = "(E)"


@dataclass(frozen=True)
class Callout:
    size: Size | UnknownSize | None  # None if there are only frames, as in "flatness 0.04".
    frames: tuple[Frame, ...] = ()
    count: int | None = None  # The 4 of "4X Ø6.5".
    envelope: bool = False  # Marked Ⓔ: perfect form at MMC, even under independency.


def read_callout(text: str, units: Units = Units.MM, general_tolerance: str | None = None) -> Callout:
    """Everything that a callout says, in `units`."""
    input_limits.require_at_most(
        len(text), input_limits.CALLOUT_CHARACTERS, "characters", "Give one callout."
    )
    with at(quoted(text)):
        count, size_text, frame_text = split_callout(text)
        if not size_text and not frame_text:
            raise InputError("the callout is empty", FORMS)
        _refuse_unknown_words(size_text)
        reading = read_size_text(size_text, units, general_tolerance) if size_text else None
        frames = read_frame_text(frame_text, units, reading.unit if reading else units.value)
    return Callout(reading.size if reading else None, frames, count, _ENVELOPE in respell(text))


def split_callout(text: str) -> tuple[int | None, str, str]:
    """The count, the text of the size and the text of the frames."""
    spelt = _THROUGH.sub("", respell(text)).replace(_ENVELOPE, " ").strip()
    count = _COUNT.match(spelt)
    spelt = spelt[count.end() :] if count else spelt
    split = frames_start(spelt)
    return int(count[1]) if count else None, spelt[:split].rstrip(" |[,;"), spelt[split:]


def read_size(text: str, units: Units = Units.MM, general_tolerance: str | None = None) -> Size:
    """Read a callout that must be a known size, with no frames and no count."""
    callout = read_callout(text, units, general_tolerance)
    if not isinstance(callout.size, Size) or callout.frames or callout.count:
        raise InputError(f"{quoted(text)} is not a plain size", FORMS)
    return callout.size


def read_feature(
    kind: FeatureKind, text: str, units: Units = Units.MM, general_tolerance: str | None = None
) -> Feature:
    """Read a callout that must have a known size, and may have frames."""
    callout = read_callout(text, units, general_tolerance)
    with at(quoted(text)):
        if not isinstance(callout.size, Size):
            raise InputError(f"the {kind} needs a size", FORMS)
        return Feature(kind, callout.size, callout.frames)


def _refuse_unknown_words(size_text: str) -> None:
    for word in re.findall(r"[^\W\d_Ø]{3,}", size_text):
        if word.lower() in ("nan", "inf", "infinity", "max", "min", "ref"):
            raise InputError(f"{quoted(word)} does not give two limits", FORMS)
        if not re.fullmatch(UNIT, word):
            raise unknown_word(word)
