"""Points, derivatives and normals of an element, and the nearest point of a cell."""

import math
from typing import Any, NamedTuple

from cadcheck.gauge.contacts.compiling import inner
from cadcheck.gauge.contacts.motions import spun
from cadcheck.gauge.contacts.tables import CONIC, EXTRUDED, LINE, REVOLVED, Tables
from cadcheck.gauge.contacts.vectors import ZERO, Vec, cross, dot, load, norm, scale, step, sub, unit

Jet = tuple[Vec, Vec, Vec, Vec, Vec, Vec]  # A point, then its derivatives by u, v, uu, uv and vv.

_OFF_POLE = 1e-6  # At a pole the normal is taken this share of the way into the face.


class Spot(NamedTuple):
    """A point of an element, in its body's own axes."""

    element: int
    u: float
    v: float
    jet: Jet


@inner
def _basis(knots: Any, first: int, poles: int, degree: int, t: float, out: Any, row: int) -> int:
    """Cox and de Boor's recurrence with two derivatives, into three rows. Gives the first pole in use."""
    span, beyond = degree, poles
    while beyond - span > 1:
        middle = (span + beyond) // 2
        span, beyond = (span, middle) if t < knots[first + middle] else (middle, beyond)
    out[row, 0], out[row + 1, 0], out[row + 2, 0] = 1.0, 0.0, 0.0
    for j in range(1, degree + 1):
        value = slope = bend = 0.0
        for r in range(j):
            right, left = knots[first + span + r + 1] - t, t - knots[first + span + 1 - j + r]
            a, b, c = scale((out[row, r], out[row + 1, r], out[row + 2, r]), 1 / (right + left))
            out[row, r] = value + right * a
            out[row + 1, r] = slope + right * b - a
            out[row + 2, r] = bend + right * c - 2 * b
            value, slope, bend = left * a, left * b + a, left * c + 2 * b
        out[row, j], out[row + 1, j], out[row + 2, j] = value, slope, bend
    return span - degree


@inner
def _spline(numbers: Any, element: Any, u: float, v: float, basis: Any) -> Jet:
    rows, columns, p, q = element.poles[0], element.poles[1], element.degree[0], element.degree[1]
    v_knots = element.spline + rows + p + 1
    row = _basis(numbers, element.spline, rows, p, u, basis, 0)
    column = _basis(numbers, v_knots, columns, q, v, basis, 3)
    s = su = sv = suu = suv = svv = weights = bends = ZERO
    for i in range(p + 1):
        a = b = c = w = ZERO
        for j in range(q + 1):
            at = v_knots + columns + q + 1 + 4 * ((row + i) * columns + column + j)
            pole, shares = (
                (numbers[at], numbers[at + 1], numbers[at + 2]),
                (basis[3, j], basis[4, j], basis[5, j]),
            )
            a, b, c = step(a, pole, shares[0]), step(b, pole, shares[1]), step(c, pole, shares[2])
            w = step(w, shares, numbers[at + 3])
        n0, n1, n2 = basis[0, i], basis[1, i], basis[2, i]
        s, su, suu = step(s, a, n0), step(su, a, n1), step(suu, a, n2)
        sv, suv, svv = step(sv, b, n0), step(suv, b, n1), step(svv, c, n0)
        weights = step(weights, (n0 * w[0], n1 * w[0], n0 * w[1]), 1.0)
        bends = step(bends, (n2 * w[0], n1 * w[1], n0 * w[2]), 1.0)
    k, wu, wv = 1 / weights[0], weights[1], weights[2]
    s = scale(s, k)
    su, sv = scale(step(su, s, -wu), k), scale(step(sv, s, -wv), k)
    suu = scale(step(step(suu, su, -2 * wu), s, -bends[0]), k)
    suv = scale(step(step(step(suv, su, -wv), sv, -wu), s, -bends[1]), k)
    return s, su, sv, suu, suv, scale(step(step(svv, sv, -2 * wv), s, -bends[2]), k)


