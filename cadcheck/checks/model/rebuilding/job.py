"""The messages between a model's entry and the workers that rebuild it."""

import pickle
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from cadcheck.checks.measurement import Reading
from cadcheck.checks.model.tables import Measure


@dataclass(frozen=True)
class Job:
    script: Path | None
    source: str
    build: str | Callable[..., Any]
    measure: Measure
    seconds: float

    def __reduce__(self) -> tuple[Callable[[bytes], "Job"], tuple[bytes]]:
        """Pickle functions by value. A worker that is not forked cannot import a lambda or a notebook."""
        import cloudpickle

        return _unpacked, (cloudpickle.dumps(vars(self)),)


def _unpacked(packed: bytes) -> Job:
    return Job(**pickle.loads(packed))


@dataclass(frozen=True)
class RebuildRequest:
    arguments: Mapping[str, object]
    trace: Path  # Where the worker says which line it was on, should it hang or crash.
    with_parts: bool


@dataclass(frozen=True)
class Rebuilt:
    value: float  # In millimetres, or degrees.
    contact: tuple[object, ...] = ()  # Which faces meet.
    reading: Reading | None = None
    parts: bytes = b""  # Pickled, since few are ever looked at.
