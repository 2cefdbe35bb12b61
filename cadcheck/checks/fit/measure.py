"""Building a fit's assemblies and gauging them."""

import math
from dataclasses import dataclass, replace
from functools import cache

import cadquery as cq

from cadcheck.checks.fit.assemblies import Assembly, assemblies, tightest_assemblies
from cadcheck.checks.fit.problem import Problem
from cadcheck.checks.measurement import Case, Measurement, Reading, from_mm
from cadcheck.checks.monte_carlo.virtual_builds import with_tightest
from cadcheck.checks.options import Options
from cadcheck.drawing.numbers import show
from cadcheck.drawing.units import Units
from cadcheck.errors import at
from cadcheck.gauge.play import Play, measure_gaps, measure_play, overlap_volume
from cadcheck.parts.datums import datum_letters
from cadcheck.parts.feature_shape import FeatureShape
from cadcheck.parts.fit import drawn_part, feature_solid
from cadcheck.parts.part import Part
from cadcheck.precision import AGREEMENT_MM, MEASURED_DECIMALS
from cadcheck.values.plain import Tree

_PLAY_OF_CASE = {"zgt": "min_play", "lmc": "max_play", "mmc": "mmc_play", "nominal": "nominal_play"}


@dataclass(frozen=True)
class _Gauged:
    assembly: Assembly
    parts: tuple[Part, ...]
    found: Play

    @property
    def play(self) -> float:
        return 2 * self.found.forward if self.assembly.held else self.found.play


def measure_fit(problem: Problem, options: Options) -> Measurement:
    gauged = _build_and_gauge(problem, [*assemblies(problem), *tightest_assemblies(problem, options.jobs)])
    measured = _figures(problem, gauged)
    cases = tuple(_case(each, problem.units) for each in gauged.values())
    # An error of 1e-6 mm in the play, over the whole wall.
    wall_area = (
        math.pi * float(problem.fit.external.size.hi + problem.fit.sides[1].boundary) * float(problem.length)
    )
    margins = {"interference_volume": wall_area * AGREEMENT_MM / float(problem.units.mm)}
    pins = {name: each.assembly.shapes[1] for name, each in gauged.items()}
    widening = {name: pin.reach - pin.zone - pin.size for name, pin in pins.items()}
    measurement = with_tightest(Measurement(measured, cases, margins=margins), widening, problem.units)
    return _cross_checked(measurement, gauged, problem.units) if options.cross_check else measurement


def _cross_checked(measurement: Measurement, gauged: dict[str, _Gauged], units: Units) -> Measurement:
    opinions = {name: _second_opinion(each, units) for name, each in gauged.items()}
    notes = tuple(
        f"The meshes of the {name} case have a play of {show(opinion['play'])} ± {show(opinion['bound'])}, "
        f"but the solids {show(from_mm(gauged[name].play, units))}."
        for name, opinion in opinions.items()
        if not opinion["agrees"]
    )
    measured = measurement.measured | {"cross_check": opinions}
    return replace(measurement, measured=measured, notes=measurement.notes + notes, consistent=not notes)


def _build_and_gauge(problem: Problem, planned: list[Assembly]) -> dict[str, _Gauged]:
    """Cases share a part, and a reading, where their shapes are the same."""
    scale = max(shape.reach for assembly in planned for shape in assembly.shapes)
    features = {feature.kind: feature for feature in problem.features}

    @cache
    def solid(shape: FeatureShape) -> cq.Solid:
        return feature_solid(shape, scale, square_shoulder=len(datum_letters(features[shape.kind])) > 1)

    readings: dict[tuple[object, ...], Play] = {}
    gauged = {}
    for assembly in planned:
        with at(f"case {assembly.name}"):
            parts = tuple(
                drawn_part(features[shape.kind], problem.units, shape, scale)
                if assembly.name == "nominal"
                else Part(shape.kind.value, solid(shape))
                for shape in assembly.shapes
            )
            key = (assembly.shapes, assembly.held)
            if key not in readings:
                readings[key] = (measure_gaps if assembly.held else measure_play)(
                    parts[0].solid, parts[1].solid
                )
        gauged[assembly.name] = _Gauged(assembly, parts, readings[key])
    return gauged


def _figures(problem: Problem, gauged: dict[str, _Gauged]) -> Tree:
    units = problem.units
    measured: Tree = {quantity: from_mm(gauged[name].play, units) for name, quantity in _PLAY_OF_CASE.items()}
    if "lmc_shifted" in gauged:
        measured["min_gap"] = from_mm(gauged["as_built"].found.forward, units)
        measured["max_gap"] = from_mm(gauged["lmc_shifted"].found.backward, units)
    if "as_built" in gauged:
        measured["as_built"] = {"min_play": from_mm(gauged["as_built"].play, units)}
    tightest = gauged["zgt"]
    overlap = (
        overlap_volume(*(part.solid for part in tightest.parts)) if tightest.play < -AGREEMENT_MM else 0.0
    )
    measured["interference_volume"] = round(overlap / float(units.mm) ** 3, MEASURED_DECIMALS + 3)
    for side in problem.fit.sides:
        kind = side.feature.kind
        mmc, lmc, boundary = (
            from_mm(gauged[name].found.cavity_size if kind.internal else gauged[name].found.peg_size, units)
            for name in ("mmc", "lmc", "zgt")
        )
        measured[kind.value] = {"limits": sorted((mmc, lmc)), "mmc": mmc, "lmc": lmc}
        if not side.form_cost:
            measured[kind.value]["inner" if kind.internal else "outer"] = boundary
        if side.boundary == side.feature.virtual(side.frame) and side.feature.lmc in side.feature.zgt(
            side.frame
        ):
            measured[kind.value] |= {"virtual": boundary, "zgt": sorted((boundary, lmc))}
    return measured


def _case(gauged: _Gauged, units: Units) -> Case:
    assembly, found = gauged.assembly, gauged.found
    quantity, value = ("gap", found.backward) if assembly.name == "lmc_shifted" else ("play", gauged.play)
    moving = (gauged.parts[1].name,)
    reading = Reading(
        quantity, value, moving, found.direction, found.forward, found.backward, found.contact, found.up
    )
    sizes = {shape.kind.value: from_mm(shape.size, units) for shape in assembly.shapes}
    return Case(assembly.name, assembly.description, gauged.parts, sizes, reading)


def _second_opinion(gauged: _Gauged, units: Units) -> Tree:
    from cadcheck.gauge.mesh_play import measure_meshes

    meshes = measure_meshes(gauged.parts[0].solid, gauged.parts[1].solid, gauged.found)
    play = 2 * meshes.forward if gauged.assembly.held else meshes.forward + meshes.backward
    return {
        "play": from_mm(play, units),
        "bound": from_mm(meshes.bound, units),
        "agrees": abs(play - gauged.play) <= meshes.bound,
    }
