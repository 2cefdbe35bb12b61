"""A model's formula as a function of its sizes, and the search for its extremes."""

import math
from collections.abc import Sequence

import numpy as np

from cadcheck.analysis.arrays import Array
from cadcheck.analysis.formula.evaluate import Evaluation, evaluate_formula
from cadcheck.analysis.formula.parse import Formula
from cadcheck.analysis.search.extremes import Effort, Findings, Search
from cadcheck.analysis.statistics.term import Term
from cadcheck.checks.model.problem import Problem, sizes_at
from cadcheck.errors import InputError
from cadcheck.input_limits import LARGEST_NUMBER

# A divisor that falls to this share of its greatest size inside the limits is taken to reach zero.
_VANISHING_DIVISOR = 1e-8
# The step for numerical slopes, in half-bands. It is large enough to be clear of rounding errors.
_FORMULA_STEP = 1e-6
# A smaller change in the result is rounding noise.
_FORMULA_NOISE = 1e-10
# The search tries this many scattered points, and then climbs this many times towards each extreme.
_FORMULA_SCATTER = 4096
_FORMULA_CLIMBS = 4


class Equation:
    def __init__(self, problem: Problem, formula: Formula) -> None:
        self._problem, self._formula = problem, formula

    def __call__(self, sizes: Array) -> Array:
        values = self.where_defined(sizes)
        if np.isnan(values).any():
            raise InputError(
                f"it has no value at {self._problem.sizes_text(sizes[np.isnan(values).argmax()])}",
                "Look for a root of a negative number, an asin or acos beyond 1, or a division by zero: "
                "such parts may not go together.",
                ("formula",),
            )
        return values

    def where_defined(self, sizes: Array) -> Array:
        """The formula's value for each row of sizes, or NaN where it has none."""
        return self._evaluated(sizes).values

    def search(self, terms: Sequence[Term]) -> Findings:
        """Find the extremes. A formula is cheap to evaluate, so the full search is always made."""
        count = len(terms)
        scale = max(1.0, float(np.abs(self(sizes_at(terms, np.zeros((1, count))))).max()) / 100)
        effort = Effort(
            _FORMULA_NOISE * scale,
            _FORMULA_STEP,
            _FORMULA_SCATTER,
            _FORMULA_CLIMBS,
            budget=math.inf,
            always=True,
        )
        found = Search(lambda points: self(sizes_at(terms, points)), count, effort).run(curved=range(count))
        self._refuse_poles(sizes_at(terms, found.points))
        if (largest := float(np.abs(found.values).max())) > LARGEST_NUMBER:
            raise InputError(
                f"it reaches {largest:.3g}", f"Keep it within ±{LARGEST_NUMBER:,}.", ("formula",)
            )
        return found

    def _evaluated(self, sizes: Array) -> Evaluation:
        numbers = {
            name: value for name, value in self._problem.constants.items() if not isinstance(value, str)
        }
        named = self._problem.converted(list(sizes.T), length=1, angle=math.pi / 180)
        return evaluate_formula(self._formula, numbers | named, len(sizes))

    def _refuse_poles(self, sizes: Array) -> None:
        for divisor in self._evaluated(sizes).divisors:
            size = np.abs(divisor)
            if divisor.min() < 0 < divisor.max() or size.min() < _VANISHING_DIVISOR * size.max():
                raise InputError(
                    f"it divides by zero inside the limits, "
                    f"near {self._problem.sizes_text(sizes[size.argmin()])}",
                    "The result has no worst case there: correct the formula or the limits.",
                    ("formula",),
                )
