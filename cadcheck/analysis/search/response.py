"""A quadratic fitted to the rebuilds of a model. Monte Carlo draws use it, since rebuilding is slow."""

from dataclasses import dataclass

import numpy as np

from cadcheck.analysis.arrays import Array


@dataclass(frozen=True)
class Response:
    constant: float
    slopes: Array
    curvature: Array  # An upper triangular matrix.

    @classmethod
    def fitted(cls, points: Array, values: Array, *, paired: bool) -> "Response":
        """Fit by least squares.

        Products of two different dimensions are included only if `paired` is true.
        """
        count = points.shape[1]
        rows, columns = np.triu_indices(count) if paired else np.diag_indices(count)
        design = np.hstack([np.ones((len(points), 1)), points, points[:, rows] * points[:, columns]])
        solved = np.linalg.lstsq(design, values)[0]
        curvature = np.zeros((count, count))
        curvature[rows, columns] = solved[count + 1 :]
        return cls(float(solved[0]), solved[1 : count + 1], curvature)

    def __call__(self, points: Array) -> Array:
        values: Array = self.constant + ((self.slopes + points @ self.curvature) * points).sum(axis=1)
        return values
