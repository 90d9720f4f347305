"""The solids of a STEP file, by name."""

from pathlib import Path

import cadquery as cq
from OCP.BRep import BRep_Tool
from OCP.IFSelect import IFSelect_RetDone
from OCP.Resource import Resource_DataMapOfAsciiStringAsciiString
from OCP.ShapeFix import ShapeFix_Wire
from OCP.STEPCAFControl import STEPCAFControl_Reader
from OCP.TCollection import TCollection_AsciiString, TCollection_ExtendedString
from OCP.TDataStd import TDataStd_Name
from OCP.TDF import TDF_Label, TDF_LabelSequence
from OCP.TDocStd import TDocStd_Document
from OCP.TopAbs import TopAbs_FACE, TopAbs_FORWARD, TopAbs_WIRE
from OCP.TopoDS import TopoDS
from OCP.XCAFDoc import XCAFDoc_DocumentTool, XCAFDoc_ShapeTool

from gearbox_cad.errors import InputError
from gearbox_cad.parts.meshing.patches import within

Found = tuple[tuple[str, ...], cq.Shape, cq.Location]

# Leaving out the first of these leaves out all that works on shells, faces and wires.
_ALL_MENDING = ("Solid", "SameParameter", "VertexTolerance")
# The search for these takes most of a gear's reading time, and a check should not mend them.
_CROSSED_EDGES = ("SelfIntersection", "IntersectingWires")
_OTHER_EDGE_MENDING = (
    *("Reversed2d", "RemovePCurve", "RemoveCurve3d", "AddCurve3d"),
    *("SameParameter", "VertexTolerance"),
)
_PRECISION = 1e-7  # mm: the kernel's own


def read_step(path: Path, mend: bool = True) -> list[Found]:
    """Each placed part at `path`: the names on the way to it, nearest first; its shape; its place.

    Other programs' files need the kernel to `mend` them. Ours are read in half the time without.
    """
    reader = STEPCAFControl_Reader()
    document = TDocStd_Document(TCollection_ExtendedString("XmlOcaf"))
    for extra in ("Color", "Layer", "Props", "GDT", "Mat", "View", "SHUO"):
        getattr(reader, f"Set{extra}Mode")(False)
    opened = path.is_file() and reader.ReadFile(str(path)) == IFSelect_RetDone
    fixes = Resource_DataMapOfAsciiStringAsciiString()
    for mode in _CROSSED_EDGES if mend else _ALL_MENDING:
        fixes.Bind(TCollection_AsciiString(f"FixShape.Fix{mode}Mode"), TCollection_AsciiString("0"))
    if opened:
        reader.SetShapeFixParameters(fixes)
    if not opened or not reader.Transfer(document):
        raise InputError(
            f"{path}: missing, or not a whole STEP file. Save it again, or build again."
        )
    roots = TDF_LabelSequence()
    XCAFDoc_DocumentTool.ShapeTool_s(document.Main()).GetFreeShapes(roots)
    parts = [found for root in roots for found in _parts(root, (), cq.Location())]
    if not mend:
        for shape in {shape for _, shape, _ in parts}:
            _place_seams(shape)
    return parts


def _place_seams(shape: cq.Shape) -> None:
    """On a turned face, the kernel's reader can lose an edge's trace, or leave it a turn away.

    This is the only step of the kernel's mending that a sound file needs. No edge moves in space.
    """
    for found in within(shape, TopAbs_FACE):
        face = TopoDS.Face(found.Oriented(TopAbs_FORWARD))
        if BRep_Tool.Surface_s(face).IsUPeriodic():
            for wire in within(cq.Face(face), TopAbs_WIRE):
                mender = ShapeFix_Wire(TopoDS.Wire(wire), face, _PRECISION)
                for mode in _OTHER_EDGE_MENDING:
                    setattr(mender, f"Fix{mode}Mode", 0)
                mender.FixEdgeCurves()


def _parts(label: TDF_Label, names: tuple[str, ...], place: cq.Location) -> list[Found]:
    name = TDataStd_Name()
    if label.FindAttribute(TDataStd_Name.GetID_s(), name):
        names = (name.Get().ToExtString(), *names)
    target = TDF_Label()
    children = TDF_LabelSequence()
    if XCAFDoc_ShapeTool.GetReferredShape_s(label, target):
        return _parts(target, names, place * cq.Location(XCAFDoc_ShapeTool.GetLocation_s(label)))
    if XCAFDoc_ShapeTool.GetComponents_s(label, children):
        return [found for child in children for found in _parts(child, names, place)]
    return [(names, cq.Shape.cast(XCAFDoc_ShapeTool.GetShape_s(label)), place)]
