"""A fit's analysis and its verdict."""

import math
from collections.abc import Iterable
from fractions import Fraction

from cadcheck.analysis.fit.problem import FitProblem, Side
from cadcheck.analysis.fit.unknowns import FitQuestion, Shortfall
from cadcheck.checks.analysis import Analysis
from cadcheck.checks.entry import Entry
from cadcheck.checks.fit.explain.notes import fit_notes
from cadcheck.checks.fit.explain.working import fit_working, side_steps, solving_steps
from cadcheck.checks.fit.problem import Problem
from cadcheck.checks.fit.values import fit_values, side_values
from cadcheck.checks.monte_carlo.virtual_builds import (
    builds_notes,
    builds_step,
    builds_values,
    draws_advice,
    judge_builds,
)
from cadcheck.checks.production.analyse import review_production
from cadcheck.checks.requirement import Method
from cadcheck.drawing.feature import Feature
from cadcheck.drawing.numbers import show
from cadcheck.drawing.size import Bounds
from cadcheck.values.plain import Tree
from cadcheck.values.text import show_ppm


def analyse_fit(entry: Entry, problem: Problem, jobs: int | None) -> Analysis:
    values = fit_values(problem)
    bounds = problem.question.bounds
    production = review_production(entry, problem.varying, bounds)
    for name, figures in production.per_term.items():
        values[name] |= figures
    values |= production.values
    notes, working = [*fit_notes(problem), *production.notes], list(fit_working(problem, values))
    advice = _advice(problem, bounds) if bounds else ""
    if draws := problem.draws:
        block = values["monte_carlo"] = builds_values(problem.virtual_builds(draws, jobs), bounds, draws)
        notes += builds_notes(block)
        working.append(builds_step(block))
        if problem.require and problem.require.ppm is not None and problem.fit.has_errors:
            advice = draws_advice(block, problem.require.ppm) or advice
    holds, summary = _verdict(problem, values)
    return Analysis(values, holds, tuple(notes), tuple(working), summary, advice)


def analyse_shortfall(question: FitQuestion, shortfall: Shortfall) -> Analysis:
    known = [question.side(feature) for feature in question.features if isinstance(feature, Feature)]
    steps = [step for side in known for step in side_steps(side)]
    steps += [step for unknown in question.unknown for step in solving_steps(question, unknown)]
    lack = (
        f"{show(shortfall.missing)} of tolerance is missing"
        if shortfall.missing
        else "no tolerance is left for it"
    )
    return Analysis(
        {"missing_tolerance": shortfall.missing}
        | {side.feature.kind.value: side_values(side) for side in known},
        holds=False,
        working=tuple(steps),
        summary=f"No {shortfall.kind} can give a play of {question.bounds}: {lack}.",
        advice=(
            "Widen the required play, or tighten the given tolerances, "
            f"by more than {show(shortfall.missing)}."
        ),
    )


def _verdict(problem: Problem, values: Tree) -> tuple[bool | None, str]:
    fit, bounds, require = problem.fit, problem.question.bounds, problem.require
    found = f"{fit.kind.capitalize()} fit: the play is {show(fit.min_play)} to {show(fit.max_play)}"
    if bounds is None or require is None:
        return None, f"{found}."
    if require.method is Method.WORST_CASE:
        holds = bounds.hold(fit.min_play, fit.max_play)
    elif require.method is Method.RSS:
        least, greatest = _rss_range(problem.fit)
        holds = bounds.hold(least, greatest)
        found += f", and {show(least)} to {show(greatest)} by RSS"
    elif fit.has_errors:
        holds, clause = judge_builds(values["monte_carlo"], bounds, require.ppm or 0)
        return holds, f"{found}; {clause}."
    else:
        ppm, allowed = values["statistical"]["ppm"], require.ppm or 0
        missed = f"{show_ppm(ppm)} miss the requirement of {bounds}, where {show(allowed)} may"
        return ppm <= allowed, f"{found}; {missed}."
    return holds, f"{found}, {'within' if holds else 'outside'} the requirement of {bounds}."


def _rss_range(fit: FitProblem) -> tuple[Fraction | float, Fraction | float]:
    """Geometric errors count in full, and so does a size whose bonus can take back all that it gives."""

    def relief(sides: Iterable[Side]) -> Fraction | float:
        bands = [side.feature.size.half_band for side in sides]
        return sum(bands) - math.hypot(*bands) if sum(map(bool, bands)) > 1 else Fraction(0)

    without_bonus = (side for side in fit.sides if side.zone_at_mmc == side.zone_at_lmc)
    return fit.min_play + relief(without_bonus), fit.max_play - relief(fit.sides)


def _advice(problem: Problem, bounds: Bounds) -> str:
    fit, external = problem.fit, problem.fit.external
    short = Fraction(0) if bounds.min is None else bounds.min - fit.min_play
    over = Fraction(0) if bounds.max is None else fit.max_play - bounds.max
    if bounds.min is not None and bounds.max is not None and short + over > 0:
        widest = max(fit.sides, key=lambda side: abs(side.feature.lmc - side.boundary))
        return (
            f"The tolerances use {show(short + over)} more than the requirement allows. Tighten them by that "
            f"much, starting with the {widest.feature.kind}, "
            f"which uses {show(abs(widest.feature.lmc - widest.boundary))}."
        )
    move = -short if short > 0 else over
    return (
        f"Make the {external.kind} {show(abs(move))} {'smaller' if move < 0 else 'larger'}, "
        "with the same tolerance: "
        f"{show(external.size.lo + move)} to {show(external.size.hi + move)}."
    )
