"""What an entry gives when it is analysed: its figures, its verdict and their explanation."""

from dataclasses import dataclass

from cadcheck.values.block import Block


@dataclass(frozen=True)
class Step:
    """One line of the working: "Least play = inner boundary − outer boundary = 21 − 20 = 1"."""

    text: str
    quantities: tuple[str, ...] = ()  # The paths in `values` that this line derives.


@dataclass(frozen=True)
class Analysis:
    """The figures that arithmetic gives, whether they meet the requirement, and the explanation."""

    values: Block
    holds: bool | None = None  # Whether the requirement is met; None where nothing is required.
    notes: tuple[str, ...] = ()
    working: tuple[Step, ...] = ()
    summary: str = ""  # One sentence on why the entry passes or fails.
    advice: str = ""  # The one change that would help most, where it fails.
