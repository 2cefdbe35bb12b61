"""A pattern after its entry has been read."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING

from cadcheck.analysis.pattern.inspection import DatumFeature, MeasuredHole
from cadcheck.analysis.pattern.problem import PatternProblem
from cadcheck.analysis.statistics.term import Term
from cadcheck.checks.monte_carlo.analyse import run_builds
from cadcheck.checks.monte_carlo.table import MonteCarlo
from cadcheck.checks.requirement import Requirement
from cadcheck.checks.variation import Variation
from cadcheck.drawing.size import Bounds
from cadcheck.drawing.units import Units
from cadcheck.errors import at

if TYPE_CHECKING:
    from cadcheck.analysis.pattern.problem import Build
    from cadcheck.analysis.virtual.builds import VirtualBuilds


@dataclass(frozen=True)
class Inspection:
    """What was measured. Sizes may come without offsets, and offsets without sizes."""

    sizes: tuple[Fraction, ...] = ()
    offsets: tuple[tuple[Fraction, Fraction], ...] = ()
    notes: tuple[str, ...] = ()


@dataclass(frozen=True)
class Problem:
    pattern: PatternProblem
    tables: Mapping[str, Variation]
    inspection: Inspection
    datum: DatumFeature | None
    units: Units
    require: Requirement | None
    draws: MonteCarlo | None

    @property
    def bounds(self) -> Bounds | None:
        return self.require.bounds(self.units) if self.require else None

    @property
    def measured_holes(self) -> list[MeasuredHole]:
        """The holes whose offsets were measured. A hole with no measured size is taken at MMC."""
        hole, places = self.pattern.hole, self.pattern.places
        sizes = self.inspection.sizes or (hole.feature.mmc,) * len(places)
        return [
            MeasuredHole(hole, *each) for each in zip(places, sizes, self.inspection.offsets, strict=False)
        ]

    @property
    def varying(self) -> list[tuple[Variation, Term]]:
        """The sizes, as the terms of a sum that gives the play at one hole."""
        pairs = []
        for name, side in self.pattern.sides.items():
            sensitivity = Fraction(-len(self.pattern.plates) if name == "fastener" else 1)
            with at(name):
                table = self.tables[name]
                pairs.append((table, table.term(name, side.feature.size, self.units, sensitivity)))
        return pairs

    def virtual_builds(self, draws: MonteCarlo, jobs: int | None) -> VirtualBuilds[Build]:
        from cadcheck.analysis.virtual.pattern import PatternFactory
        from cadcheck.analysis.virtual.process import Process

        processes = {term.name: Process(self.pattern.sides[term.name], term) for _, term in self.varying}
        return run_builds(PatternFactory(self.pattern, **processes), self.bounds, draws, jobs)
