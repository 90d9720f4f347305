"""STEP and STL files."""

from functools import partial
from pathlib import Path

import cadquery as cq
import trimesh

from gearbox_cad.assembly import Part
from gearbox_cad.checks import validity_check
from gearbox_cad.checks.files import STL_VOLUME_ERROR, deviation_check, stl_file_checks
from gearbox_cad.cores import shared_out
from gearbox_cad.design import Check
from gearbox_cad.errors import KernelError
from gearbox_cad.export.step.part import NamedSolid, without_locations, write_solid
from gearbox_cad.export.step.settings import step_settings
from gearbox_cad.parts.meshing import MESH_TOLERANCE
from gearbox_cad.parts.meshing.measures import volume_of

_STEP_END = b"END-ISO-10303-21;"
_REFINEMENTS = (4, 16)  # times as fine as the usual mesh
_MAX_MESH_VOLUME_ERROR = 0.8 * STL_VOLUME_ERROR  # per cent; the rest is for the file's rounding


def write_step(shapes: NamedSolid | cq.Assembly, path: Path) -> None:
    """Writes `shapes` to `path` in mm: one part, or a small assembly that is no `Model`."""
    if isinstance(shapes, NamedSolid):
        write_solid(shapes, path)
        return
    with step_settings():
        shapes.export(str(path), "STEP")
    # The kernel reports neither a full disk nor a path that it cannot open.
    if not path.is_file() or not path.read_bytes().rstrip().endswith(_STEP_END):
        raise KernelError(
            f"{path.name} could not be written. Check the free space and the folder's permissions."
        )


def write_part(solid: cq.Solid, name: str, path: Path) -> list[Check]:
    """Writes a `solid` of that `name` in the format of the ending of `path`. Returns its checks."""
    if path.suffix.lower() == ".stl":
        part = Part(name, kind="", solid=solid, designation="", material="")
        mesh = stl_mesh(part)
        mesh.export(path, "stl")
        return [deviation_check(mesh, solid, name), *stl_file_checks(name, part.volume, path)]
    with shared_out([partial(validity_check, solid, name)]) as checks:
        write_solid(NamedSolid(name, without_locations(solid)), path)
        return checks()


def stl_mesh(part: Part) -> trimesh.Trimesh:
    """The mesh for the STL of `part`. A small part's volume can need more than its surface does.

    A printed part gets the fine mesh, since its fits are printed from it.
    """
    mesh = part.mesh if part.printed else part.light_mesh
    for refinement in _REFINEMENTS:
        if 100 * abs(volume_of(mesh) / part.volume - 1) > _MAX_MESH_VOLUME_ERROR:
            mesh = part.mesher.mesh(MESH_TOLERANCE / refinement)
    return mesh
