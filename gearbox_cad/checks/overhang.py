"""Whether a part prints without support. Its layers lie across Y, as it is placed."""

import math

import numpy as np
import shapely
from numpy.typing import NDArray

from gearbox_cad.assembly import Instance, Part
from gearbox_cad.assembly.motion import along_y
from gearbox_cad.checks.body import Body
from gearbox_cad.checks.rays import areas_of, facets, place_text
from gearbox_cad.design import Axis, Check
from gearbox_cad.parts.meshing.patches import Points

MAX_OVERHANG = math.radians(46)  # from the upright, so that a chamfer of 45° passes
MAX_BRIDGE = 14.0  # mm
_LEVEL = 1 - 1e-6  # the cosine of a ceiling's normal
_ON_BED = 1e-3  # mm
_LAYER = 0.05  # mm under or over a ceiling, to the sections that hold it
_ANCHOR = 0.1  # mm from a bridge's edge to what it rests on
_MIN_AREA = 1e-3  # mm²: a smaller triangle's normal is noise
_LEVEL_DIGITS = 4


def overhang_check(body: Body) -> Check:
    """The area of `body` that hangs in the air, on whichever of its two ends it prints better.

    The chamfer of its teeth is left out: it lies on the bed, where no support could stand.
    """
    area, where = min(_unsupported(body, up) for up in (1, -1))
    return Check("overhang", (body.instance.part.name,), area, 0.0, "mm2", upper=True, where=where)


def clear_ways_up(part: Part) -> list[int]:
    """The signs of the own Z of `part` that can point up with nothing hanging in the air."""
    body = Body(Instance(part.name, part, along_y(Axis(0.0), 0.0, 0.0)))
    return [up for up in (1, -1) if not _unsupported(body, up)[0]]


def _unsupported(body: Body, up: int) -> tuple[float, str]:
    """With that sign of Y `up`: the area in mm², and where its largest triangle is."""
    corners, normals, centers = facets(body)
    areas = areas_of(corners)
    downwards = -up * normals[:, 1]
    heights = up * centers[:, 1]
    chamfer = body.instance.part.tooth_chamfer
    off_the_bed = heights > (up * body.points[:, 1]).min() + _ON_BED + chamfer
    hanging = (downwards > math.sin(MAX_OVERHANG)) & off_the_bed & (areas > _MIN_AREA)
    levels = centers[:, 1].round(_LEVEL_DIGITS)
    ceilings = hanging & (downwards > _LEVEL)
    for y in np.unique(levels[ceilings]).tolist():
        own = np.flatnonzero(ceilings & (levels == y))
        hanging[own[_bridged(body, corners[own][:, :, ::2], y, up)]] = False
    if not hanging.any():
        return 0.0, ""
    return float(areas[hanging].sum()), place_text(centers[hanging][areas[hanging].argmax()])


def _bridged(body: Body, triangles: Points, y: float, up: int) -> NDArray[np.bool_]:
    """Which of the `triangles` of a ceiling at `y` lie in a small patch that is held all round.

    A slicer may support a bridge that has a free edge, however short it is.
    """
    bridged = np.zeros(len(triangles), bool)
    middles = triangles.mean(axis=1)
    for patch in shapely.get_parts(shapely.union_all(shapely.polygons(triangles))):
        if shapely.maximum_inscribed_circle(patch).length <= MAX_BRIDGE / 2:
            below = body.section(y - up * _LAYER).buffer(_ANCHOR)
            bridged[shapely.contains_xy(patch, *middles.T)] = below.covers(patch.boundary)
    return bridged
