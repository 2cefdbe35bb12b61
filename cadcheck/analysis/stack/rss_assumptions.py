"""Which of the assumptions of RSS a chain breaks."""

from collections.abc import Collection
from enum import StrEnum
from fractions import Fraction

from cadcheck.analysis.stack.chain import Chain
from cadcheck.analysis.statistics.term import SIGMAS, Distribution, Term

# A rule of thumb: below this many varying links, errors have too little chance to cancel for RSS.
FEW_LINKS = 4
# A link with more than this share of the variance decides the shape of the sum's distribution.
_DOMINANT_SHARE = Fraction(1, 2)


class Breach(StrEnum):
    """An assumption of RSS that a chain does not meet."""

    FEW_LINKS = "few-links"
    DOMINANT_LINK = "dominant-link"
    DRIFTING_LINK = "drifting-link"
    SHIFTED_LINK = "shifted-link"
    NON_NORMAL_LINK = "non-normal-link"
    INCAPABLE_LINK = "incapable-link"

    @property
    def is_modelled(self) -> bool:
        """Whether the statistical method takes this into account."""
        return self in (Breach.SHIFTED_LINK, Breach.NON_NORMAL_LINK, Breach.INCAPABLE_LINK)


def rss_breaches(chain: Chain, drifting: Collection[str] = ()) -> dict[Breach, list[Term]]:
    """Each assumption that is broken, with the terms that break it."""
    shares = list(zip(chain.terms, chain.shares, strict=True))
    varying = [term for term, share in shares if share]
    counting = [term for term in chain.terms if term.sensitivity]
    found = {
        Breach.DOMINANT_LINK: [term for term, share in shares if share > 100 * _DOMINANT_SHARE],
        Breach.DRIFTING_LINK: [term for term in counting if term.name in drifting],
        Breach.SHIFTED_LINK: [term for term in counting if term.shift],
        Breach.NON_NORMAL_LINK: [term for term in varying if term.distribution is not Distribution.NORMAL],
        Breach.INCAPABLE_LINK: [term for term in varying if _is_incapable(term)],
    }
    few = {Breach.FEW_LINKS: varying} if len(varying) < FEW_LINKS else {}
    return few | {breach: terms for breach, terms in found.items() if terms}


def _is_incapable(term: Term) -> bool:
    """Whether three sigma of a normal term reach past its limits. RSS assumes that they do not."""
    if term.own_sigma is None:
        return (term.cp or 1) < 1
    return term.distribution is Distribution.NORMAL and SIGMAS * term.own_sigma > term.size.half_band
