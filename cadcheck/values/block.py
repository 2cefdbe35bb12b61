"""The base class of typed results.

A kind of entry declares its figures once, as blocks. The JSON, the CSV columns, the quantities that can be
claimed and the JSON Schema are all derived from those declarations.
"""

import math
from collections.abc import Mapping
from dataclasses import MISSING, dataclass, fields
from enum import Enum
from fractions import Fraction
from functools import cache
from types import NoneType, UnionType
from typing import Any, ClassVar, Self, dataclass_transform, get_args, get_origin, get_type_hints

from cadcheck.drawing.numbers import exact
from cadcheck.errors import InputError

# An exact figure is a Fraction, and a claim must match it exactly. A root, a statistic or a measurement is
# a float, and a claim may round it.
Number = Fraction | float
Limits = tuple[Fraction, Fraction]


@dataclass_transform(frozen_default=True, kw_only_default=True)
class Block:
    """A group of named figures. Every subclass is a frozen dataclass with keyword arguments.

    The fields are written in the order in which they are declared. A field that is None does not apply to
    the entry, and is left out. The fields of a class declared with `last=True` are written after those of
    its subclasses.
    """

    _names: ClassVar[tuple[str, ...]] = ()
    _last: ClassVar[frozenset[str]] = frozenset()

    def __init_subclass__(cls, *, last: bool = False) -> None:
        # The shared __repr__ and __eq__ below halve the time that each class adds to start-up.
        made: Any = dataclass(frozen=True, kw_only=True, repr=False, eq=False)(cls)
        names = [each.name for each in fields(made)]
        if last:
            cls._last = frozenset(names)
        cls._names = tuple(sorted(names, key=cls._last.__contains__))

    def present(self) -> dict[str, object]:
        """The figures that apply, by name and in order."""
        return {name: value for name in self._names if (value := getattr(self, name)) is not None}

    @classmethod
    def of(cls, values: Mapping[str, object]) -> Self:
        """Read the block back from a result's `values` or `measured`, for static types.

        An exact figure becomes a Fraction again, and a figure that does not apply is None.
        """
        if missing := cls._missing(values):
            raise InputError(
                f"these are not {cls.__name__}: they have no {missing[0]}",
                "Check the result's kind, and that it has these figures.",
            )
        kind: type = cls
        types = field_types(kind)
        return cls(**{name: _read(types[name], value) for name, value in values.items() if name in types})

    @classmethod
    def of_or_none(cls, values: Mapping[str, object]) -> Self | None:
        """As `of`, but None where the values are of another type or are empty."""
        return None if cls._missing(values) else cls.of(values)

    @classmethod
    def _missing(cls, values: Mapping[str, object]) -> list[str]:
        return [name for name in required_names(cls) if name not in values]

    def __eq__(self, other: object) -> bool:
        return type(other) is type(self) and vars(other) == vars(self)

    def __repr__(self) -> str:
        listed = ", ".join(f"{name}={value!r}" for name, value in self.present().items())
        return f"{type(self).__name__}({listed})"


@cache
def field_types(block: type[Block]) -> dict[str, Any]:
    """The annotation of each field, in the order in which the fields are written."""
    hints = get_type_hints(block)
    return {name: hints[name] for name in block._names}


def required_names(block: Any) -> list[str]:
    """The fields that every result of this type has."""
    return [each.name for each in fields(block) if each.default is MISSING]


def alternatives(annotation: Any) -> list[Any]:
    """The members of a union other than None, or the type itself."""
    members = get_args(annotation) if isinstance(annotation, UnionType) else (annotation,)
    return [member for member in members if member is not NoneType]


def _read(annotation: Any, value: Any) -> object:
    choices = alternatives(annotation)
    kind, arguments = choices[0], get_args(choices[0])
    if float in choices:
        return math.nan if value is None else value  # JSON has null in place of infinity and NaN.
    if kind is Fraction:
        return exact(value)
    if get_origin(kind) is tuple:
        return tuple(_read(arguments[0], item) for item in value)
    if get_origin(kind) is Mapping:
        return {name: _read(arguments[1], item) for name, item in value.items()}
    if issubclass(kind, Block):
        return next(filter(None, (choice.of_or_none(value) for choice in choices)), None) or kind.of(value)
    return kind(value) if issubclass(kind, Enum) else value
