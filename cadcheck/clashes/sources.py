"""CAD files, told apart and refused where they are plainly bad, before the kernel is loaded."""

import io
import re
import zipfile
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path

from cadcheck import input_limits
from cadcheck.errors import InputError, at, quoted
from cadcheck.formats.text import read_bytes, read_text

_COPY_AGAIN = "Copy or export the file again."
_STL_HEADER_BYTES, _STL_TRIANGLE_BYTES = 84, 50
_COMMENT = rb"/\*(?:[^*]|\*(?!/))*+\*/"
_STEP_START = re.compile(rb"(?:\s|" + _COMMENT + rb")*+ISO-10303-21\s*;")
_STEP_END = re.compile(rb"END-ISO-10303-21\s*;")


class Format(StrEnum):
    STEP = "step"
    STL = "stl"
    THREE_MF = "3mf"
    OBJ = "obj"


@dataclass(frozen=True)
class Source:
    path: Path
    format: Format
    content: bytes  # Text is in UTF-8.
    notes: tuple[str, ...] = ()


def format_of(path: Path) -> Format | None:
    """By the ending, in any case."""
    ending = path.suffix.lower().removeprefix(".")
    return Format.STEP if ending in ("stp", "p21") else next((f for f in Format if f == ending), None)


def open_source(path: Path, most_bytes: int) -> Source:
    content = read_bytes(path, most_bytes)
    kind = format_of(path) or (Format.STEP if _STEP_START.match(content) else None)
    notes: tuple[str, ...] = ()
    if kind and kind is not Format.THREE_MF and not (kind is Format.STL and _is_binary_stl(content)):
        content, notes = _as_utf8(path, content, most_bytes)
    with at(path):
        if not content.strip():
            raise InputError("the file is empty", _COPY_AGAIN)
        if kind is None:
            raise InputError(
                f"{quoted(path.suffix or path.name)} is not a kind of file that can be measured",
                "Export it as STEP (.step or .stp), or as a mesh (.stl, .3mf or .obj).",
            )
        check = {Format.STEP: _whole_step, Format.STL: _whole_stl, Format.THREE_MF: _whole_3mf}
        return Source(path, kind, check.get(kind, _whole_obj)(content), notes)


def _as_utf8(path: Path, content: bytes, most_bytes: int) -> tuple[bytes, tuple[str, ...]]:
    if content.isascii() and b"\0" not in content:
        return content.replace(b"\r\n", b"\n").replace(b"\r", b"\n"), ()
    try:
        text = read_text(path, most_bytes)
    except InputError:  # Only names can be in another code page, and they decide no measurement.
        note = f"{path.name} is in an unknown encoding, so its names may look wrong."
        return content.decode("latin-1").encode(), (note,)
    return text.content.encode(), text.notes


def _whole_step(content: bytes) -> bytes:
    if not (start := _STEP_START.match(content)):
        raise InputError(
            "this is not a STEP file: it does not begin with ISO-10303-21",
            "Export it as STEP (AP203, AP214 or AP242), and unpack it if it is compressed.",
        )
    if not (end := _STEP_END.match(content, max(0, content.rfind(b"END-ISO-10303-21")))):
        raise InputError("the file is cut short: it does not end with END-ISO-10303-21", _COPY_AGAIN)
    return b"ISO-10303-21;" + content[start.end() : end.end()] + b"\n"


def _is_binary_stl(content: bytes) -> bool:
    count = int.from_bytes(content[_STL_HEADER_BYTES - 4 : _STL_HEADER_BYTES], "little")
    return len(content) == _STL_HEADER_BYTES + count * _STL_TRIANGLE_BYTES


def _whole_stl(content: bytes) -> bytes:
    if not _is_binary_stl(content) and not re.search(rb"(?i)endsolid[^\n]*[\s\x1a]*\Z", content[-1000:]):
        raise InputError("this is not an STL file, or it is cut short", _COPY_AGAIN)
    return content


def _whole_3mf(content: bytes) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise InputError("this is not a 3MF file, or it is cut short", _COPY_AGAIN) from None
    input_limits.require_at_most(unpacked, input_limits.CAD_FILE_BYTES, "unpacked bytes", "Split the file.")
    return content


def _whole_obj(content: bytes) -> bytes:
    if not re.search(rb"(?m)^[ \t]*f[ \t]", content):
        raise InputError("this is not an OBJ file with faces", _COPY_AGAIN)
    return re.sub(rb"(?m)^[ \t]+|[ \t]+$", b"", content.replace(b"\t", b" "))
