"""The sentences about a pack."""

from cadcheck.checks.analysis import Step
from cadcheck.checks.shims.results import PackValues
from cadcheck.drawing.numbers import show


def pack_summary(values: PackValues) -> str:
    return f"The pack is {show(values.min_height)} to {show(values.max_height)} high."


def pack_working(values: PackValues, count: int) -> tuple[Step, ...]:
    return (Step(f"Greatest height = {count} × {show(values.shim[1])}", ("max_height",)),)
