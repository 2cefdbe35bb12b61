"""SVG elements. Text and attributes are escaped here, and each figure carries its own styling."""

from collections.abc import Iterable, Sequence

from markupsafe import Markup

from cadcheck.values.text import printable

Point = tuple[float, float]

# Two figures fit side by side on a laptop or on paper, and one is still legible on a phone.
WIDTH = 460
FONT = 13
INK = "#1b2430"
MUTED = "#5a6675"
RULE = "#d5dae1"
BLUE = "#0b5c9e"
RED = "#c4161c"
PALE_BLUE = "#cfe7f8"
PALE_AMBER = "#f8e2b0"
PALE_GREEN = "#dcefe3"

_CHARACTER_WIDTH = 0.57  # Of the font size: a little more than the mean of common sans-serif faces.
_FIRST_WIDE_CHARACTER = "\u2e80"


def element(tag: str, *children: str, **attributes: object) -> Markup:
    """Underscores in an attribute's name become hyphens, and None leaves it out."""
    written = Markup().join(
        Markup(' {}="{}"').format(name.strip("_").replace("_", "-"), _value(value))
        for name, value in attributes.items()
        if value is not None
    )
    return Markup("<{0}{1}>{2}</{0}>").format(tag, written, Markup().join(children))


def figure(label: str, height: float, children: Iterable[str], width: float = WIDTH) -> Markup:
    return element(
        "svg",
        *children,
        viewBox=f"0 0 {width:.0f} {height:.0f}",
        role="img",
        aria_label=printable(label),
        font_family="Arial, Helvetica, 'Liberation Sans', sans-serif",
        font_size=FONT,
        fill=INK,
    )


def text(x: float, y: float, words: str, anchor: str = "start", **style: object) -> Markup:
    """`y` is the middle of the line."""
    return element("text", printable(words), x=x, y=y + 4.5, text_anchor=anchor, **style)


def label(x: float, y: float, words: str, anchor: str = "middle", **style: object) -> Markup:
    """Text that stays legible over lines and hatching."""
    halo = {"stroke": "#fff", "stroke_width": 4, "stroke_linejoin": "round", "paint_order": "stroke"}
    return text(x, y, words, anchor, **halo, **style)


def line(*points: Point, stroke: str = INK, **style: object) -> Markup:
    return element("path", d=path_data(points), fill="none", stroke=stroke, **style)


def shape(loops: Iterable[Sequence[Point]], fill: str, **style: object) -> Markup:
    """Closed loops, of which the inner ones are holes."""
    data = "".join(path_data(loop) + "z" for loop in loops)
    return element("path", d=data, fill=fill, fill_rule="evenodd", **style)


def corners(left: float, top: float, right: float, bottom: float) -> list[Point]:
    return [(left, top), (right, top), (right, bottom), (left, bottom)]


def path_data(points: Iterable[Point]) -> str:
    return "M" + " ".join(f"{_value(x)},{_value(y)}" for x, y in points)


def text_width(words: str, size: float = FONT) -> float:
    return size * sum(1 if c >= _FIRST_WIDE_CHARACTER else _CHARACTER_WIDTH for c in printable(words))


def shortened(words: str, width: float) -> str:
    """As much of a name as fits. Tables give it in full."""
    if text_width(words) <= width:
        return words
    kept = words[: int(width / FONT / _CHARACTER_WIDTH)]
    while kept and text_width(kept + "…") > width:
        kept = kept[:-1]
    return kept + "…"


def kept_inside(x: float, words: str) -> float:
    """The nearest centre at which the words stay within the figure."""
    half = text_width(words) / 2 + 2
    return min(max(x, half), WIDTH - half)


def _value(value: object) -> str:
    return f"{round(value, 1) + 0.0:g}" if isinstance(value, float) else str(value)
