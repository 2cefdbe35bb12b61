"""What a page is made of. Plain text in these is escaped by the template; Markup is not."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from markupsafe import Markup

from cadcheck.values.text import value_text


@dataclass(frozen=True)
class Figure:
    title: str
    drawing: Markup
    caption: str = ""


@dataclass(frozen=True)
class Table:
    """A table of text. A column whose heading starts with ">" holds numbers, and is aligned right."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    caption: str = ""
    footer: Sequence[Sequence[str]] = ()

    @classmethod
    def of(cls, header: Sequence[str], rows: Iterable[Sequence[object]], text_columns: int = 1) -> "Table":
        """Make a table from a result's raw values."""
        marked = [">" * (index >= text_columns) + name for index, name in enumerate(header)]
        return cls(marked, [[value_text(cell) for cell in row] for row in rows])

    def without_empty_columns(self) -> "Table":
        kept = [i for i in range(len(self.header)) if any(row[i] for row in self.rows)]

        def narrowed(rows: Iterable[Sequence[str]]) -> list[list[str]]:
            return [[row[i] for i in kept] for row in rows]

        return Table(narrowed([self.header])[0], narrowed(self.rows), self.caption, narrowed(self.footer))


@dataclass(frozen=True)
class Topic:
    """A heading and what stands under it, in this order. One with nothing to show is left out."""

    title: str
    remarks: Sequence[str] = ()
    figures: Sequence[Figure] = ()
    tables: Sequence[Table] = ()
    steps: Sequence[str] = ()
    scene: dict[str, object] | None = None  # For the 3D view.
    folded: bool = False  # For look-up: closed on the screen, and not printed.

    def __bool__(self) -> bool:
        return bool(self.remarks or self.figures or self.steps or self.scene) or any(
            table.rows for table in self.tables
        )


@dataclass(frozen=True)
class Badge:
    """A verdict as a word and a sign, with a colour besides."""

    word: str
    tone: str  # "good", "bad", "doubt" or "plain".


@dataclass(frozen=True)
class Chapter:
    """One entry, or one surveyed file."""

    name: str
    facts: str
    badge: Badge
    summary: str
    topics: Sequence[Topic]
    advice: str = ""
    description: str = ""
    notes: Sequence[str] = ()


@dataclass(frozen=True)
class Overview:
    """The top of a page."""

    kind: str
    headline: str
    basis: str  # Where the figures come from.
    lead_title: str = ""
    lead: str = ""
