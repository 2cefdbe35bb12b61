"""Where an edge or a face would touch another: the points with a common normal that face each other.

They face each other along `direction`, or along that normal where no direction is given.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.optimize import leastsq

from cadcheck.gauge.sliding.elements import Array, Curve, Patch, Smooth, Vec, unit
from cadcheck.gauge.thresholds import SOLVED, START_ANGLE
from cadcheck.kernel import kernel_errors

# A start is dropped when its normals are further out than this (the sine of the angle).
SOLVER_EVALUATIONS = 300


Parameters = list[float]


def solutions(
    first: Smooth, second: Smooth, direction: Vec | None, hints: Sequence[Array] = ()
) -> Iterator[tuple[Parameters, Parameters]]:
    """Parameters on both, inside their bounds. A lone face comes second. `hints` are more starts."""
    low, high = np.array(first.ranges + second.ranges).T
    span, split = high - low, len(first.ranges)

    # The unknowns run from 1 to 2, since the solver's difference steps are relative to them.
    def residuals(unknowns: Array) -> list[float]:
        parameters = (low + (unknowns - 1) * span).tolist()
        return _residuals(first.at(parameters[:split]), second.at(parameters[split:]), direction)

    for start in (*hints, *_starts(first, second, direction)):
        try:
            unknowns, _, report, *_ = leastsq(
                residuals,
                1 + (start - low) / span,
                full_output=True,
                xtol=1e-15,
                ftol=1e-6,
                maxfev=SOLVER_EVALUATIONS,
                factor=0.1,
                diag=np.ones(len(span)),
            )
        except kernel_errors():  # It strayed to where the surface is not defined.
            continue
        found = (low + (unknowns - 1) * span).tolist()
        solved = np.abs(report["fvec"]).max() <= SOLVED
        if solved and first.holds(found[:split]) and second.holds(found[split:]):
            yield found[:split], found[split:]


def _residuals(
    first: tuple[Vec, tuple[Vec, ...]], second: tuple[Vec, tuple[Vec, ...]], direction: Vec | None
) -> list[float]:
    (point, tangents), (other, others) = first, second
    between = other.Subtracted(point)
    if direction is None:
        aside = [between.Dot(tangent) for tangent in (others if len(others) == 2 else tangents + others)]
    else:
        aside = list(between.Crossed(direction).Coord())
    if len(others) == 1:
        return aside
    normal = unit(others[0].Crossed(others[1]))
    return aside + [tangent.Dot(normal) for tangent in tangents]


def _starts(first: Smooth, second: Smooth, direction: Vec | None) -> list[Array]:
    """The most promising pair of samples in each block of either."""
    ours, theirs = first.samples, second.samples
    score = _scores(first, second, direction)
    pairs = set()
    for rows in ours.blocks:
        row, column = divmod(int(score[rows].argmin()), score.shape[1])
        pairs.add((int(rows[row]), column))
    for columns in theirs.blocks:
        row, column = divmod(int(score[:, columns].argmin()), len(columns))
        pairs.add((row, int(columns[column])))
    return [
        np.concatenate([ours.parameters[row], theirs.parameters[column]])
        for row, column in sorted(pairs)
        if np.isfinite(score[row, column])
    ]


def _scores(first: Smooth, second: Smooth, direction: Vec | None) -> Array:
    """How far each pair of samples is from a solution; infinite where none can be near."""
    ours, theirs = first.samples, second.samples
    between = theirs.points[None] - ours.points[:, None]
    reach = ours.spacing + theirs.spacing
    if direction is not None:
        aside = _aside(between, np.array(direction.Coord()))
    elif isinstance(second, Patch):
        aside = _aside(between, second.normals)
    else:
        aside = np.abs(np.einsum("ijk,ik->ij", between, ours.tangents[:, 0]))
        aside += np.abs(np.einsum("ijk,jk->ij", between, theirs.tangents[:, 0]))
    if direction is None:  # A turn of the normal between samples counts for more from further away.
        reach += START_ANGLE * np.linalg.norm(between, axis=2)
    lean = np.zeros_like(aside)
    if isinstance(first, Patch) and isinstance(second, Patch):
        lean = np.linalg.norm(first.normals[:, None] + second.normals[None], axis=2)
        if direction is not None:  # The backs of the faces have a common normal too, but never meet.
            lean[first.normals @ direction.Coord() < -START_ANGLE / 2] = np.inf
    elif isinstance(first, Curve) and isinstance(second, Patch):
        lean = first.leans(-second.normals)
    scores: Array = np.where((aside <= reach) & (lean <= START_ANGLE), aside / reach + lean, np.inf)
    return scores


def _aside(vectors: Array, along: Array) -> Array:
    """The length of each vector, square to a unit vector."""
    lengths: Array = np.linalg.norm(vectors - (vectors * along).sum(axis=2, keepdims=True) * along, axis=2)
    return lengths
