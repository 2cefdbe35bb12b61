"""The readings of the tightest virtual builds, which are also built as solids."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from cadcheck.checks.measurement import Case, from_mm
from cadcheck.checks.monte_carlo.results import VirtualBuildsMeasured
from cadcheck.drawing.numbers import show
from cadcheck.drawing.units import Units
from cadcheck.precision import AGREEMENT_MM

TIGHTEST_CASE = "tightest_"


class Tightest(NamedTuple):
    measured: VirtualBuildsMeasured | None
    margins: dict[str, float]
    notes: tuple[str, ...]


def tightest_readings(cases: Sequence[Case], widening_mm: Mapping[str, float], units: Units) -> Tightest:
    """The play of each of the tightest builds, and how far it may differ from the analysis.

    A virtual build takes a leaning feature at its size. The solid is wider by the secant of the lean, and
    `widening_mm` gives that difference for each case.
    """
    plays, margins = {}, {}
    for case in cases:
        if case.reading and case.name.startswith(TIGHTEST_CASE):
            rank = case.name.removeprefix(TIGHTEST_CASE)
            plays[rank] = from_mm(case.reading.value, units)
            margins[f"monte_carlo.tightest.{rank}"] = (widening_mm[case.name] + AGREEMENT_MM) / float(
                units.mm
            )
    if not plays:
        return Tightest(None, {}, ())
    widest = max(widening_mm[f"{TIGHTEST_CASE}{rank}"] for rank in plays)
    note = (
        "The solids of the tightest virtual builds really lean, so they may have up to "
        f"{show(from_mm(widest, units))} less play, in the second order."
    )
    return Tightest(VirtualBuildsMeasured(tightest=plays), margins, (note,) * (widest > AGREEMENT_MM))
