"""Results as plain JSON values, and the dotted paths of their figures, such as "hole.zgt"."""

import math
from collections.abc import Iterator, Mapping
from decimal import Decimal
from enum import Enum
from fractions import Fraction
from typing import TypeAlias, TypeGuard, overload

from cadcheck.values.block import Block, Number

Json: TypeAlias = "bool | int | float | str | list[Json] | dict[str, Json] | None"
JsonObject: TypeAlias = dict[str, Json]


@overload
def plain(value: Block | Mapping[str, object]) -> JsonObject: ...
@overload
def plain(value: object) -> Json: ...
def plain(value: object) -> Json:
    """The value as JSON holds it: floats for exact numbers, lists for tuples, None for infinity."""
    if isinstance(value, float):
        return float(value) + 0.0 if math.isfinite(value) else None  # Adding zero turns -0.0 into 0.0.
    if isinstance(value, Enum):
        return str(value.value)
    if value is None or isinstance(value, int | str):
        return value
    if isinstance(value, Block):
        value = value.present()
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, Fraction | Decimal):
        return float(value) + 0.0 if math.isfinite(value) else None
    if hasattr(value, "tolist"):
        listed: object = value.tolist()
        return plain(listed)
    raise TypeError(f"JSON cannot hold {value!r}")


def leaves(values: Block | Mapping[str, object], prefix: str = "") -> Iterator[tuple[str, object]]:
    """Each figure with its dotted path. A pair of limits, or any other list, is one figure."""
    for name, value in (values.present() if isinstance(values, Block) else values).items():
        if isinstance(value, Block | Mapping):
            yield from leaves(value, f"{prefix}{name}.")
        else:
            yield f"{prefix}{name}", value


def is_number(value: object) -> TypeGuard[Number]:
    return isinstance(value, int | float | Fraction) and not isinstance(value, bool)
