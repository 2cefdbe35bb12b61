"""The sections and the 3D view of a surveyed assembly. Importing this loads the kernel."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from cadcheck.checks.presentation import Presentation
from cadcheck.clashes.findings import Pair
from cadcheck.clashes.result import Survey
from cadcheck.drawing.units import Units
from cadcheck.figures.topics import Figure, Topic
from cadcheck.kernel import kernel_errors
from cadcheck.report.sections.cut import Plane, cut_section, extent
from cadcheck.report.solids.scene import Data, Scene
from cadcheck.report.solids.section_figure import section_figure
from cadcheck.report.solids.views import WINDOW_RADII, MeshedPart, View, mesh_of
from cadcheck.report.survey.tables import clashes_by_size, point_text, volume_text

# Meshes are this many times coarser than usual, since each of many parts is small on the screen.
_SURVEY_COARSENESS = 4
# With more than these, the page would be slow to open. The tables still list every clash.
_MOST_SURVEY_SECTIONS = 12
_MOST_SURVEY_TRIANGLES = 600_000


def clash_topics(survey: Survey) -> Iterator[Topic]:
    shown = _meshed(survey)
    if not shown:
        remark = "The assembly has too many faces to draw. Measure a part of it to see its clashes."
        yield Topic("The assembly in 3D", [remark] * bool(survey.parts))
        return
    clashes, parts = clashes_by_size(survey), list(shown.values())
    scene = Scene(parts, Units.MM)
    middle = extent([part.mesh.bounds for part in parts]).mean(axis=0)
    whole = scene.plain_case("Whole assembly", "", parts, Plane.through(middle, (1, 0, 0), (0, 0, 1)))
    cases = [whole, *(_case(scene, pair, shown) for pair in clashes)]
    yield Topic("The assembly in 3D", scene=scene.data(cases, surroundings=parts))
    # Equal volumes are usually one clash repeated, so one clash of each volume is drawn first.
    firsts = list({volume_text(pair.volume): pair for pair in reversed(clashes)}.values())[::-1]
    cut = list(dict.fromkeys([*firsts, *clashes]))[:_MOST_SURVEY_SECTIONS]
    figures = [figure for pair in cut if (figure := _section(survey, pair, shown))]
    remarks = [f"{len(figures)} of the {len(clashes)} clashes are drawn."] * (len(figures) < len(clashes))
    yield Topic("Sections through the clashes", remarks, figures)


def _meshed(survey: Survey) -> dict[str, MeshedPart]:
    """A mesh of each part. There are none if the assembly would need too many triangles."""
    shown, triangles = {}, 0
    for index, part in enumerate(survey.parts):
        shown[part.name] = MeshedPart(part.name, index, mesh_of(part.shape, _SURVEY_COARSENESS))
        triangles += len(shown[part.name].mesh.faces)
        if triangles > _MOST_SURVEY_TRIANGLES:
            return {}
    return shown


def _pair_parts(pair: Pair, shown: Mapping[str, MeshedPart]) -> tuple[MeshedPart, ...]:
    return tuple(replace(shown[name], index=index) for index, name in enumerate(pair.parts))


def _plane(pair: Pair) -> Plane:
    """The cutting plane through an overlap. It contains the overlap's thinnest and longest directions."""
    sizes = np.ptp(pair.box, axis=0) if pair.box else np.array([3.0, 1.0, 2.0])
    least, middle, most = np.argsort(sizes, kind="stable")
    across, up = np.eye(3)[sorted((least, most))] if sizes[middle] > 0 else np.eye(3)[::2]
    return Plane.through(pair.place or (0, 0, 0), across, up)


def _words(pair: Pair) -> str:
    volume = "" if pair.volume is None else f" by {volume_text(pair.volume)} mm³"
    return f"{' and '.join(pair.parts)} overlap{volume}, at {point_text(pair.place)}."


def _title(pair: Pair) -> str:
    return " and ".join(name.rpartition("/")[2] for name in pair.parts)


def _case(scene: Scene, pair: Pair, shown: Mapping[str, MeshedPart]) -> Data:
    plane = _plane(pair)
    box = np.array(pair.box or (plane.origin, plane.origin))
    case = scene.plain_case(_title(pair), _words(pair), _pair_parts(pair, shown), plane)
    return case | {"overlap": True, "cut": True, "box": [scene.place(corner) for corner in box]}


def _section(survey: Survey, pair: Pair, shown: Mapping[str, MeshedPart]) -> Figure | None:
    plane = _plane(pair)
    try:
        section = cut_section([survey.part(name).shape for name in pair.parts], plane)
    except kernel_errors(ValueError):
        return None
    if not section.overlaps:
        return None
    low, high = extent([loop for loops in section.overlaps for loop in loops])
    reach = WINDOW_RADII * float((high - low).max()) / 2
    window = (low + high) / 2 + np.array([[-reach], [reach]])
    parts = tuple(replace(part, name=part.name.rpartition("/")[2]) for part in _pair_parts(pair, shown))
    return section_figure(
        View("clash", _words(pair), parts, plane, section, window), _title(pair), Units.MM, Presentation()
    )
