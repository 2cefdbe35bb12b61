import json
from typing import Annotated

from typer import Option

from cadcheck.checks.schema import results_schema
from cadcheck.study.schema import study_schema


def command(
    results: Annotated[
        bool, Option("--results", help="Describe the results that --json writes instead.")
    ] = False,
) -> None:
    """Print the JSON Schema of study files, for editors."""
    print(json.dumps(results_schema() if results else study_schema(), indent=2))
