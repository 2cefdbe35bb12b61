from typing import Annotated

from typer import Argument, Exit, Option

from cadcheck.analysis.fit.suggest import Standard
from cadcheck.analysis.fit.unknowns import Basis
from cadcheck.api.suggesting import suggest
from cadcheck.cli import flags
from cadcheck.report.console import console
from cadcheck.report.json_text import json_text


def command(
    nominal: Annotated[str, Argument(metavar="NOMINAL", help='The nominal size, as 25 or "1 in".')],
    least: flags.Min = None,
    most: flags.Max = None,
    units: flags.UnitsFlag = None,
    standard: Annotated[
        Standard | None,
        Option(case_sensitive=False, help="ISO 286 or ANSI B4.1; that of the units by default."),
    ] = None,
    basis: Annotated[
        Basis, Option(case_sensitive=False, help="The part that keeps the nominal as a limit.")
    ] = Basis.HOLE,
    beyond: Annotated[bool, Option("--all", help="Search beyond the preferred fits of ISO 286.")] = False,
    json: flags.Json = False,
) -> None:
    """List the standard fits that keep the play within --min and --max."""
    found = suggest(
        nominal, min=least, max=most, units=units, standard=standard, basis=basis, preferred_only=not beyond
    )
    if json:
        print(json_text(found.to_dict()))
    else:
        from cadcheck.report.terminal.suggestions import print_suggestions

        print_suggestions(console(), found)
    raise Exit(0 if found.fits else 1)
