"""Evaluates a formula for many sets of sizes at once."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import reduce

import numpy as np

from cadcheck.analysis.arrays import Array
from cadcheck.analysis.formula.parse import Formula, Operation

# An argument this close to a function's domain is outside it only by rounding, as in sqrt(0.3 - 0.1 - 0.2).
_DOMAIN_SLACK = 1e-12
# A value this large is treated as undefined, because squaring it twice would overflow.
_OVERFLOW = 1e100


def _within(values: Array, least: float, most: float) -> Array:
    """Clip the values that are outside the domain only by rounding. Leave the others as they are."""
    clipped = np.clip(values, least, most)
    return np.where(np.abs(values - clipped) <= _DOMAIN_SLACK, clipped, values)


_OPERATIONS: dict[str, Callable[..., Array]] = {
    **{"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide, "pow": np.power, "ln": np.log},
    "sqrt": lambda values: np.sqrt(_within(values, 0, np.inf)),
    "asin": lambda values: np.asin(_within(values, -1, 1)),
    "acos": lambda values: np.acos(_within(values, -1, 1)),
    "hypot": lambda *values: reduce(np.hypot, values),
    "min": lambda *values: reduce(np.minimum, values),
    "max": lambda *values: reduce(np.maximum, values),
}


@dataclass(frozen=True)
class Evaluation:
    values: Array  # NaN where any step has no finite value.
    divisors: tuple[Array, ...]  # Every value that the formula divides by.


def evaluate_formula(formula: Formula, named: Mapping[str, Array | float], count: int) -> Evaluation:
    """Evaluate the formula for `count` sets of sizes, which `named` gives by name."""
    stack: list[Array] = []
    divisors: list[Array] = []
    defined = np.ones(count, dtype=bool)
    with np.errstate(all="ignore"):
        for step in formula.steps:
            if isinstance(step, Operation):
                arguments = stack[-step.count :]
                value = (_OPERATIONS.get(step.name) or getattr(np, step.name))(*arguments)
                stack[-step.count :] = [value]
                defined &= np.abs(value) < _OVERFLOW
                divisors += _divisors(step, arguments)
            else:
                stack.append(np.asarray(named[step] if isinstance(step, str) else step, dtype=float))
    return Evaluation(np.where(defined, stack[0], np.nan), tuple(divisors))


def _divisors(operation: Operation, arguments: list[Array]) -> list[Array]:
    if operation.name == "tan":
        return [np.cos(arguments[0])]
    if operation.name == "pow" and np.all(arguments[1] < 0):
        return [arguments[0]]
    return [arguments[1]] if operation.name == "/" else []
