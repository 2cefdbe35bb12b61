"""Finds a local maximum of a function whose arguments each lie between −1 and 1."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from cadcheck.analysis.arrays import Array

# The most rounds of the cutting-plane method, and of the quasi-Newton method, in one climb.
_PLANE_ROUNDS = 8
_NEWTON_ROUNDS = 30

Function = Callable[[Array], Array]  # It takes a point in each row, and gives a value for each.


@dataclass(frozen=True)
class _Plane:
    point: Array
    value: float
    gradient: Array

    def at(self, point: Array) -> float:
        return self.value + float(self.gradient @ (point - self.point))


class Climb:
    """A search uphill from one point.

    Tangent planes find a maximum on a ridge, where the contact changes from one face to another. Quasi-Newton
    steps find a maximum where the function is smooth.
    """

    def __init__(self, function: Function, step: float, noise: float) -> None:
        self._function, self._step, self._noise = function, step, noise
        self._planes: list[_Plane] = []

    def run(self, start: Array) -> None:
        """Climb from `start`.

        Nothing is returned: the function itself must record the points that are tried.
        """
        self._plane(start)
        if not self._follow_planes():
            self._follow_newton()
            self._follow_planes()

    @property
    def _best(self) -> _Plane:
        return max(self._planes, key=lambda plane: plane.value)

    def _plane(self, point: Array) -> _Plane:
        steps = np.where(point > 0, -self._step, self._step)  # Inward, so as to stay within the limits.
        values = self._function(np.vstack([point, point + np.diag(steps)]))
        self._planes.append(_Plane(point.copy(), float(values[0]), (values[1:] - values[0]) / steps))
        return self._planes[-1]

    def _follow_planes(self) -> bool:
        """Step to the highest point under the tangent planes. Return True once they promise no more gain."""
        reach = 2.0
        for _ in range(_PLANE_ROUNDS):
            best = self._best
            point, promised = self._top_of_planes(best, reach)
            if promised <= best.value + self._noise:
                return True
            found = self._plane(point)
            if found.value <= best.value and found.at(best.point) < best.value:
                reach = float(np.abs(point - best.point).max()) / 4
        return False

    def _top_of_planes(self, best: _Plane, reach: float) -> tuple[Array, float]:
        low, high = np.maximum(best.point - reach, -1), np.minimum(best.point + reach, 1)
        corner = np.where(best.gradient > 0, high, np.where(best.gradient < 0, low, best.point))
        roof = [plane for plane in self._planes if plane.at(best.point) >= best.value - self._noise]
        if len(roof) == 1 or best.at(corner) <= best.value + self._noise:
            return corner, best.at(corner)
        from scipy.optimize import linprog

        scale = best.at(corner) - best.value  # The solver's tolerances are absolute.
        solved = linprog(
            [*np.zeros_like(low), -1],
            A_ub=[[*(-plane.gradient / scale), 1] for plane in roof],
            b_ub=[(plane.at(np.zeros_like(low)) - best.value) / scale for plane in roof],
            bounds=[*zip(low, high, strict=True), (None, None)],
        )
        point = np.clip(solved.x[:-1], low, high) if solved.success else corner
        return point, min(plane.at(point) for plane in roof)

    def _follow_newton(self) -> None:
        from scipy.optimize import minimize

        start = self._best
        scale = max(float(np.abs(plane.gradient).max()) for plane in self._planes)

        def fall(point: Array) -> tuple[float, Array]:
            plane = self._plane(point)
            return (start.value - plane.value) / scale, -plane.gradient / scale

        stops = {"maxfun": _NEWTON_ROUNDS, "ftol": self._noise / scale / 100, "gtol": self._step, "maxls": 8}
        minimize(
            fall, start.point, jac=True, method="L-BFGS-B", bounds=[(-1, 1)] * len(start.point), options=stops
        )
