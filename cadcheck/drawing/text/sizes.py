"""Reading the size of a callout."""

import re
from dataclasses import dataclass, replace
from fractions import Fraction

from cadcheck.drawing.numbers import show
from cadcheck.drawing.size import Size, UnknownSize
from cadcheck.drawing.text.quantities import (
    DECIMAL,
    FRACTION,
    QUANTITY,
    Quantity,
    is_proper_fraction,
    read_quantity,
    refuse_doubtful_commas,
)
from cadcheck.drawing.text.spelling import DEGREES, MICROMETRES, UNIT
from cadcheck.drawing.text.standard_sizes import class_size, general_size
from cadcheck.drawing.units import Units
from cadcheck.errors import InputError, quoted

_PLAIN = rf"{DECIMAL}(?: ?{UNIT})?"
_ZERO = rf"0(?:[.,]0*)?(?![0-9])(?: ?{UNIT})?|[.,]0+(?![0-9])(?: ?{UNIT})?"
_SIGNED = rf"[-+] ?{QUANTITY}"
_NOMINAL = rf"(?P<nominal>\?|[-+]? ?{QUANTITY})"
_BAND = rf" ?± ?(?P<band>{QUANTITY})"

_SYMMETRIC = re.compile(_NOMINAL + _BAND)
_DEVIATIONS = (
    re.compile(rf"{_NOMINAL} ?(?P<first>{_SIGNED}) ?[/;]? ?(?P<second>{_SIGNED})"),
    re.compile(rf"{_NOMINAL} ?(?P<first>{_SIGNED})(?: ?[/;] ?| )(?P<second>{_ZERO})"),
    re.compile(rf"{_NOMINAL} (?P<first>{_ZERO}) ?[/;]? ?(?P<second>{_SIGNED})"),
)
_UPPER_ONLY = re.compile(rf"{_NOMINAL} ?(?P<first>\+ ?{QUANTITY})")
_LIMITS = (
    re.compile(rf"(?P<first>[-+]?{QUANTITY})(?P<joint> ?(?:\.\.\.?|(?i:to)|~) ?)(?P<second>[-+]?{QUANTITY})"),
    re.compile(rf"(?P<first>{QUANTITY})(?P<joint> ?- ?)(?P<second>{QUANTITY})"),
    re.compile(rf"(?P<first>[-+]?{_PLAIN})(?P<joint> ?/ ?)(?P<second>[-+]?{_PLAIN})"),
)
_CLASS = re.compile(rf"(?P<nominal>{QUANTITY}) ?(?P<name>[A-Za-z]{{1,2}}[0-9]{{1,2}})(?: (?P<stated>.+))?")
_BARE = re.compile(rf"[-+]? ?{QUANTITY}")
_LONE_FRACTION = re.compile(rf"(?P<digits>{FRACTION})(?: ?(?P<unit>{UNIT}))?")

FORMS = 'Write a size as "25-25.1", "25 ±0.05", "25 +0.1/-0" or "25 H7".'


@dataclass(frozen=True)
class SizeReading:
    size: Size | UnknownSize
    unit: str | None = None  # The unit that the size was written in, which its frames share.


def read_size_text(text: str, units: Units, general_tolerance: str | None) -> SizeReading:
    """Read a size, without frames, from text that `respell` has tidied."""
    text = " ".join(re.sub(r"[Ø()]", " ", text).split())
    if text == "?":
        return SizeReading(UnknownSize())
    if fraction := _LONE_FRACTION.fullmatch(text):
        _refuse_fraction_or_limits(fraction)
    if _BARE.fullmatch(text) and ("/" not in text or is_proper_fraction(read_quantity(text).digits)):
        return _untoleranced(read_quantity(text), units, general_tolerance)
    if found := _CLASS.fullmatch(text):
        return _classed(found, units)
    if found := _SYMMETRIC.fullmatch(text):
        return _deviated(found["nominal"], f"-{found['band']}", f"+{found['band']}", units)
    # "1/2-5/8" is two limits, but "1 -1/32 -1/64" is a nominal and its deviations.
    limits = next(filter(None, (form.fullmatch(text) for form in _LIMITS)), None)
    deviations = next(filter(None, (form.fullmatch(text) for form in _DEVIATIONS)), None)
    if deviations and not (limits and re.fullmatch(rf"{FRACTION} ?- ?{FRACTION}.*", text)):
        return _deviated(deviations["nominal"], deviations["first"], deviations["second"], units)
    if found := _UPPER_ONLY.fullmatch(text):
        _refuse_fraction_or_deviations(found)
        return _deviated(found["nominal"], found["first"], "0", units)
    if limits:
        return _limited(limits, units)
    raise InputError(f"{quoted(text)} is not a size", FORMS)


