"""Printed parts on the bed: their best way up, one 3MF of them all, and a coupon to tune fits."""

import math
from collections.abc import Sequence
from pathlib import Path

import cadquery as cq
import numpy as np
import trimesh
from trimesh.transformations import rotation_matrix

from gearbox_cad.assembly import Part
from gearbox_cad.design import Check, Design
from gearbox_cad.export import three_mf
from gearbox_cad.parts import kernel
from gearbox_cad.spec.make import MakeSpec

# A face nearer than this to facing straight down needs support. A chamfer's 45° does not.
_OVERHANG_ANGLE = math.radians(44)
_ON_BED = 1e-3  # mm above the lowest point
_MIN_CONTACT_AREA = 1.0  # mm²: with less, a part balances on a point or an edge
_PART_SPACING = 5.0  # mm, on the bed

COUPON_STEPS = (-0.1, -0.05, 0.0, 0.05, 0.1)  # mm on each allowance
_COUPON_THICKNESS = 4.0  # mm
_COUPON_WALL = 2.0  # mm round each hole
_COUPON_NOTCH = 4.0  # mm, the side of the cut corner


def on_the_bed(
    mesh: trimesh.Trimesh, make: MakeSpec, clear_ways_up: Sequence[int] = ()
) -> trimesh.Trimesh:
    """The `mesh` enlarged for the shrinkage of `make`, on z = 0, the way up with less support.

    A round part keeps its axis upright, which keeps it round, and a housing half keeps its joint
    level. A sign of Z among `clear_ways_up` needs no support, and wins if the part stands that way.
    """
    upright = mesh.copy().apply_scale(1 / (1 - (make.shrinkage or 0)))
    flipped = upright.copy().apply_transform(rotation_matrix(math.pi, (1, 0, 0)))
    ways = {1: upright, -1: flipped}
    needed = {up: _support_needed(way) for up, way in ways.items()}
    clear = [up for up in clear_ways_up if math.isfinite(needed[up])]
    best: trimesh.Trimesh = ways[min(clear or ways, key=lambda up: needed[up])]
    if make.bed:
        part_is_longer_in_x = best.extents[0] > best.extents[1]
        bed_is_longer_in_x = make.bed[0] >= make.bed[1]
        if part_is_longer_in_x != bed_is_longer_in_x:
            best.apply_transform(rotation_matrix(math.pi / 2, (0, 0, 1)))
    x, y, _ = best.bounds.mean(axis=0)
    min_z = best.bounds[0][2]
    best.apply_translation((-x, -y, -min_z))
    return best


def stl_volume(part: Part, make: MakeSpec) -> float:
    """The volume in mm³ that the STL of `part` should have, with the shrinkage of `make`."""
    shrinkage = (make.shrinkage or 0) if part.printed else 0
    return part.volume / (1 - shrinkage) ** 3


def bed_checks(mesh: trimesh.Trimesh, name: str, make: MakeSpec) -> list[Check]:
    """Whether the `mesh` of the part `name`, as it stands, fits the bed of `make`, if stated."""
    sides = zip("XYZ", mesh.extents, make.bed or (), strict=False)
    return [
        Check("size on the bed", (name,), float(size), max_size, "mm", upper=True, where=axis)
        for axis, size, max_size in sides
    ]


def write_3mf(meshes: Sequence[tuple[str, trimesh.Trimesh]], make: MakeSpec, path: Path) -> None:
    """Writes the named `meshes` to `path`, in rows as wide as the bed of `make`.

    More than fits on one plate runs on past its far edge.
    """
    plate = []
    bed_width = make.bed[0] if make.bed else math.inf
    x = 0.0
    y = 0.0
    row_depth = 0.0
    for name, mesh in sorted(meshes, key=lambda named: -named[1].extents[1]):
        width, depth, _ = mesh.extents
        if x > 0 and x + width > bed_width:
            x = 0.0
            y += row_depth + _PART_SPACING
            row_depth = 0.0
        placed = mesh.copy().apply_translation(np.array([x, y, 0]) - mesh.bounds[0])
        plate.append((name, placed))
        x += width + _PART_SPACING
        row_depth = max(row_depth, depth)
    three_mf.write_meshes(plate, path)


def coupon_solid(design: Design) -> cq.Solid:
    """A plate with a row of bearing seats and a row of shaft bores, in steps of 0.05 mm.

    The middle ones are those of the smallest bearing of `design`. The cut corner marks the
    smallest holes, and the plate's length shows the shrinkage.
    """
    make = design.spec.make
    bearing = min(design.bearings, key=lambda bearing: bearing.outside)
    pitch = 2 * math.ceil(bearing.outside / 2 + _COUPON_WALL)
    length = len(COUPON_STEPS) * pitch
    width = pitch + bearing.bore + 2 * _COUPON_WALL
    rows = (
        (bearing.outside + (make.bearing_allowance or 0), pitch / 2),
        (bearing.bore + (make.bore_allowance or 0), pitch + bearing.bore / 2),
    )
    holes = []
    for diameter, y in rows:
        for index, step in enumerate(COUPON_STEPS):
            x = (index + 0.5) * pitch
            holes.append(kernel.rod(diameter + step, (x, y, 0), (x, y, _COUPON_THICKNESS)))
    plate = kernel.box((0, length), (0, width), (0, _COUPON_THICKNESS))
    notch = kernel.box((0, _COUPON_NOTCH), (width - _COUPON_NOTCH, width), (0, _COUPON_THICKNESS))
    return kernel.cut(plate, [*holes, notch], "coupon")


def _support_needed(mesh: trimesh.Trimesh) -> float:
    """The overhanging area, less that on the bed. Infinite for a part that would not stand."""
    faces_down = mesh.face_normals[:, 2] < -math.cos(_OVERHANG_ANGLE)
    on_bed = mesh.triangles_center[:, 2] < mesh.bounds[0][2] + _ON_BED
    contact = float(mesh.area_faces[faces_down & on_bed].sum())
    if contact <= _MIN_CONTACT_AREA:
        return math.inf
    return float(mesh.area_faces[faces_down & ~on_bed].sum()) - contact
