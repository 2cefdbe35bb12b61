"""The questions that a kind may offer a class, besides asking for one of its figures."""

from collections.abc import Mapping
from typing import NamedTuple, Protocol

from cadcheck.checks.result import Answer

TOLERANCES = "tolerances"
ASSEMBLY = "assembly"
MATERIAL_CONDITIONS = {
    "nominal": "at their nominal sizes",
    "mmc": "at maximum material",
    "lmc": "at least material",
    "zgt": "at the boundaries that give the least play",
}


class DesignQuestion(Protocol):
    """The student proposes tolerances, and is marked by what they achieve."""

    @property
    def prompt(self) -> str: ...

    def cheapest(self) -> dict[str, str]:
        """An answer that earns the mark: a callout for each size that may change."""

    def answer(self, proposal: Mapping[str, object]) -> Answer: ...


class AssemblyQuestion(NamedTuple):
    """The student models two mating parts, and is marked on their two sizes and their play."""

    cases: Mapping[str, str]  # The built cases that may be asked for, each with the words for it.
    round: bool  # Whether the mating features are cylinders, not widths.
