"""Flat faces are meshed from their edges. Volumes are from closed forms."""

import cmath
import math

import cadquery as cq
import pytest
from measure import surface_distances
from pytest import approx

from gearbox_cad.parts.meshing import mesh_of, solid


def plate():
    """80 × 50 × 10, with round corners, two holes, a slot and a square window."""
    block = cq.Workplane().box(80, 50, 10).edges("|Z").fillet(6)
    block = block.faces(">Z").workplane().pushPoints([(-25, 10), (25, 10)]).hole(12)
    block = block.cut(cq.Workplane().center(0, -12).slot2D(30, 8).extrude(10, both=True))
    return block.cut(cq.Workplane().center(0, 10).box(10, 10, 20)).val()


PLATE_AREA = 80 * 50 - (4 - math.pi) * 36 - 2 * math.pi * 36 - (22 * 8 + math.pi * 16) - 100
PLACES = {
    "as made": lambda shape: shape,
    "mirrored": lambda shape: shape.mirror("YZ"),
    "moved": lambda shape: shape.moved(cq.Location((5, 6, 7), (1, 2, 3), 40)),
}


@pytest.mark.parametrize("place", PLACES)
def test_a_plate_with_holes_is_closed_and_true_without_the_kernel_on_its_planes(place, monkeypatch):
    by_kernel = set()
    kernel_patches = solid.kernel_patches

    def noting_kinds(passes):
        by_kernel.update(face.geomType() for face in passes[-1].faces)
        return kernel_patches(passes)

    monkeypatch.setattr(solid, "kernel_patches", noting_kinds)
    shape = PLACES[place](plate())
    mesh = mesh_of(shape, 0.005)
    assert by_kernel == {"CYLINDER"}
    assert mesh.is_watertight
    assert mesh.volume == approx(10 * PLATE_AREA, rel=3e-4)
    assert surface_distances(mesh, shape, 100).max() <= 0.005


def test_a_wall_thinner_than_the_tolerance_is_not_folded_over():
    center = cmath.rect(50 - 10 - 0.02, 1)
    shape = cq.Workplane().circle(50).moveTo(center.real, center.imag).circle(10).extrude(5)
    mesh = mesh_of(shape.val(), 0.2)
    on_top = mesh.triangles_center[:, 2] > 5 - 1e-6
    assert mesh.is_watertight
    assert (mesh.face_normals[on_top, 2] > 0).all()
