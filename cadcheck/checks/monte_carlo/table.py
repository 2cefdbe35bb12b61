"""The `monte_carlo` table, and what is reported of its draws."""

from typing import Annotated

from pydantic import BeforeValidator, Field, field_validator

from cadcheck import input_limits
from cadcheck.analysis.statistics.monte_carlo import Z_95, Tally, share_interval
from cadcheck.analysis.statistics.sums import MILLION
from cadcheck.checks.table import Table
from cadcheck.drawing.size import Bounds
from cadcheck.errors import InputError
from cadcheck.values.plain import Tree
from cadcheck.values.text import show_ppm

# With fewer rejects than this, a Monte Carlo's reject rate is uncertain by more than about half.
FEW_REJECTS = 15


def _not_a_switch(value: object) -> object:
    if isinstance(value, bool):
        raise InputError(f"{str(value).lower()} is not a number", "Write a whole number.")
    return value


Whole = Annotated[int, BeforeValidator(_not_a_switch, json_schema_input_type=int | str)]


class MonteCarlo(Table):
    draws: Whole = Field(default=100_000, ge=1, description="How many assemblies are drawn.")
    seed: Whole = Field(default=0, ge=0, description="One seed always gives one result.")

    @field_validator("draws")
    @classmethod
    def _within_limit(cls, draws: int) -> int:
        input_limits.require_at_most(draws, input_limits.MONTE_CARLO_DRAWS, "draws", "Ask for fewer.")
        return draws

    def values(self, tally: Tally, bounds: Bounds | None) -> Tree:
        """The `monte_carlo` block. Its intervals are at 95% confidence."""
        block: Tree = {"draws": tally.draws, "seed": self.seed, "mean": tally.mean}
        if tally.draws > 1:
            error = Z_95 * tally.sigma / tally.draws**0.5
            block |= {"mean_interval": (tally.mean - error, tally.mean + error), "sigma": tally.sigma}
        block |= {"min": tally.min, "max": tally.max}
        if bounds:
            low, high = share_interval(tally.rejects, tally.draws)
            block |= {
                "rejects": tally.rejects,
                "ppm": MILLION * tally.rejects / tally.draws,
                "ppm_interval": (MILLION * low, MILLION * high),
            }
        return block


def draw_notes(block: Tree) -> tuple[str, ...]:
    """A warning where a `monte_carlo` block rests on too few rejects."""
    if block.get("rejects", FEW_REJECTS) >= FEW_REJECTS:
        return ()
    low, high = block["ppm_interval"]
    return (
        f"The Monte Carlo rejected {block['rejects']} of {block['draws']:,} draws, which places the reject "
        f"rate only between {show_ppm(low)} and {show_ppm(high)}. More draws would narrow that.",
    )
