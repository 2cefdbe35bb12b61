"""The `monte_carlo` table, and how many draws an entry gets."""

import math
from typing import Annotated

from pydantic import BeforeValidator, Field, field_validator

from cadcheck import input_limits
from cadcheck.analysis.statistics.sums import MILLION
from cadcheck.checks.requirement import Requirement
from cadcheck.checks.table import Table
from cadcheck.errors import InputError, at

# By default a statistical requirement gets enough draws to expect this many rejects at the rate allowed.
REJECTS_TO_EXPECT = 10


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


def planned_draws(asked: MonteCarlo | None, require: Requirement | None) -> MonteCarlo | None:
    """The draws to make. A statistical requirement gets, by default, enough to prove its reject rate."""
    if asked:
        with at("monte_carlo"):
            input_limits.require_at_most(
                asked.draws, input_limits.VIRTUAL_BUILDS, "virtual builds", "Ask for fewer."
            )
    if require is None or require.ppm is None:
        return asked
    plan = asked or MonteCarlo()
    enough = REJECTS_TO_EXPECT * MILLION / require.ppm if require.ppm else math.inf
    if "draws" in plan.model_fields_set or not plan.draws < enough <= input_limits.VIRTUAL_BUILDS:
        return plan
    return MonteCarlo(draws=math.ceil(enough), seed=plan.seed)