@inner
def evaluate(body: Tables, index: int, u: float, v: float) -> Jet:
    element = body.elements[index]
    t = v if element.sweep == REVOLVED else u
    origin, x, y = load(element.origin), load(element.x), load(element.y)
    if element.profile == LINE:
        jet = step(origin, x, t), x, ZERO, ZERO, ZERO, ZERO
    elif element.profile == CONIC:
        cosine, sine = math.cos(t), math.sin(t)
        spoke = step(scale(x, cosine), y, sine)
        jet = step(origin, spoke, 1.0), step(scale(y, cosine), x, -sine), ZERO, scale(spoke, -1.0), ZERO, ZERO
    else:
        jet = _spline(body.numbers, element, t, v, body.work.basis)
    axis = load(element.axis)
    if element.sweep == EXTRUDED:
        return step(jet[0], axis, v), jet[1], axis, jet[3], ZERO, ZERO
    if element.sweep == REVOLVED:
        pivot, cosine, sine = load(element.pivot), math.cos(u), math.sin(u)
        arm, along = spun(sub(jet[0], pivot), axis, cosine, sine), spun(jet[1], axis, cosine, sine)
        around, bend = cross(axis, arm), spun(jet[3], axis, cosine, sine)
        return step(pivot, arm, 1.0), around, along, cross(axis, around), cross(axis, along), bend
    return jet


@inner
def spot_at(body: Tables, index: int, u: float, v: float) -> Spot:
    return Spot(index, u, v, evaluate(body, index, u, v))


@inner
def outward(body: Tables, spot: Spot) -> Vec:
    """A face's normal. At a pole one tangent vanishes, and it is taken from just inside the face."""
    element, (_, u, v, jet) = body.elements[spot.element], spot
    du, dv = jet[1], jet[2]
    u_range, v_range = element.high[0] - element.low[0], element.high[1] - element.low[1]
    if norm(du) * u_range < _OFF_POLE * norm(dv) * v_range and norm(jet[4]) * v_range > 1e3 * norm(du):
        du = scale(jet[4], 1.0 if 2 * v < element.low[1] + element.high[1] else -1.0)
    elif norm(dv) * v_range < _OFF_POLE * norm(du) * u_range and norm(jet[4]) * u_range > 1e3 * norm(dv):
        dv = scale(jet[4], 1.0 if 2 * u < element.low[0] + element.high[0] else -1.0)
    return scale(unit(cross(unit(du), unit(dv))), element.sense)


@inner
def middle(cell: Any) -> tuple[float, float]:
    return (cell.low[0] + cell.high[0]) / 2, (cell.low[1] + cell.high[1]) / 2


@inner
def project(body: Tables, cell: Any, point: Vec) -> Spot:
    """The nearest point of a cell, by Newton's method kept within the cell."""
    u, v = middle(cell)
    jet = evaluate(body, cell.element, u, v)
    for _ in range(16):
        off = sub(point, jet[0])
        e, f, g = dot(jet[1], jet[1]) + 1e-30, dot(jet[1], jet[2]), dot(jet[2], jet[2]) + 1e-30
        a, b, c = e - dot(off, jet[3]), f - dot(off, jet[4]), g - dot(off, jet[5])
        if a <= 0 or a * c - b * b <= 1e-9 * e * g:  # Beyond the centre of curvature: go straight downhill.
            a, b, c = max(a, 1e-3 * e), 0.0, max(c, 1e-3 * g)
        gu, gv = dot(off, jet[1]), dot(off, jet[2])
        du, dv = (c * gu - b * gv) / (a * c - b * b), (a * gv - b * gu) / (a * c - b * b)
        within_u = min(max(u + du, cell.low[0]), cell.high[0]) - u
        if within_u != (u + du) - u:
            du, dv = within_u, (gv - b * within_u) / c
        within_v = min(max(v + dv, cell.low[1]), cell.high[1]) - v
        if within_v != (v + dv) - v:
            du, dv = min(max(u + (gu - b * within_v) / a, cell.low[0]), cell.high[0]) - u, within_v
        if du * du * e + dv * dv * g < 1e-22:
            break
        u, v = u + du, v + dv
        jet = evaluate(body, cell.element, u, v)
    return Spot(cell.element, u, v, jet)
