"""Overlap between every pair of solids.

Pairs whose boxes are apart cannot overlap, nor can a part where it lies in a hollow of the other.
The rest is compared in sections across the shafts, at least one between any two vertices of either
solid. The kernel's boolean can return nothing without an error, so it never clears a pair: it only
measures an overlap that the sections have found. On teeth, finer sections do that.
"""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, compress, pairwise, permutations

import numpy as np
import shapely
from OCP.BRepAlgoAPI import BRepAlgoAPI_Common
from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps

from gearbox_cad.checks.body import Body
from gearbox_cad.checks.hollow import in_doubt
from gearbox_cad.checks.outlines import may_meet
from gearbox_cad.design import Check
from gearbox_cad.parts.meshing import MESH_TOLERANCE

Point = tuple[float, float, float]

_SECTIONS = 4  # over the length that two bodies share
_MANY_SECTIONS = 32  # the same, for gears in mesh and to measure a volume
_MIN_SPACING = 4 * MESH_TOLERANCE
_BOOLEAN_NOISE = 1e-5  # mm³
_SAME = 1e-6


def overlap_checks(bodies: Sequence[Body]) -> Iterator[Check]:
    """The volume that each pair of `bodies` shares, for the pairs whose boxes meet."""
    return pair_checks(close_pairs(bodies))


def close_pairs(bodies: Sequence[Body]) -> list[tuple[Body, Body]]:
    """Those pairs of `bodies` whose boxes meet."""
    return [(one, other) for one, other in combinations(bodies, 2) if boxes_meet(one, other)]


def pair_checks(pairs: Iterable[tuple[Body, Body]]) -> Iterator[Check]:
    """The volume that each of the `pairs` shares."""
    for one, other in pairs:
        volume, place = _overlap(one, other)
        pair = (one.instance, other.instance)
        where = [instance.name for instance in pair if instance.name != instance.part.name]
        if place:
            where.append("at ({:.1f}, {:.1f}, {:.1f}) mm".format(*place))
        yield Check(
            "overlap",
            (one.instance.part.name, other.instance.part.name),
            volume,
            0.0,
            "mm3",
            upper=True,
            where=", ".join(where),
            instances=(one.instance.name, other.instance.name),
        )


def _overlap(one: Body, other: Body) -> tuple[float, Point | None]:
    volume, place = by_sections(one, other)
    if not volume:
        return volume, place
    if one.instance.part.toothed or other.instance.part.toothed:
        exact, center = by_sections(one.refined, other.refined, many=True)
    else:
        exact, center = by_boolean(one, other)
    return (exact, center) if exact > volume / 2 else (volume, place)


def boxes_meet(one: Body, other: Body) -> bool:
    """Whether the bounding boxes of `one` and `other` share a volume."""
    shared = np.minimum(one.high, other.high) - np.maximum(one.low, other.low)
    return bool(shared.min() > _SAME)


def by_sections(one: Body, other: Body, many: bool = False) -> tuple[float, Point | None]:
    """The volume in mm³ that `one` and `other` share, and a point in its largest section.

    The meshes of two faces that touch cross by up to their tolerance, so what is thinner than
    twice that is dropped. `many` asks for more sections.
    """
    both_toothed = one.instance.part.toothed and other.instance.part.toothed
    planes = _planes(one, other, _MANY_SECTIONS if many or both_toothed else _SECTIONS)
    slimmest_first = sorted((one, other), key=lambda body: body.instance.part.wrapping[2].max())
    for part, around in permutations(slimmest_first):
        if planes:
            planes = list(compress(planes, in_doubt(part, around, np.array(planes)[:, 0])))
    if planes and both_toothed:
        planes = list(compress(planes, may_meet(one, other, np.array(planes)[:, 0])))
    volume = 0.0
    largest = 0.0
    place = None
    for y, thickness in planes:
        for piece in _thick_pieces(one, other, float(y)):
            volume += piece.area * thickness
            if piece.area > largest:
                point = piece.representative_point()
                largest = piece.area
                place = (point.x, float(y), point.y)
    return float(volume), place


def _planes(one: Body, other: Body, min_count: int) -> list[tuple[float, float]]:
    """The Y of each section, and the thickness that it stands for."""
    start = max(one.low[1], other.low[1])
    end = min(one.high[1], other.high[1])
    levels = sorted({start, end, *(y for y in (*one.levels, *other.levels) if start < y < end)})
    spacing = max((end - start) / min_count, _MIN_SPACING)
    planes = []
    for low, high in pairwise(levels):
        length = high - low
        if length > 2 * MESH_TOLERANCE:
            count = math.ceil(length / spacing - _SAME)
            middles = (round(low + length * (n + 0.5) / count, 7) for n in range(count))
            planes += [(y, length / count) for y in middles]
    return planes


def _thick_pieces(one: Body, other: Body, y: float) -> list[shapely.Geometry]:
    pieces = shapely.get_parts(one.section(y).intersection(other.section(y)))
    pieces = pieces[shapely.area(pieces) > math.pi * MESH_TOLERANCE**2]
    cores = shapely.buffer(pieces, -MESH_TOLERANCE)
    for near in (y - MESH_TOLERANCE, y + MESH_TOLERANCE):
        if shapely.is_empty(cores).all():
            return []
        cores = shapely.intersection(cores, one.section(near))
        cores = shapely.intersection(cores, other.section(near))
    return list(pieces[shapely.area(cores) > 0])


def by_boolean(one: Body, other: Body) -> tuple[float, Point | None]:
    """The kernel's volume in mm³ that `one` and `other` share, and its centre; 0 if it fails."""
    common = BRepAlgoAPI_Common(one.instance.solid.wrapped, other.instance.solid.wrapped)
    measure = GProp_GProps()
    if common.IsDone():
        BRepGProp.VolumeProperties_s(common.Shape(), measure)
    if measure.Mass() <= _BOOLEAN_NOISE:
        return 0.0, None
    return measure.Mass(), measure.CentreOfMass().Coord()
