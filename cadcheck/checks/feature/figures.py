"""What a report shows of a fit or a pattern: its callouts, its tolerance zones and its holes."""

from collections.abc import Iterator, Mapping

from markupsafe import Markup

from cadcheck.analysis.fit.problem import Side
from cadcheck.checks.fit import Fit
from cadcheck.checks.fit.problem import Problem
from cadcheck.checks.pattern import Pattern
from cadcheck.checks.result import Result
from cadcheck.checks.run import Checked
from cadcheck.drawing.feature import Feature
from cadcheck.drawing.numbers import show
from cadcheck.figures.badges import mark
from cadcheck.figures.plan import plan_drawing
from cadcheck.figures.symbols import inline_frame
from cadcheck.figures.topics import Figure, Table, Topic
from cadcheck.figures.zones import Zone, zone_diagram
from cadcheck.values.plain import Tree
from cadcheck.values.text import value_text

_MATING = (("hole", "pin"), ("slot", "rail"), ("hole", "fastener"))


def feature_topics(checked: Checked) -> Iterator[Topic]:
    entry, result = checked.entry, checked.result
    figures = zone_figures(result)
    if isinstance(entry, Fit) and isinstance(stated := entry.problem(), Problem):
        sides = {side.feature.kind.value: side for side in stated.fit.sides}
    elif isinstance(entry, Pattern):
        problem = entry.problem().pattern
        sides, hole = problem.sides, problem.hole.feature
        drawing = plan_drawing(problem.places, float(hole.size.nominal), _size_words(hole), hole.frames)
        figures.append(Figure("The pattern", drawing, "Boxed figures are basic: they carry no tolerance."))
    else:
        return
    yield Topic("Callouts", tables=[_callouts(sides)])
    yield Topic("Tolerances", figures=figures)
    yield Topic("Inspected holes", tables=[_inspected(result.values.get("holes", {}))])


def zone_figures(result: Result) -> list[Figure]:
    values = result.values
    plays = [values[key] for key in ("min_play", "max_play") if key in values]
    return [
        zone_diagram(
            _zone(inside, values[inside], internal=True),
            _zone(outside, values[outside], internal=False),
            _reference(values[inside], values[outside]),
            result.units,
            plays,
        )
        for inside, outside in _MATING
        if inside in values and outside in values
    ]


def _reference(inside: Tree, outside: Tree) -> float:
    """The nominal that the two share, or else the hole's MMC."""
    return float(inside["nominal"] if inside["nominal"] == outside["nominal"] else inside["mmc"])


def _zone(name: str, block: Tree, *, internal: bool) -> Zone:
    form = 0 if "envelope" not in block or block["envelope"] == block["mmc"] else block["form_tolerance"]
    boundary = block["inner"] - form if internal else block["outer"] + form
    return Zone(name, block["limits"], boundary, internal)


def _callouts(sides: Mapping[str, Side]) -> Table:
    rows = [
        [
            name,
            _size_words(feature),
            Markup().join(map(inline_frame, feature.frames)),
            *map(show, (feature.mmc, feature.lmc, side.boundary)),
            value_text(feature.zgt(side.frame)),
        ]
        for name, side in sides.items()
        for feature in [side.feature]
    ]
    header = ("Feature", "Size", "Geometric tolerance", ">MMC", ">LMC", ">Mating boundary", ">ZGT limits")
    return Table(header, rows).without_empty_columns()


def _size_words(feature: Feature) -> str:
    size, sign = feature.size, "Ø" * feature.kind.round
    if size.tolerance_class:
        return f"{sign}{show(size.nominal)} {size.tolerance_class}"
    return f"{sign}{show(size.lo)}–{show(size.hi)}"


def _inspected(holes: Tree) -> Table:
    keys = ("actual", "dx", "dy", "position", "bonus", "allowed")
    rows = [
        [
            number,
            *(show(hole[key], 5) if key in hole else "" for key in keys),
            mark(hole.get("in_tolerance", hole["in_size"]), "in", "OUT"),
        ]
        for number, hole in holes.items()
    ]
    return Table(("Hole", *(f">{key}" for key in keys), "Tolerance"), rows).without_empty_columns()
