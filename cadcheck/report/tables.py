"""A result's values arranged as a few small tables, by their shape and not by the kind of entry."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from cadcheck.checks.result import Result
from cadcheck.drawing.numbers import show
from cadcheck.precision import MEASURED_DECIMALS
from cadcheck.values.plain import Tree, leaves
from cadcheck.values.text import LEAST_SHOWN_PPM

# What is worth a column or a row at a glance. The JSON has the rest.
_FEATURE_ROWS = (
    *("limits", "mmc", "lmc", "geometric_tolerance", "form_tolerance", "inner", "outer", "virtual", "zgt"),
    *("actual", "bonus", "allowed", "it_grade", "process"),
)
_RANGE_COLUMNS = ("min", "max", "tolerance", "sigma", "cpk", "ppm")
_MEMBER_COLUMNS = (
    *("callout", "sensitivity", "share", "worst_case_share", "it_grade"),
    *("play", "bound", "agrees", "actual", "position", "allowed", "in_tolerance"),
)
_HEADINGS = {
    "share": "share %",
    "worst_case_share": "worst-case %",
    "sensitivity": "factor",
    "it_grade": "grade",
}
_DECIMALS = {
    "share": 1,
    "worst_case_share": 1,
    "cp": 2,
    "cpk": 2,
    "pp": 2,
    "ppk": 2,
    "ppm": 1,
    "cost_ratio": 3,
    "rounded_cost_ratio": 3,
}
_SAID_ELSEWHERE = ("advice", "ranking", "fit", "mmc_play", "nominal_play", "search", "rebuilds")
_MOST_MEMBERS = 40


@dataclass(frozen=True)
class Grid:
    header: tuple[str, ...]
    rows: tuple[tuple[Any, ...], ...]


def grids(result: Result) -> Iterator[Grid]:
    values = _merged(result.measured, result.values)
    features = _blocks(values, lambda block: "limits" in block)
    ranges = _blocks(values, lambda block: "min" in block and "max" in block)
    others = {name: block for name, block in _blocks(values, bool).items() if name not in features | ranges}
    if features:
        keys = [key for key in _FEATURE_ROWS if any(_filled(block.get(key)) for block in features.values())]
        yield Grid(
            ("", *features), tuple((key, *(each.get(key) for each in features.values())) for key in keys)
        )
    for name, block in others.items():
        if all(isinstance(member, Mapping) for member in block.values()):
            yield from _members(name, block, _MEMBER_COLUMNS)
    yield from headline(result)
    yield from _members(
        "method", {name.removesuffix("_worst_case"): block for name, block in ranges.items()}, _RANGE_COLUMNS
    )
    for name, block in others.items():
        if name not in _SAID_ELSEWHERE and not _all_compared(result, name, block):
            yield from _details(name, block)
    for name, block in (features | _blocks(values.get("links", {}), bool)).items():
        yield from _details(f"samples of {name}", block.get("samples") or {})


def _merged(under: Tree, over: Tree) -> Tree:
    both = {
        key: _merged(under[key], item)
        for key, item in over.items()
        if isinstance(item, dict) and key in under
    }
    return over | {key: item for key, item in under.items() if key not in over} | both


def _blocks(values: Tree, wanted: Any) -> dict[str, Tree]:
    return {name: block for name, block in values.items() if isinstance(block, dict) and wanted(block)}


def _filled(value: Any) -> bool:
    return value is not None and not isinstance(value, dict)


def _rounded(key: str, value: Any) -> Any:
    decimals = _DECIMALS.get(key.removesuffix("_interval"))
    if isinstance(value, list):
        return [_rounded(key, item) for item in value]
    if not (decimals and isinstance(value, float)):
        return value
    return (
        f"<{LEAST_SHOWN_PPM:g}"
        if key.startswith("ppm") and 0 < value < LEAST_SHOWN_PPM
        else show(value, decimals)
    )


def headline(result: Result) -> Iterator[Grid]:
    """The plain figures, and each range's ends that were measured. A disagreement is always shown."""
    values, measured = dict(leaves(result.values)), dict(leaves(result.measured))
    compared = {row.quantity: row for row in result.comparisons}
    rows = []
    for path in values | measured:
        row = compared.get(path)
        top = ("." not in path and path not in _SAID_ELSEWHERE) or ".share_assembled" in path
        extreme = path in measured and path.startswith(("as_built.", "worst_case.m", "monte_carlo.tightest."))
        empty = path == "interference_volume" and not (values.get(path) or measured.get(path))
        if ((top or extreme) and not empty) or (row and not row.agrees):
            difference = row and show(round(row.difference, MEASURED_DECIMALS)) + ("" if row.agrees else " !")
            rows.append((path, values.get(path), measured.get(path), difference))
    width = 4 if result.measured else 2
    if rows:
        yield Grid(
            ("quantity", "analysis", "measured", "difference")[:width], tuple(row[:width] for row in rows)
        )


def _members(title: str, members: Mapping[str, Tree], columns: Sequence[str]) -> Iterator[Grid]:
    keys = [key for key in columns if any(_filled(member.get(key)) for member in members.values())]
    names = list(members)
    if len(names) > _MOST_MEMBERS:
        names = sorted(names, key=lambda name: members[name].get("rank", 0))[:_MOST_MEMBERS]
        title += f" ({_MOST_MEMBERS} of {len(members)})"
    if keys:
        rows = ((name, *(_rounded(key, members[name].get(key)) for key in keys)) for name in names)
        yield Grid((title, *(_HEADINGS.get(key, key) for key in keys)), tuple(rows))


def _all_compared(result: Result, name: str, block: Tree) -> bool:
    return name == "as_built" and block.keys() == result.measured.get(name, {}).keys()


def _details(name: str, block: Tree) -> Iterator[Grid]:
    short = {key: value for key, value in block.items() if _filled(value) and not _long(value)}
    if short:
        yield Grid((name, ""), tuple((key, _rounded(key, value)) for key, value in short.items()))
    if isinstance(block.get("links"), dict):
        yield from _members(f"{name}.links", block["links"], ("callout", "tolerance"))


def _long(value: Any) -> bool:
    return isinstance(value, list) and (
        len(value) > 4 or any(isinstance(item, dict | list) for item in value)
    )
