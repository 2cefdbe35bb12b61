"""Judged claims for the terminal."""

from rich.console import Console
from rich.text import Text

from cadcheck.checks.result import Result, Verdict
from cadcheck.report.terminal.printing import print_lines
from cadcheck.report.terminal.results import heading
from cadcheck.values.text import printable, value_text


def print_answers(out: Console, result: Result, *, explain: bool = False) -> None:
    out.print(heading(result))
    if result.verdict in (Verdict.DISAGREE, Verdict.ERROR):
        print_lines(out, [f"No claim was judged. {result.summary}"], style="red")
    elif not result.answers:
        print_lines(out, ["Nothing is claimed."])
    for path, answer in result.answers.items():
        mark = ("RIGHT", "bold green") if answer.right else ("WRONG", "bold red")
        mistake = f" ({answer.mistake})" if answer.mistake else ""
        out.print(
            Text.assemble("  ", mark, "  ", printable(f"{path} = {value_text(answer.claimed)}{mistake}"))
        )
        print_lines(out, [answer.remark], indent=9)
        if not answer.right and not explain:
            print_lines(out, answer.working, indent=11, style="dim")
    if explain:
        print_lines(out, ["Working"], style="bold")
        print_lines(out, result.working, indent=4)
    out.print()