def _quantities(*texts: str) -> list[Quantity]:
    quantities = [read_quantity(text) for text in texts]
    refuse_doubtful_commas(quantities)
    if len({quantity.unit == DEGREES for quantity in quantities if quantity.unit}) > 1:
        raise InputError("it mixes an angle with a length", "Use one kind of unit.")
    return quantities


def _untoleranced(nominal: Quantity, units: Units, general_tolerance: str | None) -> SizeReading:
    refuse_doubtful_commas([nominal])
    if general_tolerance is None:
        raise InputError(
            f"the size {nominal.digits} has no tolerance",
            f'{FORMS} Or set general_tolerance = "ISO 2768-m" for the study.',
        )
    return SizeReading(general_size(nominal, general_tolerance, units), nominal.unit)


def _classed(found: re.Match[str], units: Units) -> SizeReading:
    (nominal,) = _quantities(found["nominal"])
    size = class_size(nominal, found["name"], units)
    if found["stated"]:
        stated = read_size_text(f"{found['nominal']} {found['stated']}", units, None).size
        if stated != replace(size, tolerance_class=None):
            raise InputError(
                f"{found['name']} is {size}, not {stated}", "Correct the deviations or leave them out."
            )
    return SizeReading(size, nominal.unit)


def _deviated(nominal_text: str, first_text: str, second_text: str, units: Units) -> SizeReading:
    unknown = nominal_text == "?"
    nominal, first, second = _quantities("0" if unknown else nominal_text, first_text, second_text)
    deviation_unit = second.unit or first.unit or nominal.unit
    # A unit at the end applies to every number, except that µm applies only to the deviations.
    unit = nominal.unit or (None if deviation_unit == MICROMETRES else deviation_unit)
    if unit is None and deviation_unit and units is not Units.MM and not unknown:
        raise InputError(
            f"{nominal.digits} could be in inches, as the study is, or in millimetres, as µm suggests",
            f'Write "{nominal.digits} in" or "{nominal.digits} mm".',
        )
    lower, upper = sorted(quantity.converted(units, deviation_unit) for quantity in (first, second))
    if unknown:
        return SizeReading(UnknownSize((lower, upper)), unit)
    base = nominal.converted(units, unit)
    return SizeReading(Size(base, base + lower, base + upper, angular=unit == DEGREES), unit)


def _limited(found: re.Match[str], units: Units) -> SizeReading:
    first, second = _quantities(found["first"], found["second"])
    unit = first.unit or second.unit
    one, other = (quantity.converted(units, unit) for quantity in (first, second))
    if "-" in found["joint"]:
        spaced_as_deviation = found["joint"] == " -" and (one > other or one == 0)
        if (
            spaced_as_deviation
            or other < one / 2
            or (second.unit == MICROMETRES and not first.unit and one < other / 2)
        ):
            raise InputError(
                f"it could mean the limits {first.digits} and {second.digits}, "
                f"or {first.digits} with a lower deviation of {second.digits}",
                f'Write "{first.digits} to {second.digits}" or "{first.digits} +0/-{second.digits}".',
            )
    size = Size.between(min(one, other), max(one, other))
    return SizeReading(replace(size, angular=unit == DEGREES), unit)


def _refuse_fraction_or_limits(found: re.Match[str]) -> None:
    digits = found["digits"]
    if is_proper_fraction(digits) and re.fullmatch("[0-9]+/[0-9]+", digits):
        top, bottom = digits.split("/")
        raise InputError(
            f"{digits} could mean the fraction {show(Fraction(digits))} with no tolerance, "
            f"or the limits {top} and {bottom}",
            f'Write "{digits} ±1/64" or "{top} to {bottom}".',
        )


def _refuse_fraction_or_deviations(found: re.Match[str]) -> None:
    digits = read_quantity(found["first"]).digits
    if "/" in digits:
        top, bottom = digits.split("/")
        raise InputError(
            f"+{digits} could mean one deviation of {digits}, or the two deviations +{top} and +{bottom}",
            f'Write "+{digits} -0" or "+{top}/+{bottom}".',
        )
