"""Analyse, build, measure and compare: the same for every kind of entry."""

from dataclasses import dataclass

from cadcheck.checks.entry import Entry
from cadcheck.checks.result import Comparison, Result, Verdict
from cadcheck.checks.stages import Analysis, Case, Measurement, Options
from cadcheck.checks.tree import is_number, leaves, plain
from cadcheck.drawing.numbers import show
from cadcheck.errors import CadcheckError, GeometryError, at
from cadcheck.kernel import kernel_errors, load_kernel
from cadcheck.precision import AGREEMENT_MM


@dataclass(frozen=True)
class Checked:
    """A result with all that led to it, for exporting, reporting and judging claims."""

    entry: Entry
    result: Result
    analysis: Analysis
    cases: tuple[Case, ...] = ()


def run_entry(entry: Entry, options: Options) -> Checked:
    """Check an entry. One that cannot be finished gets the verdict `error`, so that the others go on."""
    if options.cad:
        load_kernel()
    analysis, measurement, error = Analysis({}), Measurement({}), None
    try:
        with at(entry.label):
            analysis = entry.analyse(options)
            if options.cad:
                measurement = entry.measure(options)
    except CadcheckError as caught:
        error = caught
    except kernel_errors() as caught:
        remedy = "Use --no-cad for the analysis alone."
        error = GeometryError(f"the kernel failed ({caught})", remedy, (entry.label,))
    comparisons = _compare(analysis, measurement, AGREEMENT_MM / float(entry.units.mm))
    verdict, summary = (Verdict.ERROR, str(error)) if error else _judge(analysis, measurement, comparisons)
    result = Result(
        name=entry.name or entry.kind,
        kind=entry.kind,
        units=entry.units,
        verdict=verdict,
        values=plain(analysis.values),
        measured=plain(measurement.measured),
        summary=summary,
        advice=analysis.advice if verdict is Verdict.FAIL else "",
        notes=analysis.notes + measurement.notes,
        working=tuple(step.text for step in analysis.working),
        comparisons=comparisons,
        error=error,
    )
    return Checked(entry, result, analysis, measurement.cases)


def _compare(analysis: Analysis, measurement: Measurement, margin: float) -> tuple[Comparison, ...]:
    values = dict(leaves(analysis.values))
    return tuple(
        Comparison(path, float(values[path]), float(measured), measurement.margins.get(path, margin))
        for path, measured in leaves(measurement.measured)
        if is_number(measured) and is_number(values.get(path))
    )


def _judge(
    analysis: Analysis, measurement: Measurement, comparisons: tuple[Comparison, ...]
) -> tuple[Verdict, str]:
    for row in comparisons:
        if not row.agrees:
            return Verdict.DISAGREE, (
                f"{row.quantity} is {show(row.analysis)} by analysis but {show(row.measured)} on the solids. "
                "Trust neither until the cause is found."
            )
    if not measurement.consistent:
        return Verdict.DISAGREE, "Two ways of measuring the solids differ: see the notes."
    holds = analysis.holds if measurement.holds is None else measurement.holds
    verdict = Verdict.NONE if holds is None else Verdict.PASS if holds else Verdict.FAIL
    return verdict, measurement.summary or analysis.summary


def lost_result(entry: Entry, error: BaseException | None) -> Result:
    """Stands for an entry whose worker crashed or hung."""
    if not isinstance(error, CadcheckError):
        error = GeometryError(str(error) or repr(error), "Check this entry alone.", (entry.label,))
    name = entry.name or entry.kind
    return Result(name, entry.kind, entry.units, Verdict.ERROR, summary=str(error), error=error)
