"""File names that differ from each other on any file system."""

from collections.abc import Iterator
from itertools import count

from cadcheck.formats.names import file_name


def candidates(name: str) -> Iterator[str]:
    """The safe form of a name, then that with ~2, ~3 and so on."""
    safe = file_name(name)
    yield safe
    yield from (f"{safe}~{number}" for number in count(2))


def unused_name(name: str, taken: set[str]) -> str:
    """The first candidate that is not in `taken`, which holds case-folded names. It is added to `taken`."""
    chosen = next(each for each in candidates(name) if each.casefold() not in taken)
    taken.add(chosen.casefold())
    return chosen
