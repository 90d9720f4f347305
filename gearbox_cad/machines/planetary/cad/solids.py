"""The solid of a `Blank`: on z = 0, with a tooth or a ring's space on +X."""

import cmath
import math
from collections.abc import Iterator

import cadquery as cq

from gearbox_cad.design.roofs import ROOF_ANGLE, ridge_height
from gearbox_cad.machines.planetary.parts.blank import Blank, CrossHole, Key
from gearbox_cad.parts import kernel
from gearbox_cad.parts.kernel import Corner
from gearbox_cad.parts.profile import ToothedFace
from gearbox_cad.parts.shafts import keyseat_pocket
from gearbox_cad.parts.teeth import with_toothed_face


def blank_solid(blank: Blank) -> cq.Solid:
    """That of `blank`. Turned by its `turn`, its holes and pockets are where it states them."""
    start = blank.start
    corners = [Corner(radius, z - start, fillet) for radius, z, fillet in blank.profile]
    solid = kernel.revolve(corners, blank.name)
    place = cq.Location((0, 0, -start), (0, 0, 1), -math.degrees(blank.turn))
    solid = kernel.cut(solid, [tool.moved(place) for tool in _tools(blank)], blank.name)
    if blank.pockets:  # one that ends in a face leaves that in pieces
        solid = kernel.one_solid(solid.clean(), blank.name)
    if teeth := blank.teeth:
        face = ToothedFace(teeth.form, teeth.width, teeth.chamfer)
        solid = with_toothed_face(solid, face, teeth.start - start, blank.name)
    return solid


def _tools(blank: Blank) -> Iterator[cq.Shape]:
    for holes in blank.holes:
        for at in holes.centers:
            ends = ((at.real, at.imag, holes.start), (at.real, at.imag, holes.end))
            yield kernel.rod(holes.diameter, *ends)
    for pockets in blank.pockets:
        for outline in pockets.outlines:
            points = [cq.Vector(at.real, at.imag, pockets.start) for at in outline]
            face = cq.Face.makeFromWires(cq.Wire.makePolygon(points, close=True))
            yield cq.Solid.extrudeLinear(face, cq.Vector(0, 0, pockets.end - pockets.start))
    yield from map(_cross_hole, blank.cross_holes)
    if blank.key:
        yield _keyseat(blank.key, blank.name)


def _keyseat(key: Key, what: str) -> cq.Solid:
    floor = key.diameter / 2 - key.size.shaft_depth
    return keyseat_pocket(key.size, key.length, what).moved(x=floor, z=key.z)


def _cross_hole(hole: CrossHole) -> cq.Solid:
    radius = hole.diameter / 2

    def at(point: complex) -> cq.Vector:
        return cq.Vector(hole.inner, point.real, hole.z + point.imag)

    if hole.gable:
        right = at(cmath.rect(radius, ROOF_ANGLE))
        left = at(cmath.rect(radius, math.pi - ROOF_ANGLE))
        top = at(1j * ridge_height(2 * radius))
        arc = cq.Edge.makeThreePointArc(left, at(-1j * radius), right)
        wire = cq.Wire.assembleEdges(
            [arc, cq.Edge.makeLine(right, top), cq.Edge.makeLine(top, left)]
        )
        along = cq.Vector(hole.outer - hole.inner, 0, 0)
        solid = cq.Solid.extrudeLinear(cq.Face.makeFromWires(wire), along)
    else:
        solid = kernel.rod(hole.diameter, (hole.inner, 0, hole.z), (hole.outer, 0, hole.z))
    return solid.moved(rz=math.degrees(hole.angle))
