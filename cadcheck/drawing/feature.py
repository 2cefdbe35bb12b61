"""A feature of size: a hole, a pin, a slot or a rail."""

from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction

from cadcheck.drawing.frame import Frame, Modifier
from cadcheck.drawing.numbers import show
from cadcheck.drawing.size import Size
from cadcheck.errors import InputError


class FeatureKind(StrEnum):
    HOLE = "hole"
    PIN = "pin"
    SLOT = "slot"
    RAIL = "rail"

    @property
    def internal(self) -> bool:
        return self in (FeatureKind.HOLE, FeatureKind.SLOT)

    @property
    def round(self) -> bool:
        return self in (FeatureKind.HOLE, FeatureKind.PIN)


@dataclass(frozen=True)
class Feature:
    """A size with its feature control frames.

    The methods take the one frame that counts in the fit, or None if no frame counts.
    """

    kind: FeatureKind
    size: Size
    frames: tuple[Frame, ...] = ()

    def __post_init__(self) -> None:
        if self.size.angular:
            raise InputError(f"the size of a {self.kind} cannot be an angle", "Give a length.")
        if self.size.lo <= 0:
            raise InputError(
                f"a {self.kind} of size {show(self.size.lo)} cannot be made", "Give limits above zero."
            )
        letters = self.size.tolerance_class
        if letters and letters[0].isupper() != self.kind.internal:
            raise InputError(
                f"{letters} is not a class for a {self.kind}",
                f"Holes and slots take capitals, pins and rails small letters: {letters.swapcase()}.",
            )

    @property
    def mmc(self) -> Fraction:
        return self.size.lo if self.kind.internal else self.size.hi

    @property
    def lmc(self) -> Fraction:
        return self.size.hi if self.kind.internal else self.size.lo

    def with_material(self, size: Fraction, added: Fraction) -> Fraction:
        """`size` with material added: a smaller hole, a larger pin."""
        return size - added if self.kind.internal else size + added

    def bonus(self, frame: Frame | None, actual: Fraction) -> Fraction:
        """The bonus tolerance at an actual size inside the limits."""
        if frame is None or frame.modifier is Modifier.REGARDLESS:
            return Fraction(0)
        return abs(actual - (self.mmc if frame.modifier is Modifier.MMC else self.lmc))

    def allowed(self, frame: Frame | None, actual: Fraction) -> Fraction:
        """The width of the zone at an actual size: the stated tolerance plus the bonus."""
        return frame.tolerance + self.bonus(frame, actual) if frame else Fraction(0)

    def inner(self, frame: Frame | None) -> Fraction:
        return self.size.lo - self.allowed(frame, self.size.lo)

    def outer(self, frame: Frame | None) -> Fraction:
        return self.size.hi + self.allowed(frame, self.size.hi)

    def mating_boundary(self, frame: Frame | None) -> Fraction:
        """The boundary that faces the other part: the inner one of a hole, the outer one of a pin."""
        return self.inner(frame) if self.kind.internal else self.outer(frame)

    def virtual(self, frame: Frame | None) -> Fraction:
        """The virtual condition: the size at the frame's material condition, with the geometric tolerance."""
        if frame and frame.modifier is Modifier.LMC:
            return self.with_material(self.lmc, -frame.tolerance)
        return self.mating_boundary(frame)

    def zgt(self, frame: Frame | None) -> tuple[Fraction, Fraction]:
        """The equivalent limits with zero geometric tolerance: at Ⓛ for a frame at Ⓛ, and otherwise at Ⓜ."""
        kept = self.mmc if frame and frame.modifier is Modifier.LMC else self.lmc
        moved = self.virtual(frame)
        return min(kept, moved), max(kept, moved)

    def __str__(self) -> str:
        size = f"{'Ø' * self.kind.round}{show(self.size.lo)}-{show(self.size.hi)}"
        return " ".join((size, " | ".join(map(str, self.frames)))).strip()
