"""The assemblies of a pattern that are built."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from cadcheck.analysis.pattern.problem import Axis, Build, PatternProblem, worst_directions
from cadcheck.checks.pattern.stated import StatedPattern
from cadcheck.checks.virtual_builds import TIGHTEST_CASE


@dataclass(frozen=True)
class Assembly:
    name: str
    description: str
    build: Build
    sizes: Mapping[str, Fraction] = field(default_factory=dict)  # Where all holes are alike.
    held: bool = False
    posed: bool = False  # Shown at its best pose, not as its datums would place it.


def assemblies(stated: StatedPattern, jobs: int | None) -> Iterator[Assembly]:
    problem = stated.problem
    features = {name: side.feature for name, side in problem.sides.items()}
    at_mmc = {name: feature.mmc for name, feature in features.items()}
    boundaries = {name: side.boundary for name, side in problem.sides.items()}
    boundaries["fastener"] = at_mmc["fastener"] + problem.fastener_zone
    for name, description, sizes in (
        ("nominal", "at their nominal sizes", {key: each.size.nominal for key, each in features.items()}),
        ("mmc", "at maximum material", at_mmc),
        ("zgt", "at the boundaries that give the least play", boundaries),
        ("lmc", "at least material: the greatest play", {key: each.lmc for key, each in features.items()}),
    ):
        axes = {
            key: tuple(Axis(float(size), place) for place in problem.places) for key, size in sizes.items()
        }
        build = Build(axes["hole"], axes["fastener"], axes.get("mate", ()))
        yield Assembly(name, f"Exactly placed holes and fasteners {description}", build, sizes)
    flaws = "displaced and leaning" if problem.slope else "displaced"
    description = f"Holes and fasteners at maximum material, {flaws} in their worst directions"
    yield Assembly(
        "as_built", description, _worst_build(problem), at_mmc, problem.held, posed=bool(problem.mate)
    )
    if measured := stated.measured_holes:
        holes = tuple(Axis(float(hole.actual), hole.place + hole.error) for hole in measured)
        pins = tuple(Axis(float(at_mmc["fastener"]), place) for place in problem.places)
        description = "The plate as measured, at its best pose on exactly placed fasteners"
        yield Assembly("inspected", description, Build(holes, pins), posed=True)
    if stated.draws:
        for rank, (_, build) in enumerate(stated.virtual_builds(stated.draws, jobs).tightest, 1):
            description = f"Number {rank} of the tightest virtual builds"
            yield Assembly(f"{TIGHTEST_CASE}{rank}", description, build, held=problem.held, posed=True)


def _worst_build(problem: PatternProblem) -> Build:
    """From the callouts' own numbers, never from a boundary, so that this case tests the formula."""
    spokes = list(zip(problem.places, worst_directions(problem.places), strict=True))

    def displaced(size: Fraction, zone: Fraction, slope: Fraction = Fraction(0)) -> tuple[Axis, ...]:
        return tuple(
            Axis(float(size), place + way * float(zone) / 2, way * float(slope)) for place, way in spokes
        )

    hole, fastener, mate = problem.hole, problem.fastener, problem.mate
    holes = displaced(hole.feature.mmc, hole.zone_at_mmc)
    if mate is None:
        return Build(holes, displaced(fastener.feature.mmc, -fastener.zone_at_mmc, -problem.slope))
    bolts = displaced(fastener.feature.mmc, Fraction(0))  # The gauge eases each to where it has most room.
    return Build(holes, bolts, displaced(mate.feature.mmc, -mate.zone_at_mmc))
