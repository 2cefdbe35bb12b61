"""Finding standard fits."""

from typing import Literal

from cadcheck.analysis.fit.suggest import Standard, Suggestions, suggest_fits
from cadcheck.analysis.fit.unknowns import Basis
from cadcheck.api.sources import choice
from cadcheck.drawing.size import Bounds
from cadcheck.drawing.text.quantities import read_length, read_quantity
from cadcheck.drawing.text.spelling import respell
from cadcheck.drawing.units import Units
from cadcheck.errors import at
from cadcheck.study.params import param_text


def suggest(
    nominal: float | str,
    *,
    min: float | str | None = None,
    max: float | str | None = None,
    units: Units | Literal["mm", "in"] | None = None,
    standard: Standard | Literal["iso", "ansi"] | None = None,
    basis: Basis | Literal["hole", "shaft"] = "hole",
    preferred_only: bool = True,
) -> Suggestions:
    """The standard fits that keep the play inside `min` and `max`, widest tolerances first."""
    chosen = None if standard is None else choice(Standard, standard, "standard")
    with at("nominal"):
        size = respell(param_text(nominal)).removeprefix("Ø")
        read_length(size, Units.MM)  # Refuses what is no length, before its unit is trusted.
    own = _implied_units(size, chosen) if units is None else choice(Units, units, "units")
    ends = []
    for name, bound in (("min", min), ("max", max)):
        with at(name):
            ends.append(None if bound is None else read_length(param_text(bound), own))
    return suggest_fits(
        read_length(size, own),
        Bounds(*ends),
        own,
        standard=chosen,
        basis=choice(Basis, basis, "basis"),
        preferred_only=preferred_only,
    )


def _implied_units(nominal: str, standard: Standard | None) -> Units:
    """The units that are written beside the nominal, or else those of the standard."""
    written = read_quantity(nominal).unit
    inches = written == Units.INCH if written else standard is Standard.ANSI
    return Units.INCH if inches else Units.MM
