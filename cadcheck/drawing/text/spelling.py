"""Replaces the many ways to type a sign, a space or a unit with one standard spelling."""

import re
import unicodedata
from fractions import Fraction

from cadcheck.drawing.units import MM_PER_INCH

_SIGNS = {
    **dict.fromkeys("−–—‐‑‒﹣－", "-"),
    **dict.fromkeys("⌀øØ∅φΦϕ", "Ø"),
    **dict.fromkeys("″“”„", '"'),
    **dict.fromkeys("’‘′", "'"),
    **dict.fromkeys("\u200b\u200e\u200f\ufeff\ufe0f\ufe0e\u2060", ""),
    **{glyph: f" {unicodedata.normalize('NFKC', glyph).replace('⁄', '/')}" for glyph in "½¼¾⅛⅜⅝⅞"},
    **{
        circled: f"({letter})"
        for letters in ("ⓂⓁⓈⓅⒺ", "ⓜⓛⓢⓟⓔ")
        for circled, letter in zip(letters, "MLSPE", strict=True)
    },
    **{chr(0xFF10 + digit): str(digit) for digit in range(10)},
    **{"＋": "+", "．": ".", "／": "/", "⁄": "/", "…": "..", "º": "°", "μ": "µ", "×": "x", "│": "|"},
}
_TRANSLATION = str.maketrans(_SIGNS)
_SPELT_OUT = (
    (re.compile(r"%%c|\bdia(?:meter|m)?(?![a-z])\.?(?![0-9])|\bdia(?=\.[0-9])", re.IGNORECASE), "Ø"),
    (re.compile(r"%%p|\+ ?/ ?-|- ?/ ?\+|\+-", re.IGNORECASE), "±"),
    (re.compile(r"%%d", re.IGNORECASE), "°"),
    (re.compile(r"''"), '"'),
)

DEGREES = "deg"
MICROMETRES = "µm"
MM_PER_UNIT = {"mm": Fraction(1), MICROMETRES: Fraction(1, 1000), "in": MM_PER_INCH}

# Matches a unit's name; `unit_named` gives its one spelling.
UNIT = r'(?:(?i:mm|[µu]m|microns?|inch(?:es)?|in|deg(?:rees?)?)(?![A-Za-z])|"|°)'


def respell(text: str) -> str:
    """The text with one spelling for each sign, and single plain spaces."""
    text = " ".join(text.translate(_TRANSLATION).split())
    for pattern, sign in _SPELT_OUT:
        text = pattern.sub(sign, text)
    return text


def unit_named(word: str) -> str:
    word = word.lower()
    if word == "mm":
        return "mm"
    if word.startswith(("in", '"')):
        return "in"
    return DEGREES if word.startswith(("deg", "°")) else MICROMETRES
