"""A pattern redone in each of the ways in which people get one wrong."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import combinations

from cadcheck.analysis.fit.problem import Side
from cadcheck.checks.entry import Slip
from cadcheck.checks.pattern.stated import StatedPattern
from cadcheck.checks.pattern.values import drawn_values, pattern_values
from cadcheck.checks.tree import Tree
from cadcheck.drawing.size import Size


def _resized(side: Side, size: Size) -> Side:
    return replace(side, feature=replace(side.feature, size=size))


def _swapped(side: Side) -> Side:
    size = side.feature.size
    return _resized(side, replace(size, lo=size.hi, hi=size.lo))


def _wrong_way(side: Side) -> Side:
    return replace(side, frame=side.frame and replace(side.frame, tolerance=-side.frame.tolerance))


def _resultant_as_lmc(side: Side) -> Side:
    size = side.feature.size
    if side.feature.kind.internal:
        return _resized(side, replace(size, hi=side.outer))
    return _resized(side, replace(size, lo=side.inner)) if side.inner > 0 else side


_MISREADINGS: dict[Slip, Callable[[Side], Side]] = {
    Slip.MMC_LMC_SWAPPED: _swapped,
    Slip.SIGN: _wrong_way,
    Slip.GEOMETRIC_TOLERANCE_IGNORED: lambda side: replace(side, frame=None),
    Slip.RESULTANT_FOR_LMC: _resultant_as_lmc,
}


def reworked_patterns(stated: StatedPattern) -> Iterator[tuple[Slip, Tree]]:
    problem, sides = stated.problem, stated.problem.sides
    for slip, misread in _MISREADINGS.items():
        for count in range(len(sides), 0, -1):
            for names in combinations(sides, count):
                wrong = sides | {name: misread(sides[name]) for name in names}
                redone = replace(
                    problem, hole=wrong["hole"], fastener=wrong["fastener"], mate=wrong.get("mate")
                )
                yield slip, drawn_values(redone)
    if problem.depth:
        yield Slip.GEOMETRIC_TOLERANCE_IGNORED, drawn_values(replace(problem, depth=None))
    yield from _inspection_slips(pattern_values(stated))


def _inspection_slips(values: Tree) -> Iterator[tuple[Slip, Tree]]:
    holes = values.get("holes", {})
    from_lmc = {
        number: {"bonus": bonus, "allowed": hole["allowed"] - hole["bonus"] + bonus}
        for number, hole in holes.items()
        for bonus in [values["hole"]["max_bonus"] - hole["bonus"]]
    }
    if from_lmc:
        yield Slip.MMC_LMC_SWAPPED, {"holes": from_lmc, "hole": from_lmc["1"]}
    if "best_fit" in values:
        radial = {number: {"position": hole["position"] / 2} for number, hole in holes.items()}
        yield Slip.HALF_PLAY, {"holes": radial}
