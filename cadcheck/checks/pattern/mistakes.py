"""A pattern redone in each of the ways in which people get one wrong."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import combinations

from cadcheck.analysis.fit.problem import Side
from cadcheck.checks.mistakes import Mistake
from cadcheck.checks.pattern.problem import Problem
from cadcheck.checks.pattern.values import drawn_values, pattern_values
from cadcheck.drawing.size import Size
from cadcheck.values.plain import Tree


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


_MISREADINGS: dict[Mistake, Callable[[Side], Side]] = {
    Mistake.MMC_LMC_SWAPPED: _swapped,
    Mistake.SIGN: _wrong_way,
    Mistake.GEOMETRIC_TOLERANCE_IGNORED: lambda side: replace(side, frame=None),
    Mistake.RESULTANT_FOR_LMC: _resultant_as_lmc,
}


def mistaken_patterns(problem: Problem) -> Iterator[tuple[Mistake, Tree]]:
    pattern, sides = problem.pattern, problem.pattern.sides
    for mistake, misread in _MISREADINGS.items():
        for count in range(len(sides), 0, -1):
            for names in combinations(sides, count):
                wrong = sides | {name: misread(sides[name]) for name in names}
                redone = replace(
                    pattern, hole=wrong["hole"], fastener=wrong["fastener"], mate=wrong.get("mate")
                )
                yield mistake, drawn_values(redone)
    if pattern.depth:
        yield Mistake.GEOMETRIC_TOLERANCE_IGNORED, drawn_values(replace(pattern, depth=None))
    yield from _inspection_mistakes(pattern_values(problem))


def _inspection_mistakes(values: Tree) -> Iterator[tuple[Mistake, Tree]]:
    holes = values.get("holes", {})
    from_lmc = {
        number: {"bonus": bonus, "allowed": hole["allowed"] - hole["bonus"] + bonus}
        for number, hole in holes.items()
        for bonus in [values["hole"]["max_bonus"] - hole["bonus"]]
    }
    if from_lmc:
        yield Mistake.MMC_LMC_SWAPPED, {"holes": from_lmc, "hole": from_lmc["1"]}
    if "best_fit" in values:
        radial = {number: {"position": hole["position"] / 2} for number, hole in holes.items()}
        yield Mistake.HALF_PLAY, {"holes": radial}
