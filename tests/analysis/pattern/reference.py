"""The best pose by SciPy's SLSQP, one build at a time: a second method for the tests and the benchmark."""

import numpy as np
from scipy.optimize import minimize


def slsqp_play(holes, pins, rooms):
    middle = pins.mean()
    holes, pins = holes - middle, pins - middle
    reach = np.abs(pins).max()  # The turn is scaled to a length, like the other unknowns.

    def slack(pose):
        return (
            rooms - 2 * np.abs(np.exp(1j * pose[2] / reach) * holes + pose[0] + 1j * pose[1] - pins) - pose[3]
        )

    def slopes(pose):
        turned = np.exp(1j * pose[2] / reach) * holes
        ways = np.exp(1j * np.angle(turned + pose[0] + 1j * pose[1] - pins))
        moments = (ways * turned.conj()).imag / reach
        return np.column_stack([-2 * ways.real, -2 * ways.imag, -2 * moments, -np.ones(len(pins))])

    gain = np.array([0.0, 0.0, 0.0, -1.0])
    found = minimize(
        lambda pose: -pose[3],
        [0, 0, 0, slack(np.zeros(4)).min()],
        jac=lambda pose: gain,
        constraints={"type": "ineq", "fun": slack, "jac": slopes},
        method="SLSQP",
        options={"ftol": 1e-10, "maxiter": 300},
    )
    return (slack(found.x) + found.x[3]).min()


def random_builds(places, count, seed, spread=0.1, size_spread=0.05):
    """Holes, pins and rooms, with a row for each place and a column for each build."""
    generator = np.random.default_rng(seed)
    shape = (len(places), count)
    holes, pins = (
        np.array(places)[:, None]
        + spread * (generator.normal(size=shape) + 1j * generator.normal(size=shape))
        for _ in range(2)
    )
    return holes, pins, 0.6 + size_spread * generator.normal(size=shape)
