"""Involute spur gears and a seated lid, which are everyday parts with many faces."""

import math

import cadquery as cq

PRESSURE_ANGLE = math.radians(20)


def involute(angle):
    return math.tan(angle) - angle


def spur_gear(teeth, module=2, width=10, thinning=0):
    """A tooth points along x. It is `thinning` narrower than half the pitch, on the pitch circle."""
    pitch = teeth * module / 2
    base, tip, root = pitch * math.cos(PRESSURE_ANGLE), pitch + module, pitch - 1.25 * module
    half = math.pi / teeth / 2 - thinning / pitch / 2 + involute(PRESSURE_ANGLE)
    rolls = [math.acos(base / max(base, root)), math.acos(base / tip)]
    rolls = [math.tan(rolls[0]) + (math.tan(rolls[1]) - math.tan(rolls[0])) * k / 23 for k in range(24)]

    def polar(radius, angle):
        return cq.Vector(radius * math.cos(angle), radius * math.sin(angle))

    edges = []
    for tooth in range(teeth):
        middle, pitch_angle = math.tau * tooth / teeth, math.tau / teeth
        up, down = (
            [
                polar(base * math.hypot(1, roll), middle + side * (half - roll + math.atan(roll)))
                for roll in rolls
            ]
            for side in (-1, 1)
        )
        edges += [cq.Edge.makeSpline(up), cq.Edge.makeThreePointArc(up[-1], polar(tip, middle), down[-1])]
        edges.append(cq.Edge.makeSpline(down[::-1]))
        foot = down[0].normalized() * root
        toe = polar(root, pitch_angle + math.atan2(up[0].y, up[0].x))
        if root < base:
            edges += [cq.Edge.makeLine(down[0], foot), cq.Edge.makeLine(toe, toe.normalized() * base)]
        edges.append(cq.Edge.makeThreePointArc(foot, polar(root, middle + pitch_angle / 2), toe))
    return cq.Solid.extrudeLinear(cq.Wire.assembleEdges(edges), [], cq.Vector(0, 0, width))


def gears_in_mesh(thinning):
    """20 and 31 teeth, with a thinned tooth of the pinion in the middle of the wheel's gap."""
    return spur_gear(20, thinning=thinning), spur_gear(31).moved(x=51)


def seated_lid(inner, lip):
    def tub(width, height, radius):
        return cq.Workplane().rect(width, width + 20).extrude(height).edges("|Z").fillet(radius)

    box = tub(inner + 4, -20, 5).cut(tub(inner, -18, 3))
    return tub(inner + 4, 2, 5).union(tub(lip, -3, 3).faces("<Z").chamfer(0.5)).val(), box.val()
