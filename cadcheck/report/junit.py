"""Results as JUnit XML, which CI servers display."""

from collections.abc import Sequence
from itertools import groupby
from xml.etree import ElementTree

from cadcheck.checks.result import Result, Verdict

_OUTCOMES = {
    Verdict.FAIL: "failure",
    Verdict.DISAGREE: "error",
    Verdict.ERROR: "error",
    Verdict.NONE: "skipped",
}
_COUNTS = {"failures": "failure", "errors": "error", "skipped": "skipped"}


def junit_xml(results: Sequence[Result]) -> bytes:
    """A suite for each study; a test for each entry, or for each of its claims where those were judged."""
    root = ElementTree.Element("testsuites", name="cadcheck")
    for study, members in groupby(results, key=lambda result: result.study or "cadcheck"):
        suite = ElementTree.SubElement(root, "testsuite", name=_legal(study))
        for result in members:
            for name, outcome, message in _tests(result):
                case = ElementTree.SubElement(suite, "testcase", classname=_legal(study), name=_legal(name))
                if outcome:
                    detail = ElementTree.SubElement(case, outcome, message=_legal(message))
                    detail.text = "\n".join(map(_legal, (*result.notes, *result.working)))
    for element in (*root, root):
        element.set("tests", str(len(element.findall(".//testcase"))))
        for attribute, tag in _COUNTS.items():
            element.set(attribute, str(len(element.findall(f".//{tag}"))))
    ElementTree.indent(root)
    return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True))


def _tests(result: Result) -> list[tuple[str, str | None, str]]:
    if result.answers:
        return [
            (f"{result.name}: {path}", None if answer.right else "failure", answer.remark)
            for path, answer in result.answers.items()
        ]
    reason = "Nothing is required. " if result.verdict is Verdict.NONE else ""
    return [(result.name, _OUTCOMES.get(result.verdict), f"{reason}{result.summary} {result.advice}".strip())]


def _legal(text: str) -> str:
    """Escape control characters, most of which XML cannot hold."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)
