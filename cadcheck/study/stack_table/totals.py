"""Telling links from totals and footnotes."""

import math
import re
from collections.abc import Sequence
from fractions import Fraction

from cadcheck.errors import quoted
from cadcheck.study.stack_table.cells import LinkRow
from cadcheck.study.stack_table.columns import SIZE_KEYS, TOLERANCE_KEYS
from cadcheck.study.stack_table.link import direction_of

_TOTAL = re.compile(
    r"((grand|sub|stack) ?)?(totals?|sum|summe|gesamt|σ|∑|results?|ergebnis)( stack(.?up)?)?"
    r"|((total|sum) )?\(?(worst.?case|wc|rss)\)?( (total|sum|tolerance|min|max))?"
)
_MAYBE_TOTAL = re.compile(
    r"^$|\b(total|sum|gap|clearance|play|result|resultant|closing|overall|stack|spalt|spiel)\b"
)
_BANDS = (*TOLERANCE_KEYS, "upper", "lower")
# A total's tolerance may be rounded.
_ROUNDING = 0.02


def link_rows(rows: Sequence[LinkRow]) -> tuple[list[LinkRow], list[str]]:
    """The rows that are links, and a note on each of the others."""
    keys = (*SIZE_KEYS, *TOLERANCE_KEYS, "direction", "sensitivity")
    last = max((row.row.number for row in rows if row.first(*keys)), default=0)
    links: list[LinkRow] = []
    notes = []
    for row in rows:
        label = f"Row {row.row.number}, {quoted(row.name or row.row.cells[-1])},"
        if row.row.number > last:
            notes.append(f"{label} has no size and was left out.")
        elif _is_total(row, links):
            notes.append(f"{label} was taken as a total and left out.")
        elif not row.first(*keys):
            raise row.error("", f"{quoted(row.name)} has no size", "Give it one, or delete the row.")
        else:
            links.append(row)
            if row.row.number == last and not _is_directed(row) and _MAYBE_TOTAL.search(row.name.lower()):
                notes.append(f"{label} was taken as a link. If it is a total, delete it.")
    return links, notes


def _is_directed(row: LinkRow) -> bool:
    return bool(row.first("direction", "sensitivity"))


def _is_total(row: LinkRow, above: Sequence[LinkRow]) -> bool:
    name = (row.name or next(filter(None, row.row.cells))).lower().rstrip(": =")
    if row.first("zone", "float hole") or (_is_directed(row) and row.first("callout")):
        return False  # A total never has these cells.
    named = bool(above and _TOTAL.fullmatch(name))
    if named and not _is_directed(row):
        return True
    if not named and (len(above) < 2 or not _MAYBE_TOTAL.search(row.name.lower())):
        return False
    if row.row.faults and not _is_directed(row) and not row.name:
        return True
    adds_up = _nominal_adds_up(row, above)
    if adds_up and _tolerance_adds_up(row, above) and (named or not _is_directed(row)):
        return True
    if named or (adds_up and (not _is_directed(row) or _tolerance_adds_up(row, above))):
        raise row.error(
            "",
            f"{quoted(row.name)} could be a link or the total of the rows above",
            "Delete it if it is a total; if it is a link, move it to the top.",
        )
    return False


def _middle(row: LinkRow) -> Fraction | None:
    """The signed nominal, or the middle of the limits, in the row's own unit."""
    pairs = (("nominal",), ("upper", "lower"), ("upper limit", "lower limit"))
    keys = next((keys for keys in pairs if all(map(row.is_number, keys))), None)
    if keys is None:
        return None
    factor = row.quantity("sensitivity").value if row.is_number("sensitivity") else Fraction(1)
    return (-factor if direction_of(row) == "-" else factor) * sum(map(row.length, keys)) / len(keys)


def _nominal_adds_up(row: LinkRow, above: Sequence[LinkRow]) -> bool:
    own = _middle(row)
    return own is not None and math.isclose(own, sum(_middle(link) or 0 for link in above), abs_tol=1e-9)


def _band(row: LinkRow) -> float:
    if row.first("nominal"):
        filled = [key for key in _BANDS if re.fullmatch(r"[-+−±]? ?[0-9.,]*[0-9]", row.text(key))]
        return float(sum(abs(row.length(key)) for key in filled))
    ends = [row.length(key) for key in ("upper", "lower", "upper limit", "lower limit") if row.is_number(key)]
    return float(max(ends, default=0) - min(ends, default=0))


def _tolerance_adds_up(row: LinkRow, above: Sequence[LinkRow]) -> bool:
    bands = [_band(link) for link in above]
    return not row.first(*_BANDS, "upper limit") or any(
        math.isclose(_band(row), total, rel_tol=_ROUNDING) for total in (sum(bands), math.hypot(*bands))
    )
