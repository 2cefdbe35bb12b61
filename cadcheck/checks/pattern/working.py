"""A pattern worked line by line, as a textbook would."""

from collections.abc import Iterator
from fractions import Fraction

from cadcheck.analysis.fit.problem import Side
from cadcheck.analysis.pattern.inspection import DatumFeature
from cadcheck.analysis.pattern.problem import PatternProblem
from cadcheck.checks.pattern.stated import StatedPattern
from cadcheck.checks.stages import Step
from cadcheck.checks.tree import Tree
from cadcheck.checks.virtual_builds import builds_step
from cadcheck.drawing.numbers import show


def pattern_working(stated: StatedPattern, values: Tree) -> Iterator[Step]:
    problem = stated.problem
    for name, side in problem.sides.items():
        yield from _feature_steps(name, side)
    yield from _floating_steps(problem, problem.mate) if problem.mate else _fixed_steps(problem)
    yield _greatest_play(problem)
    if stated.datum:
        yield _datum_step(stated.datum)
    for number, hole in values.get("holes", {}).items():
        yield _hole_step(number, hole)
    if "best_fit" in values:
        yield from _pose_steps(values)
    if "monte_carlo" in values:
        yield builds_step(values["monte_carlo"])


def _feature_steps(name: str, side: Side) -> Iterator[Step]:
    feature = side.feature
    yield Step(
        f"{name.capitalize()} {feature}: MMC is the {'smallest' if feature.kind.internal else 'largest'}, "
        f"{show(feature.mmc)}; LMC is {show(feature.lmc)}.",
        tuple(f"{name}.{key}" for key in ("limits", "mmc", "lmc", "virtual", "inner", "outer")),
    )
    if side.frame:
        which, sign = ("inner", "−") if feature.kind.internal else ("outer", "+")
        roles = (which, "virtual" if side.boundary == feature.virtual(side.frame) else "resultant")
        yield Step(
            f"{name.capitalize()} {which} boundary = MMC {sign} zone at MMC = {show(feature.mmc)} {sign} "
            f"{show(side.zone_at_mmc)} = {show(side.boundary)}.",
            tuple(f"{name}.{role}" for role in roles),
        )


def _floating_steps(problem: PatternProblem, mate: Side) -> Iterator[Step]:
    fastener = show(problem.fastener.feature.mmc)
    (h1, t1), (h2, t2) = ((show(each.feature.mmc), show(each.zone_at_mmc)) for each in (problem.hole, mate))
    summed = sum(problem.clearances, Fraction(0)) - problem.zones
    yield Step(
        "Least play = (H₁ − F − T₁) + (H₂ − F − T₂) = "
        f"({h1} − {fastener} − {t1}) + ({h2} − {fastener} − {t2}) "
        f"= {show(summed)}.",
        ("min_play", "as_built.min_play", "verdict"),
    )
    if problem.min_play != summed:
        yield Step(
            f"But the fastener must pass each hole: least play = H − F = {show(problem.min_play)}.",
            ("min_play",),
        )
    if problem.plates_alike:
        position, hole = f"H − F = {h1} − {fastener}", f"F + T = {fastener} + {t1}"
    else:
        position = f"(H₁ + H₂) / 2 − F = ({h1} + {h2}) / 2 − {fastener}"
        hole = f"2F + T₁ + T₂ − H₂, but at least F: 2 × {fastener} + {t1} + {t2} − {h2}, or {fastener},"
    yield from _design_steps(problem, position, hole)


