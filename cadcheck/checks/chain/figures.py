"""What a report shows of a stack or a model: its loop, its chart, its bottlenecks and its spread."""

from collections.abc import Iterator

from cadcheck.analysis.statistics.term import Distribution
from cadcheck.checks.model import Model
from cadcheck.checks.run import Checked
from cadcheck.checks.stack import Stack
from cadcheck.checks.stack.chart import chart_rows
from cadcheck.drawing.numbers import show, show_signed
from cadcheck.drawing.size import Bounds
from cadcheck.figures.bars import MOST_DRAWN_LINKS, paired_bars
from cadcheck.figures.distribution import Range, Spread, distribution_plot, spread_words
from cadcheck.figures.loop import Leg, loop_diagram
from cadcheck.figures.topics import Figure, Table, Topic
from cadcheck.values.plain import Tree
from cadcheck.values.text import value_text

_RANGES = {"worst_case": "Worst case", "rss": "RSS"}


def chain_topics(checked: Checked) -> Iterator[Topic]:
    entry, result = checked.entry, checked.result
    values = result.values if "links" in result.values else result.measured
    if not isinstance(entry, Stack | Model) or not values.get("links") or "statistical" not in values:
        return
    bounds = entry.question().bounds if isinstance(entry, Stack) else entry.problem().bounds
    title = f"{'gap' if isinstance(entry, Stack) else 'result'}, {values.get('unit', result.units)}"
    links = values["links"]
    symbols = [row.symbol for row in chart_rows(entry)] if isinstance(entry, Stack) else [""] * len(links)
    loops = [_loop(values)] if isinstance(entry, Stack) and len(links) <= MOST_DRAWN_LINKS else []
    yield Topic("The chain", figures=[*loops, share_figure(values)])
    yield Topic("Stack-up chart", tables=[_chart(values, symbols)])
    spreads = [
        Spread(Distribution(link["distribution"]), link["sigma"] * abs(link["sensitivity"]))
        for link in links.values()
    ]
    figures = [_spread("As drawn", spreads, values, bounds, title)]
    if made := values.get("production", {}).get("predicted"):
        figures.append(_spread("As made", _sampled(links), {"statistical": made}, bounds, title))
    yield Topic("Distribution", figures=figures)
    if (allocation := values.get("allocation", {})).get("links"):
        yield _allocation(values, allocation, spreads, bounds, title)


def share_figure(values: Tree) -> Figure:
    links = values["links"]
    rows = [(name, links[name]["share"], links[name]["worst_case_share"]) for name in values["ranking"]]
    bars = paired_bars(
        "Shares", ("of the variance", "of the worst case"), rows, lambda share: f"{share:.1f}%"
    )
    return Figure("Bottlenecks, ranked", bars, "Tightening the first link gives most relief.")


def _loop(values: Tree) -> Figure:
    legs = [
        Leg(f"{name}: {link['callout']}{_factor(link['sensitivity'])}", link["sensitivity"] * link["mean"])
        for name, link in values["links"].items()
    ]
    drawing = loop_diagram(legs, f"gap {show(values['mean'])} ±{show(values['worst_case']['tolerance'])}")
    return Figure("Loop diagram", drawing, "Links to the right open the gap, and links to the left close it.")


def _factor(sensitivity: float) -> str:
    return "" if abs(sensitivity) == 1 else f" × {show(abs(sensitivity), 4)}"


def _chart(values: Tree, symbols: list[str]) -> Table:
    rows = [
        [
            name,
            symbol,
            link["callout"],
            show_signed(round(link["sensitivity"], 4)),
            show(link["mean"]),
            f"±{show(link['tolerance'])}",
            f"{link['share']:.1f}",
            f"{link['worst_case_share']:.1f}",
            str(link["rank"]),
        ]
        for (name, link), symbol in zip(values["links"].items(), symbols, strict=True)
    ]
    totals = [
        [
            name,
            "",
            _span(values[key]),
            "",
            show(values["mean"], 5),
            f"±{show(values[key]['tolerance'], 5)}",
            *[""] * 3,
        ]
        for key, name in _RANGES.items()
    ]
    numbers = (">Factor", ">Mean", ">Tolerance", ">Variance %", ">Worst case %", ">Rank")
    return Table(("Link", "Symbol", "Dimension", *numbers), rows, footer=totals).without_empty_columns()


def _span(block: Tree) -> str:
    return f"{show(block['min'], 5)} to {show(block['max'], 5)}"


def _spread(name: str, spreads: list[Spread], values: Tree, bounds: Bounds | None, title: str) -> Figure:
    ranges = [
        Range(words, values[key]["min"], values[key]["max"])
        for key, words in _RANGES.items()
        if key in values
    ]
    block = values["statistical"]
    return Figure(name, distribution_plot(spreads, block, ranges, bounds, title), spread_words(block))


def _sampled(links: Tree) -> list[Spread]:
    return [
        Spread(
            Distribution(link["distribution"]),
            link.get("samples", {}).get("sigma_overall", link["sigma"]) * abs(link["sensitivity"]),
        )
        for link in links.values()
    ]


def _allocation(values: Tree, after: Tree, spreads: list[Spread], bounds: Bounds | None, title: str) -> Topic:
    pairs = [(name, old, after["links"][name]) for name, old in values["links"].items()]
    bands = [(name, old["tolerance"], new["rounded_tolerance"]) for name, old, new in pairs]
    bars = paired_bars("Allocation", ("before", "after"), bands, lambda band: f"±{show(band, 5)}")
    scaled = [
        Spread(spread.distribution, spread.sigma * new / old if old else spread.sigma)
        for spread, (_, old, new) in zip(spreads, bands, strict=True)
    ]
    table = Table(
        ("Link", "Before", "After", ">New limits"),
        [[name, old["callout"], new["callout"], value_text(new["limits"])] for name, old, new in pairs],
        f"The new tolerances cost {after['rounded_cost_ratio']:.3g} times the present ones.",
    )
    figures = [Figure("Tolerances", bars), _spread("As re-allocated", scaled, after, bounds, title)]
    return Topic("Allocation, before and after", figures=figures, tables=[table])
