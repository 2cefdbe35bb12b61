"""The drawing on a student's sheet. It shows what the problem states, as written, and is not to scale."""

from collections.abc import Sequence

from markupsafe import Markup

from cadcheck.checks.entry import Entry
from cadcheck.checks.fit import Fit
from cadcheck.checks.pattern import Pattern
from cadcheck.checks.stack import Stack
from cadcheck.checks.stack.problem import ChainLink, LinkKind
from cadcheck.drawing.feature import Feature, FeatureKind
from cadcheck.drawing.frame import Frame
from cadcheck.drawing.numbers import show
from cadcheck.drawing.text.callout import split_callout
from cadcheck.figures import drafting, svg
from cadcheck.figures.bars import MOST_DRAWN_LINKS
from cadcheck.figures.loop import Leg, loop_diagram
from cadcheck.figures.plan import plan_drawing

_HALF, _BLOCK, _LENGTH, _BASE = 30, 72, 64, 24


def problem_drawing(entry: Entry) -> Markup:
    """Empty for an entry whose shape only its script knows."""
    if isinstance(entry, Fit):
        return _fit(entry)
    if isinstance(entry, Pattern):
        fit = entry.problem().pattern
        hole = fit.hole.feature
        return plan_drawing(
            fit.places, float(hole.size.nominal), split_callout(entry.hole.size)[1], hole.frames
        )
    if isinstance(entry, Stack) and len(entry.links) <= MOST_DRAWN_LINKS:
        return _stack(entry.question().links)
    return Markup()


def _fit(entry: Fit) -> Markup:
    features = entry.question().features
    top = max(drafting.callout_height(feature.frames) for feature in features) + 26
    marks = []
    for centre, feature in zip((125.0, 335.0), features, strict=True):
        size = feature.size if isinstance(feature, Feature) else None
        if entry.fit is None:
            words = split_callout(getattr(entry, feature.kind).size)[1]
        else:
            words = (
                f"{show(size.nominal)} {size.tolerance_class}" if size and size.tolerance_class else entry.fit
            )
        words = "Ø" * feature.kind.round + words.removeprefix("Ø")
        marks.append(_part(feature.kind, centre, top, words, feature.frames))
    return svg.figure("The two parts, in section", top + _LENGTH + _BASE + 40, marks)


def _part(kind: FeatureKind, x: float, top: float, size: str, frames: Sequence[Frame]) -> Markup:
    """A slot opens upwards, so the face on which it is seated is its top one."""
    foot, base = top + _LENGTH, top + _LENGTH + _BASE
    if kind is FeatureKind.HOLE:
        loops = [svg.corners(x + way * _HALF, top, x + way * _BLOCK, foot) for way in (-1, 1)]
    else:
        inner, outer = (foot, top) if kind.internal else (top, foot)
        half = [(_HALF, inner), (_HALF, outer), (_BLOCK, outer), (_BLOCK, base)]
        loops = [[(x + dx, y) for dx, y in half] + [(x - dx, y) for dx, y in reversed(half)]]
    drawn = drafting.cut_face(loops, svg.PALE_BLUE if kind.internal else svg.PALE_AMBER, not kind.internal)
    drawn += drafting.centre_line((x, top - 6), (x, (foot if kind is FeatureKind.HOLE else base) + 6))
    for way in (-1, 1):
        drawn += drafting.thin((x + way * _HALF, top - 2), (x + way * _HALF, top - 20))
    drawn += drafting.dimension((x - _HALF, top - 15), (x + _HALF, top - 15))
    drawn += drafting.callout(x, top - 22, size, frames, 200)
    if letter := next((frame.datums[0].letter for frame in frames if frame.datums), None):
        level, way = (top, 1) if kind is FeatureKind.SLOT else (foot, 1 if kind.internal else -1)
        out = x + _BLOCK + 16
        drawn += drafting.thin((x + _BLOCK + 2, level), (out + 8, level))
        drawn += drafting.datum_flag((out, level), (0, -way if kind is FeatureKind.SLOT else way), letter)
    return drawn + svg.text(x, base + 26, kind, "middle", font_weight="bold")


def _stack(links: Sequence[ChainLink]) -> Markup:
    """Links that go one way share a length equally, so that no answer can be scaled off the drawing."""
    ways = [
        (link.term.sensitivity > 0) - (link.term.sensitivity < 0) if link.kind is LinkKind.SIZE else 0
        for link in links
    ]
    legs = [
        Leg(f"{link.term.name}: {_written(link)}", way / ways.count(way) * (1 if way > 0 else 0.85))
        for link, way in zip(links, ways, strict=True)
    ]
    return loop_diagram(legs, "gap")


def _written(link: ChainLink) -> str:
    table = link.table
    return f"{table.float.pin} in {table.float.hole}" if table.float else table.size or table.zone or ""
