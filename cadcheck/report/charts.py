"""Writing the spreadsheets that `--chart` asks for."""

from collections.abc import Sequence
from pathlib import Path

from cadcheck.checks.run import Checked
from cadcheck.errors import InputError
from cadcheck.formats.atomic import write_atomically
from cadcheck.formats.names import file_names
from cadcheck.formats.sheets.write import csv_bytes, xlsx_bytes


def write_charts(path: Path, checked: Sequence[Checked]) -> list[Path]:
    """One chart goes to `path`. Several go to a file each, with the entry's name added to that of `path`."""
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError("a chart is a .csv or .xlsx file", "Change its ending.", (str(path),))
    charts = [
        (each.entry.name, chart) for each in checked if (chart := each.entry.spreadsheet_chart(path.parent))
    ]
    if not charts:
        raise InputError("there is no stack to chart", "Check a study with a [[stack]].", (str(path),))
    names = [name for name, _ in charts]
    if len(set(names)) < len(names):
        names = [f"{number}-{name}" for number, name in enumerate(names, 1)]
    safe = file_names(names)
    paths = [path.with_stem(f"{path.stem}-{safe[name]}") for name in names] if len(names) > 1 else [path]
    for target, (_, chart) in zip(paths, charts, strict=True):
        rows = [*chart.titles, [], *chart.table]
        if target.suffix.lower() == ".xlsx":
            write_atomically(target, xlsx_bytes({chart.sheet_name: rows}, len(chart.titles) + 2))
        else:
            write_atomically(target, csv_bytes(rows))
    return paths
