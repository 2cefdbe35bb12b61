"""What a tutor would say about a claim."""

from typing import Any

from cadcheck.checks.mistakes import Mistake
from cadcheck.checks.presentation import in_words
from cadcheck.classroom.claims.mistakes import misprint
from cadcheck.classroom.claims.reading import Claim
from cadcheck.drawing.numbers import exact, show
from cadcheck.values.plain import plain
from cadcheck.values.quantities import numbers_of
from cadcheck.values.text import value_text

MISTAKE_SENTENCES = {
    Mistake.MIN_MAX_SWAPPED: "That figure belongs to the other extreme: the least and the "
    "greatest are swapped.",
    Mistake.MMC_LMC_SWAPPED: (
        "That is what comes of swapping MMC and LMC. MMC is the size with most material: the smallest hole "
        "or slot, and the largest pin or rail."
    ),
    Mistake.SIGN: (
        "That is what comes of one wrong sign: something is added that should be taken away, or the reverse."
    ),
    Mistake.HALF_PLAY: (
        "That is half the play, the distance between centres at contact. Play is the whole travel from "
        "side to side."
    ),
    Mistake.GEOMETRIC_TOLERANCE_IGNORED: (
        "That is what the sizes give by themselves: a geometric tolerance has been left out, and it takes "
        "up room too."
    ),
    Mistake.RESULTANT_FOR_LMC: (
        "That comes of using the resultant condition for LMC. Perfect features at LMC have the most play; "
        "a geometric error can only take some away."
    ),
    Mistake.LINEAR_SUM_FOR_RSS: (
        "That comes of adding the terms as they stand. Independent variations add as the root of the sum "
        "of their squares."
    ),
    Mistake.OFF_MIDPOINT: (
        "That comes of centring an unequal tolerance on its nominal. "
        "Move it to the midpoint of its limits first."
    ),
    Mistake.WRONG_SIZE_RANGE: (
        "That comes from the next row of the table. Check the size range: a size on a boundary belongs to "
        "the lower one."
    ),
    Mistake.UNIT: "That is the right length in another unit: check for inches, millimetres and micrometres.",
    Mistake.ONE_DIGIT: "Only one digit is out, so this is most likely a misprint "
    "and not a fault in the method.",
    Mistake.UNKNOWN: (
        "No usual slip gives that figure. Go through the working to find where yours parts from it."
    ),
}


def remark(path: str, claim: Claim, correct: Any, measured: Any, mistake: Mistake | None) -> str:
    name = in_words(path)
    verb = "are" if name.endswith(("limits", "deviations")) else "is"
    truth = f"The {name} {verb} {value_text(plain(correct))}"
    if measured is not None and value_text(measured) == value_text(plain(correct)):
        truth += ", and the solids measure the same"
    if mistake is None:
        return f"{truth}."
    claimed = " to ".join(map(str, claim.figures)) or value_text(claim.word)
    diagnosis = _diagnosis(claim, correct, mistake) if claim.figures or mistake is not Mistake.UNKNOWN else ""
    return f"{truth}. The answer given is {claimed}. {diagnosis}".strip()


def _diagnosis(claim: Claim, correct: Any, mistake: Mistake) -> str:
    numbers = numbers_of(correct)
    pairs = list(zip(claim.figures, numbers, strict=False))
    if (
        mistake in (Mistake.ONE_DIGIT, Mistake.UNKNOWN)
        and pairs
        and all(figure.rounds(number) for figure, number in pairs)
    ):
        if any(isinstance(number, float) for number in numbers):
            return "It is rounded too far: give two significant digits at least."
        return "It is rounded, but this figure is exact: give every digit."
    if mistake is Mistake.ONE_DIGIT and (found := misprint(claim, correct)):
        figure, number = found
        if isinstance(number, float) and abs(figure.value - exact(number) / figure.scale) < 10 ** (
            1 - figure.decimals
        ):
            return "Only its last digit is out: a misprint, or a figure rounded too early in the working."
        right = "".join(f"{other} is right, and " for other in claim.figures if other is not figure)
        return (
            f"{right}{figure} differs from {show(exact(number) / figure.scale)} in just one "
            "digit, so this is "
            "most likely a misprint and not a fault in the method."
        )
    return MISTAKE_SENTENCES[mistake]
