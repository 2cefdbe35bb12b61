"""Plain advice on which method applies to a chain, and why."""

from collections.abc import Collection, Iterator, Sequence

from cadcheck.analysis.stack.chain import Chain
from cadcheck.analysis.stack.rss_assumptions import Breach, rss_breaches
from cadcheck.analysis.statistics.term import Term
from cadcheck.checks.requirement import Method
from cadcheck.drawing.size import Bounds
from cadcheck.errors import quoted
from cadcheck.values.plain import Tree

_MOST_NAMES = 4
_FAULTS = {
    Breach.DOMINANT_LINK: "one link is dominant, with over half of the variance",
    Breach.DRIFTING_LINK: "a process drifts",
    Breach.SHIFTED_LINK: "a process is shifted off centre",
    Breach.NON_NORMAL_LINK: "a distribution is not normal",
    Breach.INCAPABLE_LINK: "a process spreads wider than its limits",
}


def method_advice(
    chain: Chain, bounds: Bounds | None, drifting: Collection[str] = ()
) -> tuple[Tree, tuple[str, ...]]:
    """The `advice` block, and the notes that explain it."""
    breaches = rss_breaches(chain, drifting)
    reasons: list[str] = list(breaches)
    if bounds and chain.lies_within(bounds, 1):
        method, why = Method.WORST_CASE, "Use the worst case: it already holds, and it is a guarantee."
        reasons.insert(0, "worst-case-holds")
    elif not all(breach.is_modelled for breach in breaches):
        method, why = Method.WORST_CASE, "Use the worst case: it is a guarantee, and needs no assumptions."
    elif breaches:
        method, why = (
            Method.STATISTICAL,
            "Use the statistical method if a few rejects can be borne: it takes each link as it is made.",
        )
    else:
        method, why = (
            Method.RSS,
            "RSS applies if the links are made independently and a few rejects can be borne: there are "
            "enough of them, all are centred and normal, and none dominates. "
            "Only the worst case is a guarantee.",
        )
        reasons.append("rss-assumptions-hold")
    faults = "; ".join(_fault(breach, terms) for breach, terms in breaches.items())
    notes = (f"{why} RSS is not safe here: {faults}." if faults else why, *_wider_than_worst(chain))
    return {"method": method, "reasons": reasons}, notes


def named(terms: Sequence[Term]) -> str:
    names = ", ".join(quoted(term.name) for term in terms[:_MOST_NAMES])
    return f"{names} and {len(terms) - _MOST_NAMES:,} more" if len(terms) > _MOST_NAMES else names


def _fault(breach: Breach, terms: Sequence[Term]) -> str:
    if breach is Breach.FEW_LINKS:
        return f"too few links vary ({len(terms)}) for their errors to cancel"
    return f"{_FAULTS[breach]} ({named(terms)})"


def _wider_than_worst(chain: Chain) -> Iterator[str]:
    ranges = {"Bender": chain.bender, "modified RSS": chain.mrss}
    if wider := [name for name, tolerance in ranges.items() if tolerance > chain.worst_case]:
        yield f"The range by {' and by '.join(wider)} is wider than the worst case, so it is of no use here."
