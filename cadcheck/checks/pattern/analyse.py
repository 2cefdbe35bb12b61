"""A pattern's analysis and its verdict."""

from cadcheck.analysis.pattern.inspection import IN_ZONE
from cadcheck.analysis.pattern.problem import PatternProblem
from cadcheck.checks.analysis import Analysis
from cadcheck.checks.entry import Entry
from cadcheck.checks.monte_carlo.virtual_builds import builds_values, draws_advice, judge_builds
from cadcheck.checks.pattern.explain.notes import pattern_notes
from cadcheck.checks.pattern.explain.working import pattern_working
from cadcheck.checks.pattern.problem import Problem
from cadcheck.checks.pattern.values import pattern_values
from cadcheck.checks.production.analyse import review_production
from cadcheck.drawing.numbers import show
from cadcheck.drawing.size import Bounds
from cadcheck.values.plain import Tree


def analyse_pattern(entry: Entry, problem: Problem, jobs: int | None) -> Analysis:
    values = pattern_values(problem)
    # No bounds: a sum of sizes at one hole says nothing of a pattern's reject rate.
    production = review_production(entry, problem.varying, None)
    for name, figures in production.per_term.items():
        values[name] |= figures
    if problem.draws:
        values["monte_carlo"] = builds_values(
            problem.virtual_builds(problem.draws, jobs), problem.bounds, problem.draws
        )
    holds, summary, advice = (_judge_plate if problem.inspection.offsets else _judge_drawing)(problem, values)
    notes = (*pattern_notes(problem, values), *production.notes)
    return Analysis(values, holds, notes, tuple(pattern_working(problem, values)), summary, advice)


def _judge_drawing(problem: Problem, values: Tree) -> tuple[bool | None, str, str]:
    pattern, bounds = problem.pattern, problem.bounds
    count = len(pattern.places)
    found = (
        f"{count} {pattern.joint} fastener{'s' * (count > 1)}: the play is {show(pattern.min_play)} to "
        f"{show(pattern.max_play)}"
    )
    if bounds is None or problem.require is None:
        return None, f"{found}.", ""
    if (allowed := problem.require.ppm) is not None:
        holds, clause = judge_builds(values["monte_carlo"], bounds, allowed)
        return (
            holds,
            f"{found}; {clause}.",
            draws_advice(values["monte_carlo"], allowed) or _advice(pattern, bounds),
        )
    holds = bounds.hold(pattern.min_play, pattern.max_play)
    return (
        holds,
        f"{found}, {'within' if holds else 'outside'} the requirement of {bounds}.",
        _advice(pattern, bounds),
    )


def _judge_plate(problem: Problem, values: Tree) -> tuple[bool | None, str, str]:
    play, bounds = values["best_fit_play"], problem.bounds
    rejected = sum(not hole["in_tolerance"] for hole in values["holes"].values())
    if values["in_tolerance"]:
        holes = f"Every hole is in tolerance{' once the datum shift is used' * bool(rejected)}"
    else:
        holes = f"{rejected} of {values['count']} holes {'is' if rejected == 1 else 'are'} out of tolerance"
    found = (
        f"{holes}, {'and' if values['in_tolerance'] == values['assembles'] else 'but'} the plate "
        f"{'goes' if values['assembles'] else 'does not go'} on: its best-fit play is {show(play)}"
    )
    if bounds is None:
        return None, f"{found}.", ""
    holds = bounds.hold(play + IN_ZONE, play - IN_ZONE)
    advice = ""
    if bounds.min is not None and play < bounds.min:
        advice = f"Open every hole by at least {show(bounds.min - play)}, or use fasteners that much smaller."
    return holds, f"{found}, {'within' if holds else 'outside'} the requirement of {bounds}.", advice


def _advice(pattern: PatternProblem, bounds: Bounds) -> str:
    short = 0 if bounds.min is None else bounds.min - pattern.min_play
    over = 0 if bounds.max is None else pattern.max_play - bounds.max
    if bounds.min is not None and bounds.max is not None and short + over > 0:
        return f"The tolerances use {show(short + over)} more play than the requirement allows. Tighten them."
    if pattern.depth and 0 < short <= pattern.fastener_zone - pattern.fastener.zone_at_mmc:
        return "Project the fastener's zone through the plate, with Ⓟ."
    plates, size = len(pattern.plates), pattern.hole.feature.size
    if short <= 0:
        return f"Make the holes{' of both plates' * (plates > 1)} {show(over / plates)} smaller."
    # A hole that the fastener does not pass must be opened whatever room the other plate has.
    least = bounds.min or 0
    opening = max(
        (least + pattern.zones - sum(pattern.clearances)) / plates,
        *(min(least, 0) - each for each in pattern.clearances),
    )
    return (
        f"Make the holes{' of both plates' * (plates > 1)} {show(opening)} larger, with the same tolerances: "
        f"hole becomes {show(size.lo + opening)} to {show(size.hi + opening)}."
    )
