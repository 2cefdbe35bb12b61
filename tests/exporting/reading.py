"""Reading exported files back with the kernel's own reader."""

import json
from dataclasses import dataclass

import cadquery as cq
from OCP.IFSelect import IFSelect_RetDone
from OCP.Quantity import Quantity_Color, Quantity_TOC_sRGB
from OCP.STEPCAFControl import STEPCAFControl_Reader
from OCP.TCollection import TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_Label, TDF_LabelSequence
from OCP.TDocStd import TDocStd_Document
from OCP.XCAFDoc import XCAFDoc_ColorSurf, XCAFDoc_DocumentTool, XCAFDoc_ShapeTool


@dataclass
class ReadPart:
    name: str
    shape: cq.Shape
    colour: tuple | None


def read_document(path):
    document = TDocStd_Document(TCollection_ExtendedString("XmlXCAF"))
    reader = STEPCAFControl_Reader()
    assert reader.ReadFile(str(path)) == IFSelect_RetDone
    assert reader.Transfer(document)
    return document


def read_parts(path):
    document = read_document(path)
    roots, uses = TDF_LabelSequence(), TDF_LabelSequence()
    XCAFDoc_DocumentTool.ShapeTool_s(document.Main()).GetFreeShapes(roots)
    (root,) = roots
    XCAFDoc_ShapeTool.GetComponents_s(root, uses)
    return [_part(document, label) for label in list(uses) or [root]]


def _part(document, label):
    original, name, colour = TDF_Label(), TDataStd_Name(), Quantity_Color()
    if not XCAFDoc_ShapeTool.GetReferredShape_s(label, original):
        original = label
    original.FindAttribute(TDataStd_Name.GetID_s(), name)
    colours = XCAFDoc_DocumentTool.ColorTool_s(document.Main())
    coloured = colours.GetColor(XCAFDoc_ShapeTool.GetShape_s(original), XCAFDoc_ColorSurf, colour)
    levels = tuple(round(255 * level) for level in colour.Values(Quantity_TOC_sRGB)) if coloured else None
    return ReadPart(name.Get().ToExtString(), cq.Shape.cast(XCAFDoc_ShapeTool.GetShape_s(label)), levels)


def snapshot(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()
    }


def manifest_of(folder):
    return json.loads((folder / "manifest.json").read_text())


def states(run):
    return {entry["name"]: entry["state"] for entry in run.json["exports"]}
