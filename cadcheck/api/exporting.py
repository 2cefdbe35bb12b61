"""Writing CAD files and reports."""

from collections.abc import Iterable
from concurrent.futures import Executor
from pathlib import Path
from typing import Literal

from cadcheck.api.sources import Params, StrPath, Studies, choice, studies_of
from cadcheck.checks.entry import Entry
from cadcheck.checks.options import Options
from cadcheck.checks.result import Result
from cadcheck.classroom.claims.verify import verify_studies
from cadcheck.exporting import ExportOutcome, ExportSettings, Schema, check_export, export_studies
from cadcheck.exporting.settings import read_formats
from cadcheck.study.run import run_studies
from cadcheck.study.template import title_of


def export(
    source: Entry | Studies,
    folder: StrPath,
    *,
    params: Params | None = None,
    formats: str | Iterable[str] = "step",
    schema: Literal["ap242", "ap214"] = "ap242",
    pmi: bool = True,
    assemblies: bool = True,
    check: bool = False,
    scripts: bool = True,
    jobs: int | None = None,
    executor: Executor | None = None,
) -> ExportOutcome:
    """Bring `folder` up to date, or with `check` only say whether it is `stale`."""
    kinds = read_formats([formats] if isinstance(formats, str) else formats)
    settings = ExportSettings(kinds, choice(Schema, schema, "schema"), pmi, assemblies)
    studies, options = studies_of(source, params), Options(scripts=scripts, jobs=jobs)
    if check:
        return check_export(studies, Path(folder), settings, options)
    return export_studies(studies, Path(folder), settings, options, executor=executor)


def write_report(
    source: Entry | Studies,
    path: StrPath,
    *,
    params: Params | None = None,
    claims: bool = False,
    cad: bool = True,
    scripts: bool = True,
    jobs: int | None = None,
) -> list[Result]:
    """Check, or with `claims` verify, and write the results as one HTML page."""
    from cadcheck.report.html import results

    studies, run = studies_of(source, params), verify_studies if claims else run_studies
    checked = list(run(studies, Options(cad, scripts=scripts, jobs=jobs)))
    results.write_report(Path(path), checked, title_of(studies))
    return [each.result for each in checked]
