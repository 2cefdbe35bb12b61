"""Values as text for people."""

import unicodedata

from cadcheck.drawing.numbers import show
from cadcheck.values.plain import is_number

# No real process follows its distribution this far out, so a smaller rate is shown as "under" this.
LEAST_SHOWN_PPM = 0.001


def printable(text: str) -> str:
    """Text without the control characters that would command a terminal."""
    return "".join(repr(c)[1:-1] if unicodedata.category(c) == "Cc" else c for c in text)


def value_text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if is_number(value):
        return show(value)
    if isinstance(value, list | tuple):
        limits = len(value) == 2 and all(map(is_number, value))
        return (" to " if limits else ", ").join(map(value_text, value))
    if isinstance(value, dict):
        return ", ".join(f"{printable(key)} {value_text(item)}" for key, item in value.items())
    return "" if value is None else printable(str(value))


def show_ppm(ppm: float) -> str:
    if 0 < ppm < LEAST_SHOWN_PPM:
        return f"under {LEAST_SHOWN_PPM:g} ppm"
    return f"{ppm:,.0f} ppm" if ppm >= 100 else f"{ppm:.3g} ppm"
