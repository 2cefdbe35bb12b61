"""What an export did, or what a check of one found."""

from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

from cadcheck.checks.result import ExitStatus, Result, gravest
from cadcheck.values.plain import JsonObject


class State(StrEnum):
    FRESH = "fresh"
    WRITTEN = "written"
    STALE = "stale"  # Found by a check, which writes nothing.
    REMOVED = "removed"  # The study no longer has the entry.
    NOT_EXPORTED = "not-exported"  # It disagrees or ended in an error, and keeps its earlier files.


@dataclass(frozen=True)
class EntryExport:
    study: str
    name: str
    state: State
    folder: Path
    files: tuple[str, ...] = ()
    result: Result | None = None  # None where the entry is stale or removed.
    reason: str = ""  # Why it is stale.

    def to_dict(self) -> JsonObject:
        return {
            "study": self.study,
            "name": self.name,
            "state": self.state.value,
            "reason": self.reason,
            "folder": self.folder.as_posix(),
            "files": list(self.files),
        }


@dataclass(frozen=True)
class ExportOutcome:
    entries: tuple[EntryExport, ...]
    check_only: bool = False
    bad_rows: tuple[Result, ...] = ()  # The rows of a sweep that did not give a valid study.

    @property
    def results(self) -> tuple[Result, ...]:
        return tuple(entry.result for entry in self.entries if entry.result) + self.bad_rows

    @property
    def stale(self) -> bool:
        return any(entry.state in (State.STALE, State.NOT_EXPORTED) for entry in self.entries)

    @property
    def exit_status(self) -> ExitStatus:
        if self.check_only and not self.bad_rows:
            return ExitStatus.FAILED if self.stale else ExitStatus.OK
        return gravest(result.exit_status for result in self.results)

    def to_dict(self) -> JsonObject:
        """The outcome as `--json` writes it."""
        return {
            "results": [result.to_dict() for result in self.results],
            "stale": self.stale,
            "exports": [entry.to_dict() for entry in self.entries],
        }
