"""Holes that lie level on a printer's bed and need no support. Lengths are in mm."""

import math

import cadquery as cq

from gearbox_cad.design.roofs import ROOF_ANGLE, gable_height, ridge_height
from gearbox_cad.parts.kernel import Point


def pointed_hole(diameter: float, start: Point, end: Point, up: Point) -> cq.Solid:
    """A hole of `diameter` from `start` to `end`, with a steep roof along the unit vector `up`."""
    radius = diameter / 2
    middle = cq.Vector(start)
    along = cq.Vector(end) - middle
    rising = cq.Vector(up)
    sideways = rising.cross(along.normalized()) * radius * math.cos(ROOF_ANGLE)
    eaves = middle + rising * radius * math.sin(ROOF_ANGLE)
    ridge = middle + rising * ridge_height(diameter)
    edges = [
        cq.Edge.makeLine(eaves + sideways, ridge),
        cq.Edge.makeLine(ridge, eaves - sideways),
        cq.Edge.makeThreePointArc(eaves - sideways, middle - rising * radius, eaves + sideways),
    ]
    return cq.Solid.extrudeLinear(cq.Wire.assembleEdges(edges), [], along)


def gabled_slot(x: tuple[float, float], y: tuple[float, float], z: tuple[float, float]) -> cq.Solid:
    """A box between `x`, `y` and `z`, with a steep roof along Y on the second of the two `z`."""
    floor, eaves = z
    rise = math.copysign(gable_height(abs(x[1] - x[0])), eaves - floor)
    corners = [
        (x[0], floor),
        (x[1], floor),
        (x[1], eaves),
        (sum(x) / 2, eaves + rise),
        (x[0], eaves),
    ]
    gable = cq.Wire.makePolygon([(across, y[0], up) for across, up in corners], close=True)
    return cq.Solid.extrudeLinear(gable, [], cq.Vector(0, y[1] - y[0], 0))
