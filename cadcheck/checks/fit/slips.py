"""A fit redone in each of the ways in which people get one wrong."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

from cadcheck.analysis.fit.problem import FitProblem
from cadcheck.checks.entry import Slip
from cadcheck.checks.fit.stated import StatedFit
from cadcheck.checks.fit.values import fit_values
from cadcheck.checks.tree import Tree
from cadcheck.drawing.feature import Feature
from cadcheck.errors import InputError


def reworked_fits(stated: StatedFit) -> Iterator[tuple[Slip, Tree]]:
    def swapped(feature: Feature) -> Feature:
        return replace(feature, size=replace(feature.size, lo=feature.size.hi, hi=feature.size.lo))

    def resultant_as_lmc(feature: Feature) -> Feature:
        side = stated.question.side(feature)
        limit = {"hi": side.outer} if feature.kind.internal else {"lo": side.inner}
        return replace(feature, size=replace(feature.size, **limit))  # type: ignore[arg-type]

    def centred_on_nominal(feature: Feature) -> Feature:
        size = feature.size
        return replace(
            feature, size=replace(size, lo=size.nominal - size.half_band, hi=size.nominal + size.half_band)
        )

    def wrong_way(feature: Feature) -> Feature:
        return replace(
            feature, frames=tuple(replace(each, tolerance=-each.tolerance) for each in feature.frames)
        )

    misreadings: dict[Slip, Callable[[Feature], Feature]] = {
        Slip.MMC_LMC_SWAPPED: swapped,
        Slip.SIGN: wrong_way,
        Slip.GEOMETRIC_TOLERANCE_IGNORED: lambda feature: replace(feature, frames=()),
        Slip.RESULTANT_FOR_LMC: resultant_as_lmc,
        Slip.OFF_MIDPOINT: centred_on_nominal,
    }
    for slip, misread in misreadings.items():
        for values in _redone(stated, misread):
            yield slip, values
    yield Slip.LINEAR_SUM_FOR_RSS, _summed_sigmas(stated)


def _redone(stated: StatedFit, misread: Callable[[Feature], Feature]) -> Iterator[Tree]:
    """The values with either feature misread, or both. An unknown one is found anew from the other."""
    question = replace(stated.question, stated_constraint=stated.problem.constraint)
    for wrong in ((True, True), (True, False), (False, True)):
        with suppress(InputError):  # A slip may lead to a size that no part can have.
            internal, external = (
                misread(feature) if slipped and isinstance(feature, Feature) else feature
                for feature, slipped in zip(question.features, wrong, strict=True)
            )
            problem = replace(question, internal=internal, external=external).solved()
            if isinstance(problem, FitProblem):
                yield fit_values(replace(stated, problem=problem))
            if question.unknown:
                internal, external = (
                    misread(feature) if slipped else feature
                    for feature, slipped in zip(stated.features, wrong, strict=True)
                )
                yield fit_values(
                    replace(stated, problem=replace(stated.problem, internal=internal, external=external))
                )


def _summed_sigmas(stated: StatedFit) -> Tree:
    mean = float(sum(term.sensitivity * term.process_mean for term in stated.terms))
    sigma = sum(term.sigma for term in stated.terms)
    return {"statistical": {"sigma": sigma, "min": mean - 3 * sigma, "max": mean + 3 * sigma}}
