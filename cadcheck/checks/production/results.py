"""The figures of processes and of measured samples."""

from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple, TypeVar

from cadcheck.analysis.statistics.sums import Statistical
from cadcheck.analysis.statistics.term import Term
from cadcheck.values.block import Block


class SignalValues(Block):
    """A point of a control chart that breaks a run rule. Points are counted from 1."""

    point: int
    rule: str


class ChartValues(Block):
    """One control chart. Each point has its own centre and limits, since subgroups may differ in size."""

    points: tuple[float, ...]
    centre: tuple[float, ...]
    lower: tuple[float, ...]
    upper: tuple[float, ...]
    signals: tuple[SignalValues, ...]


class ControlChartValues(Block):
    """A pair of control charts, of the kind "individuals" or "xbar-r"."""

    kind: str
    location: ChartValues
    range: ChartValues


class SampleValues(Block):
    """What the measured parts show about one size. Samples with no spread have no capability indices."""

    count: int
    mean: float
    sigma_within: float
    sigma_overall: float
    cp: float | None = None
    cpk: float | None = None
    pp: float | None = None
    ppk: float | None = None
    out_of_tolerance: int
    drifting: bool
    chart: ControlChartValues

    @property
    def indices(self) -> dict[str, float | None]:
        return {"Cp": self.cp, "Cpk": self.cpk, "Pp": self.pp, "Ppk": self.ppk}


class ProcessValues(Block, last=True):
    """How one size can be made, and how it was made. Features and links have these figures."""

    it_grade: str | None = None
    processes: tuple[str, ...] | None = None  # Those that can hold the tolerance, the finest first.
    process: str | None = None  # The one that the entry names.
    process_tolerance: Fraction | None = None  # The narrowest band that it holds.
    process_holds: bool | None = None
    samples: SampleValues | None = None


class ProductionValues(Block):
    """The assembly as it was designed, and as the samples predict it."""

    designed: Statistical
    predicted: Statistical
    drifting: tuple[str, ...]  # The names of the sizes whose processes drift.


Sized = TypeVar("Sized", bound=ProcessValues)


class SizeReview(NamedTuple):
    term: Term
    values: ProcessValues
    file_notes: tuple[str, ...]  # How its file of samples was read.


class ProductionReview(NamedTuple):
    """The figures that production data add to an entry's own."""

    sizes: Mapping[str, SizeReview]
    assembly: ProductionValues | None  # None where no size has samples.

    def added_to(self, name: str, block: Sized) -> Sized:
        """The figures of a feature or a link, with those of its process filled in."""
        return replace(block, **vars(self.sizes[name].values))
