"""Choosing a variant of the task, which is one set of parameters, for each student."""

import hashlib
import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from cadcheck.checks.options import Options
from cadcheck.classroom.questions import needs_solids, questions_of
from cadcheck.errors import CadcheckError, InputError
from cadcheck.study.params import filled
from cadcheck.study.run import run_in_study
from cadcheck.study.template import Template

# The search for a variant with a solution gives up after this many that have none.
_UNSOLVABLE_TRIES = 2000


Params = Mapping[str, str]


class Variants:
    """The variants of a task, and how many students have each.

    The seed and a student's name fix the order in which variants are tried for that student. They get the
    first that has a solution and that nobody has yet. Adding a student never changes an earlier student's
    problem.
    """

    def __init__(self, task: Template, seed: int, assigned: Sequence[Params] = ()) -> None:
        self._task, self._seed = task, seed
        # A parameter that no entry uses is not varied, since it would not change the problem.
        first = {name: values[0] for name, values in task.choices.items()}
        self._first = first
        self._varied = {
            name: values
            for name, values in task.choices.items()
            if len(values) > 1 and self._problem(first | {name: values[1]}) != self._problem(first)
        }
        self._combinations = math.prod(map(len, self._varied.values()))
        self._holders = Counter(map(self._problem, assigned))
        self._faults: dict[int, CadcheckError | None] = {}

    @property
    def repeats(self) -> int:
        """How many students have a problem that another had first."""
        return self._holders.total() - len(self._holders)

    def choose(self, student: str) -> dict[str, str]:
        held: list[dict[str, str]] = []
        faults: list[CadcheckError] = []
        for index in self._order(student):
            params = self._params(index)
            if self._problem(params) in self._holders:
                held.append(params)
            elif fault := self._fault(index, params):
                faults.append(fault)
                if len(faults) >= _UNSOLVABLE_TRIES:
                    break
            else:
                held = [params]
                break
        if not held:
            fault = faults[0]
            tried = f"none of the {len(faults)} problems tried can be set; in the first, " * (len(faults) > 1)
            raise InputError(tried + fault.problem, fault.remedy, fault.place)
        chosen = min(held, key=lambda params: self._holders[self._problem(params)])
        self._holders[self._problem(chosen)] += 1
        return chosen

    def _order(self, student: str) -> Iterator[int]:
        # A hash, not a random generator, so that the order is the same in every version of Python.
        digest = hashlib.sha512(f"{self._seed}:{student}".encode()).digest()
        start, stride = int.from_bytes(digest[:32]), int.from_bytes(digest[32:]) % self._combinations
        while math.gcd(stride, self._combinations) != 1:
            stride += 1
        return ((start + step * stride) % self._combinations for step in range(self._combinations))

    def _params(self, index: int) -> dict[str, str]:
        params = dict(self._first)
        for name, values in self._varied.items():
            index, choice = divmod(index, len(values))
            params[name] = values[choice]
        return params

    def _problem(self, params: Params) -> str:
        entries = {key: value for key, value in self._task.document.items() if isinstance(value, list)}
        return repr(filled(entries, params))

    def _fault(self, index: int, params: Params) -> CadcheckError | None:
        if index not in self._faults:
            self._faults[index] = None
            try:
                study = self._task.study(params)
                for entry in study.entries:
                    questions_of(run_in_study(study, entry, Options(cad=needs_solids(study))))
            except CadcheckError as fault:
                self._faults[index] = fault
        return self._faults[index]
