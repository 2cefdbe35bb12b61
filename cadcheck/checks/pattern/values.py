"""A pattern's figures under their public names."""

from cadcheck.analysis.pattern.inspection import (
    IN_ZONE,
    DatumFeature,
    MeasuredHole,
    Pose,
    best_fit,
    best_shift,
    bonus_at,
)
from cadcheck.analysis.pattern.problem import PatternProblem
from cadcheck.checks.fit.values import side_values
from cadcheck.checks.pattern.problem import Problem
from cadcheck.precision import MEASURED_DECIMALS
from cadcheck.values.plain import Tree


def drawn_values(pattern: PatternProblem) -> Tree:
    values: Tree = {
        "joint": pattern.joint,
        "count": len(pattern.places),
        "min_play": pattern.min_play,
        "max_play": pattern.max_play,
        "mmc_play": pattern.mmc_play,
        "nominal_play": pattern.nominal_play,
        "max_position": pattern.max_position,
        "min_hole": pattern.min_hole,
        "as_built": {"min_play": pattern.as_built_play},
    } | {name: side_values(side) for name, side in pattern.sides.items()}
    if pattern.depth:
        values["fastener"]["effective_position"] = pattern.fastener_zone
    return values


def pattern_values(problem: Problem) -> Tree:
    values = drawn_values(problem.pattern)
    if problem.datum:
        values["datum"] = _datum_values(problem.datum)
    if problem.inspection.sizes:
        values |= _size_values(problem, values["hole"])
    if holes := problem.measured_holes:
        values |= _inspection_values(problem, holes, values.get("datum", {}))
    return values


def _datum_values(datum: DatumFeature) -> Tree:
    values: Tree = {
        "callout": str(datum.feature),
        "limits": datum.feature.size.limits,
        "virtual": datum.boundary,
        "max_shift": datum.shift_at(datum.feature.lmc),
    }
    return values if datum.actual is None else values | {"actual": datum.actual, "shift": datum.shift}


def _size_values(problem: Problem, drawn: Tree) -> Tree:
    """Each hole's bonus; and, where one size stands for all, the same under `hole`, as a fit has it."""
    hole, sizes = problem.pattern.hole, problem.inspection.sizes
    each = [
        {
            "actual": size,
            "bonus": bonus_at(hole, size),
            "allowed": drawn["geometric_tolerance"] + bonus_at(hole, size),
        }
        for size in sizes
    ]
    lo, hi = hole.feature.size.limits
    holes = {str(number): own | {"in_size": lo <= own["actual"] <= hi} for number, own in enumerate(each, 1)}
    return {"hole": drawn | each[0] if len(set(sizes)) == 1 else drawn, "holes": holes}


def _inspection_values(problem: Problem, holes: list[MeasuredHole], datum: Tree) -> Tree:
    fastener = problem.pattern.fastener.feature.mmc
    pose = best_fit(holes, fastener)
    # The solver may fall short of the best pose by a hair, which must not fail a plate that is line to line.
    play = _rounded(pose.play) if abs(pose.play) > IN_ZONE else 0.0
    values: Tree = {
        "holes": {str(number): _hole_values(hole) for number, hole in enumerate(holes, 1)},
        "play_in_place": _rounded(min(hole.actual - fastener - hole.position for hole in holes)),
        "best_fit_play": play,
        "best_fit": _pose_values(pose),
        "assembles": play >= 0,
    }
    in_position = all(hole.in_position for hole in holes)
    if problem.datum and not in_position:
        shifted = best_shift(holes, problem.datum)
        if in_position := shifted.play >= -IN_ZONE:
            values["datum"] = datum | {"used": _pose_values(shifted)}
    return values | {"in_tolerance": in_position and all(hole.in_size for hole in holes)}


def _hole_values(hole: MeasuredHole) -> Tree:
    return {
        "actual": hole.actual,
        "dx": hole.offset[0],
        "dy": hole.offset[1],
        "position": _rounded(hole.position),
        "bonus": hole.bonus,
        "allowed": hole.allowed,
        "in_size": hole.in_size,
        "in_position": hole.in_position,
        "in_tolerance": hole.in_size and hole.in_position,
    }


def _pose_values(pose: Pose) -> Tree:
    return {"dx": _rounded(pose.slide.real), "dy": _rounded(pose.slide.imag), "turn": _rounded(pose.degrees)}


def _rounded(number: float) -> float:
    return round(number, MEASURED_DECIMALS) + 0.0
