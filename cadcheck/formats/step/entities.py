"""The entities of a STEP file (ISO 10303-21), each parsed only when it is asked for."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import TypeAlias

_STRING, _COMMENT = r"'[^']*+'?", r"/\*(?:.*?\*/|.*)"
_STRING_OR_COMMENT = re.compile(f"({_STRING})|{_COMMENT}")
# The second choice takes any other statement whole, so that no text is scanned twice.
_STATEMENT = re.compile(
    rf"\s*+(?:#(\d{{1,18}})\s*+=\s*+((?:[^';]++|{_STRING})*+);|(?:[^';]++|{_STRING})*+;?)"
)
_TOKEN = re.compile(r"(?:'[^']*+')++|[(),]|[^\s(),']++|'")
_KEYWORD = re.compile(r"[A-Z_][A-Z_0-9]*+")
_NUMBER = re.compile(r"[+-]?(?:\d++\.?\d*+|\.\d++)(?:[Ee][+-]?\d++)?")
_ESCAPE = re.compile(r"\\X([24])\\((?:[0-9A-F]{4})++)\\X0\\|\\X\\([0-9A-F]{2})|\\S\\([ -~])|\\\\")
_DEEPEST_NESTING = 32


class UnreadableError(Exception):
    """An entity is missing, or does not have the type or the values that are expected."""


@dataclass(frozen=True)
class Reference:
    number: int


# A typed value such as LENGTH_MEASURE(2.) is given as its content, and an enumeration as ".NAME.".
Value: TypeAlias = Reference | str | float | tuple["Value", ...] | None


@dataclass(frozen=True)
class Entity:
    """A simple entity has one record. A complex one has a record for each of its types."""

    number: int
    records: Mapping[str, tuple[Value, ...]]

    def value(self, declared_in: str, index: int, inherited: int = 0) -> Value:
        """The attribute at `index` among those that the type `declared_in` declares.

        In a simple entity, `inherited` attributes come before them.
        """
        if len(self.records) == 1:
            values, index = next(iter(self.records.values())), index + inherited
        else:
            values = self.records.get(declared_in, ())
        if index >= len(values):
            raise UnreadableError(f"#{self.number} is not a whole {declared_in}")
        return values[index]

    def text(self, declared_in: str, index: int, inherited: int = 0) -> str:
        value = self.value(declared_in, index, inherited)
        return value.strip() if isinstance(value, str) else ""


class Entities:
    """The entities of a file, by number. The types in `without` are left out."""

    def __init__(self, text: str, without: tuple[str, ...] = ()) -> None:
        text = text.replace("\r", "").replace("\n", "")  # A line may break anywhere, in a string too.
        if "/*" in text:
            text = _STRING_OR_COMMENT.sub(r"\1", text)
        self.bodies = {
            int(found[1]): found[2]
            for found in _STATEMENT.finditer(text)
            if found[2] and not found[2].startswith(without)
        }
        self._parsed: dict[int, Entity] = {}
        self._by_type: dict[str, list[int]] = {}
        for number, body in self.bodies.items():
            simple = _KEYWORD.match(body)
            for name in [simple[0]] if simple else _KEYWORD.findall(_STRING_OR_COMMENT.sub("", body)):
                self._by_type.setdefault(name, []).append(number)

    def numbers(self, *types: str) -> list[int]:
        """The entities that are written with any of these types."""
        return sorted({number for name in types for number in self._by_type.get(name, ())})

    def __getitem__(self, key: Value | int) -> Entity:
        number = key.number if isinstance(key, Reference) else key
        if not isinstance(number, int):
            raise UnreadableError("a value that it needs is not given")
        if number not in self._parsed:
            if number not in self.bodies:
                raise UnreadableError(f"#{number} is missing or of the wrong type")
            self._parsed[number] = Entity(number, _records(self.bodies[number], number))
        return self._parsed[number]


def members(value: Value) -> Iterator[Value]:
    """The value itself or, for a list, every value in it and in its nested lists."""
    if isinstance(value, tuple):
        for member in value:
            yield from members(member)
    elif value is not None:
        yield value


def references(value: Value) -> list[int]:
    return [member.number for member in members(value) if isinstance(member, Reference)]


def _records(body: str, number: int) -> dict[str, tuple[Value, ...]]:
    tokens = iter(_TOKEN.findall(body.removeprefix("(")))
    records: dict[str, tuple[Value, ...]] = {}
    try:
        for name in tokens:
            if name == ")" and records:
                break
            if not _KEYWORD.fullmatch(name) or next(tokens, "") != "(":
                raise ValueError
            records[name] = _values(tokens, 0)
        if not records:
            raise ValueError
    except ValueError:
        raise UnreadableError(f"#{number} is not well formed") from None
    return records


def _values(tokens: Iterator[str], depth: int) -> tuple[Value, ...]:
    """The rest of a list whose opening bracket has been taken."""
    values: list[Value] = []
    for token in tokens:
        if token == ")" and not values:
            return ()
        values.append(_value(token, tokens, depth))
        separator = next(tokens, "")
        if separator == ")":
            return tuple(values)
        if separator != ",":
            break
    raise ValueError


def _value(token: str, tokens: Iterator[str], depth: int) -> Value:
    if depth > _DEEPEST_NESTING:
        raise ValueError
    if token == "(":
        return _values(tokens, depth + 1)
    if token in "$*":
        return None
    if token[0] == "#":
        return Reference(int(token[1:]))
    if token[0] == "'" and len(token) > 1:
        return _ESCAPE.sub(_unescaped, token[1:-1].replace("''", "'"))
    if _NUMBER.fullmatch(token) and math.isfinite(number := float(token)):
        return number
    if token[0] == token[-1] == ".":
        return token
    if _KEYWORD.fullmatch(token) and next(tokens, "") == "(":
        (content,) = _values(tokens, depth + 1)
        return content
    raise ValueError


def _unescaped(found: re.Match[str]) -> str:
    width, wide, byte, shifted = found.groups()
    if wide:
        return bytes.fromhex(wide).decode("utf-16-be" if width == "2" else "utf-32-be", "replace")
    return chr(int(byte, 16)) if byte else chr(ord(shifted) + 128) if shifted else "\\"
