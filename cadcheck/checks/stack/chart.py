"""The stack-up chart, as rows and as spreadsheets that read back to the same stack."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path

from cadcheck.checks.run import Checked
from cadcheck.checks.stack.entry import Stack
from cadcheck.checks.stack.explain import link_callout
from cadcheck.checks.stack.problem import ChainLink, Problem
from cadcheck.errors import InputError
from cadcheck.formats.atomic import write_atomically
from cadcheck.formats.names import file_names
from cadcheck.formats.sheets.write import Cell, csv_bytes, xlsx_bytes

_PERCENT_DECIMALS = 2

CALCULATED = "(calculated)"


LABELS = {
    "name": "Stack",
    "units": "Units",
    "general_tolerance": "General tolerance",
    "min": "Required min",
    "max": "Required max",
    "method": "Method",
    "ppm": "Allowed ppm",
}


@dataclass(frozen=True)
class ChartRow:
    """`tolerance` is the half-band about `mean`. The shares are fractions of one."""

    link: ChainLink
    callout: str
    symbol: str
    mean: Fraction
    tolerance: Fraction
    share: float
    worst_case_share: float


def chart_rows(stack: Stack) -> list[ChartRow]:
    """A row for each link, in the order of the chain."""
    solved = stack.problem()
    problem = solved if isinstance(solved, Problem) else stack.question()
    chain = problem.chain()
    return [
        ChartRow(
            link,
            link_callout(link, link.term) if problem is solved or not link.unknown else "?",
            link.frames[0].characteristic.symbol if link.frames else "",
            link.term.size.midpoint,
            link.term.size.half_band,
            float(share),
            float(worst_case_share),
        )
        for link, share, worst_case_share in zip(
            problem.links, chain.shares, chain.worst_case_shares, strict=True
        )
    ]


def write_stack_charts(path: Path, checked: Sequence[Checked]) -> list[Path]:
    """One stack goes to `path`. Several go to a file each, with the stack's name added to that of `path`."""
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError("a chart is a .csv or .xlsx file", "Change its ending.", (str(path),))
    stacks = [each.entry for each in checked if isinstance(each.entry, Stack)]
    if not stacks:
        raise InputError("there is no stack to chart", "Check a study with a [[stack]].", (str(path),))
    names = [stack.name for stack in stacks]
    if len(set(names)) < len(names):
        names = [f"{number}-{name}" for number, name in enumerate(names, 1)]
    safe = file_names(names)
    paths = [path.with_stem(f"{path.stem}-{safe[name]}") for name in names] if len(names) > 1 else [path]
    for target, stack in zip(paths, stacks, strict=True):
        titles = _titles(stack)
        rows = [*titles, [], *_table(stack, target.parent)]
        workbook = target.suffix.lower() == ".xlsx"
        write_atomically(
            target, xlsx_bytes({"Stack-up chart": rows}, len(titles) + 2) if workbook else csv_bytes(rows)
        )
    return paths


def _titles(stack: Stack) -> list[list[Cell]]:
    titles: dict[str, Cell] = {
        "name": stack.name,
        "units": stack.units.value,
        "general_tolerance": stack.general_tolerance,
    }
    if require := stack.require:
        titles |= {"min": require.min, "max": require.max, "method": require.method.value, "ppm": require.ppm}
    return [[LABELS[key], value] for key, value in titles.items() if value not in (None, "")]


def _table(stack: Stack, folder: Path) -> list[list[Cell]]:
    rows = [_cells(stack, row, folder) for row in chart_rows(stack)]
    used = [heading for heading in rows[0] if any(row[heading] not in (None, "") for row in rows)]
    return [list(used), *([row[heading] for heading in used] for row in rows)]


def _cells(stack: Stack, row: ChartRow, folder: Path) -> dict[str, Cell]:
    """What the study states, then what follows from it."""
    link, known = row.link.table, row.callout != "?"
    return {
        "Name": row.link.term.name,
        "Description": link.description,
        "Direction": None if link.sensitivity is not None else int(link.factor),
        "Sensitivity": None if link.sensitivity is None else link.factor,
        "Callout": link.size,
        "Zone": link.zone,
        "Float hole": link.float.hole if link.float else None,
        "Float pin": link.float.pin if link.float else None,
        "Distribution": link.distribution and link.distribution.value,
        "Cp": link.cp,
        "Sigma": link.sigma,
        "Shift": link.shift or None,
        "Cost": None if link.cost == 1 else link.cost,
        "Fixed": "yes" if link.fixed else None,
        "Tightest": link.tightest,
        "Process": link.process,
        "Samples": link.samples and _seen_from(folder, stack.path_of(link.samples)),
        f"Symbol {CALCULATED}": row.symbol,
        f"Mean {CALCULATED}": row.mean if known else None,
        f"Tolerance ± {CALCULATED}": row.tolerance if known else None,
        f"RSS share % {CALCULATED}": round(100 * row.share, _PERCENT_DECIMALS),
        f"Worst-case share % {CALCULATED}": round(100 * row.worst_case_share, _PERCENT_DECIMALS),
    }


def _seen_from(folder: Path, file: Path) -> str:
    same_drive = file.resolve().drive == folder.resolve().drive
    return Path(
        os.path.relpath(file.resolve(), folder.resolve()) if same_drive else file.resolve()
    ).as_posix()
