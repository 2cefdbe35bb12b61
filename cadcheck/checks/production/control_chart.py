"""Control charts, with a cross on each point that breaks a run rule."""

from collections import defaultdict
from collections.abc import Sequence

from markupsafe import Markup

from cadcheck.analysis.spc.control_chart import ChartKind
from cadcheck.checks.production.results import ChartValues, ControlChartValues
from cadcheck.drawing.numbers import show
from cadcheck.figures import svg
from cadcheck.figures.axis import Axis
from cadcheck.figures.topics import Figure

# A chart with more points than this is drawn as a line alone, since markers would crowd it.
_MOST_CHART_MARKS = 400


_LEFT, _RIGHT, _TOP, _FOOT = 58, 420, 10, 160
_TITLES = {
    ChartKind.INDIVIDUALS: ("individuals", "moving range"),
    ChartKind.XBAR_R: ("subgroup means", "ranges"),
}
_MOST_NAMED_POINTS = 6


def control_figures(name: str, charts: ControlChartValues) -> list[Figure]:
    return [
        Figure(
            f"{name}: {title}",
            _chart(chart, f"Control chart of {name}: {title}"),
            _caption(chart),
        )
        for chart, title in zip((charts.location, charts.range), _TITLES[ChartKind(charts.kind)], strict=True)
    ]


def _chart(chart: ChartValues, label: str) -> Markup:
    points = chart.points
    across = Axis(0, len(points) + 1, _LEFT, _RIGHT)
    up = Axis.round_values([*points, *chart.lower, *chart.upper], _FOOT, _TOP)

    def placed(values: Sequence[float]) -> list[svg.Point]:
        return _thinned([(across(number), up(value)) for number, value in enumerate(values, 1)])

    marks = [up.as_grid(_LEFT, _RIGHT, 5), across.along_foot(_FOOT, "in the order made")]
    for name, levels in (("UCL", chart.upper), ("CL", chart.centre), ("LCL", chart.lower)):
        line = placed(levels)
        marks.append(svg.line(*line, stroke_dasharray=None if name == "CL" else "6 3"))
        marks.append(svg.text(_RIGHT + 4, line[-1][1], name, font_size=12))
    marks.append(svg.line(*placed(points), stroke=svg.BLUE))
    if len(points) <= _MOST_CHART_MARKS:
        marks += [svg.element("circle", cx=x, cy=y, r=2, fill=svg.BLUE) for x, y in placed(points)]
    for number in list(dict.fromkeys(signal.point for signal in chart.signals))[:_MOST_CHART_MARKS]:
        x, y = across(number), up(points[number - 1])
        marks += [
            svg.line((x - 4, y - way), (x + 4, y + way), stroke=svg.RED, stroke_width=2) for way in (4, -4)
        ]
    return svg.figure(label, _FOOT + 42, marks)


def _thinned(points: list[svg.Point]) -> list[svg.Point]:
    """Thin a long record down to the highest and the lowest point in each column of pixels."""
    if len(points) <= _MOST_CHART_MARKS:
        return points
    columns: dict[int, list[float]] = defaultdict(list)
    for x, y in points:
        columns[round(x)].append(y)
    return [(x, y) for x, levels in columns.items() for y in dict.fromkeys((min(levels), max(levels)))]


def _caption(chart: ChartValues) -> str:
    broken: dict[str, list[str]] = defaultdict(list)
    for signal in chart.signals:
        broken[signal.rule.replace("-", " ")].append(str(signal.point))
    found = "; ".join(
        (
            f"{rule} at "
            f"{', '.join(points[:_MOST_NAMED_POINTS])}{' and more' * (len(points) > _MOST_NAMED_POINTS)}"
        )
        for rule, points in broken.items()
    )
    limits = f"Limits {show(chart.lower[-1], 5)} to {show(chart.upper[-1], 5)}."
    return f"{limits} Crosses break a rule: {found}." if found else f"{limits} No rule is broken."
