"""Naming the slip behind a wrong claim, by redoing the problem each wrong way."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from typing import Any

from cadcheck.checks.entry import Entry, Slip
from cadcheck.checks.stages import Options
from cadcheck.classroom.claim import Claim, Figure, Number, numbers_of
from cadcheck.classroom.quantities import quantities
from cadcheck.drawing.numbers import exact, is_decimal, show
from cadcheck.drawing.text.standard_sizes import WRONG_ROWS, reading_wrong_row
from cadcheck.drawing.units import MM_PER_INCH
from cadcheck.errors import CadcheckError

# Floats, so that a converted figure may be rounded.
_UNIT_FACTORS = (1000.0, 0.001, float(MM_PER_INCH), float(1 / MM_PER_INCH))


class SlipFinder:
    """The wrong answers of one entry. They are worked out once, when the first wrong claim comes."""

    def __init__(self, entry: Entry, correct: Mapping[str, Any], within: Fraction | None) -> None:
        self._entry, self._correct, self._within = entry, correct, within

    def slip(self, path: str, claim: Claim) -> Slip:
        """The first slip that gives the claim. One made throughout is likelier than one made once."""
        wrong = {slip: list(self._wrong_values(slip, path)) for slip in Slip}
        for variants in (slice(1), slice(1, None)):
            for slip, values in wrong.items():
                if any(value is not None and claim.equals(value, self._within) for value in values[variants]):
                    return slip
        return Slip.ONE_DIGIT if misprint(claim, self._correct[path]) else Slip.UNKNOWN

    def _wrong_values(self, slip: Slip, path: str) -> Iterator[Any]:
        numbers = numbers_of(self._correct[path])

        def scaled(factor: Fraction | float) -> Any:
            products = [number * factor for number in numbers]
            return products[0] if len(products) == 1 else products

        if slip is Slip.MIN_MAX_SWAPPED:
            head, dot, last = path.rpartition(".")
            opposite = re.sub("^(min|max)", lambda end: "max" if end[0] == "min" else "min", last)
            yield self._correct.get(head + dot + opposite)
        elif slip is Slip.SIGN and numbers:
            yield scaled(Fraction(-1))
        elif slip is Slip.HALF_PLAY and numbers and path.endswith("play"):
            yield scaled(Fraction(1, 2))
        elif slip is Slip.UNIT and numbers:
            yield from map(scaled, _UNIT_FACTORS)
        yield from (values.get(path) for values in self._reworked[slip])

    @cached_property
    def _reworked(self) -> Mapping[Slip, list[Mapping[str, Any]]]:
        reworked: dict[Slip, list[Mapping[str, Any]]] = defaultdict(list)
        for slip, values in self._entry.reworked():
            reworked[slip].append(quantities(values))
        for row in WRONG_ROWS:
            with suppress(CadcheckError), reading_wrong_row(row) as misread:
                entry = self._entry.remade()
                if misread:
                    reworked[Slip.WRONG_SIZE_RANGE].append(
                        quantities(entry.analyse(Options(cad=False)).values)
                    )
        return reworked


def misprint(claim: Claim, correct: Any) -> tuple[Figure, Number] | None:
    """The figure that is one digit out, and what it should be, if all else in the claim is right."""
    pairs = zip(claim.figures, numbers_of(correct), strict=False)
    wrong = [(figure, number) for figure, number in pairs if not figure.equals(number)]
    if len(wrong) != 1:
        return None
    figure, number = wrong[0]
    right, decimals = exact(number) / figure.scale, max(figure.decimals, 0)
    if not isinstance(number, float) and is_decimal(right):
        decimals = max(decimals, len(show(right).partition(".")[2]))
    written, meant = (f"{abs(float(value)):.{decimals}f}" for value in (figure.value, right))
    one_out = len(written) == len(meant) and sum(a != b for a, b in zip(written, meant, strict=True)) == 1
    return wrong[0] if one_out and figure.value * right >= 0 else None
