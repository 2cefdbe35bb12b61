"""Printing results, and writing the files that flags ask for."""

import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn

import typer

from cadcheck.checks.result import Result, gravest
from cadcheck.checks.run import Checked
from cadcheck.errors import InputError
from cadcheck.formats.atomic import write_atomically
from cadcheck.report.console import console
from cadcheck.report.json_text import json_text
from cadcheck.study.template import Study
from cadcheck.values.text import printable

INTERRUPTED = 130


@dataclass(frozen=True)
class Files:
    """The files that were asked for."""

    report: Path | None = None
    junit: Path | None = None
    csv: Path | None = None
    chart: Path | None = None

    def refuse_overwriting(self, inputs: Iterable[Path]) -> None:
        """Refuse to write over an input, as a mistyped `--csv stack.csv` would."""
        read = {path.resolve() for path in inputs}
        for flag, path in vars(self).items():
            if path and (path.resolve() in read or path.suffix.lower() in (".toml", ".py", ".step", ".stp")):
                raise InputError(f"--{flag} would write over {path}", "Give it a file name of its own.")

    def write_results(self, results: Sequence[Result]) -> None:
        if self.junit:
            from cadcheck.report.junit import junit_xml

            write_atomically(self.junit, junit_xml(results))
        if self.csv:
            from cadcheck.report.results_csv import results_csv

            write_atomically(self.csv, results_csv(results))

    def write(self, checked: Sequence[Checked], title: str) -> None:
        self.write_results([each.result for each in checked])
        if self.chart:
            from cadcheck.report.charts import write_charts

            write_charts(self.chart, checked)
        if self.report:
            from cadcheck.report.html.results import write_report

            write_report(self.report, checked, title)


def inputs_of(studies: Iterable[Study]) -> list[Path]:
    return [
        path
        for study in studies
        for path in (study.path, *(file for entry in study.entries for file in entry.input_files()))
        if path
    ]


def print_errors(results: Iterable[Result]) -> None:
    for result in results:
        if result.error:
            print(f"cadcheck: {printable(str(result.error))}", file=sys.stderr)


def print_json(results: Sequence[Result]) -> None:
    print(json_text({"results": [result.to_dict() for result in results]}))


def finish(run: Iterable[Checked], files: Files, title: str, *, json: bool, explain: bool) -> NoReturn:
    """Print each result as it comes, write the files, and exit."""
    checked = []
    for each in run:
        checked.append(each)
        if not json:
            from cadcheck.report.terminal.results import print_result

            print_result(console(), each.result, explain=explain)
    results = [each.result for each in checked]
    if json:
        print_json(results)
    else:
        from cadcheck.report.terminal.results import print_tally

        print_tally(console(), results)
    files.write(checked, title)
    print_errors(results)
    raise typer.Exit(gravest(result.exit_status for result in results))
