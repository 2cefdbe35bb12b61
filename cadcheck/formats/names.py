"""Users' names as file names that are safe on every system."""

import hashlib
import re
import unicodedata

_UNSAFE = re.compile(r'[<>:"/\\|?*~]|^[.\s-]+|[.\s]+$')
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[0-9¹²³]) *(\..*)?", re.IGNORECASE)
_LONGEST_BYTES = 100


def file_name(name: str, *, marked: bool = False) -> str:
    """A safe file name. It is `name` itself if possible, or else a similar name that ends in a hash.

    `marked` forces the hash. Two names that differ only by letter case can still collide on some file
    systems. Use `file_names` to prevent that.
    """
    composed = unicodedata.normalize("NFC", name)
    safe = _UNSAFE.sub("_", "".join(c if c.isprintable() else "_" for c in composed))
    safe = safe.encode()[:_LONGEST_BYTES].decode(errors="ignore")
    if _WINDOWS_DEVICE.fullmatch(safe):
        safe = f"_{safe}"
    if safe and safe == name and not marked:
        return name
    return f"{safe}~{hashlib.sha256(name.encode(errors='surrogatepass')).hexdigest()[:8]}"


def file_names(names: list[str]) -> dict[str, str]:
    """A file name for each name. An earlier name keeps its own when a later one is added."""
    chosen: dict[str, str] = {}
    taken: set[str] = set()
    for name in dict.fromkeys(names):
        chosen[name] = file_name(name, marked=file_name(name).casefold() in taken)
        taken.add(chosen[name].casefold())
    return chosen
