"""Poses, and how they change under a motion."""

import math

from cadcheck.gauge.contacts.compiling import inner
from cadcheck.gauge.contacts.tables import LEVEL, SLIDE, TURN, Motion
from cadcheck.gauge.contacts.vectors import Pose, Vec, across, cross, dot, scale, step, sub


@inner
def spun(a: Vec, axis: Vec, cosine: float, sine: float) -> Vec:
    return step(step(scale(a, cosine), cross(axis, a), sine), axis, dot(axis, a) * (1 - cosine))


@inner
def turned(pose: Pose, a: Vec) -> Vec:
    return step(step(scale(pose[0], a[0]), pose[1], a[1]), pose[2], a[2])


@inner
def placed(pose: Pose, a: Vec) -> Vec:
    return step(turned(pose, a), pose[3], 1.0)


@inner
def turned_back(pose: Pose, a: Vec) -> Vec:
    return dot(pose[0], a), dot(pose[1], a), dot(pose[2], a)


@inner
def placed_back(pose: Pose, a: Vec) -> Vec:
    return turned_back(pose, sub(a, pose[3]))


@inner
def moved(pose: Pose, motion: Motion, move: float) -> Pose:
    """The pose after a slide or a turn."""
    if motion.kind != TURN:
        return pose[0], pose[1], pose[2], step(pose[3], motion.axis, move if motion.kind == SLIDE else 0.0)
    axis, c, s = motion.axis, math.cos(move), math.sin(move)
    origin = step(motion.pivot, spun(sub(pose[3], motion.pivot), axis, c, s), 1.0)
    return spun(pose[0], axis, c, s), spun(pose[1], axis, c, s), spun(pose[2], axis, c, s), origin


@inner
def heading(motion: Motion, point: Vec, normal: Vec) -> Vec:
    """How a point of the first body moves for each unit of the move."""
    if motion.kind == TURN:
        return cross(motion.axis, sub(point, motion.pivot))
    if motion.kind == LEVEL:
        return across(normal, motion.axis)
    return motion.axis if motion.kind == SLIDE else normal
