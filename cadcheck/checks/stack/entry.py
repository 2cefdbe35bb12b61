"""The keys of a stack."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import ClassVar, Self

from pydantic import Field, field_validator, model_validator

from cadcheck import input_limits
from cadcheck.analysis.stack.allocation import AllocationProblem, Costing
from cadcheck.analysis.stack.unknowns import MissingTolerance
from cadcheck.checks.analysis import Analysis
from cadcheck.checks.chain.allocation.table import Allocate
from cadcheck.checks.entry import Entry
from cadcheck.checks.measurement import Measurement
from cadcheck.checks.mistakes import Mistake
from cadcheck.checks.monte_carlo.table import MonteCarlo
from cadcheck.checks.options import Options
from cadcheck.checks.production.analyse import sample_files, validate_production
from cadcheck.checks.stack.analyse import analyse_missing, analyse_stack
from cadcheck.checks.stack.mistakes import mistaken_stacks
from cadcheck.checks.stack.problem import ChainLink, LinkKind, Problem, read_link
from cadcheck.checks.stack.tables import Link
from cadcheck.errors import InputError, at, quoted
from cadcheck.values.plain import Tree


class Stack(Entry):
    """A chain of dimensions that ends in a gap."""

    kind: ClassVar[str] = "stack"

    links: tuple[Link, ...] = Field(description="The chain, in order.")
    monte_carlo: MonteCarlo | None = Field(default=None, description="Seeded random assemblies.")
    allocate: Allocate | None = Field(default=None, description="The cheapest tolerances that would do.")

    @field_validator("links", mode="before")
    @classmethod
    def _within_limit(cls, links: object) -> object:
        if isinstance(links, list | tuple):
            if not links:
                raise InputError(
                    "the chain is empty", 'Add a link, as in { name = "plate", size = "6 ±0.1" }.'
                )
            input_limits.require_at_most(len(links), input_limits.STACK_LINKS, "links", "Split the stack.")
        return links

    @model_validator(mode="after")
    def _refuse_bad_input(self) -> Self:
        question = self.question()
        solved = question.solved()
        problem = solved if isinstance(solved, Problem) else question
        validate_production(self, problem.varying)
        if self.allocate:
            self.allocation_problem(problem)
        else:
            self._costings(problem)
        if self.monte_carlo:
            with at("monte_carlo"):
                sizes = self.monte_carlo.draws * len(self.links)
                input_limits.require_at_most(
                    sizes,
                    input_limits.MONTE_CARLO_SIZES,
                    "sizes drawn (draws × links)",
                    "Ask for fewer draws.",
                )
        return self

    def analyse(self, options: Options) -> Analysis:
        question = self.question()
        problem = question.solved()
        if isinstance(problem, MissingTolerance):
            return analyse_missing(question, problem)
        allocation = self.allocation_problem(problem) if self.allocate else None
        return analyse_stack(self, problem, allocation, self.monte_carlo, options.jobs)

    def measure(self, options: Options) -> Measurement:
        from cadcheck.checks.stack.measure import measure_stack

        problem = self.problem()
        if isinstance(problem, MissingTolerance):
            return Measurement({}, notes=("The stack was not measured, since no such link can be built.",))
        return measure_stack(problem, self.units)

    def mistaken_values(self) -> Iterator[tuple[Mistake, Tree]]:
        return mistaken_stacks(self.question())

    def input_files(self) -> tuple[Path, ...]:
        return sample_files(self, self.links)

    def problem(self) -> Problem | MissingTolerance:
        """Each link's term and frames, with any unknown size found; or what is lacking for that."""
        return self.question().solved()

    def question(self) -> Problem:
        """The links as they were written, before any unknown size is found."""
        links = []
        for number, link in enumerate(self.links, 1):
            with at(f"link {quoted(link.name) if link.name else number}"):
                links.append(read_link(self, link, link.name or f"link {number}"))
        _refuse_repeats(links)
        angular = _is_angular(links)
        if angular:
            links = [
                link.with_size(replace(link.term.size, angular=True)) if link.unknown else link
                for link in links
            ]
        return Problem(
            tuple(links), self.require.bounds(self.units, angular=angular) if self.require else None
        )

    def allocation_problem(self, problem: Problem) -> AllocationProblem:
        """What `allocate` asks, or its defaults. It also prices any other tolerances."""
        allocate = self.allocate or Allocate()
        allocation = allocate.problem(problem.chain(), self._costings(problem), self.require, problem.bounds)
        if (
            allocation.recentre is not None
            and (kind := problem.links[allocation.recentre].kind) is not LinkKind.SIZE
        ):
            raise InputError(f"a {kind} has no nominal to move", "Recentre a size.", ("allocate",))
        return allocation

    def _costings(self, problem: Problem) -> list[Costing]:
        costings = []
        for link in problem.links:
            with at(f"link {quoted(link.term.name)}"):
                costings.append(link.table.costing(link.term, self.units))
        return costings


def _refuse_repeats(links: list[ChainLink]) -> None:
    name, count = Counter(link.term.name for link in links).most_common(1)[0]
    if count > 1:
        raise InputError(f"{count} links are named {quoted(name)}", "Give each its own name.")
    unknown = [quoted(link.term.name) for link in links if link.unknown]
    if len(unknown) > 1:
        raise InputError(
            f"the links {unknown[0]} and {unknown[1]} are both unknown",
            'Leave one "?"; allocate shares a tolerance among several links.',
        )


def _is_angular(links: list[ChainLink]) -> bool:
    """Whether the result is an angle. An angle joins a chain of lengths only through a sensitivity."""
    bare = [link.term for link in links if link.table.sensitivity is None and not link.unknown]
    angles = [term for term in bare if term.size.angular]
    if angles and len(angles) < len(bare):
        raise InputError(
            f"the link {quoted(angles[0].name)} is an angle in a chain of lengths",
            "Give it a sensitivity, as length per degree.",
        )
    return bool(angles)
