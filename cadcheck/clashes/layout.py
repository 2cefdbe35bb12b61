"""The bodies of the files and their places, read in workers, since a damaged file can crash the kernel."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING

import cadquery as cq
import numpy as np

from cadcheck import input_limits
from cadcheck.clashes.findings import SetAside
from cadcheck.clashes.settings import MeshUnits, SurveySettings
from cadcheck.clashes.sources import Format, Source
from cadcheck.errors import CadcheckError, InputError, at, quoted
from cadcheck.formats.part_names import as_name, numbered
from cadcheck.formats.step.pmi.model import Pmi
from cadcheck.formats.step.pmi.read import read_pmi
from cadcheck.formats.step.read.file import read_step
from cadcheck.gauge.pair import COARSEST_ACCURACY_MM
from cadcheck.gauge.poses import Array
from cadcheck.kernel import use_one_core
from cadcheck.preload import load_gauge
from cadcheck.workers import Workers, core_count

if TYPE_CHECKING:
    import trimesh

# Reading a file is given up after this long, and a second more for so many bytes: a tenth of the usual pace.
READING_SECONDS = 60
READING_BYTES_PER_SECOND = 100_000


@dataclass(frozen=True)
class Body:
    """A solid or a mesh in its own axes."""

    shape: "cq.Solid | trimesh.Trimesh"
    accuracy: float = 0.0
    pmi: Pmi | None = None
    face_numbers: tuple[int, ...] = ()  # The entity of each face, where there is PMI.


@dataclass(frozen=True)
class Instance:
    name: str
    body: int
    pose: Array
    axis: Array | None = None  # Of a turned body, in its own axes; known once it is inspected.


@dataclass(frozen=True)
class Layout:
    bodies: tuple[Body, ...] = ()
    instances: tuple[Instance, ...] = ()
    set_aside: tuple[SetAside, ...] = ()
    pmi: tuple[Pmi, ...] = ()
    notes: tuple[str, ...] = ()

    def joined(self, other: "Layout") -> "Layout":
        shifted = (replace(each, body=each.body + len(self.bodies)) for each in other.instances)
        return Layout(
            self.bodies + other.bodies,
            (*self.instances, *shifted),
            self.set_aside + other.set_aside,
            self.pmi + other.pmi,
            self.notes + other.notes,
        )


def reading_seconds(sources: Sequence[Source], settings: SurveySettings) -> float:
    size = max(len(source.content) for source in sources)
    return max(settings.seconds, round(READING_SECONDS + size / READING_BYTES_PER_SECOND))


def read_layout(sources: Sequence[Source], settings: SurveySettings) -> Layout:
    titles = numbered([as_name(source.path.stem) or "part" for source in sources])
    read = partial(_read, units=settings.units, alone=len(sources) == 1)
    layout = Layout()
    with Workers(min(len(sources), settings.jobs or core_count()), use_one_core) as workers:
        for outcome in workers.map(
            read, _then_loading(zip(sources, titles, strict=True)), reading_seconds(sources, settings)
        ):
            with at(outcome.task[0].path):
                if isinstance(outcome.error, CadcheckError):
                    raise outcome.error
                if outcome.value is None:
                    problem = f"the kernel could not read it: {quoted(outcome.error)}"
                    raise InputError(problem, "Export it again from the CAD system.")
            layout = layout.joined(outcome.value)
    count = len(layout.instances)
    input_limits.require_at_most(count, input_limits.CAD_FILE_PARTS, "parts", "Measure fewer at once.")
    # A designer's own "bolt#1" can meet the number given to another's.
    names = numbered([each.name for each in layout.instances])
    named = (replace(each, name=name) for each, name in zip(layout.instances, names, strict=True))
    return replace(layout, instances=tuple(named))


def _then_loading(tasks: Iterable[tuple[Source, str]]) -> Iterator[tuple[Source, str]]:
    """The gauge is loaded here while the workers read."""
    for task in tasks:
        yield task
        if task[0].format is Format.STEP:
            load_gauge()


def _read(task: tuple[Source, str], units: MeshUnits | None, alone: bool) -> Layout:
    source, title = task
    layout = _read_step(source, title) if source.format is Format.STEP else _read_meshes(source, title, units)
    layout = replace(layout, notes=source.notes + layout.notes)
    if alone:
        return layout
    only = len(layout.instances) == 1
    return replace(
        layout,
        instances=tuple(replace(i, name=title if only else f"{title}/{i.name}") for i in layout.instances),
        set_aside=tuple(replace(body, name=f"{title}/{body.name}") for body in layout.set_aside),
    )


def _read_step(source: Source, title: str) -> Layout:
    pmi = read_pmi(source.path)
    step = read_step(source.content, title, number_faces=bool(pmi.dimensions))
    numbers = step.face_numbers or [()] * len(step.solids)
    notes = pmi.notes
    if step.accuracy > COARSEST_ACCURACY_MM and len(step.uses) > 1:
        notes += (
            f"{source.path.name} states an accuracy of {step.accuracy:.2g} mm. "
            f"An overlap deeper than {COARSEST_ACCURACY_MM:g} mm is a clash all the same.",
        )
    return Layout(
        tuple(
            Body(solid, step.accuracy, pmi, faces) for solid, faces in zip(step.solids, numbers, strict=True)
        ),
        tuple(Instance("/".join(use.path), use.solid, use.pose) for use in step.uses),
        tuple(SetAside("/".join(path), reason) for path, reason in step.set_aside),
        (pmi,) if pmi.dimensions or pmi.tolerances or pmi.datums else (),
        notes,
    )


def _read_meshes(source: Source, title: str, units: MeshUnits | None) -> Layout:
    from cadcheck.formats.mesh.read import read_meshes

    found = read_meshes(source.content, source.format, title, (units or MeshUnits.MM).mm)
    notes = []
    if found.stated_units and units:
        notes.append(f"{source.path.name} states its own units ({found.stated_units}), which were used.")
    elif not found.stated_units and not units:
        notes.append("STL and OBJ files state no units. Millimetres were taken; --units gives others.")
    return Layout(
        tuple(map(Body, found.bodies.values())),
        tuple(Instance(name, index, np.eye(4)) for index, name in enumerate(found.bodies)),
        notes=tuple(notes),
    )
