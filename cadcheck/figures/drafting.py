"""The marks of an engineering drawing: arrows, dimensions, hatching, datums and callouts."""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from markupsafe import Markup

from cadcheck.drawing.frame import Frame
from cadcheck.figures import svg
from cadcheck.figures.svg import Point
from cadcheck.figures.symbols import FRAME_HEIGHT, control_frame, lettering

_HEAD = 8
_HATCH_PITCH = 7


def arrowhead(tip: Point, tail: Point, colour: str = svg.INK) -> Markup:
    angle = math.atan2(tail[1] - tip[1], tail[0] - tip[0])
    barbs = [
        (tip[0] + _HEAD * math.cos(angle + t), tip[1] + _HEAD * math.sin(angle + t)) for t in (-0.3, 0.3)
    ]
    return svg.shape([[tip, *barbs]], colour)


def thin(*points: Point) -> Markup:
    """An extension line."""
    return svg.line(*points, stroke=svg.MUTED, stroke_width=0.7)


def centre_line(*points: Point) -> Markup:
    return svg.line(*points, stroke_width=0.7, stroke_dasharray="14 3 2 3")


def dimension(start: Point, end: Point, colour: str = svg.INK) -> Markup:
    """A horizontal or vertical dimension line. Where there is no room, the arrows stand outside."""
    if math.dist(start, end) >= 2.5 * _HEAD:
        heads = arrowhead(start, end, colour) + arrowhead(end, start, colour)
        return svg.line(start, end, stroke=colour, stroke_width=0.8) + heads
    low, high = sorted((start, end))
    dx, dy = (2 * _HEAD, 0) if start[1] == end[1] else (0, 2 * _HEAD)
    before, after = (low[0] - dx, low[1] - dy), (high[0] + dx, high[1] + dy)
    heads = arrowhead(low, before, colour) + arrowhead(high, after, colour)
    return svg.line(before, after, stroke=colour, stroke_width=0.8) + heads


def cut_face(loops: Sequence[Sequence[Point]], fill: str, index: int = 0) -> Markup:
    """A hatched face. Parts with neighbouring indices are hatched opposite ways."""
    outline = svg.shape(loops, "none", stroke=svg.INK, stroke_width=1.2, stroke_linejoin="round")
    return svg.shape(loops, fill) + hatching(loops, -1 if index % 2 else 1) + outline


def hatching(
    loops: Sequence[Sequence[Point]], slope: int, colour: str = svg.MUTED, pitch: float = _HATCH_PITCH
) -> Markup:
    """Hatch an area line by line. An SVG pattern would need an id that is unique on the page."""
    crossings: dict[int, list[Point]] = defaultdict(list)
    for loop in loops:
        for a, b in pairwise([*loop, loop[0]]):
            first, second = ((x + slope * y) / (pitch * math.sqrt(2)) for x, y in (a, b))
            for number in range(math.ceil(min(first, second)), math.ceil(max(first, second))):
                share = (number - first) / (second - first)
                crossings[number].append((a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])))
    rows = [sorted(points) for points in crossings.values()]
    data = "".join(svg.path_data(row[i : i + 2]) for row in rows for i in range(0, len(row), 2))
    return svg.element("path", d=data, stroke=colour, stroke_width=0.5)


def datum_flag(foot: Point, way: Point, letter: str) -> Markup:
    """A datum feature symbol, standing on a face whose outward normal is `way`."""
    (x, y), (dx, dy) = foot, way
    triangle = [(x - 5 * dy, y - 5 * dx), (x + 5 * dy, y + 5 * dx), (x + 8 * dx, y + 8 * dy)]
    half = max(9.0, svg.text_width(letter) / 2 + 2)
    cx, cy = x + (14 + half) * dx, y + 23 * dy
    box = svg.shape([svg.corners(cx - half, cy - 9, cx + half, cy + 9)], "#fff", stroke=svg.INK)
    return (
        svg.shape([triangle], svg.INK) + svg.line(foot, (cx, cy)) + box + svg.text(cx, cy, letter, "middle")
    )


def callout(centre: float, bottom: float, size: str, frames: Sequence[Frame], room: float) -> Markup:
    """A size over its frames, centred, and shrunk if it is wider than the room."""
    top = -callout_height(frames)
    rows = [lettering(0, top + 9, size)]
    rows += [control_frame(0, top + 20 + index * FRAME_HEIGHT, frame) for index, frame in enumerate(frames)]
    widest, framed = max(width for _, width in rows), max((width for _, width in rows[1:]), default=0)
    placed = (
        svg.element("g", drawn, transform=f"translate({-(framed if index else width) / 2:.1f})")
        for index, (drawn, width) in enumerate(rows)
    )
    scale = min(1, room / max(widest, 1))
    return svg.element("g", *placed, transform=f"translate({centre:.1f},{bottom:.1f}) scale({scale:.2f})")


def callout_height(frames: Sequence[Frame]) -> float:
    return 20 + FRAME_HEIGHT * len(frames)
