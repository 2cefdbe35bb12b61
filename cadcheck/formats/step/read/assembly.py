"""The tree of an assembly, walked down to its solids."""

import re
from dataclasses import dataclass
from typing import Any

import cadquery as cq
import numpy as np
from numpy.typing import NDArray
from OCP.BRepBuilderAPI import BRepBuilderAPI_Transform
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_Label, TDF_LabelSequence
from OCP.TopAbs import TopAbs_FACE, TopAbs_SOLID
from OCP.TopExp import TopExp_Explorer
from OCP.TopLoc import TopLoc_Location
from OCP.XCAFDoc import XCAFDoc_DocumentTool, XCAFDoc_ShapeTool

from cadcheck import input_limits
from cadcheck.formats.part_names import as_name, numbered

Names = tuple[str, ...]

# What systems write where the designer gave no name.
_NO_NAME = re.compile(
    r"|NAUO\d+|NONE|=>.*|SOLID|SHELL|COMPOUND|Open CASCADE STEP translator.*|Next assembly relationship"
    r"|[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}(_part)?"
)


@dataclass(frozen=True)
class Use:
    """One instance of a solid: its path of names, its index in `solids`, and its placement."""

    path: Names
    solid: int
    pose: NDArray[np.float64]


@dataclass(frozen=True)
class StepAssembly:
    solids: tuple[cq.Solid, ...]
    uses: tuple[Use, ...]
    set_aside: tuple[tuple[Names, str], ...]  # The parts that have no solid, each with the reason.
    face_numbers: tuple[tuple[int, ...], ...]  # For each solid, the entity of each face; only if asked for.
    accuracy: float


class Walk:
    """Collects the solids and their instances from the kernel's document."""

    def __init__(self, document: Any, fallback_name: str) -> None:
        self.solids: dict[cq.Solid, int] = {}
        self.uses: list[Use] = []
        self.set_aside: list[tuple[Names, str]] = []
        roots = TDF_LabelSequence()
        XCAFDoc_DocumentTool.ShapeTool_s(document.Main()).GetFreeShapes(roots)
        labels = list(roots)
        if len(labels) == 1 and _has_named_parts(labels[0]):
            # Leave the top assembly's name out, since every path would start with it.
            labels, fallback_name = _components(labels[0]), _name(labels[0]) or fallback_name
        self._visit(labels, (), TopLoc_Location(), fallback_name)

    def _visit(self, labels: list[Any], path: Names, location: Any, fallback_name: str = "part") -> None:
        # This leaves construction lines out.
        labels = [label for label in labels if _name(label) or _has_faces(label)]
        names = numbered([_name(label) or fallback_name for label in labels])
        for label, name in zip(labels, names, strict=True):
            target = _target(label)
            here = (
                location if target is label else location.Multiplied(XCAFDoc_ShapeTool.GetLocation_s(label))
            )
            if _has_named_parts(target):
                self._visit(_components(target), (*path, name), here)
            else:
                self._add_bodies(_components(target) or [target], path, name, here)
            count = len(self.uses) + len(self.set_aside)
            input_limits.require_at_most(count, input_limits.CAD_FILE_PARTS, "parts", "Split the assembly.")

    def _add_bodies(self, labels: list[Any], path: Names, name: str, location: Any) -> None:
        shapes = [shape for shape in map(XCAFDoc_ShapeTool.GetShape_s, labels) if not shape.IsNull()]
        solids = [solid for shape in shapes for solid in cq.Shape.cast(shape).Solids()]
        for solid, own_name in zip(solids, numbered([name] * len(solids)), strict=True):
            self._add_solid(solid, (*path, own_name), location.Multiplied(solid.wrapped.Location()))
        if any(TopExp_Explorer(shape, TopAbs_FACE, TopAbs_SOLID).More() for shape in shapes):
            own_name = f"{name} (surfaces)" if solids else name
            self.set_aside.append(((*path, own_name), "it is surfaces only, and encloses no solid"))
        elif not solids:
            self.set_aside.append(((*path, name), "it has no faces in this file"))

    def _add_solid(self, solid: cq.Solid, path: Names, location: Any) -> None:
        bare, move = solid.wrapped.Located(TopLoc_Location()), location.Transformation()
        pose = np.eye(4)
        if move.ScaleFactor() == 1:
            pose[:3] = [[move.Value(row, column) for column in (1, 2, 3, 4)] for row in (1, 2, 3)]
        else:  # A mirrored or scaled use is a solid of its own.
            bare = BRepBuilderAPI_Transform(bare, move, True).Shape()
        self.uses.append(Use(path, self.solids.setdefault(cq.Solid(bare), len(self.solids)), pose))


def _target(label: Any) -> Any:
    target = TDF_Label()
    return target if XCAFDoc_ShapeTool.GetReferredShape_s(label, target) else label


def _components(label: Any) -> list[Any]:
    components = TDF_LabelSequence()
    XCAFDoc_ShapeTool.GetComponents_s(label, components)
    return list(components)


def _has_faces(label: Any) -> bool:
    shape = XCAFDoc_ShapeTool.GetShape_s(label)
    return not shape.IsNull() and bool(TopExp_Explorer(shape, TopAbs_FACE).More())


def _has_named_parts(label: Any) -> bool:
    """Whether this is a real assembly.

    The kernel also groups one part's bodies and construction lines as an assembly, but those have no names.
    """
    return any(_name(each) or _components(_target(each)) for each in _components(label))


def _name(label: Any) -> str:
    """The name of the instance, or else the name of its part."""
    own, used = _own_name(label), _own_name(_target(label))
    return own if own and not own.isdigit() else used  # An unnamed instance has only a number.


def _own_name(label: Any) -> str:
    attribute = TDataStd_Name()
    if not label.IsAttribute(TDataStd_Name.GetID_s()):
        return ""
    label.FindAttribute(TDataStd_Name.GetID_s(), attribute)
    name = as_name(attribute.Get().ToExtString())
    return "" if _NO_NAME.fullmatch(name) else name
