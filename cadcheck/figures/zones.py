"""The tolerance-zone diagram: sizes and their boundaries, as deviations from a nominal."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from markupsafe import Markup

from cadcheck.drawing.numbers import show
from cadcheck.figures import drafting, svg
from cadcheck.figures.axis import Axis
from cadcheck.figures.topics import Figure

_TOP, _FOOT = 34, 262
_BAR = 52
_LINE = 14


@dataclass(frozen=True)
class Zone:
    name: str
    limits: Sequence[float]
    boundary: float  # What the other part meets, with the geometric tolerance.
    internal: bool

    @property
    def mmc(self) -> float:
        return self.limits[not self.internal]

    @property
    def lmc(self) -> float:
        return self.limits[self.internal]


def zone_diagram(
    internal: Zone, external: Zone, nominal: float, units: str, plays: Sequence[float] = ()
) -> Figure:
    """`plays` are the least and the greatest. Each is dimensioned if it is the distance that is drawn."""
    sizes = [size for zone in (internal, external) for size in (*zone.limits, zone.boundary)]
    axis = Axis.round_values([0, *(size - nominal for size in sizes)], _FOOT, _TOP)
    marks = [
        svg.text(4, 12, f"Deviation from {show(nominal)} {units}", fill=svg.MUTED),
        axis.as_grid(52, svg.WIDTH - 4),
        svg.line((148, axis(0)), (308 + _BAR, axis(0))),
        *_bar(internal, 150, axis, nominal),
        *_bar(external, 306, axis, nominal),
    ]
    ends = (
        ("least", internal.boundary, external.boundary, 232),
        ("greatest", internal.lmc, external.lmc, 276),
    )
    for (name, upper, lower, x), play in zip(ends, plays, strict=False):
        if show(round(upper - lower - play, 9)) == "0":
            marks.append(_play(name, play, x, axis(upper - nominal), axis(lower - nominal)))
    caption = "Solid bars are the size limits."
    if any(zone.boundary != zone.mmc for zone in (internal, external)):
        caption += " Hatched bars are what the geometric tolerances add."
    return Figure("Tolerance zones", svg.figure(f"Tolerance zones. {caption}", _FOOT + 24, marks), caption)


def _bar(zone: Zone, left: float, axis: Axis, nominal: float) -> Iterator[Markup]:
    def box(one: float, other: float) -> list[list[svg.Point]]:
        return [svg.corners(left, axis(one - nominal), left + _BAR, axis(other - nominal))]

    yield svg.shape(box(*zone.limits), svg.PALE_BLUE if zone.internal else svg.PALE_AMBER, stroke=svg.INK)
    levels = [(zone.lmc, "LMC"), (zone.mmc, "MMC")]
    if zone.boundary != zone.mmc:
        added = box(zone.mmc, zone.boundary)
        yield svg.shape(added, "#fff", stroke=svg.INK, stroke_dasharray="3 2") + drafting.hatching(added, 1)
        levels.append((zone.boundary, "inner" if zone.internal else "outer"))
    x, anchor, last = (left - 5, "end", 0.0) if zone.internal else (left + _BAR + 5, "start", 0.0)
    for size, name in sorted(levels, reverse=True):
        last = max(axis(size - nominal), last + _LINE)
        yield svg.label(x, last, f"{name} {show(size)}", anchor, font_size=12)
    yield svg.text(left + _BAR / 2, _FOOT + 12, zone.name, "middle", font_weight="bold")


def _play(name: str, play: float, x: float, first: float, second: float) -> Markup:
    colour = svg.RED if play < 0 else svg.BLUE
    leaders = drafting.thin((150 + _BAR, first), (x + 4, first)) + drafting.thin(
        (x - 4, second), (306, second)
    )
    words = f"{name} play {show(play)}"
    half = svg.text_width(words) / 2
    middle = min(max((first + second) / 2, _TOP + half), _FOOT - half)
    turned = svg.label(x - 11, middle, words, fill=colour, transform=f"rotate(-90 {x - 11} {middle:.1f})")
    arrows = drafting.dimension((x, first), (x, second), colour) if play else Markup()
    return leaders + arrows + turned
