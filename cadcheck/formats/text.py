"""Reads text files in any usual encoding."""

import codecs
import re
from dataclasses import dataclass
from pathlib import Path

from cadcheck.errors import InputError, at
from cadcheck.input_limits import require_at_most

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_CODE_FENCE = re.compile(r"```[\w .-]*(\n.*\n)```\s*", re.DOTALL)
_SAVE_AS_UTF8 = "Save it as plain text in UTF-8."


@dataclass(frozen=True)
class Text:
    """A file's text with Unix line ends, and a note where its encoding had to be assumed."""

    content: str
    notes: tuple[str, ...] = ()


def read_bytes(path: Path, most_bytes: int) -> bytes:
    """A file's bytes, or an error that names the file."""
    with at(path):
        try:
            if path.is_dir():
                raise InputError("this is a folder", "Name a file.")
            require_at_most(path.stat().st_size, most_bytes, "bytes", "Split the file.")
            with path.open("rb") as file:
                data = file.read(most_bytes + 1)  # A pipe has no size to ask for.
        except FileNotFoundError:
            raise InputError("there is no such file", "Check the name and the folder.") from None
        except OSError as error:
            raise InputError(f"it cannot be read ({error.strerror})", "Check its permissions.") from None
        require_at_most(len(data), most_bytes, "bytes", "Split the file.")
    return data


def read_text(path: Path, most_bytes: int) -> Text:
    """A text file in UTF-8, UTF-16, UTF-32 or Windows-1252, with any line ends."""
    data = read_bytes(path, most_bytes)
    with at(path):
        content, assumed = _decode(data)
    notes = (
        f"{path.name} is not in UTF-8 and was read as Windows-1252. If names look wrong, save it as UTF-8.",
    )
    # Ctrl-Z ends a file from some old Windows programs.
    content = content.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a")
    fenced = _CODE_FENCE.fullmatch(content)  # As it was copied from a manual or a chat.
    return Text(fenced[1] if fenced else content, notes if assumed else ())


def _decode(data: bytes) -> tuple[str, bool]:
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    assumed = False
    try:
        content = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        try:
            if encoding:
                raise
            content, assumed = _with_windows_bytes(data), True
        except UnicodeDecodeError:
            line = data.count(b"\n", 0, error.start) + 1
            raise InputError(f"line {line} is in an unknown encoding", _SAVE_AS_UTF8) from None
    if "\0" in content:
        raise InputError("this is not a text file", _SAVE_AS_UTF8)
    return content, assumed


def _with_windows_bytes(data: bytes) -> str:
    """Decode text that is not valid UTF-8. If most of it is valid, only the rest is read as Windows-1252."""
    text = data.decode(errors="surrogateescape")
    if 2 * len(_STRAY_BYTE.findall(text)) >= sum(not character.isascii() for character in text):
        return data.decode("cp1252")
    return _STRAY_BYTE.sub(lambda stray: stray[0].encode(errors="surrogateescape").decode("cp1252"), text)


def _unmarked_utf16(data: bytes) -> str | None:
    """Detect UTF-16 that has no byte order mark: in Latin text, every second byte is zero."""
    head = data[:400]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) * 4 <= len(head):
        return None
    return "utf-16-be" if even > odd else "utf-16-le"
