"""A row as the keys of a link."""

from cadcheck.checks.stack.tables import Link
from cadcheck.drawing.numbers import show
from cadcheck.drawing.text.spelling import respell
from cadcheck.errors import at, quoted
from cadcheck.study.stack_table.cells import LinkRow
from cadcheck.study.stack_table.columns import TOLERANCE_KEYS
from cadcheck.study.stack_table.pairs import Conventions
from cadcheck.study.stack_table.size import row_size
from cadcheck.study.toml_text import TomlTable

_PLUS = "+ +1 1 +ve plus pos positive positiv add adds increase increasing opens up right forward → ↑"
_MINUS = (
    "- -1 -ve minus neg negative negativ sub subtract subtracts decrease decreasing closes down left "
    "backward ← ↓"
)
_DIRECTIONS = dict.fromkeys(_PLUS.split(), "+") | dict.fromkeys(_MINUS.split(), "-")
_YES = dict.fromkeys(("true", "yes", "y", "x", "1", "fixed", "ja", "wahr"), True)
_FIXED = _YES | dict.fromkeys(("false", "no", "n", "0", "nein", "falsch"), False)
_SIZED = ("nominal", "callout", "upper", "lower", "upper limit", "lower limit", *TOLERANCE_KEYS)


def direction_of(row: LinkRow) -> str | None:
    text = respell(row.text("direction")).lower().strip("()")
    if text[-3:] in (".00", ",00") or text[-2:] in (".0", ",0"):
        text = text.rstrip("0")[:-1]
    if text and text not in _DIRECTIONS:
        remedy = 'Write "+" or "-". Any other factor goes in a column headed "Sensitivity".'
        raise row.error("direction", f"{quoted(text)} is not a direction", remedy)
    return _DIRECTIONS.get(text)


def link_keys(row: LinkRow, conventions: Conventions, general_tolerance: str | None) -> TomlTable:
    keys: TomlTable = {"name": row.name or f"row {row.row.number}", "direction": direction_of(row)}
    keys |= {key: row.text(key) for key in ("description", "distribution", "process", "samples")}
    keys |= {key: _factor(row, key) for key in ("sensitivity", "cp", "cost") if row.text(key)}
    keys |= {key: _length(row, key) for key in ("sigma", "shift", "tightest", "zone") if row.text(key)}
    if row.first("float hole", "float pin"):
        keys["float"] = {"hole": row.text("float hole"), "pin": row.text("float pin")}
    if fixed := row.text("fixed").lower():
        if fixed not in _FIXED:
            raise row.error("fixed", f"{quoted(fixed)} is neither yes nor no", "Write one of those.")
        keys["fixed"] = _FIXED[fixed]
    if row.first(*_SIZED) or not row.first("zone", "float hole", "float pin"):
        size = row_size(row, conventions, general_tolerance)
        keys["size"] = size.callout
        if size.reverses:
            _refuse_second_sign(row, keys)
            keys["direction"] = "-"
    keys = {key: value for key, value in keys.items() if value not in (None, "")}
    with at(row.place("")):
        Link(**keys)
    return keys


def _refuse_second_sign(row: LinkRow, keys: TomlTable) -> None:
    if keys["direction"] or keys.get("sensitivity", 1) < 0:
        key = "direction" if keys["direction"] else "sensitivity"
        raise row.error(
            key,
            f"the size is negative and the {key} is {quoted(row.text(key))}, "
            "so the link could add or subtract",
            "Give the sign in one place.",
        )


def _factor(row: LinkRow, key: str) -> float:
    with at(row.place(key)):
        found = row.numbers.read(row.text(key))
    if found.unit:
        raise row.error(key, f"the {key} has a unit", "Give a plain number.")
    return float(found.value)


def _length(row: LinkRow, key: str) -> str:
    if row.is_number(key):
        return f"{show(row.length(key), 15)} {row.unit}"
    if key == "zone" and row.stated_unit(key) not in (None, row.units.value):
        raise row.error(key, f"its unit is not the stack's, {row.units}", "Write the unit in the cell alone.")
    return row.text(key)
