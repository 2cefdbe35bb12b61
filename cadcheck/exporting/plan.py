"""Which entries of a study are stale, and why."""

from dataclasses import dataclass

from cadcheck.checks.entry import Entry
from cadcheck.checks.options import Options
from cadcheck.errors import InputError, at
from cadcheck.exporting.fingerprint import fingerprint
from cadcheck.exporting.manifest import MANIFEST, EntryRecord
from cadcheck.exporting.names import unused_name
from cadcheck.exporting.places import Place
from cadcheck.exporting.settings import ExportSettings


@dataclass(frozen=True)
class PlannedEntry:
    entry: Entry
    name: str
    folder: str
    fingerprint: str
    earlier: EntryRecord | None
    staleness: str  # Empty where the entry is fresh.


@dataclass(frozen=True)
class Plan:
    place: Place
    entries: tuple[PlannedEntry, ...]
    dropped: tuple[EntryRecord, ...]  # The entries that the study no longer has.


def plan_study(place: Place, settings: ExportSettings, options: Options) -> Plan:
    study, manifest = place.study, place.folder.manifest()
    earlier = {record.name: record for record in manifest.entries} if manifest else {}
    names = {entry.name or entry.kind for entry in study.entries}
    if len(names) < len(study.entries):
        raise InputError("two entries have the same name", "Give each its own name.", (study.name,))
    taken = {MANIFEST, *(record.folder.casefold() for record in earlier.values() if record.name in names)}
    planned = []
    for entry in study.entries:
        name = entry.name or entry.kind
        record = earlier.get(name)
        folder = record.folder if record else unused_name(name, taken)
        with at(study.path or study.name, entry.label):
            now = fingerprint(entry, settings, options)
        planned.append(PlannedEntry(entry, name, folder, now, record, _staleness(place, record, now)))
    return Plan(
        place, tuple(planned), tuple(record for record in earlier.values() if record.name not in names)
    )


def _staleness(place: Place, record: EntryRecord | None, now: str) -> str:
    if place.folder.interrupted:
        return "an export was interrupted"
    if record is None:
        return "it has not been exported"
    if not now:
        return "it holds a Python function, which may have changed"
    if record.fingerprint != now:
        return "the entry, the settings or a version has changed"
    return "" if place.folder.holds(record) else "a file has been changed or deleted"
