"""The report of `measure`."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from cadcheck.checks.result import Verdict
from cadcheck.clashes.result import Survey
from cadcheck.figures import svg
from cadcheck.figures.topics import Chapter, Overview, Table, Topic
from cadcheck.formats.atomic import write_atomically
from cadcheck.report.html.page import fragment_html, page_html, verdict_badge
from cadcheck.report.survey.tables import (
    all_notes,
    clashes_by_size,
    sections,
    tally,
    units_words,
    verdict_words,
    volume_text,
)

_FOR_LOOK_UP = ("Touching", "Parts")


def write_survey_report(path: Path, surveys: Sequence[Survey]) -> None:
    from cadcheck.report.survey.solids import clash_topics

    chapters = []
    for survey in surveys:
        tables = list(_tables(survey, with_buttons=True))
        first = sum("clashes" in topic.title.lower() for topic in tables)
        chapters.append(_chapter(survey, [*tables[:first], *clash_topics(survey), *tables[first:]]))
    title = ", ".join(chapter.name for chapter in chapters)
    write_atomically(path, page_html(title, _overview(surveys), chapters))


def survey_html(survey: Survey) -> str:
    """One survey as a fragment of HTML, for a notebook."""
    return fragment_html(_chapter(survey, list(_tables(survey, with_buttons=False))))


def _chapter(survey: Survey, topics: Sequence[Topic]) -> Chapter:
    badge = replace(verdict_badge(survey.verdict), word=verdict_words(survey))
    # A report may be sent to other people, so it leaves out the names of folders.
    name = " + ".join(Path(file).name for file in survey.file.split(" + "))
    return Chapter(name, units_words(survey), badge, tally(survey), topics, notes=all_notes(survey))


def _tables(survey: Survey, *, with_buttons: bool) -> Iterator[Topic]:
    """The clashes come first, in the order of the 3D view's cases."""
    cases = iter(range(1, len(survey.pairs) + 1))
    for title, header, rows in sections(survey, everything=True):
        table = Table.of([name[:1].upper() + name[1:] for name in header], rows)
        if with_buttons and "clashes" in title.lower():
            shown = [
                [*row, svg.element("button", "Show", data_case=next(cases), hidden="")] for row in table.rows
            ]
            table = Table([*table.header, ""], shown)
        yield Topic(title, tables=[table], folded=title in _FOR_LOOK_UP)


def _overview(surveys: Sequence[Survey]) -> Overview:
    clashes = [pair for survey in surveys for pair in clashes_by_size(survey) if pair.fails]
    parts = sum(len(survey.parts) for survey in surveys)
    headline = (
        f"{len(clashes) or 'No'} clash{'es' * (len(clashes) > 1)} found among {parts:,} "
        f"part{'s' * (parts != 1)}."
    )
    headline += " Not everything could be measured." * any(not survey.complete for survey in surveys)
    overview = Overview(
        "Measured assembly", headline, "Every figure is measured on the geometry as modelled."
    )
    if not any(survey.verdict is Verdict.FAIL for survey in surveys):
        return overview
    worst = max(clashes, key=lambda pair: pair.volume or 0)
    volume = "" if worst.volume is None else f", {volume_text(worst.volume)} mm³"
    lead = f"Relieve {' and '.join(worst.parts)}: theirs is the largest overlap{volume}."
    return replace(overview, lead_title="The change that would help most.", lead=lead)
