"""Working out a chain's figures, and whether they meet a requirement."""

from collections.abc import Collection
from fractions import Fraction

from cadcheck.analysis.stack.chain import Chain
from cadcheck.analysis.stack.rss_assumptions import Breach
from cadcheck.analysis.statistics.sums import Statistical, statistical
from cadcheck.checks.chain.results import WORST_CASE_HOLDS, ChainValues, LinkValues, MethodAdvice, RangeValues
from cadcheck.checks.requirement import Method, Requirement
from cadcheck.drawing.size import Bounds

# The power to which a method raises the links' effects before adding them.
POWERS = {Method.WORST_CASE: 1, Method.RSS: 2}


def chain_values(chain: Chain, bounds: Bounds | None) -> ChainValues:
    return ChainValues(
        nominal=chain.nominal,
        mean=chain.mean,
        worst_case=exact_range(chain.mean, chain.worst_case),
        rss=root_range(chain.mean, chain.rss),
        bender=root_range(chain.mean, chain.bender),
        mrss=root_range(chain.mean, chain.mrss),
        statistical=statistical(chain.terms, bounds, chain.offset),
        links=link_values(chain),
        ranking=tuple(chain.terms[index].name for index in chain.ranking),
    )


def exact_range(mean: Fraction, tolerance: Fraction) -> RangeValues:
    return RangeValues(min=mean - tolerance, max=mean + tolerance, tolerance=tolerance)


def root_range(mean: Fraction, tolerance: Fraction) -> RangeValues:
    """A range that comes from a square root. It is given as floats, so that a claim may round it."""
    return RangeValues(min=float(mean - tolerance), max=float(mean + tolerance), tolerance=float(tolerance))


def link_values(chain: Chain) -> dict[str, LinkValues]:
    ranks = {index: rank for rank, index in enumerate(chain.ranking, 1)}
    shares = zip(chain.terms, chain.shares, chain.worst_case_shares, strict=True)
    return {
        term.name: LinkValues(
            callout=str(term.size),
            sensitivity=term.sensitivity,
            nominal=term.size.nominal,
            limits=term.size.limits,
            mean=term.size.midpoint,
            tolerance=term.size.half_band,
            distribution=term.distribution,
            sigma=term.sigma,
            share=share,
            worst_case_share=worst_case_share,
            rank=ranks[index],
        )
        for index, (term, share, worst_case_share) in enumerate(shares)
    }


def chain_holds(
    chain: Chain, require: Requirement, bounds: Bounds, spread: Statistical | None = None
) -> bool:
    """Whether the chain meets the requirement by its own method. Give `spread` if it is known already."""
    if require.method is Method.STATISTICAL:
        return (spread or statistical(chain.terms, bounds, chain.offset)).rejects_at_most(require.ppm)
    return chain.lies_within(bounds, POWERS[require.method])


def advised_method(chain: Chain, bounds: Bounds | None, breaches: Collection[Breach]) -> MethodAdvice:
    """The method that suits the chain, given the assumptions of RSS that it breaks."""
    if bounds and chain.lies_within(bounds, 1):
        return MethodAdvice(method=Method.WORST_CASE, reasons=(WORST_CASE_HOLDS, *breaches))
    if not breaches:
        return MethodAdvice(method=Method.RSS, reasons=("rss-assumptions-hold",))
    modelled = all(breach.is_modelled for breach in breaches)
    return MethodAdvice(method=Method.STATISTICAL if modelled else Method.WORST_CASE, reasons=tuple(breaches))
