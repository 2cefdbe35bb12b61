"""A survey as words and rows, for the terminal and the report alike."""

from collections.abc import Iterator, Sequence
from typing import Any

from cadcheck.checks.result import Verdict
from cadcheck.clashes.findings import FoundFit, Move, Pair, PairState, Point
from cadcheck.clashes.result import Survey

Section = tuple[str, Sequence[str], list[Sequence[Any]]]

_VERDICT_WORDS = {
    Verdict.PASS: "NO CLASH",
    Verdict.NONE: "NO PAIR TO CHECK",
    Verdict.FAIL: "CLASH",
    Verdict.ERROR: "NOT ALL MEASURED",
}


def verdict_words(survey: Survey) -> str:
    allowed = survey.verdict is Verdict.PASS and survey.pairs_that(PairState.CLASH)
    return "ONLY ALLOWED CLASHES" if allowed else _VERDICT_WORDS[survey.verdict]


def units_words(survey: Survey) -> str:
    return "mm, accurate only to the mesh" if survey.from_meshes else "mm"


def sections(survey: Survey, *, everything: bool) -> Iterator[Section]:
    """Each table that has rows, without its empty columns. `everything` adds the parts and the touches."""
    for title, header, rows in (*_pair_sections(survey, everything), *_other_sections(survey, everything)):
        if rows:
            used = [index for index in range(len(header)) if any(row[index] is not None for row in rows)]
            yield title, [header[i] for i in used], [[row[i] for i in used] for row in rows]


def all_notes(survey: Survey) -> list[str]:
    notes = [
        *(f"{' and '.join(pair.parts)}: {pair.note}" for pair in survey.pairs if pair.note),
        *(f"{move.part}: {move.note}" for move in survey.moves if move.note),
        *survey.notes,
    ]
    return list(dict.fromkeys(notes))


def clashes_by_size(survey: Survey) -> list[Pair]:
    return sorted(survey.pairs_that(PairState.CLASH), key=lambda pair: (pair.allowed, -(pair.volume or 0)))


def tally(survey: Survey) -> str:
    counts = {state.replace("-", " "): len(survey.pairs_that(state)) for state in PairState}
    pairs = ", ".join(f"{count} {state}" for state, count in counts.items() if count) or "none"
    parts = f"{len(survey.parts)} part{'s' * (len(survey.parts) != 1)}"
    aside = f", and {len(survey.set_aside)} set aside" if survey.set_aside else ""
    return f"{parts}{aside}. Pairs within {survey.near:g} mm: {pairs}."


def _pair_sections(survey: Survey, everything: bool) -> Iterator[Section]:
    clashes = clashes_by_size(survey)
    for title, allowed in (("Clashes", False), ("Allowed clashes", True)):
        rows = [_pair_row(pair, volume_text(pair.volume)) for pair in clashes if pair.allowed is allowed]
        yield title, ("parts", "volume, mm³", "at"), rows
    gaps = sorted(survey.pairs_that(PairState.CLEAR), key=lambda pair: pair.gap or 0)
    yield "Gaps", ("parts", "gap", "at"), [_pair_row(pair, _length(pair.gap)) for pair in gaps]
    if everything:
        yield (
            "Touching",
            ("parts", "", "at"),
            [_pair_row(p, None) for p in survey.pairs_that(PairState.TOUCH)],
        )


def _other_sections(survey: Survey, everything: bool) -> Iterator[Section]:
    for kind, title in (("hole-pin", "Holes and pins"), ("slot-rail", "Slots and rails")):
        inside, outside = kind.split("-")
        header = (f"{outside} in {inside}", inside, outside, "play", "off centre", "min play", "max play")
        yield title, header, [_fit_row(fit) for fit in survey.fits if fit.kind == kind]
    yield "Travel", ("part", "along", "travel", "stopped by", "at"), [*map(_move_row, survey.moves)]
    dimensions = [dict(each.to_dict()) for pmi in survey.pmi for each in pmi.dimensions]
    keys = ("kind", "nominal", "limits", "class", "units")
    yield "Dimensions", keys, [[each[key] for key in keys] for each in dimensions]
    frames = [each.frame for pmi in survey.pmi for each in pmi.tolerances]
    yield (
        "Geometric tolerances",
        ("kind", "frame"),
        [(each.characteristic.value, str(each)) for each in frames],
    )
    letters = sorted({each.letter for pmi in survey.pmi for each in pmi.datums})
    yield "Datums", ("letters",), [(", ".join(letters),)] if letters else []
    if everything:
        yield (
            "Parts",
            ("part", "volume, mm³"),
            [(part.name, volume_text(part.volume)) for part in survey.parts],
        )


def _pair_row(pair: Pair, figure: str | None) -> Sequence[Any]:
    return " and ".join(pair.parts), figure, point_text(pair.place)


def _fit_row(fit: FoundFit) -> Sequence[Any]:
    worst = fit.worst_case
    plays = (float(worst.min_play), float(worst.max_play)) if worst else (None, None)
    lengths = (fit.internal, fit.external, fit.play, round(fit.offset, 4) or None, *plays)
    return " in ".join(reversed(fit.parts)) + " (arc only)" * fit.partial, *map(_length, lengths)


def _move_row(move: Move) -> Sequence[Any]:
    travel = (_length(move.travel) or "free") if move.measured else "not measured"
    return move.part, point_text(move.direction), travel, move.stopped_by, point_text(move.contact)


def _length(length: float | None, decimals: int = 6) -> str | None:
    if length is None:
        return None
    return f"{round(length, decimals) + 0.0:.{decimals}f}".rstrip("0").removesuffix(".")


def volume_text(volume: float | None) -> str:
    if volume is None:
        return "unknown"
    return f"{volume:.4g}" if volume < 1000 else f"{volume:.0f}"


def point_text(point: Point | None) -> str | None:
    return point and ", ".join(_length(each, 2) or "" for each in point)
