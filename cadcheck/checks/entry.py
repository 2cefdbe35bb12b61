"""What every kind of entry has and does."""

from abc import abstractmethod
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Annotated, Any, ClassVar, Self

from pydantic import BeforeValidator, Field, field_validator, model_validator
from pydantic.json_schema import SkipJsonSchema

from cadcheck.checks.analysis import Analysis
from cadcheck.checks.measurement import Measurement
from cadcheck.checks.mistakes import Mistake
from cadcheck.checks.options import Options
from cadcheck.checks.requirement import Requirement
from cadcheck.checks.table import Length, Name, Table, length_in
from cadcheck.drawing.text.callout import Callout, read_callout
from cadcheck.drawing.units import Units
from cadcheck.errors import InputError, at, quoted
from cadcheck.values.plain import Tree


def read_units(value: object) -> Units:
    try:
        return Units(str(value))
    except ValueError:
        raise InputError(f"{quoted(value)} is not a unit", 'Write "mm" or "in".') from None


def _digits_kept(claim: Any) -> Any:
    """Claims as text, since the digits written decide how a claim may be rounded."""
    if isinstance(claim, dict):
        return {key: _digits_kept(value) for key, value in claim.items()}
    if isinstance(claim, list | tuple):
        return [_digits_kept(value) for value in claim]
    return f"{Decimal(str(claim)):f}" if type(claim) in (int, float, Decimal) else claim


class Entry(Table):
    """One question of a study. A subclass refuses bad input when it is made, in a model validator."""

    kind: ClassVar[str]

    name: Name = Field(default="", description="Unique in its study.")
    description: str = Field(default="", description="The problem in words, for reports and sheets.")
    units: Annotated[Units, BeforeValidator(read_units)] = Field(
        default=Units.MM, description="The study's by default."
    )
    general_tolerance: str | None = Field(
        default=None, description='For sizes with no tolerance, such as "ISO 2768-m".'
    )
    require: Requirement | None = Field(default=None, description="Bounds on the play or gap.")
    answers: Annotated[dict[str, Any], BeforeValidator(_digits_kept)] = Field(
        default_factory=dict, description="Claimed values, for `cadcheck verify`."
    )
    within: Length | None = Field(default=None, description="An absolute margin for the answers.")
    ask: tuple[str, ...] = Field(default=(), description="The quantities that `cadcheck assign` asks for.")
    max_cost: float | None = Field(
        default=None, ge=1, allow_inf_nan=False, description="For a design question: cost over the cheapest."
    )
    folder: SkipJsonSchema[Path] = Field(default=Path(), exclude=True, repr=False)

    @field_validator("general_tolerance")
    @classmethod
    def _known_general_tolerance(cls, name: str | None) -> str | None:
        if name is not None:
            from cadcheck.drawing.text.general_tolerance import tolerance_class

            tolerance_class(name)
        return name

    @model_validator(mode="after")
    def _refuse_bad_margin(self) -> Self:
        self.margin()
        return self

    def margin(self) -> Fraction | None:
        """`within`, exactly."""
        return None if self.within is None else abs(self.read_length("within", self.within))

    @abstractmethod
    def analyse(self, options: Options) -> Analysis:
        """The figures by arithmetic. This never loads the kernel."""

    @abstractmethod
    def measure(self, options: Options) -> Measurement:
        """Build the solids and gauge them."""

    def mistaken_values(self) -> Iterator[tuple[Mistake, Tree]]:
        """The `values` that each slip peculiar to this kind leads to, from redoing the problem that way."""
        return iter(())

    def input_files(self) -> tuple[Path, ...]:
        """Other files that the result depends on."""
        return ()

    def remade(self, **changes: Any) -> Self:
        """The entry made and validated again, with some keys changed."""
        return type(self)(**{key: getattr(self, key) for key in self.model_fields_set} | changes)

    @property
    def label(self) -> str:
        return f"{self.kind} {quoted(self.name)}" if self.name else self.kind

    def read_callout(self, key: str, text: str) -> Callout:
        with at(key):
            return read_callout(text, self.units, self.general_tolerance)

    def read_length(self, key: str, value: float | str) -> Fraction:
        with at(key):
            return length_in(value, self.units)

    def path_of(self, written: str) -> Path:
        """A path that the entry names, from the folder of its study. Windows separators work anywhere."""
        return self.folder / written.replace("\\", "/")
