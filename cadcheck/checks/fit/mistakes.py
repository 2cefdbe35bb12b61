"""The usual mistakes in a fit. The fit is solved again with each one, to find its wrong answers."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

from cadcheck.analysis.fit.problem import FitProblem
from cadcheck.checks.fit.analyse import fit_values
from cadcheck.checks.fit.problem import Problem
from cadcheck.checks.fit.results import FitValues
from cadcheck.checks.mistakes import (
    GEOMETRIC_TOLERANCE_IGNORED,
    LINEAR_SUM_FOR_RSS,
    MMC_LMC_SWAPPED,
    OFF_MIDPOINT,
    RESULTANT_FOR_LMC,
    SIGN,
    Mistake,
)
from cadcheck.drawing.feature import Feature
from cadcheck.errors import InputError


def mistaken_fits(problem: Problem) -> Iterator[tuple[Mistake, FitValues]]:
    def swapped(feature: Feature) -> Feature:
        return replace(feature, size=replace(feature.size, lo=feature.size.hi, hi=feature.size.lo))

    def resultant_as_lmc(feature: Feature) -> Feature:
        side = problem.question.side(feature)
        if feature.kind.internal:
            return replace(feature, size=replace(feature.size, hi=side.outer))
        return replace(feature, size=replace(feature.size, lo=side.inner))

    def centred_on_nominal(feature: Feature) -> Feature:
        size = feature.size
        return replace(
            feature, size=replace(size, lo=size.nominal - size.half_band, hi=size.nominal + size.half_band)
        )

    def wrong_way(feature: Feature) -> Feature:
        return replace(
            feature, frames=tuple(replace(each, tolerance=-each.tolerance) for each in feature.frames)
        )

    misreadings: dict[Mistake, Callable[[Feature], Feature]] = {
        MMC_LMC_SWAPPED: swapped,
        SIGN: wrong_way,
        GEOMETRIC_TOLERANCE_IGNORED: lambda feature: replace(feature, frames=()),
        RESULTANT_FOR_LMC: resultant_as_lmc,
        OFF_MIDPOINT: centred_on_nominal,
    }
    for mistake, misread in misreadings.items():
        for values in _redone(problem, misread):
            yield mistake, values
    yield LINEAR_SUM_FOR_RSS, _summed_sigmas(problem)


def _redone(problem: Problem, misread: Callable[[Feature], Feature]) -> Iterator[FitValues]:
    """The values with one feature misread, or both. An unknown feature is solved again from the other."""
    question = replace(problem.question, stated_constraint=problem.fit.constraint)
    for wrong in ((True, True), (True, False), (False, True)):
        with suppress(InputError):  # A mistake may lead to a size that no part can have.
            internal, external = (
                misread(feature) if mistaken and isinstance(feature, Feature) else feature
                for feature, mistaken in zip(question.features, wrong, strict=True)
            )
            fit = replace(question, internal=internal, external=external).solved()
            if isinstance(fit, FitProblem):
                yield fit_values(replace(problem, fit=fit))
            if question.unknown:
                internal, external = (
                    misread(feature) if mistaken else feature
                    for feature, mistaken in zip(problem.features, wrong, strict=True)
                )
                yield fit_values(
                    replace(problem, fit=replace(problem.fit, internal=internal, external=external))
                )


def _summed_sigmas(problem: Problem) -> FitValues:
    """The standard deviations are added, where their squares should have been."""
    values, sigma = fit_values(problem), sum(term.sigma for term in problem.terms)
    mean = values.statistical.mean
    summed = replace(values.statistical, sigma=sigma, min=mean - 3 * sigma, max=mean + 3 * sigma)
    return replace(values, statistical=summed)
