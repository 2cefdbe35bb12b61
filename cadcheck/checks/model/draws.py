"""A model's Monte Carlo: on its formula, on a fitted response, or on a rebuild of every draw."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from cadcheck.analysis.arrays import Array
from cadcheck.analysis.search.extremes import Findings
from cadcheck.analysis.search.response import Response
from cadcheck.analysis.statistics.monte_carlo import draw_sizes, seeded_generator, simulate
from cadcheck.checks.model.problem import Problem, points_at
from cadcheck.checks.model.results import ModelDraws, ResponseError
from cadcheck.checks.model.search import DERIVED_AGREEMENT
from cadcheck.checks.model.tables import ModelMonteCarlo
from cadcheck.checks.monte_carlo.analyse import monte_carlo_values
from cadcheck.errors import InputError

# A fitted response is checked against this many fresh rebuilds.
_RESPONSE_CHECKS = 16
# A response has a term for each pair of dimensions up to this many dimensions.
_MOST_PAIRED_DIMENSIONS = 12


OfSizes = Callable[[Array], Array]

# These random streams are far from those that the Monte Carlo itself uses.
_FITTING_STREAM, _CHECKING_STREAM = 2**40, 2**40 + 1


def simulated_values(
    problem: Problem, table: ModelMonteCarlo, result: OfSizes, jobs: int | None
) -> ModelDraws:
    """The `monte_carlo` block. A draw with no result, which `result` gives as NaN, is a reject."""

    undefined: list[int] = []

    def sample(generator: np.random.Generator, count: int) -> Array:
        values = result(_drawn(problem, generator, count))
        defined = values[~np.isnan(values)]
        if not len(defined):
            raise InputError("no draw has a result", "Check each sigma and shift.", ("monte_carlo",))
        undefined.append(count - len(defined))
        return defined

    tally = simulate(sample, problem.bounds, table.draws, table.seed, jobs)
    lost = sum(undefined)
    squares = tally.squares * (table.draws - 1) / max(table.draws - lost - 1, 1)  # Sigma is of the rest.
    block = monte_carlo_values(
        replace(tally, squares=squares, rejects=tally.rejects + lost), table.seed, problem.bounds
    )
    return ModelDraws(**vars(block), undefined=lost or None)


def rebuilt_values(problem: Problem, table: ModelMonteCarlo, rebuild: OfSizes) -> ModelDraws:
    """The Monte Carlo with every draw rebuilt. `rebuild` is called twice, so it must cache its results."""
    blocks: list[Array] = []

    def noted(sizes: Array) -> Array:
        blocks.append(sizes)
        return np.zeros(len(sizes))

    # Draws are made on other threads, which Ctrl-C does not reach, so the building is done here.
    simulated_values(problem, table, noted, jobs=1)
    rebuild(np.vstack(blocks))
    return simulated_values(problem, table, rebuild, jobs=1)


def fitted_values(
    problem: Problem,
    table: ModelMonteCarlo,
    rebuild: OfSizes,
    found: Findings,
    noise: float,
    jobs: int | None,
) -> ModelDraws:
    """The Monte Carlo on a fitted response, with the response's error on some fresh rebuilds."""
    response = _response(problem, table, rebuild, found, noise)
    sizes = _drawn(problem, seeded_generator(table.seed, _CHECKING_STREAM), _RESPONSE_CHECKS)
    errors = response(points_at(problem.terms, sizes)) - rebuild(sizes)
    block = simulated_values(problem, table, lambda drawn: response(points_at(problem.terms, drawn)), jobs)
    rms, largest = float(np.sqrt(np.mean(errors**2))), float(np.abs(errors).max())
    return replace(block, response=ResponseError(checks=len(errors), rms_error=rms, max_error=largest))


def _response(
    problem: Problem, table: ModelMonteCarlo, rebuild: OfSizes, found: Findings, noise: float
) -> Response:
    """Fit a response surface to the model.

    The rebuilds of the search are enough if a simple response fits them. Otherwise more rebuilds are made, at
    sizes that production is likely to give.
    """
    count = len(problem.terms)
    plain = Response.fitted(found.points, found.values, paired=False)
    if np.abs(plain(found.points) - found.values).max() <= max(noise, DERIVED_AGREEMENT * found.range):
        return plain
    paired = count <= _MOST_PAIRED_DIMENSIONS
    coefficients = (count + 1) * (count + 2) // 2 if paired else 2 * count + 1
    sizes = _drawn(problem, seeded_generator(table.seed, _FITTING_STREAM), coefficients + count)
    star = (np.count_nonzero(found.points, axis=1) <= 1) & np.isin(found.points, (-1, 0, 1)).all(axis=1)
    return Response.fitted(
        np.vstack([found.points[star], points_at(problem.terms, sizes)]),
        np.concatenate([found.values[star], rebuild(sizes)]),
        paired=paired,
    )


def _drawn(problem: Problem, generator: np.random.Generator, count: int) -> Array:
    return np.array([draw_sizes(term, generator, count) for term in problem.terms]).T
