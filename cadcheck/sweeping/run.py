"""Checking each point of a sweep in a pool of processes."""

from collections.abc import Generator, Mapping, Sequence
from concurrent.futures import Executor
from contextlib import ExitStack
from dataclasses import dataclass, replace

from cadcheck.checks.options import Options
from cadcheck.checks.result import Result, Verdict
from cadcheck.drawing.units import Units
from cadcheck.errors import CadcheckError, GeometryError, InputError
from cadcheck.kernel import use_one_core
from cadcheck.preload import load_gauge
from cadcheck.study.run import run_studies
from cadcheck.study.template import Study, Template
from cadcheck.workers import HANG_SECONDS, Workers, map_on


@dataclass(frozen=True)
class SweepRow:
    """A study and the parameters to fill in."""

    template: Template
    params: Mapping[str, str]

    @property
    def label(self) -> str:
        return " ".join(f"{name}={value}" for name, value in self.params.items())

    def study(self) -> Study:
        for name, value in self.params.items():
            if not value:
                raise InputError(f"{name} has no value", "Fill the cell in.")
        return self.template.study(self.params)

    def failure(self, error: BaseException) -> Result:
        """The result that stands for a row which could not be checked."""
        if not isinstance(error, CadcheckError):
            error = GeometryError(
                str(error) or repr(error), "Check this row alone.", (str(self.template.path),)
            )
        name = self.template.path.stem
        known = type(error)(error.problem, error.remedy, (self.label, *error.place))
        return Result(
            name,
            "study",
            Units.MM,
            Verdict.ERROR,
            summary=str(known),
            study=name,
            params=self.params,
            error=known,
        )


def sweep_rows(templates: Sequence[Template], points: Sequence[Mapping[str, str]]) -> list[SweepRow]:
    """Each study at each point, with the parameters that it declares, and no row twice."""
    rows = []
    for template in templates:
        own = (tuple(item for item in point.items() if item[0] in template.choices) for point in points)
        rows += [SweepRow(template, dict(params)) for params in dict.fromkeys(own)]
    return rows


def check_rows(
    rows: Sequence[SweepRow], options: Options, executor: Executor | None = None
) -> Generator[list[Result], None, None]:
    """The results of each row, in order. A row that is bad, hangs or crashes does not affect the others."""
    if options.cad:
        load_gauge()  # Load it once here, so that forked workers inherit it.
    tasks = ((row, replace(options, jobs=1)) for row in rows)
    with ExitStack() as stack:
        if executor:
            outcomes = map_on(executor, _check_row, tasks)
        else:
            workers = stack.enter_context(Workers(options.jobs, use_one_core if options.cad else None))
            outcomes = workers.map(_check_row, tasks, HANG_SECONDS)
        for outcome in outcomes:
            yield [outcome.task[0].failure(outcome.error)] if outcome.error else outcome.value or []


def _check_row(task: tuple[SweepRow, Options]) -> list[Result]:
    row, options = task
    return [checked.result for checked in run_studies([row.study()], options)]
