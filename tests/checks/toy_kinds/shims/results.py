"""The figures of a pack."""

from fractions import Fraction

from cadcheck.checks.presentation import Presentation
from cadcheck.values.block import Block, Limits


class PackValues(Block):
    """A pack by analysis."""

    min_height: Fraction
    max_height: Fraction
    shim: Limits


class PackMeasured(Block):
    """A pack as it was measured."""

    min_height: float
    max_height: float


PRESENTATION = Presentation(
    words={"max_height": "height of the thickest pack"}, extremes=("min_height", "max_height")
)
