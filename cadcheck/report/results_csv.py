"""Results as one CSV: a row for each entry, a column for each figure."""

from collections.abc import Iterator, Sequence

from cadcheck.checks.result import Result
from cadcheck.formats.sheets.write import Cell, csv_bytes, number_or_text
from cadcheck.values.plain import is_number, leaves


def results_csv(results: Sequence[Result]) -> bytes:
    params = list({name: None for result in results for name in result.params})
    figures = list({heading: None for result in results for heading, _ in _figures(result)})

    def rows() -> Iterator[list[Cell]]:
        yield ["study", "entry", *params, "kind", "units", "verdict", "summary", *figures, "notes"]
        for result in results:
            given = (number_or_text(result.params.get(name, "")) for name in params)
            said = (result.kind, result.units.value, result.verdict.value, result.summary)
            found = dict(_figures(result))
            yield [result.study, result.name, *given, *said, *map(found.get, figures), " ".join(result.notes)]

    return csv_bytes(rows())


def _figures(result: Result) -> Iterator[tuple[str, Cell]]:
    for path, value in leaves({"values": result.values, "measured": result.measured}):
        if isinstance(value, str | int | float | None):
            yield path, value
        elif isinstance(value, list) and len(value) == 2 and all(map(is_number, value)):
            yield from zip((f"{path}.lo", f"{path}.hi"), value, strict=True)
