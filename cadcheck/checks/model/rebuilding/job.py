"""What passes between a model's entry and the workers that rebuild it."""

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
        """Where workers are not forked, lambdas and a notebook's functions must travel by value."""
        import cloudpickle

        return _unpacked, (cloudpickle.dumps(vars(self)),)


def _unpacked(packed: bytes) -> Job:
    return Job(**pickle.loads(packed))


@dataclass(frozen=True)
class Order:
    arguments: Mapping[str, object]
    trace: Path  # Where the worker says which line it was on, should it hang or crash.
    with_parts: bool


@dataclass(frozen=True)
class Rebuilt:
    value: float  # In millimetres, or degrees.
    contact: tuple[object, ...] = ()  # Which faces meet.
    reading: Reading | None = None
    parts: bytes = b""  # Pickled, since few are ever looked at.
