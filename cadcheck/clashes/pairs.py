"""The near pairs of an assembly. Pairs of the same bodies in the same relative pose are measured once."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from cadcheck.clashes import worker
from cadcheck.clashes.findings import Pair, PairState, Point
from cadcheck.clashes.layout import Instance
from cadcheck.clashes.settings import SurveySettings
from cadcheck.clashes.worker import Meeting
from cadcheck.gauge.clash import Finding, Overlap
from cadcheck.gauge.pair import COARSEST_ACCURACY_MM
from cadcheck.gauge.poses import Array, inverse, near_boxes, placed, placed_boxes, pose_key
from cadcheck.precision import MEASURED_DECIMALS
from cadcheck.workers import Interrupted, Outcome, Workers


@dataclass(frozen=True)
class Twins:
    """One meeting of two bodies, and every pair of instances that meets so."""

    meeting: Meeting
    pairs: list[tuple[Instance, Instance]]


def figure(length: float) -> float:
    return round(float(length), MEASURED_DECIMALS) + 0.0


def as_point(point: Array) -> Point:
    x, y, z = map(figure, point)
    return x, y, z


def as_points(points: Array) -> tuple[Point, Point]:
    return as_point(points[0]), as_point(points[1])


def twins_among(instances: Sequence[Instance], boxes: Array, near: float) -> list[Twins]:
    found: dict[tuple[object, ...], Twins] = {}
    for one, other in sorted(near_boxes(boxes, near + COARSEST_ACCURACY_MM)):
        pair = instances[one], instances[other]
        key, first, second, pose = min(map(_keyed, (pair, pair[::-1])), key=lambda option: option[0])
        twins = found.setdefault(key, Twins(Meeting(first.body, second.body, pose), []))
        twins.pairs.append((first, second))
    return list(found.values())


def _keyed(pair: tuple[Instance, Instance]) -> tuple[tuple[float, ...], Instance, Instance, Array]:
    """The lesser key puts a turned body second, where its spin drops out."""
    first, second = pair
    pose = inverse(first.pose) @ second.pose
    return (second.axis is None, first.body, second.body, *pose_key(pose, second.axis)), first, second, pose


def measure_pairs(
    groups: Sequence[Twins], workers: Workers, settings: SurveySettings
) -> tuple[list[Pair], bool]:
    """The pairs, and whether Ctrl-C left some of them not measured."""
    tell = settings.progress or (lambda done, total: None)
    done, total = 0, sum(len(twins.pairs) for twins in groups)
    outcomes: list[Outcome[Meeting, Finding]] = []
    tasks, interrupted = [twins.meeting for twins in groups], False
    try:
        tell(done, total)
        found = workers.map(partial(worker.contact, near=settings.near), tasks, settings.seconds)
        for twins, outcome in zip(groups, found, strict=True):
            outcomes.append(outcome)
            done += len(twins.pairs)
            tell(done, total)
    except KeyboardInterrupt as stop:
        interrupted = True
        late = {id(each.task): each for each in stop.finished} if isinstance(stop, Interrupted) else {}
        reason = KeyboardInterrupt("the run was interrupted")
        outcomes += [late.get(id(task), Outcome(task, None, reason)) for task in tasks[len(outcomes) :]]
    pairs = (
        _pair(*both, outcome) for twins, outcome in zip(groups, outcomes, strict=True) for both in twins.pairs
    )
    return [pair for pair in pairs if pair], interrupted


def _pair(first: Instance, second: Instance, outcome: Outcome[Meeting, Finding]) -> Pair | None:
    names, found = (first.name, second.name), outcome.value
    if outcome.error:
        return Pair(names, PairState.NOT_MEASURED, note=f"Not measured: {outcome.error}.")
    if found is None:
        return None
    if isinstance(found, Overlap):
        volume = None if found.volume is None else float(f"{found.volume:.10g}")
        box = None if found.box is None else as_points(placed_boxes(found.box, first.pose))
        place = as_point(placed(found.place, first.pose))
        return Pair(names, PairState.CLASH, 0.0, volume, place, box, note=found.note)
    points = placed(found.points, first.pose)
    place = as_point(np.mean(points, axis=0))
    if not found.distance:
        return Pair(names, PairState.TOUCH, 0.0, 0.0, place)
    return Pair(names, PairState.CLEAR, figure(found.distance), 0.0, place, closest=as_points(points))
