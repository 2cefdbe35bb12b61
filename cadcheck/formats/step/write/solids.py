"""A solid's geometry as STEP entities, from the kernel's writer."""

import io
import re
import threading
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass

import cadquery as cq
from OCP.IFSelect import IFSelect_RetDone
from OCP.Interface import Interface_Static
from OCP.Message import Message, Message_Gravity
from OCP.STEPConstruct import STEPConstruct
from OCP.STEPControl import STEPControl_Controller, STEPControl_ManifoldSolidBrep, STEPControl_Writer
from OCP.TCollection import TCollection_HAsciiString

from cadcheck.errors import GeometryError
from cadcheck.formats.step.entities import Entities
from cadcheck.formats.step.entity_writer import EntityWriter

_REFERENCE = re.compile(r"#(\d+)")
_SPACE_OUTSIDE_STRINGS = re.compile(r"('[^']*')|\s+")
# The kernel's settings belong to the process, and a user's script may have changed them.
_SETTINGS = {
    "xstep.cascade.unit": "MM",
    "write.step.unit": "MM",
    "write.step.assembly": "Off",
    "write.step.nonmanifold": "Off",
    "write.surfacecurve.mode": "On",
}
_SETTINGS_LOCK = threading.Lock()


@dataclass(frozen=True)
class SolidEntities:
    """A solid's entities under the kernel's own numbers."""

    bodies: Mapping[int, str]
    root: int
    faces: Mapping[cq.Face, int]

    def add_to(self, out: EntityWriter) -> tuple[str, dict[cq.Face, str]]:
        """Copy the entities into `out`. Return the references to the solid and its faces there."""
        moved = {old: f"#{new}" for new, old in enumerate(self.bodies, len(out) + 1)}
        for body in self.bodies.values():
            out.add(_REFERENCE.sub(lambda found: moved[int(found[1])], body))
        return moved[self.root], {face: moved[number] for face, number in self.faces.items()}


def solid_entities(solid: cq.Solid) -> SolidEntities:
    stream = io.BytesIO()
    with _writer_settings():
        writer = STEPControl_Writer()
        done = writer.Transfer(solid.wrapped, STEPControl_ManifoldSolidBrep) == IFSelect_RetDone
        names = _name_faces(writer, solid)
        done = done and writer.WriteStream(stream) == IFSelect_RetDone
    entities = Entities(stream.getvalue().decode("latin-1"))
    roots = entities.numbers("MANIFOLD_SOLID_BREP", "BREP_WITH_VOIDS")
    if not done or len(roots) != 1 or len(entities.numbers("ADVANCED_FACE")) < len(solid.Faces()):
        raise GeometryError("the kernel could not write a solid as STEP", "Check that the solid is valid.")
    named = {
        number: entities[number].text("ADVANCED_FACE", 0) for number in entities.numbers("ADVANCED_FACE")
    }
    faces = {names[name]: number for number, name in named.items() if name in names}
    return SolidEntities(_used_by(roots[0], entities.bodies), roots[0], faces)


def _used_by(root: int, bodies: Mapping[int, str]) -> dict[int, str]:
    used, waiting = {root}, [root]
    while waiting:
        fresh = set(map(int, _REFERENCE.findall(bodies[waiting.pop()]))) - used
        used |= fresh
        waiting += fresh
    return {number: _SPACE_OUTSIDE_STRINGS.sub(r"\1", bodies[number]) for number in sorted(used)}


def _name_faces(writer: STEPControl_Writer, solid: cq.Solid) -> dict[str, cq.Face]:
    """Give each face's entity a name by which it can be found in the text."""
    process = writer.WS().TransferWriter().FinderProcess()
    names = {f"face {index}": face for index, face in enumerate(solid.Faces(), 1)}
    for name, face in names.items():
        if (entity := STEPConstruct.FindEntity_s(process, face.wrapped)) is not None:
            entity.SetName(TCollection_HAsciiString(name))
    return names


@contextmanager
def _writer_settings() -> Iterator[None]:
    """Make the kernel write millimetres and print nothing. Its settings are restored afterwards."""
    with _SETTINGS_LOCK, ExitStack() as undo:
        STEPControl_Controller.Init_s()
        for name, value in _SETTINGS.items():
            undo.callback(Interface_Static.SetCVal_s, name, Interface_Static.CVal_s(name))
            Interface_Static.SetCVal_s(name, value)
        for printer in Message.DefaultMessenger_s().Printers():
            undo.callback(printer.SetTraceLevel, printer.GetTraceLevel())
            printer.SetTraceLevel(Message_Gravity.Message_Fail)
        yield
