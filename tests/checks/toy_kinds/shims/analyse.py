"""Working out a pack's figures."""

from cadcheck.checks.analysis import Analysis
from cadcheck.checks.shims.explain import pack_summary, pack_working
from cadcheck.checks.shims.results import PackValues
from cadcheck.drawing.size import Bounds, Size


def pack_values(size: Size, count: int) -> PackValues:
    return PackValues(min_height=count * size.lo, max_height=count * size.hi, shim=size.limits)


def analyse_pack(size: Size, count: int, bounds: Bounds | None) -> Analysis:
    values = pack_values(size, count)
    holds = bounds.hold(values.min_height, values.max_height) if bounds else None
    return Analysis(values, holds, working=pack_working(values, count), summary=pack_summary(values))
