"""A survey as tables for the terminal."""

from rich.console import Console
from rich.text import Text

from cadcheck.clashes.result import Survey
from cadcheck.report.survey.tables import all_notes, sections, tally, units_words, verdict_words
from cadcheck.report.terminal.printing import print_lines, print_notes, table_of, verdict_style
from cadcheck.values.text import printable


def print_survey(out: Console, survey: Survey, *, everything: bool = False) -> None:
    verdict = (verdict_words(survey), verdict_style(survey.verdict))
    out.print(Text.assemble((printable(survey.file), "bold"), f" ({units_words(survey)})  ", verdict))
    print_lines(out, [tally(survey)])
    out.print()
    for title, header, rows in sections(survey, everything=everything):
        print_lines(out, [title], style="bold")
        out.print(table_of(header, rows))
    print_notes(out, all_notes(survey))
