"""A chain's figures under their public names, and its verdict."""

from fractions import Fraction

from cadcheck.analysis.stack.chain import Chain
from cadcheck.analysis.statistics.sums import statistical
from cadcheck.checks.requirement import Method, Requirement
from cadcheck.drawing.numbers import show
from cadcheck.drawing.size import Bounds
from cadcheck.values.plain import Tree
from cadcheck.values.text import show_ppm

# The power to which a method raises the links' effects before adding them.
POWERS = {Method.WORST_CASE: 1, Method.RSS: 2}
METHOD_NAMES = {Method.WORST_CASE: "worst case", Method.RSS: "RSS", Method.STATISTICAL: "statistical method"}


def chain_values(chain: Chain, bounds: Bounds | None) -> Tree:
    return range_values(chain, bounds) | {
        "links": link_values(chain),
        "ranking": [chain.terms[index].name for index in chain.ranking],
    }


def range_values(chain: Chain, bounds: Bounds | None) -> Tree:
    return {
        "nominal": chain.nominal,
        "mean": chain.mean,
        "worst_case": _range(chain.mean, chain.worst_case),
        "rss": root_range(chain.mean, chain.rss),
        "bender": root_range(chain.mean, chain.bender),
        "mrss": root_range(chain.mean, chain.mrss),
        "statistical": statistical(chain.terms, bounds, chain.offset),
    }


def root_range(mean: Fraction, tolerance: Fraction) -> Tree:
    """A range that rests on a root, as floats, so that a claim may round it."""
    return {key: float(value) for key, value in _range(mean, tolerance).items()}


def _range(mean: Fraction, tolerance: Fraction) -> Tree:
    return {"min": mean - tolerance, "max": mean + tolerance, "tolerance": tolerance}


def link_values(chain: Chain) -> Tree:
    ranks = {index: rank for rank, index in enumerate(chain.ranking, 1)}
    shares = zip(chain.terms, chain.shares, chain.worst_case_shares, strict=True)
    return {
        term.name: {
            "callout": str(term.size),
            "sensitivity": term.sensitivity,
            "nominal": term.size.nominal,
            "limits": term.size.limits,
            "mean": term.size.midpoint,
            "tolerance": term.size.half_band,
            "distribution": term.distribution,
            "sigma": term.sigma,
            "share": share,
            "worst_case_share": worst_case_share,
            "rank": ranks[index],
        }
        for index, (term, share, worst_case_share) in enumerate(shares)
    }


def chain_verdict(
    chain: Chain, require: Requirement | None, bounds: Bounds | None, values: Tree
) -> tuple[bool | None, str]:
    """Whether the requirement holds, and a sentence that says so. `values` are the chain's own."""

    def span(key: str) -> str:
        return f"{show(values[key]['min'])} to {show(values[key]['max'])}"

    if require is None or bounds is None:
        return None, f"The worst case is {span('worst_case')}, and RSS gives {span('rss')}."
    ppm = values["statistical"]["ppm"]
    if require.method is Method.STATISTICAL:
        allowed = require.ppm or 0
        return ppm <= allowed, f"{show_ppm(ppm)} miss the requirement of {bounds}, where {show(allowed)} may."
    holds = chain.lies_within(bounds, POWERS[require.method])
    found = (
        f"RSS gives {span('rss')}"
        if require.method is Method.RSS
        else f"The worst case is {span('worst_case')}"
    )
    rate = "" if holds else f"; expect {show_ppm(ppm)} of rejects"
    return holds, f"{found}, {'within' if holds else 'outside'} the requirement of {bounds}{rate}."
