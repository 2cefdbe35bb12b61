"""Checking, verifying and sweeping."""

from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from pathlib import Path
from typing import overload

from cadcheck.api.sources import Params, StrPath, Studies, studies_of
from cadcheck.checks.entry import Entry
from cadcheck.checks.options import Options
from cadcheck.checks.result import Result, Verdict
from cadcheck.checks.run import Checked
from cadcheck.classroom.claims.verify import verify_studies
from cadcheck.study.load import read_templates
from cadcheck.study.params import ParamValue, param_text
from cadcheck.study.run import run_studies
from cadcheck.sweeping.points import combinations
from cadcheck.sweeping.run import check_rows, sweep_rows


@overload
def check(
    source: Entry, *, cad: bool = ..., cross_check: bool = ..., scripts: bool = ..., jobs: int | None = ...
) -> Result: ...
@overload
def check(
    source: Studies,
    *,
    params: Params | None = ...,
    cad: bool = ...,
    cross_check: bool = ...,
    scripts: bool = ...,
    jobs: int | None = ...,
) -> list[Result]: ...
def check(
    source: Entry | Studies,
    *,
    params: Params | None = None,
    cad: bool = True,
    cross_check: bool = False,
    scripts: bool = True,
    jobs: int | None = None,
) -> Result | list[Result]:
    """Analyse, build, measure and compare: one result for an entry, a list for studies or their paths.

    An entry that cannot be finished raises; in a list it has the verdict `error`, so that the rest go on.
    """
    return _results(source, run_studies(studies_of(source, params), Options(cad, cross_check, scripts, jobs)))


@overload
def verify(source: Entry, *, cad: bool = ..., scripts: bool = ..., jobs: int | None = ...) -> Result: ...
@overload
def verify(
    source: Studies,
    *,
    params: Params | None = ...,
    cad: bool = ...,
    scripts: bool = ...,
    jobs: int | None = ...,
) -> list[Result]: ...
def verify(
    source: Entry | Studies,
    *,
    params: Params | None = None,
    cad: bool = True,
    scripts: bool = True,
    jobs: int | None = None,
) -> Result | list[Result]:
    """As `check`, with each claim judged in `Result.answers`."""
    return _results(
        source, verify_studies(studies_of(source, params), Options(cad, scripts=scripts, jobs=jobs))
    )


def _results(source: Entry | Studies, run: Iterable[Checked]) -> Result | list[Result]:
    results = [checked.result for checked in run]
    if not isinstance(source, Entry):
        return results
    if results[0].error:
        raise results[0].error
    return results[0]


def assert_passes(source: Entry | Studies, *, params: Params | None = None, cad: bool = True) -> None:
    """For a test suite: raise AssertionError unless every entry has a requirement and meets it."""
    __tracebackhide__ = True
    results = [checked.result for checked in run_studies(studies_of(source, params), Options(cad))]
    complaints = [
        f"{result.name}: {'nothing is required' if result.verdict is Verdict.NONE else result.verdict}. "
        f"{result.summary} {result.advice}".strip()
        for result in results
        if result.verdict is not Verdict.PASS
    ]
    if complaints or not results:
        raise AssertionError("\n".join(complaints) or "There are no entries.")


def sweep(
    path: StrPath,
    points: Mapping[str, Iterable[ParamValue]] | Iterable[Params],
    *,
    executor: Executor | None = None,
    cad: bool = True,
    scripts: bool = True,
    jobs: int | None = None,
) -> list[Result]:
    """Check a study at each set of parameters, or at every combination of each parameter's values.

    `Result.params` says which is which. A bad row gives one result with the verdict `error`.
    """
    if isinstance(points, Mapping):
        points = combinations(
            [[{name: param_text(value)} for value in values] for name, values in points.items()]
        )
    texts = [{name: param_text(value) for name, value in point.items()} for point in points]
    rows = sweep_rows(read_templates([Path(path)], {name for point in texts for name in point}), texts)
    return [
        result
        for row in check_rows(rows, Options(cad, scripts=scripts, jobs=jobs), executor)
        for result in row
    ]
