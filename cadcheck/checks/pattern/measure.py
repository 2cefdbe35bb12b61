"""Building a pattern's assemblies and gauging them."""

import math
from dataclasses import dataclass, replace

from cadcheck.checks.measurement import Case, Measurement, Reading, from_mm
from cadcheck.checks.monte_carlo.virtual_builds import with_tightest
from cadcheck.checks.pattern.assemblies import Assembly, assemblies
from cadcheck.checks.pattern.parts import PatternParts
from cadcheck.checks.pattern.problem import Problem
from cadcheck.errors import at
from cadcheck.gauge.plate import PlatePlay, measure_plate
from cadcheck.parts.part import Part
from cadcheck.values.plain import Tree

_PLAY_OF_CASE = {"lmc": "max_play", "mmc": "mmc_play", "nominal": "nominal_play"}


@dataclass(frozen=True)
class _Gauged:
    assembly: Assembly
    parts: tuple[Part, ...]
    found: PlatePlay


def measure_pattern(problem: Problem, jobs: int | None) -> Measurement:
    planned = list(assemblies(problem, jobs))
    maker = PatternParts(problem, [assembly.build for assembly in planned])
    gauged = {assembly.name: _build_and_gauge(maker, assembly) for assembly in planned}
    measured = _figures(problem, {name: each.found for name, each in gauged.items()})
    if "inspected" in gauged:
        measured |= _inspected(problem, gauged["inspected"].found)
    widening = {
        each.name: float(problem.units.mm)
        * max(pin.size * (math.hypot(1, abs(pin.lean)) - 1) for pin in each.build.fasteners)
        for each in planned
    }
    return with_tightest(
        Measurement(measured, (*map(_case, gauged.values()), *maker.gauges())), widening, problem.units
    )


def _build_and_gauge(maker: PatternParts, assembly: Assembly) -> _Gauged:
    with at(f"case {assembly.name}"):
        parts = (maker.drawn if assembly.name == "nominal" else maker.plain)(assembly.build)
        plate, mate, *bolts = (part.solid for part in parts)
        return _Gauged(assembly, parts, measure_plate(plate, mate, bolts, held=assembly.held))


def _figures(problem: Problem, found: dict[str, PlatePlay]) -> Tree:
    units, pattern = problem.units, problem.pattern
    # A boundary is no real hole, so whether the fastener passes is asked of the parts at MMC.
    least = min(found["zgt"].play, found["mmc"].passing_play)
    measured: Tree = {
        "min_play": from_mm(least if found["mmc"].passing_play < 0 else found["zgt"].play, units)
    }
    measured |= {
        quantity: from_mm(found[name].passing_play, units) for name, quantity in _PLAY_OF_CASE.items()
    }
    measured["as_built"] = {"min_play": from_mm(found["as_built"].passing_play, units)}
    for name, side in pattern.sides.items():
        mmc, lmc, boundary = (
            from_mm(getattr(found[case].fastenings[0], name), units) for case in ("mmc", "lmc", "zgt")
        )
        measured[name] = {"limits": sorted((mmc, lmc)), "mmc": mmc, "lmc": lmc}
        if name != "fastener" or not pattern.depth:
            measured[name]["inner" if side.feature.kind.internal else "outer"] = boundary
            if side.boundary == side.feature.virtual(side.frame):
                measured[name]["virtual"] = boundary
    return measured


def _inspected(problem: Problem, found: PlatePlay) -> Tree:
    units, holes = problem.units, {}
    for number, place in enumerate(problem.pattern.places, 1):
        true = place * float(units.mm)
        own = min(found.fastenings, key=lambda each: abs(complex(*each.place[:2]) - true))
        holes[str(number)] = {"actual": from_mm(own.hole, units), "position": from_mm(2 * own.offset, units)}
    return {
        "holes": holes,
        "play_in_place": from_mm(found.play_in_place, units),
        "best_fit_play": from_mm(found.play, units),
    }


def _case(gauged: _Gauged) -> Case:
    assembly, found, (plate, mate, *bolts) = gauged.assembly, gauged.found, gauged.parts
    if assembly.posed:
        plate, *bolts = (
            replace(part, solid=part.solid.moved(motion))
            for part, motion in zip((plate, *bolts), found.motions, strict=True)
        )
    play = found.play if assembly.name == "zgt" else found.passing_play
    carried = {bolt.name: own.share_of_slide for bolt, own in zip(bolts, found.fastenings, strict=False)}
    reading = Reading(
        "play", play, (plate.name,), found.direction, play / 2, play / 2, found.contact, found.up, carried
    )
    sizes = {name: float(size) for name, size in assembly.sizes.items()}
    return Case(assembly.name, assembly.description, (plate, mate, *bolts), sizes, reading)
