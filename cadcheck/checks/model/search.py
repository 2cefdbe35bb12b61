"""A model's figures and verdict from a search of it, whether of its formula or of its solids."""

from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

from cadcheck.analysis.search.extremes import Extreme, Findings
from cadcheck.analysis.stack.chain import Chain
from cadcheck.checks.chain.analyse import chain_values, chain_verdict
from cadcheck.checks.model.problem import Problem, sizes_at
from cadcheck.checks.requirement import Method
from cadcheck.drawing.numbers import exact, show
from cadcheck.precision import MEASURED_DECIMALS
from cadcheck.values.plain import Tree
from cadcheck.values.text import show_ppm

# Straight-line statistics get a warning when the model leaves the line by this share of its range.
NOT_LINEAR = 0.05
# Figures that come from sensitivities agree within this share of the figure or of the range.
DERIVED_AGREEMENT = 1e-3


@dataclass(frozen=True)
class SearchedModel:
    problem: Problem
    found: Findings
    nominal: float
    decimals: int  # Those that are not noise.
    slack: float = 0.0  # How far past a bound a value may lie by noise alone.

    def rounded(self, value: float) -> float:
        return round(value, self.decimals) + 0.0

    @cached_property
    def chain(self) -> Chain:
        """The straight-line model about the midpoints."""
        terms = tuple(
            replace(term, sensitivity=exact(round(slope / term.size.half_band, MEASURED_DECIMALS)))
            for term, slope in zip(self.problem.terms, self.found.slopes.tolist(), strict=True)
        )
        return Chain(terms, exact(self.rounded(self.found.centre)) - Chain(terms).mean)

    @property
    def is_linear(self) -> bool:
        return self.found.nonlinearity <= NOT_LINEAR

    def values(self) -> Tree:
        values = chain_values(self.chain, self.problem.bounds)
        for link in values["links"].values():
            link["sensitivity"] = float(link["sensitivity"])
        linear = {key: float(value) for key, value in values["worst_case"].items()}
        return values | {
            "unit": "deg" if self.problem.angular else self.problem.units,
            "nominal": self.rounded(self.nominal),
            "mean": self.rounded(self.found.centre),
            "worst_case": self.worst_case(),
            "linear_worst_case": linear,
        }

    def worst_case(self) -> Tree:
        least, greatest = self.found.least, self.found.greatest
        return {
            "min": self.rounded(least.value),
            "max": self.rounded(greatest.value),
            "tolerance": self.rounded(self.found.range / 2),
        }

    def search_values(self) -> Tree:
        """Where the extremes lie, and how far the straight line is to be trusted."""
        return {
            "min_at": self.problem.named(self.sizes(self.found.least)),
            "max_at": self.problem.named(self.sizes(self.found.greatest)),
            "nonlinearity": round(100 * self.found.nonlinearity, 3),
            "doubts": list(self.found.doubts),
        }

    def sizes(self, extreme: Extreme) -> list[float]:
        sizes: list[float] = sizes_at(self.problem.terms, extreme.point).tolist()
        return sizes

    def excess(self) -> tuple[Fraction, Fraction]:
        """How far the worst case found lies below the least allowed, and above the greatest."""
        bounds, worst, slack = self.problem.bounds, self.worst_case(), exact(self.slack)
        under = Fraction(0) if not bounds or bounds.min is None else bounds.min - exact(worst["min"])
        over = Fraction(0) if not bounds or bounds.max is None else exact(worst["max"]) - bounds.max
        return under if under > slack else Fraction(0), over if over > slack else Fraction(0)

    def verdict(self, values: Tree) -> tuple[bool | None, str]:
        require, bounds = self.problem.require, self.problem.bounds
        worst, unit = values["worst_case"], " deg" * self.problem.angular
        found = f"The worst case found is {show(worst['min'])} to {show(worst['max'])}{unit}"
        if require is None or bounds is None:
            return None, f"{found}."
        if require.method is Method.WORST_CASE:
            holds = not any(self.excess())
            return holds, f"{found}, {'within' if holds else 'outside'} the requirement of {bounds}."
        if require.method is Method.STATISTICAL and not self.is_linear and "monte_carlo" in values:
            ppm, allowed = values["monte_carlo"]["ppm"], require.ppm or 0
            return ppm <= allowed, (
                f"By Monte Carlo, {show_ppm(ppm)} miss the requirement of {bounds}, "
                f"where {show(allowed)} may."
            )
        holds_as_line, summary = chain_verdict(self.chain, require, bounds, values)
        if holds_as_line and not self.is_linear and any(self.excess()):
            return False, (
                f"{found}, outside the requirement of {bounds}. The model is too far from linear for "
                f'"{require.method}" to clear it: use method = "statistical" with monte_carlo.'
            )
        return holds_as_line, summary
