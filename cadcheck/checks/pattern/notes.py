"""What a pattern's figures assume, and where they may mislead."""

from collections.abc import Iterator

from cadcheck.analysis.pattern.problem import Joint, PatternProblem
from cadcheck.checks.pattern.stated import StatedPattern
from cadcheck.checks.tree import Tree
from cadcheck.checks.virtual_builds import builds_notes
from cadcheck.drawing.frame import Modifier
from cadcheck.drawing.numbers import show


def pattern_notes(stated: StatedPattern, values: Tree) -> Iterator[str]:
    problem = stated.problem
    yield from _frame_notes(problem)
    if problem.held:
        yield (
            "One hole alone could slide any error away, so min_play and the virtual builds take the parts as "
            "held by their datums."
        )
    if problem.mate and min(problem.clearances) < 0:
        yield (
            "Warning: the largest fastener does not pass the smallest hole, "
            "whatever room the other plate has."
        )
    if problem.max_position < 0:
        yield "max_position is negative: these sizes interfere even when exactly placed."
    if problem.joint is Joint.FIXED and problem.fastener.frame:
        yield from _lean_notes(stated)
    yield from _datum_notes(stated)
    yield from _inspection_notes(stated, values)
    if "monte_carlo" in values:
        yield from builds_notes(values["monte_carlo"])


def _frame_notes(problem: PatternProblem) -> Iterator[str]:
    for name, side in problem.sides.items():
        if name == "mate" and side == problem.hole:
            continue
        if side.frame is None and (name != "fastener" or problem.joint is Joint.FIXED):
            yield f"The {name} has no position tolerance, so it is taken as exactly placed."
        for frame in side.feature.frames:
            if frame != side.frame:
                yield f"The {name}'s {frame.characteristic} lies inside its other limits and is left out."
        if side.frame and side.frame.modifier is Modifier.LMC:
            yield (
                f"The {name}'s tolerance is at Ⓛ, so at MMC its zone is {show(side.zone_at_mmc)}, "
                "bonus included. "
                "That zone is the one to compare with max_position."
            )
        if side.frame and side.frame.modifier is not Modifier.MMC and name != "fastener":
            yield (
                f"The {name}'s tolerance is not at Ⓜ, "
                "so a functional gauge shows assembly but not conformance."
            )


def _lean_notes(stated: StatedPattern) -> Iterator[str]:
    problem, fastener = stated.problem, stated.problem.fastener
    if not problem.depth:
        if fastener.frame and not fastener.frame.projected:
            yield (
                "With no depth, the fastener's zone is taken as projected. "
                "Give thickness and depth if it is not."
            )
        return
    floor = stated.bounds.min if stated.bounds and stated.bounds.min is not None else 0
    if problem.as_built_play < floor <= problem.min_play:
        yield (
            f"Warning: fasteners that really lean leave a play of {show(problem.as_built_play)}, below "
            f"{show(floor)}. The verdict follows the formula of ASME Y14.5."
        )
    swept = fastener.feature.lmc + fastener.zone_at_lmc * problem.leverage
    if (least := problem.hole.boundary - swept) < problem.min_play:
        yield (
            "Warning: the plate's thickness magnifies the fastener's bonus too. "
            "The smallest fastener, leaning "
            f"through all its zone, leaves a play of {show(least)}. The verdict follows the formula, at MMC."
        )


def _datum_notes(stated: StatedPattern) -> Iterator[str]:
    frames = (side.frame for side in stated.problem.sides.values() if side.frame)
    if not any(datum.modifier.symbol for frame in frames for datum in frame.datums):
        return
    if stated.problem.held:
        yield (
            "Warning: datum shift is left out of min_play, "
            "yet it moves this one hole against its datum feature."
        )
    else:
        yield (
            "Datum shift moves the pattern as a whole. It is no bonus for a hole, "
            "and leaves min_play as it is."
        )
    if stated.inspection.offsets and (stated.datum is None or stated.datum.actual is None):
        yield "The holes are judged with no datum shift. Give datum, with its actual size, to use it."


def _inspection_notes(stated: StatedPattern, values: Tree) -> Iterator[str]:
    inspection, problem = stated.inspection, stated.problem
    yield from inspection.notes
    if outside := [number for number, hole in values.get("holes", {}).items() if not hole["in_size"]]:
        yield f"Warning: holes outside their size limits, which no bonus excuses: {', '.join(outside)}."
    if not inspection.offsets:
        return
    if not inspection.sizes:
        yield "The holes have no actual size, so they are taken at MMC."
    yield "best_fit_play is against exactly placed fasteners at MMC: the mate's own errors are not in it."
    if stated.bounds and not stated.bounds.hold(problem.min_play, problem.max_play):
        yield (
            "Warning: the verdict is on this plate alone. "
            f"The drawing allows a play of {show(problem.min_play)} "
            f"to {show(problem.max_play)}, outside the requirement."
        )
