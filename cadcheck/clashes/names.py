"""The parts that a user's word stands for."""

import re
from collections.abc import Sequence
from dataclasses import replace
from difflib import get_close_matches
from unicodedata import normalize

from cadcheck.clashes.findings import Pair, PairState
from cadcheck.errors import InputError, quoted

_MOST_OFFERED = 8


def matches(word: str, names: Sequence[str]) -> dict[str, list[str]]:
    """The parts under each part or subassembly whose path ends in `word`. A whole path is taken first.

    The number of a repeated name may be left out. * stands for any characters, and ? for one.
    """
    steps = (
        re.escape(step).replace(r"\*", ".*").replace(r"\?", ".") + r"(?:#\d+)*"
        for step in normalize("NFC", word).strip().split("/")
    )
    pattern = re.compile(rf"(?:^|.*?/){'/'.join(steps)}(?=/|$)")
    if whole := [name for name in names if name == word or name.startswith(f"{word}/")]:
        return {word: whole}
    found: dict[str, list[str]] = {}
    for name in names:
        if match := pattern.match(normalize("NFC", name)):
            found.setdefault(match[0], []).append(name)
    return found


def unknown_part(flag: str, word: str, names: Sequence[str]) -> InputError:
    by_ending = {name.rpartition("/")[2].lower(): name for name in reversed(names)}
    nearest = get_close_matches(word.rpartition("/")[2].lower(), by_ending, n=1)
    hint = f"Did you mean {quoted(by_ending[nearest[0]])}? " if nearest else ""
    return InputError(f"{flag} {quoted(word)} names no part", f"{hint}The parts are: {_some(names)}.")


def parts_to_move(word: str, names: Sequence[str]) -> tuple[str, list[str]]:
    """The one part or subassembly that `word` names, with its parts."""
    found = matches(word, names)
    if not found:
        raise unknown_part("--move", word, names)
    if len(found) > 1:
        raise InputError(
            f"--move {quoted(word)} names {len(found)} parts", f"Name one of: {_some([*found])}."
        )
    return found.popitem()


def allowances(
    allow: Sequence[tuple[str, str]], names: Sequence[str], may_miss: bool
) -> tuple[list[tuple[set[str], set[str]]], list[str]]:
    """The two sets of parts for each `--allow`, and notes on the words that name none."""
    words = dict.fromkeys(word for both in allow for word in both)
    parts = {word: {name for group in matches(word, names).values() for name in group} for word in words}
    missing = [unknown_part("--allow", word, names) for word in words if not parts[word]]
    if missing and not may_miss:
        raise missing[0]
    return [(parts[one], parts[other]) for one, other in allow], [f"{error.problem}." for error in missing]


def with_allowance(pair: Pair, allowed: Sequence[tuple[set[str], set[str]]]) -> Pair:
    first, second = pair.parts
    meant = any((first in a and second in b) or (first in b and second in a) for a, b in allowed)
    return replace(pair, allowed=True) if meant and pair.state is PairState.CLASH else pair


def _some(names: Sequence[str]) -> str:
    more = f" and {len(names) - _MOST_OFFERED} more" if len(names) > _MOST_OFFERED else ""
    return ", ".join(map(quoted, names[:_MOST_OFFERED])) + more
