"""Naming the slip behind a wrong claim, by redoing the problem each wrong way."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from typing import Any

from cadcheck.checks.entry import Entry
from cadcheck.checks.mistakes import Mistake
from cadcheck.checks.options import Options
from cadcheck.classroom.claims.reading import Claim, Figure
from cadcheck.drawing.numbers import exact, is_decimal, show
from cadcheck.drawing.text.standard_sizes import WRONG_ROWS, reading_wrong_row
from cadcheck.drawing.units import MM_PER_INCH
from cadcheck.errors import CadcheckError
from cadcheck.values.block import Number
from cadcheck.values.quantities import numbers_of, quantities

# Floats, so that a converted figure may be rounded.
_UNIT_FACTORS = (1000.0, 0.001, float(MM_PER_INCH), float(1 / MM_PER_INCH))


class MistakeFinder:
    """The wrong answers of one entry. They are worked out once, when the first wrong claim comes."""

    def __init__(self, entry: Entry, correct: Mapping[str, Any], within: Fraction | None) -> None:
        self._entry, self._correct, self._within = entry, correct, within

    def mistake(self, path: str, claim: Claim) -> Mistake:
        """The first slip that gives the claim. One made throughout is likelier than one made once."""
        wrong = {mistake: list(self._wrong_values(mistake, path)) for mistake in Mistake}
        for variants in (slice(1), slice(1, None)):
            for mistake, values in wrong.items():
                if any(value is not None and claim.equals(value, self._within) for value in values[variants]):
                    return mistake
        return Mistake.ONE_DIGIT if misprint(claim, self._correct[path]) else Mistake.UNKNOWN

    def _wrong_values(self, mistake: Mistake, path: str) -> Iterator[Any]:
        numbers = numbers_of(self._correct[path])

        def scaled(factor: Fraction | float) -> Any:
            products = [number * factor for number in numbers]
            return products[0] if len(products) == 1 else products

        if mistake is Mistake.MIN_MAX_SWAPPED:
            head, dot, last = path.rpartition(".")
            opposite = re.sub("^(min|max)", lambda end: "max" if end[0] == "min" else "min", last)
            yield self._correct.get(head + dot + opposite)
        elif mistake is Mistake.SIGN and numbers:
            yield scaled(Fraction(-1))
        elif mistake is Mistake.HALF_PLAY and numbers and path.endswith("play"):
            yield scaled(Fraction(1, 2))
        elif mistake is Mistake.UNIT and numbers:
            yield from map(scaled, _UNIT_FACTORS)
        yield from (values.get(path) for values in self._mistaken_values[mistake])

    @cached_property
    def _mistaken_values(self) -> Mapping[Mistake, list[Mapping[str, Any]]]:
        mistaken_values: dict[Mistake, list[Mapping[str, Any]]] = defaultdict(list)
        for mistake, values in self._entry.mistaken_values():
            mistaken_values[mistake].append(quantities(values))
        for row in WRONG_ROWS:
            with suppress(CadcheckError), reading_wrong_row(row) as misread:
                entry = self._entry.remade()
                if misread:
                    mistaken_values[Mistake.WRONG_SIZE_RANGE].append(
                        quantities(entry.analyse(Options(cad=False)).values)
                    )
        return mistaken_values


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
