"""Lengths and angles, each in the unit that it names."""

import math
from fractions import Fraction

from cadcheck import input_limits
from cadcheck.formats.step.entities import Entities, UnreadableError, Value

# PMI is rounded to this many decimals of a millimetre or a degree. That keeps a millionth of an inch
# exact, and removes the noise of another system's unit conversion (0.438000000001753 in).
_PMI_DECIMALS = 7

_POWERS = {"": 0, ".KILO.": 3, ".DECI.": -1, ".CENTI.": -2, ".MILLI.": -3, ".MICRO.": -6, ".NANO.": -9}
_BASES = {".METRE.": (1000.0, False), ".RADIAN.": (math.degrees(1), True)}
_LONGEST_CONVERSION = 8


def read_measure(entities: Entities, measure: Value | int, *, angular: bool = False) -> Fraction:
    """A length in millimetres, or an angle in degrees."""
    amount, is_angle = _converted(entities, measure, 0)
    if is_angle != angular:
        raise UnreadableError(f"#{entities[measure].number} is not {'an angle' if angular else 'a length'}")
    if not abs(amount) <= input_limits.LARGEST_NUMBER:
        raise UnreadableError(f"#{entities[measure].number} is too large")
    return round(Fraction(amount), _PMI_DECIMALS)


def _converted(entities: Entities, measure: Value | int, depth: int) -> tuple[float, bool]:
    entity = entities[measure]
    named = int("MEASURE_REPRESENTATION_ITEM" in entity.records)
    amount, unit = (entity.value("MEASURE_WITH_UNIT", index, named) for index in (0, 1))
    if not isinstance(amount, float):
        raise UnreadableError(f"#{entity.number} holds no number")
    factor, angular = _unit(entities, unit, depth)
    return amount * factor, angular


def _unit(entities: Entities, reference: Value, depth: int) -> tuple[float, bool]:
    unit = entities[reference]
    if "CONVERSION_BASED_UNIT" in unit.records and depth < _LONGEST_CONVERSION:
        factor, angular = _converted(entities, unit.value("CONVERSION_BASED_UNIT", 1, 1), depth + 1)
        if angular and unit.text("CONVERSION_BASED_UNIT", 0, 1).lower().startswith("deg"):
            return 1.0, True  # Files give the degree to as few as six digits.
        if factor > 0:
            return factor, angular
    elif "SI_UNIT" in unit.records:
        prefix, name = (unit.text("SI_UNIT", index, 1) for index in (0, 1))
        if prefix in _POWERS and name in _BASES:
            return _BASES[name][0] * 10.0 ** _POWERS[prefix], _BASES[name][1]
    raise UnreadableError(f"#{unit.number} is not a known unit of length or angle")
