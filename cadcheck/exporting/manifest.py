"""The manifest of one study's folder. Keys may be added to format 1, but none is changed or removed."""

import hashlib
import json
import re
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, ConfigDict, ValidationError

from cadcheck import input_limits
from cadcheck.checks.result import Comparison, Result, Verdict
from cadcheck.drawing.units import Units
from cadcheck.errors import InputError, quoted
from cadcheck.formats.text import read_text
from cadcheck.version import FORMAT

MANIFEST = "manifest.json"

_PLAIN_NAME = re.compile(r"(?![. ])[^/\\:\x00-\x1f\ud800-\udfff]{1,200}(?<![. ])")


def _inside(name: str) -> str:
    if not _PLAIN_NAME.fullmatch(name):
        raise ValueError(f"{quoted(name)} is not a plain name inside the folder")
    return name


_Name = Annotated[str, AfterValidator(_inside)]


class _Record(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True)


class FileRecord(_Record):
    """One exported file. Lengths are in the entry's units."""

    name: _Name
    sha256: str
    case: str
    part: str | None = None  # None for an assembly.
    contact: bool = False
    sizes: dict[str, float] = {}
    measured: dict[str, float] = {}
    slide: float | None = None  # How far the moving parts were slid to contact.
    chord_error: float | None = None


class StoredResult(_Record):
    """A result, without the study's name and parameters."""

    name: str
    kind: str
    units: Units
    verdict: Verdict
    summary: str
    advice: str
    notes: tuple[str, ...]
    values: dict[str, Any]
    measured: dict[str, Any]
    working: tuple[str, ...]
    comparisons: tuple[Comparison, ...]

    @classmethod
    def of(cls, result: Result) -> "StoredResult":
        return cls.model_validate({key: getattr(result, key) for key in cls.model_fields})

    def restored(self) -> Result:
        return Result(**dict(self))


class EntryRecord(_Record):
    name: str
    folder: _Name
    fingerprint: str
    files: tuple[FileRecord, ...]
    result: StoredResult

    @property
    def hashes(self) -> dict[str, str]:
        """By path from the study's folder."""
        return {f"{self.folder}/{file.name}": file.sha256 for file in self.files}


class Manifest(_Record):
    format: int = FORMAT
    study: str
    source: str  # The study's file, from the export folder; empty if it has none.
    entries: tuple[EntryRecord, ...]

    @property
    def hashes(self) -> dict[str, str]:
        return {path: digest for entry in self.entries for path, digest in entry.hashes.items()}

    def text(self) -> str:
        return json.dumps(self.model_dump(), indent=1) + "\n"


def content_hash(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def file_hash(path: Path) -> str | None:
    """The SHA-256 of a file, or None if the path is not a readable file."""
    try:
        if not path.is_file():
            return None
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None


def read_manifest(path: Path) -> Manifest | None:
    """The manifest at a path, or None if there is no such file."""
    if path.is_symlink():
        raise InputError("this is a link, not a manifest", "Move it away.", (str(path),))
    if not path.exists():
        return None
    text = read_text(path, input_limits.CAD_FILE_BYTES).content
    try:
        document = json.loads(text)
        found = document.get("format") if isinstance(document, dict) else None
        if type(found) is int and found > FORMAT:
            raise InputError(f"format {found} is not known", "Upgrade cadcheck to read it.", (str(path),))
        return Manifest.model_validate(document)
    except InputError:
        raise
    except ValidationError as error:
        first = error.errors()[0]
        why = f"{'.'.join(map(str, first['loc']))}: {first['msg'].removeprefix('Value error, ')}"
    except (ValueError, RecursionError):
        why = "it is not JSON"
    raise InputError(
        f"this is not a manifest that cadcheck wrote ({why})",
        "Restore it, move its folder away, or export to another folder.",
        (str(path),),
    )
