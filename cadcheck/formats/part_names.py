"""Names for the parts of a CAD file."""

from collections import Counter
from collections.abc import Sequence

from cadcheck import input_limits


def numbered(names: Sequence[str]) -> list[str]:
    """The names made unique: those that repeat become name#1, name#2 and so on."""
    counts, taken, unique = Counter(names), set(names), []
    last: Counter[str] = Counter()
    for name in names:
        chosen = name
        while counts[name] > 1 and chosen in taken:
            last[name] += 1
            chosen = f"{name}#{last[name]}"
        taken.add(chosen)
        unique.append(chosen)
    return unique


def as_name(text: str) -> str:
    """The text as one name in a path: without slashes, and not too long."""
    return " ".join(text.replace("/", "_").split())[: input_limits.NAME_CHARACTERS]
