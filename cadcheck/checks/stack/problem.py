"""A stack after the callouts of its links have been read."""

import re
from dataclasses import dataclass, replace
from enum import StrEnum
from fractions import Fraction

from cadcheck.analysis.stack.chain import Chain
from cadcheck.analysis.stack.unknowns import MissingTolerance, solve_link
from cadcheck.analysis.statistics.term import Distribution, Term
from cadcheck.checks.entry import Entry
from cadcheck.checks.stack.tables import Float, Link
from cadcheck.drawing.feature import Feature, FeatureKind
from cadcheck.drawing.frame import Frame, Modifier
from cadcheck.drawing.numbers import show
from cadcheck.drawing.size import Bounds, Size, UnknownSize
from cadcheck.drawing.text.callout import read_feature
from cadcheck.drawing.text.quantities import QUANTITY
from cadcheck.drawing.text.spelling import respell
from cadcheck.errors import InputError, at, quoted
from cadcheck.input_limits import SMALLEST_NUMBER


class LinkKind(StrEnum):
    SIZE = "size"
    ZONE = "zone"
    FLOAT = "float"


@dataclass(frozen=True)
class ChainLink:
    table: Link
    kind: LinkKind
    term: Term
    frames: tuple[Frame, ...] = ()  # A zone's own.
    feature_size: Size | None = None  # Of the feature that a zone controls.
    features: tuple[Feature, ...] = ()  # A float's hole and pin.
    unknown: UnknownSize | None = None  # Kept once the link is solved.

    @property
    def bonus(self) -> Fraction:
        """The greatest bonus tolerance of a zone."""
        if self.feature_size is None or self.frames[0].modifier is Modifier.REGARDLESS:
            return Fraction(0)
        return self.feature_size.tolerance

    @property
    def symbol(self) -> str:
        """The geometric symbol of a zone, or nothing."""
        return self.frames[0].characteristic.symbol if self.frames else ""

    def with_size(self, size: Size) -> "ChainLink":
        return replace(self, term=replace(self.term, size=size))


@dataclass(frozen=True)
class Problem:
    links: tuple[ChainLink, ...]
    bounds: Bounds | None

    @property
    def unknown(self) -> ChainLink | None:
        return next((link for link in self.links if link.unknown), None)

    @property
    def varying(self) -> list[tuple[Link, Term]]:
        return [(link.table, link.term) for link in self.links]

    def chain(self) -> Chain:
        return Chain(tuple(link.term for link in self.links))

    def known_chain(self) -> Chain:
        return Chain(tuple(link.term for link in self.links if not link.unknown))

    def solved(self) -> "Problem | MissingTolerance":
        sought = self.unknown
        if sought is None or sought.unknown is None:
            return self
        with at(f"link {quoted(sought.term.name)}"):
            size = solve_link(self.known_chain(), sought.term.sensitivity, sought.unknown, self.bounds)
        if isinstance(size, MissingTolerance):
            return size
        size = replace(size, angular=sought.term.size.angular)
        return replace(
            self, links=tuple(link.with_size(size) if link is sought else link for link in self.links)
        )


def about_zero(width: Fraction) -> Size:
    return Size.between(-width / 2, width / 2)


def read_link(entry: Entry, link: Link, name: str) -> ChainLink:
    """Read one link. An unknown link has a size of zero until it is solved."""
    given = [kind for kind in LinkKind if getattr(link, kind.value) is not None]
    if len(given) != 1:
        raise InputError(
            f"it has {' and '.join(f'a {kind}' for kind in given) or 'no size'}",
            'Give one of size, zone and float, as in size = "6 ±0.1".',
        )
    distribution = Distribution.UNIFORM if link.float else Distribution.NORMAL
    blank = ChainLink(link, given[0], Term(name, about_zero(Fraction(0))))
    if link.size is not None:
        read = _sized(entry, blank, link.size)
    else:
        read = _floating(entry, blank, link.float) if link.float else _zoned(entry, blank, link.zone or "")
    term = link.term(name, read.term.size, entry.units, link.factor, distribution)
    _refuse_vanishing(term, link)
    return replace(read, term=term)


def _refuse_vanishing(term: Term, link: Link) -> None:
    figures = {"tolerance": term.size.half_band, "sensitivity": term.sensitivity, "sigma": term.own_sigma}
    for key, figure in (figures | {"cp": link.cp, "cost": link.cost}).items():
        if figure and abs(float(figure)) < SMALLEST_NUMBER:
            raise InputError(f"the {key} {float(figure):g} is too small to work with", "Check it.")


def _sized(entry: Entry, blank: ChainLink, text: str) -> ChainLink:
    callout = entry.read_callout("size", text)
    if callout.frames or callout.size is None:
        raise InputError(
            f"the size {quoted(text)} has a geometric tolerance",
            'Give that a link of its own, as in { name = "seat", zone = "flatness 0.04" }.',
        )
    if (callout.count or 1) > 1:
        raise InputError(
            f"the size {quoted(text)} could count once or {callout.count} times",
            "Leave the count out, and give each part in the chain its own link.",
        )
    if isinstance(callout.size, UnknownSize):
        return replace(blank, unknown=callout.size)
    return blank.with_size(callout.size)


def _zoned(entry: Entry, blank: ChainLink, text: str) -> ChainLink:
    if re.fullmatch(QUANTITY, respell(text).strip()):
        return blank.with_size(about_zero(entry.read_length("zone", text)))
    callout = entry.read_callout("zone", text)
    if len(callout.frames) != 1 or isinstance(callout.size, UnknownSize):
        raise InputError(
            f"the zone {quoted(text)} is not one known geometric tolerance",
            'Give one to a link, as in "flatness 0.04" or "8-8.1 pos 0.2 M".',
        )
    (frame,) = callout.frames
    if frame.modifier is not Modifier.REGARDLESS and callout.size is None:
        raise InputError(
            f"the zone {quoted(text)} has a bonus that depends on the feature's size",
            'Put the size first, as in "8-8.1 pos 0.2 M".',
        )
    read = replace(blank, frames=callout.frames, feature_size=callout.size)
    return read.with_size(about_zero(frame.tolerance + read.bonus))


def _floating(entry: Entry, blank: ChainLink, pair: Float) -> ChainLink:
    with at("float"):
        hole, pin = (
            read_feature(kind, text, entry.units, entry.general_tolerance)
            for kind, text in ((FeatureKind.HOLE, pair.hole), (FeatureKind.PIN, pair.pin))
        )
        if hole.lmc < pin.lmc:
            raise InputError(
                f"the smallest pin, {show(pin.lmc)}, is larger than the largest hole, {show(hole.lmc)}",
                "A press fit does not float: leave the link out, or correct the sizes.",
            )
    return replace(blank, features=(hole, pin)).with_size(about_zero(hole.lmc - pin.lmc))
