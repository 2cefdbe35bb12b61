"""A pack's figure."""

from cadcheck.checks.result import Result
from cadcheck.checks.shims.results import PackValues
from cadcheck.figures.bars import paired_bars
from cadcheck.figures.topics import Figure


def height_figure(result: Result) -> Figure:
    values = PackValues.of(result.values)
    row = ("pack", float(values.min_height), float(values.max_height))
    return Figure("Heights of the pack", paired_bars("Heights", ("thinnest", "thickest"), [row], str))
