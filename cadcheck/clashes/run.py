"""From CAD files to a survey."""

from collections.abc import Sequence
from pathlib import Path

from cadcheck.clashes.result import Survey
from cadcheck.clashes.settings import SurveySettings
from cadcheck.clashes.sources import Format, format_of, open_source
from cadcheck.errors import InputError
from cadcheck.kernel import load_kernel


def survey_files(paths: Sequence[Path], settings: SurveySettings | None = None) -> Survey:
    """Files that share their axes, measured as one assembly."""
    settings = settings or SurveySettings()
    sources = [open_source(Path(path), settings.most_bytes) for path in paths]
    meshes = [source for source in sources if source.format is not Format.STEP]
    if not sources:
        raise InputError("there is no file to measure", "Name a STEP file or a mesh.")
    if meshes and (settings.move is not None or len(meshes) < len(sources)):
        what = "measured together with a STEP file" if settings.move is None else "moved"
        raise InputError(f"a mesh cannot be {what}", "Export it as STEP.", (str(meshes[0].path),))
    load_kernel()
    from cadcheck.clashes.measuring import survey_sources

    return survey_sources(sources, settings)


def assemblies_in(paths: Sequence[Path], *, together: bool = False) -> list[list[Path]]:
    """Each STEP file is an assembly, and all the meshes are one, unless everything is `together`."""
    paths = list({path.resolve(): path for path in paths}.values())
    if together:
        return [paths]
    meshes = [path for path in paths if format_of(path) not in (Format.STEP, None)]
    return [[path] for path in paths if path not in meshes] + ([meshes] if meshes else [])
