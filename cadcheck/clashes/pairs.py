"""The near pairs of an assembly. Pairs of the same bodies in the same relative pose are measured once."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from cadcheck.clashes import worker
from cadcheck.clashes.findings import Pair, PairState, Point
from cadcheck.clashes.layout import Instance
from cadcheck.clashes.settings import SurveySettings
from cadcheck.clashes.worker import BodyPair
from cadcheck.gauge.clash import Finding, Overlap
from cadcheck.gauge.pair import COARSEST_ACCURACY_MM
from cadcheck.gauge.poses import Array, inverse, near_boxes, placed, placed_boxes, pose_key
from cadcheck.precision import MEASURED_DECIMALS
from cadcheck.workers import Interrupted, Outcome, Workers


@dataclass(frozen=True)
class Twins:
    """Two bodies in one relative pose, and every pair of instances that stands so."""

    body_pair: BodyPair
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
        twins = found.setdefault(key, Twins(BodyPair(first.body, second.body, pose), []))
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
    counts = {twins.body_pair: len(twins.pairs) for twins in groups}
    unfinished = KeyboardInterrupt()
    found: dict[BodyPair, Outcome[Any, Finding]] = {each: Outcome(each, None, unfinished) for each in counts}

    def keep(outcome: Outcome[Any, Any]) -> None:
        if isinstance(outcome.task, BodyPair):
            found[outcome.task] = outcome
        elif outcome.value:  # A boolean that hangs or crashes costs a clash its volume, and nothing more.
            found[outcome.task[0]] = outcome

    def outcomes() -> Iterator[Outcome[Any, Any]]:
        yield from workers.map(partial(worker.contact, near=settings.near), counts, settings.seconds)
        clashes = [
            (body_pair, each.value) for body_pair, each in found.items() if isinstance(each.value, Overlap)
        ]
        yield from workers.map(worker.volume, clashes, settings.seconds)

    interrupted = False
    try:
        tell(done, total)
        for outcome in outcomes():
            keep(outcome)
            if not isinstance(outcome.task, BodyPair):
                done += counts[outcome.task[0]]
            elif not isinstance(outcome.value, Overlap):
                done += counts[outcome.task]
            tell(done, total)
    except KeyboardInterrupt as stop:
        interrupted = True
        for outcome in stop.finished if isinstance(stop, Interrupted) else ():
            keep(outcome)
    pairs = (_pair(*both, found[twins.body_pair]) for twins in groups for both in twins.pairs)
    return [pair for pair in pairs if pair], interrupted


def _pair(first: Instance, second: Instance, outcome: Outcome[BodyPair, Finding]) -> Pair | None:
    names, found = (first.name, second.name), outcome.value
    if outcome.error:
        said = isinstance(outcome.error, KeyboardInterrupt)  # Once, for the whole survey.
        return Pair(names, PairState.NOT_MEASURED, note="" if said else f"Not measured: {outcome.error}.")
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
