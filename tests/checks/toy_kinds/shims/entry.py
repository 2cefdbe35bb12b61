"""The keys of a pack."""

from collections.abc import Iterable, Sequence

from cadcheck.checks.analysis import Analysis
from cadcheck.checks.entry import Entry
from cadcheck.checks.measurement import Measurement
from cadcheck.checks.mistakes import Mistake
from cadcheck.checks.options import Options
from cadcheck.checks.result import Result
from cadcheck.checks.shims.analyse import analyse_pack
from cadcheck.checks.shims.figures import height_figure
from cadcheck.checks.shims.measure import measure_pack
from cadcheck.checks.shims.mistakes import mistaken_packs
from cadcheck.checks.shims.results import PRESENTATION, PackMeasured, PackValues
from cadcheck.drawing.size import Size
from cadcheck.drawing.text.callout import read_size
from cadcheck.figures.topics import Figure, Topic


class Shims(Entry):
    """A pack of equal shims."""

    kind = "shims"
    value_types = (PackValues,)
    measured_types = (PackMeasured,)
    presentation = PRESENTATION

    thickness: str
    count: int

    @property
    def size(self) -> Size:
        return read_size(self.thickness, self.units)

    def analyse(self, options: Options) -> Analysis:
        return analyse_pack(self.size, self.count, self.require.bounds(self.units) if self.require else None)

    def measure(self, options: Options) -> Measurement:
        return measure_pack(self.size, self.count, self.units)

    def report_topics(self, result: Result, solids: Sequence[Topic]) -> Iterable[Topic]:
        return [Topic("The pack", figures=[height_figure(result)]), *solids]

    @classmethod
    def notebook_figures(cls, result: Result) -> list[Figure]:
        return [height_figure(result)]

    def mistaken_values(self) -> Iterable[tuple[Mistake, PackValues]]:
        return mistaken_packs(self.size, self.count)
