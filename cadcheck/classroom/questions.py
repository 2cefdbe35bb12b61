"""What an entry's `ask` asks."""

from dataclasses import dataclass
from enum import Enum, auto
from typing import Any

from cadcheck.checks.fit import Fit
from cadcheck.checks.presentation import in_words
from cadcheck.checks.requirement import Method
from cadcheck.checks.result import Verdict
from cadcheck.checks.run import Checked
from cadcheck.checks.stack.design import TOLERANCES, DesignQuestion
from cadcheck.classroom.claims.judge import METHOD, Judge
from cadcheck.drawing.numbers import show
from cadcheck.errors import InputError, at, did_you_mean, quoted
from cadcheck.formats.names import file_name
from cadcheck.study.template import Study
from cadcheck.values.quantities import numbers_of
from cadcheck.values.text import value_text

ASSEMBLY = "assembly"

MODELLED_CASES = {
    "nominal": "at their nominal sizes",
    "mmc": "at maximum material",
    "lmc": "at least material",
    "zgt": "at the boundaries that give the least play",
}
_CHOICES = {
    "fit": "clearance, transition or interference",
    "verdict": "pass or fail",
    METHOD: ", ".join(Method),
}


class Form(Enum):
    QUANTITY = auto()
    DESIGN = auto()
    ASSEMBLY = auto()


@dataclass(frozen=True)
class Question:
    entry: str
    path: str
    form: Form
    prompt: str
    key: dict[str, str]  # Each blank that is to be filled in, with an answer that earns the mark.

    @property
    def case(self) -> str:
        return self.path.removeprefix(f"{ASSEMBLY}.")

    @property
    def step_stem(self) -> str:
        return f"{file_name(self.entry)}-{self.case}"


def needs_solids(study: Study) -> bool:
    """Whether an entry has figures that only its script's geometry can give."""
    return any(getattr(entry, "script", None) for entry in study.entries)


def asks_assemblies(study: Study) -> bool:
    return any(
        path.strip().lower().startswith(f"{ASSEMBLY}.") for entry in study.entries for path in entry.ask
    )


def questions_of(checked: Checked) -> list[Question]:
    """The entry's questions; an InputError where it has no answer to one of them."""
    entry = checked.entry
    if checked.result.error:
        raise checked.result.error
    with at(entry.label):
        if "missing_tolerance" in checked.result.values and "missing_tolerance" not in entry.ask:
            raise InputError(checked.result.summary, checked.result.advice)
        judge = Judge(checked)
        with at("ask"):
            asked = [_question(checked, judge, path) for path in entry.ask]
    return list({question.path: question for question in asked}.values())


def _question(checked: Checked, judge: Judge, written: str) -> Question:
    entry, name = checked.entry, checked.result.name
    head, _, case = written.strip().lower().partition(".")
    if head == TOLERANCES and not case:
        design = DesignQuestion(entry)
        key = {f"{TOLERANCES}.{link}": callout for link, callout in design.cheapest().items()}
        return Question(name, TOLERANCES, Form.DESIGN, _design_prompt(design), key)
    if head == ASSEMBLY:
        if not isinstance(entry, Fit) or case not in MODELLED_CASES:
            remedy = did_you_mean(
                written, (f"{ASSEMBLY}.{each}" for each in MODELLED_CASES), "assemblies of a fit"
            )
            raise InputError(f"{quoted(written)} cannot be asked of this entry", remedy)
        prompt = (
            f"Model perfect parts {MODELLED_CASES[case]}, assemble them, and hand them in as one STEP file, "
            f"{file_name(name)}-{case}.step."
        )
        return Question(name, f"{ASSEMBLY}.{case}", Form.ASSEMBLY, prompt, {})
    path = judge.path(written)
    correct = judge.correct[path]
    if correct is Verdict.NONE:
        raise InputError("an entry that requires nothing has no verdict to ask for", "Add require.")
    prompt = f"Give the {in_words(path)}{_hint(path, correct)}."
    return Question(name, path, Form.QUANTITY, prompt, {path: _in_full(correct)})


def _hint(path: str, correct: Any) -> str:
    if isinstance(correct, bool):
        return ": yes or no"
    if path in _CHOICES:
        return f" (one of: {_CHOICES[path]})"
    return ", as two numbers" if len(numbers_of(correct)) == 2 else ""


def _in_full(correct: Any) -> str:
    return " to ".join(map(show, numbers_of(correct))) or value_text(correct)


def _design_prompt(design: DesignQuestion) -> str:
    problem = design.allocation
    movable = None if problem.recentre is None else problem.chain.terms[problem.recentre].name
    return (
        f"Choose a ± tolerance for {', '.join(design.free)}, "
        f"so that the {design.method} meets the requirement of {problem.bounds}, "
        f"at no more than {show(design.max_cost)} times the cheapest cost that does so. "
        f"Halving a tolerance multiplies its cost by {show(2**problem.exponent, 2)}."
        + (f" The nominal of {movable} may move: give it as a whole size." if movable else "")
    )
