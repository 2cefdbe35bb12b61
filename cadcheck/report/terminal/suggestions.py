"""Suggested standard fits, for the terminal."""

from collections.abc import Iterator

from rich.console import Console

from cadcheck.analysis.fit.suggest import Standard, StandardFit, Suggestions
from cadcheck.analysis.fit.unknowns import Basis
from cadcheck.drawing.numbers import show
from cadcheck.report.terminal.printing import print_lines, table_of

# Room for every preferred fit of either standard.
_MOST_ROWS = 34


def print_suggestions(out: Console, found: Suggestions) -> None:
    title = f"{show(found.nominal)} {found.units}, play {found.bounds}"
    print_lines(out, [f"{title} ({found.standard.label}, {found.basis} basis)"], indent=0, style="bold")
    print_lines(out, [_summary(found)])
    out.print()
    shown = (found.fits or found.nearest)[:_MOST_ROWS]
    if shown:
        header = ("fit", "hole", "shaft", "play", "tolerance" if found.fits else "miss")
        out.print(table_of(header, (_row(fit, found) for fit in shown)))
    print_lines(out, (f"{fit.name}, {fit.description}." for fit in shown if fit.preferred))
    if remarks := list(_remarks(found)):
        out.print()
        print_lines(out, remarks)


def _row(fit: StandardFit, found: Suggestions) -> tuple[object, ...]:
    last = fit.tolerance if found.fits else fit.miss(found.bounds)
    return fit.name, fit.hole.limits, fit.shaft.limits, (fit.min_play, fit.max_play), last


def _summary(found: Suggestions) -> str:
    fit = "preferred fit" if found.preferred_only else "standard fit"
    if not found.fits:
        return f"No {fit} keeps the play inside these bounds.{' The nearest are:' if found.nearest else ''}"
    if len(found.fits) == 1:
        return f"One {fit} keeps the play inside these bounds."
    return f"{len(found.fits)} {fit}s keep the play inside these bounds, widest tolerances first."


def _remarks(found: Suggestions) -> Iterator[str]:
    if len(found.fits) > _MOST_ROWS:
        yield f"{len(found.fits) - _MOST_ROWS} more are not shown; --json lists them all."
    if found.standard is Standard.ANSI and found.basis is Basis.SHAFT:
        yield "ANSI B4.1 tabulates a basic hole. These limits are shifted, so state them in full."
    yield from (f"Note: {note}" for note in found.notes)
    if found.fits:
        return
    if found.preferred_only and found.standard is Standard.ISO:
        yield "Add --all to search beyond the preferred fits."
    if found.bounds.min is not None and found.bounds.max is not None and found.bounds.min < found.bounds.max:
        yield "Or find limits of your own:"
        yield (
            f'  cadcheck fit "?" "?" --nominal {show(found.nominal)} '
            f"--min {show(found.bounds.min)} --max {show(found.bounds.max)} --units {found.units}"
        )
