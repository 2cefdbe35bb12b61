"""Rebuilding a model in parallel. Each set of sizes is built only once."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from cadcheck.analysis.arrays import Array
from cadcheck.checks.model.problem import Problem
from cadcheck.checks.model.rebuilding import worker
from cadcheck.checks.model.rebuilding.job import Job, RebuildRequest, Rebuilt
from cadcheck.checks.model.rebuilding.tracebacks import place_in, traced_frames
from cadcheck.errors import CadcheckError, InputError
from cadcheck.preload import load_gauge
from cadcheck.workers import Outcome, Workers

Sizes = tuple[float, ...]


class Rebuilder:
    def __init__(self, problem: Problem, job: Job, workers: Workers, folder: Path) -> None:
        self._problem, self._job, self._workers = problem, job, workers
        self._traces = (folder / str(number) for number in count())
        self._with_parts: list[Sizes] = []
        self.built: dict[Sizes, Rebuilt] = {}
        self.rebuilds = 0

    def __call__(self, sizes: Array, *, with_parts: bool = False) -> Array:
        """The result for each row, in the entry's units."""
        rows = [tuple(row) for row in sizes.tolist()]
        self._build([row for row in dict.fromkeys(rows) if row not in self.built], with_parts)
        return np.array([self.built[row].value / self._problem.result_scale for row in rows])

    def with_parts(self, sizes: Sizes) -> Rebuilt:
        """The rebuild at these sizes, with its parts. It is built again if its parts were dropped."""
        if sizes not in self.built or not self.built[sizes].parts:
            self._build([sizes], with_parts=True)
        return self.built[sizes]

    def contact_moved(self) -> bool:
        return len({rebuilt.contact for rebuilt in self.built.values()}) > 1

    def _build(self, rows: list[Sizes], with_parts: bool) -> None:
        problem = self._problem
        requests = (
            RebuildRequest(
                {**problem.constants, **problem.converted(row, problem.units.mm, 1)},
                next(self._traces),
                with_parts,
            )
            for row in rows
        )
        for row, outcome in zip(
            rows, self._workers.map(worker.rebuild, requests, self._job.seconds), strict=True
        ):
            if outcome.value is None:
                raise self._error(row, outcome)
            outcome.task.trace.unlink()
            self.built[row] = outcome.value
            self.rebuilds += 1
            if with_parts:
                self._drop_parts(row)

    def _drop_parts(self, latest: Sizes) -> None:
        """Save memory by keeping only the parts that may become cases: the extremes and the nominal."""
        held = [*self._with_parts, latest]
        extremes = (pick(held, key=lambda row: self.built[row].value) for pick in (min, max))
        kept = {latest, tuple(self._problem.nominal), *extremes}
        self.built |= {row: replace(self.built[row], parts=b"") for row in held if row not in kept}
        self._with_parts = [row for row in dict.fromkeys(held) if row in kept]

    def _error(self, row: Sizes, outcome: Outcome[RebuildRequest, Rebuilt]) -> CadcheckError:
        error, sizes = outcome.error, self._problem.sizes_text(row)
        if isinstance(error, CadcheckError):
            return type(error)(f"{error.problem}, with {sizes}", error.remedy, error.place)
        return InputError(
            f"{error}, with {sizes}",
            "Look for a loop with no end or an operation that the kernel cannot do; a slow model needs a "
            "longer time_limit.",
            place_in(self._job, traced_frames(outcome.task.trace)),
        )


@contextmanager
def rebuilding(problem: Problem, job: Job, jobs: int | None) -> Iterator[Rebuilder]:
    load_gauge()
    with TemporaryDirectory(prefix="cadcheck-") as folder, Workers(jobs, worker.start, (job,)) as workers:
        yield Rebuilder(problem, job, workers, Path(folder))
