"""A result or a survey as HTML for a notebook."""

from cadcheck.checks.result import Result
from cadcheck.clashes.result import Survey
from cadcheck.report.html.results import result_html
from cadcheck.report.survey.page import survey_html


def notebook_html(outcome: object) -> str:
    if isinstance(outcome, Result):
        return result_html(outcome)
    assert isinstance(outcome, Survey)  # Nothing else asks to be drawn.
    return survey_html(outcome)