def _fixed_steps(problem: PatternProblem) -> Iterator[Step]:
    hole, fastener = show(problem.hole.feature.mmc), show(problem.fastener.feature.mmc)
    t1, t2 = show(problem.hole.zone_at_mmc), show(problem.fastener_zone)
    if problem.depth:
        yield Step(
            f"With no projected zone, T₂ becomes T₂ (1 + 2P/D) = {show(problem.fastener.zone_at_mmc)} × "
            f"(1 + 2 × {show(problem.thickness)} / {show(problem.depth)}) = {t2}.",
            ("fastener.effective_position", "min_play", "min_hole"),
        )
    yield Step(
        f"Least play = H − F − T₁ − T₂ = {hole} − {fastener} − {t1} − {t2} = {show(problem.min_play)}.",
        ("min_play", "as_built.min_play", "verdict"),
    )
    shares = "(2 + 2P/D)" if problem.depth else "2"
    yield from _design_steps(
        problem,
        f"(H − F) / {shares} = ({hole} − {fastener}) / {show(1 + problem.leverage)}",
        f"F + T₁ + T₂ = {fastener} + {t1} + {t2}",
    )
    if problem.slope:
        yield Step(
            f"Fasteners that really lean, with tan θ = {show(problem.slope)}, are F / cos θ wide, "
            "which leaves "
            f"the play {show(problem.as_built_play)}.",
            ("as_built.min_play",),
        )


def _design_steps(problem: PatternProblem, position: str, hole: str) -> Iterator[Step]:
    yield Step(
        f"Largest position tolerance, on both parts = {position} = {show(problem.max_position)}.",
        ("max_position",),
    )
    yield Step(f"Smallest hole = {hole} = {show(problem.min_hole)}.", ("min_hole",))


def _greatest_play(problem: PatternProblem) -> Step:
    fastener = problem.fastener.feature.lmc
    terms = " + ".join(f"({show(plate.feature.lmc)} − {show(fastener)})" for plate in problem.plates)
    summed = sum(plate.feature.lmc - fastener for plate in problem.plates)
    jammed = f", or {show(problem.max_play)} in the hole that the fastener does not pass"
    return Step(
        f"Greatest play, of perfect parts at LMC = {terms} = "
        f"{show(summed)}{jammed * (summed != problem.max_play)}.",
        ("max_play", "verdict"),
    )


def _datum_step(datum: DatumFeature) -> Step:
    found = "" if datum.actual is None else f", and {show(datum.shift)} at its actual {show(datum.actual)}"
    return Step(
        f"Datum feature {datum.letter}, {datum.feature}, has its boundary at {show(datum.boundary)}. "
        "Datum shift "
        f"is its size's distance from that: {show(datum.shift_at(datum.feature.lmc))} at LMC{found}.",
        ("datum.virtual", "datum.max_shift", "datum.shift"),
    )


def _hole_step(number: str, hole: Tree) -> Step:
    text = (
        f"Hole {number} at {show(hole['actual'])}: bonus = {show(hole['bonus'])}; allowed = "
        f"{show(hole['allowed'] - hole['bonus'])} + {show(hole['bonus'])} = {show(hole['allowed'])}"
    )
    if "position" in hole:
        text += (
            f"; position = 2 √({show(abs(hole['dx']))}² + {show(abs(hole['dy']))}²) = "
            f"{show(hole['position'])}: "
            f"{'inside' if hole['in_position'] else 'outside'} its zone"
        )
    shared = ("hole.bonus", "hole.allowed") if number == "1" else ()
    return Step(f"{text}.", (*(f"holes.{number}.{key}" for key in hole), *shared))


def _pose_steps(values: Tree) -> Iterator[Step]:
    if used := values.get("datum", {}).get("used"):
        yield Step(f"Datum shift brings every hole into its zone: {_pose_text(used)}.", ("in_tolerance",))
    yield Step(
        f"Where the plate stands, the least H − F − 2 × offset is {show(values['play_in_place'])}.",
        ("play_in_place",),
    )
    yield Step(
        f"At its best pose, {_pose_text(values['best_fit'])}, that becomes {show(values['best_fit_play'])}.",
        ("best_fit_play", "assembles", "verdict"),
    )


def _pose_text(pose: Tree) -> str:
    return f"turned {show(pose['turn'], 4)}° and slid by ({show(pose['dx'], 5)}, {show(pose['dy'], 5)})"
