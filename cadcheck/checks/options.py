"""The settings with which entries are checked."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Options:
    """How a check is run. None of these changes a number."""

    cad: bool = True
    cross_check: bool = False
    scripts: bool = True
    jobs: int | None = None  # None for every core.
