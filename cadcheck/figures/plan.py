"""A plate seen from above, with its holes, their basic dimensions and their callout."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import cycle

from markupsafe import Markup

from cadcheck.drawing.frame import Frame
from cadcheck.drawing.numbers import show
from cadcheck.figures import drafting, svg

_WIDEST, _TALLEST = 330, 190
_LEFT = 90
_MOST_NUMBERED = 24


def plan_drawing(places: Sequence[complex], diameter: float, size: str, frames: Sequence[Frame]) -> Markup:
    xs, ys = [place.real for place in places], [place.imag for place in places]
    rim = max(1.5 * diameter, 0.12 * max(max(xs) - min(xs), max(ys) - min(ys)))
    width, height = max(xs) - min(xs) + 2 * rim, max(ys) - min(ys) + 2 * rim
    scale = min(_WIDEST / width, _TALLEST / height)
    left, top = _LEFT + (_WIDEST - scale * width) / 2, drafting.callout_height(frames) + 22
    bottom, radius = top + scale * height, max(scale * diameter / 2, 1.5)
    points = [
        (left + scale * (x - min(xs) + rim), bottom - scale * (y - min(ys) + rim))
        for x, y in zip(xs, ys, strict=True)
    ]
    marks = [svg.shape([svg.corners(left, top, left + scale * width, bottom)], svg.PALE_BLUE, stroke=svg.INK)]
    for number, (x, y) in enumerate(points, 1):
        marks.append(svg.element("circle", cx=x, cy=y, r=radius, fill="#fff", stroke=svg.INK))
        marks += [
            drafting.thin((x - dx, y - dy), (x + dx, y + dy)) for dx, dy in ((radius + 3, 0), (0, radius + 3))
        ]
        if len(points) <= _MOST_NUMBERED:
            marks.append(svg.text(x + 0.8 * radius + 2, y + 0.8 * radius + 7, str(number), font_size=11))
    across = _spaced(((x, value) for (x, _), value in zip(points, xs, strict=True)), 30)
    for (x, words), drop in zip(across, cycle((18, 39))):
        marks.append(drafting.thin((x, bottom), (x, bottom + drop)) + _basic(x, bottom + drop, words))
    for y, words in _spaced(((y, value) for (_, y), value in zip(points, ys, strict=True)), 20):
        marks.append(
            drafting.thin((left - 9, y), (left, y)) + _basic(left - 13 - svg.text_width(words) / 2, y, words)
        )
    (x, y), start = min(points, key=lambda point: point[1]), (left + scale * width / 2, top - 16)
    marks.append(
        svg.line(start, (x, y - radius), stroke_width=0.8) + drafting.arrowhead((x, y - radius), start)
    )
    words = f"{len(places)}X " * (len(places) > 1) + "Ø" + size.removeprefix("Ø")
    marks.append(drafting.callout(*start, words, frames, _WIDEST))
    return svg.figure(f"A plate with holes {words}", bottom + 52, marks)


def _spaced(ordinates: Iterable[tuple[float, float]], room: float) -> Iterator[tuple[float, str]]:
    """As many of the ordinates as have room for their labels."""
    last = -room
    for place, value in sorted(ordinates):
        if place - last >= room:
            last = place
            yield place, show(round(value, 3) + 0.0)


def _basic(x: float, y: float, words: str) -> Markup:
    half = svg.text_width(words) / 2 + 4
    box = svg.shape([svg.corners(x - half, y - 9, x + half, y + 9)], "#fff", stroke=svg.INK, stroke_width=0.8)
    return box + svg.text(x, y, words, "middle")
