"""What a report shows of a chain: its bottlenecks, its stack-up chart, its spread and its allocation."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from cadcheck.analysis.statistics.sums import Statistical
from cadcheck.checks.chain.allocation.results import Allocated, Infeasible
from cadcheck.checks.chain.results import ChainValues, LinkValues, RangeValues
from cadcheck.checks.production.figures import production_topics
from cadcheck.checks.production.results import ProductionValues
from cadcheck.drawing.numbers import show, show_signed
from cadcheck.drawing.size import Bounds
from cadcheck.figures.bars import paired_bars
from cadcheck.figures.distribution import Range, Spread, distribution_plot, spread_words
from cadcheck.figures.topics import Figure, Table, Topic
from cadcheck.values.plain import plain
from cadcheck.values.text import value_text


class ChainReport(NamedTuple):
    """What is drawn of one stack or model."""

    values: ChainValues
    production: ProductionValues | None
    allocation: Allocated | Infeasible | None
    bounds: Bounds | None
    axis_title: str

    def topics(
        self, solids: Sequence[Topic], loops: Sequence[Figure] = (), symbols: Sequence[str] = ()
    ) -> Iterator[Topic]:
        """`symbols` has the geometric symbol of each link, where the links have any."""
        links = self.values.links
        yield Topic("The chain", figures=[*loops, share_figure(self.values)])
        yield Topic("Stack-up chart", tables=[_chart(self.values, symbols or [""] * len(links))])
        spreads = [_spread(link, link.sigma) for link in links.values()]
        figures = [self._plot("As drawn", spreads, self.values.statistical, _ranges(self.values))]
        if self.production:
            made = [
                _spread(link, link.samples.sigma_overall if link.samples else link.sigma)
                for link in links.values()
            ]
            figures.append(self._plot("As made", made, self.production.predicted, {}))
        yield Topic("Distribution", figures=figures)
        if isinstance(self.allocation, Allocated):
            yield self._allocation(self.allocation, spreads)
        yield from solids
        yield from production_topics(
            links, {name: link.limits for name, link in links.items()}, self.production
        )

    def _plot(
        self, name: str, spreads: Sequence[Spread], found: Statistical, ranges: Mapping[str, RangeValues]
    ) -> Figure:
        bars = [Range(words, float(each.min), float(each.max)) for words, each in ranges.items()]
        return Figure(
            name, distribution_plot(spreads, found, bars, self.bounds, self.axis_title), spread_words(found)
        )

    def _allocation(self, after: Allocated, spreads: Sequence[Spread]) -> Topic:
        pairs = [(name, old, after.links[name]) for name, old in self.values.links.items()]
        bands = [(name, float(old.tolerance), float(new.rounded_tolerance)) for name, old, new in pairs]
        bars = paired_bars("Allocation", ("before", "after"), bands, lambda band: f"±{show(band, 5)}")
        scaled = [
            Spread(spread.distribution, spread.sigma * new / old if old else spread.sigma)
            for spread, (_, old, new) in zip(spreads, bands, strict=True)
        ]
        table = Table(
            ("Link", "Before", "After", ">New limits"),
            [[name, old.callout, new.callout, value_text(plain(new.limits))] for name, old, new in pairs],
            f"The new tolerances cost {after.rounded_cost_ratio:.3g} times the present ones.",
        )
        plot = self._plot("As re-allocated", scaled, after.statistical, _ranges(after))
        return Topic(
            "Allocation, before and after", figures=[Figure("Tolerances", bars), plot], tables=[table]
        )


def share_figure(values: ChainValues) -> Figure:
    links = values.links
    rows = [(name, links[name].share, links[name].worst_case_share) for name in values.ranking]
    bars = paired_bars(
        "Shares", ("of the variance", "of the worst case"), rows, lambda share: f"{share:.1f}%"
    )
    return Figure("Bottlenecks, ranked", bars, "Tightening the first link gives most relief.")


def _chart(values: ChainValues, symbols: Sequence[str]) -> Table:
    rows = [
        [
            name,
            symbol,
            link.callout,
            show_signed(round(float(link.sensitivity), 4)),
            show(float(link.mean)),
            f"±{show(float(link.tolerance))}",
            f"{link.share:.1f}",
            f"{link.worst_case_share:.1f}",
            str(link.rank),
        ]
        for (name, link), symbol in zip(values.links.items(), symbols, strict=True)
    ]
    totals = [
        [
            name,
            "",
            f"{show(each.min, 5)} to {show(each.max, 5)}",
            "",
            show(values.mean, 5),
            f"±{show(each.tolerance, 5)}",
            *[""] * 3,
        ]
        for name, each in _ranges(values).items()
    ]
    numbers = (">Factor", ">Mean", ">Tolerance", ">Variance %", ">Worst case %", ">Rank")
    return Table(("Link", "Symbol", "Dimension", *numbers), rows, footer=totals).without_empty_columns()


def _ranges(values: ChainValues | Allocated) -> dict[str, RangeValues]:
    return {"Worst case": values.worst_case, "RSS": values.rss}


def _spread(link: LinkValues, sigma: float) -> Spread:
    return Spread(link.distribution, sigma * abs(float(link.sensitivity)))
