"""Whether the parts of a split housing suit each other, and what they hold. Sizes are in mm."""

import math
from collections.abc import Iterator
from itertools import pairwise

from gearbox_cad.design import Check, Design, Seat, Shaft, SplitHousing
from gearbox_cad.design.axis import BACK, FRONT, SIDES, outward
from gearbox_cad.machines.parallel.split_housing.covers import (
    BETWEEN_COVERS,
    min_half_width,
    shaft_through,
)
from gearbox_cad.machines.parallel.split_housing.joint import screw_space
from gearbox_cad.machines.parallel.split_housing.strength import HALVES as HALVES
from gearbox_cad.rating.shafts.mounting import SAME_SIZE
from gearbox_cad.rating.tolerances import LENGTH_TOLERANCE

_BEARING_WIDTH_TOLERANCE = 0.15  # below the nominal width
_OTHER_LENGTHS = 4  # in an axial stack: the housing, two spigots and the shaft's body
_MIN_BESIDE_HOLE = 1.0
_MIN_SHAFT_GAP = 1.0  # on the diameter


def min_web(housing: SplitHousing, left: Seat, right: Seat) -> float:
    """What must lie between the bores `left` and `right` of `housing`: wall, screw and covers."""
    half_widths = sum(min_half_width(seat.bore, seat.cover.screw.thread) for seat in (left, right))
    for_covers = half_widths + BETWEEN_COVERS - (left.bore + right.bore) / 2
    return max(housing.wall, screw_space(housing.flange_screw), for_covers)


def web_checks(housing: SplitHousing) -> Iterator[Check]:
    """What lies between each two neighbouring bores of `housing`."""
    for side in (FRONT, BACK):
        for left, right in pairwise(housing.seats_in(side)):
            web = left.axis.distance_to(right.axis) - (left.bore + right.bore) / 2
            limit = min_web(housing, left, right)
            parts = (left.shaft, right.shaft)
            yield Check("wall between bearing bores", parts, web, limit, "mm", where=SIDES[side])


def housing_checks(design: Design, housing: SplitHousing) -> Iterator[Check]:
    """The dimensions of `housing` against each other, and against the rest of `design`."""
    yield from web_checks(housing)
    shafts = {shaft.name: shaft for shaft in design.shafts}
    for seat in housing.seats:
        yield from _seal_checks(housing, seat, shafts[seat.shaft])
    for seat in housing.seats:
        yield from _cover_checks(housing, seat, shafts[seat.shaft])
    yield from _cavity_checks(design, housing)
    yield from _joint_checks(housing)


def _underside(housing: SplitHousing, seat: Seat) -> float:
    return housing.outside[seat.side] + outward(seat.side) * seat.cover.shim


def seal_span(housing: SplitHousing, seat: Seat) -> tuple[float, float]:
    """The Y of both faces of the seal at `seat` of `housing`."""
    cover = seat.cover
    top = _underside(housing, seat) + outward(seat.side) * cover.height
    bottom = top - outward(seat.side) * (cover.seal.width if cover.seal else 0.0)
    return min(top, bottom), max(top, bottom)


def _seal_checks(housing: SplitHousing, seat: Seat, shaft: Shaft) -> Iterator[Check]:
    seal = seat.cover.seal
    if seal is None:
        return
    where = SIDES[seat.side]
    start, end = seal_span(housing, seat)
    misfits = [abs(step.diameter - seal.shaft) for step in shaft.steps_between(start, end)]
    misfit = max(misfits, default=seal.shaft)
    parts = (seat.cover_name, shaft.name)
    yield Check("seal against land", parts, misfit, SAME_SIZE, "mm", upper=True, where=where)
    start = min(start, housing.outside[seat.side])
    end = max(end, housing.outside[seat.side])
    gap = min((max(start - cut.end, cut.start - end) for cut in shaft.keyseats), default=math.inf)
    yield Check("keyseats clear of the seal", (shaft.name,), gap, 0.0, "mm", where=where)


def _cover_checks(housing: SplitHousing, seat: Seat, shaft: Shaft) -> Iterator[Check]:
    cover = seat.cover
    side = seat.side
    mount = shaft.bearings[side]
    underside = _underside(housing, seat)
    with_bearing = (seat.cover_name, mount.name)
    gap = outward(side) * (underside - mount.faces[side]) - cover.spigot_length
    error = abs(gap - shaft.play_at(side))
    yield Check("spigot length error", with_bearing, error, SAME_SIZE, "mm", upper=True)
    max_bore = mount.bearing.housing_shoulder_max
    yield Check("spigot bore", with_bearing, cover.spigot_bore, max_bore, "mm", upper=True)
    hole = cover.screw.insert.hole if cover.screw.insert else cover.screw.thread
    beside = min(cover.screw_radius - seat.bore / 2, cover.diameter / 2 - cover.screw_radius)
    parts = (seat.cover_name,)
    yield Check("wall beside the cover screws", parts, beside - hole / 2, _MIN_BESIDE_HOLE, "mm")
    yield Check("cover over its bore", parts, min(cover.flats), seat.bore / 2, "mm")
    if through := shaft_through(shaft, side, underside, cover.thickness):
        with_shaft = (seat.cover_name, shaft.name)
        yield Check("hole for the shaft", with_shaft, cover.hole, through + _MIN_SHAFT_GAP, "mm")


def _cavity_checks(design: Design, housing: SplitHousing) -> Iterator[Check]:
    for index, (_, radius) in enumerate(housing.cavity):
        gear = max(design.gears_on(index), key=lambda gear: gear.outer_radius)
        gap = min(radius, -housing.floor) - gear.outer_radius
        parts = (design.part_name(gear),)
        yield Check("room between gear and cavity", parts, gap, housing.clearance, "mm")


def _joint_checks(housing: SplitHousing) -> Iterator[Check]:
    """Each hole of the joint must lie on the flange, clear of the cavity and of the bores."""
    left, right = housing.cavity_x
    front, back = housing.inside
    rim = housing.wall + housing.flange_width
    holes = [(x, y, housing.flange_screw.clearance_hole) for x, y in housing.flange_screws]
    holes += [(lug.x, lug.y, lug.screw.clearance_hole) for lug in housing.lugs]
    holes += [(x, y, housing.dowel.diameter) for x, y in housing.dowels]
    walls = []
    for x, y, diameter in holes:
        from_cavity = max(left - x, x - right, front - y, y - back)
        distances = [from_cavity, rim - from_cavity]
        if not front < y < back:
            seats = housing.seats_in(FRONT if y <= front else BACK)
            distances += [abs(x - seat.x) - seat.bore / 2 for seat in seats]
        walls.append((min(distances) - diameter / 2, f"at x = {x:g} mm, y = {y:g} mm"))
    for lug in housing.lugs:
        in_pad = lug.half_width - lug.screw.clearance_hole / 2
        walls.append((in_pad, f"at x = {lug.x:g} mm, y = {lug.y:g} mm"))
    if walls:
        wall, where = min(walls)
        name = "wall beside the joint's holes"
        yield Check(name, HALVES, wall, _MIN_BESIDE_HOLE, "mm", where=where)


def axial_stack_checks(design: Design, housing: SplitHousing) -> Iterator[Check]:
    """If every length of `design` errs so as to open the end play, the shim must still close it."""
    for index, shaft in enumerate(design.shafts):
        hubs = sum(gear.hub is not None for gear in design.gears_on(index))
        lengths = _OTHER_LENGTHS + hubs + len(shaft.spacers)
        stack = lengths * LENGTH_TOLERANCE + 2 * _BEARING_WIDTH_TOLERANCE
        shim = sum(seat.cover.shim for seat in housing.seats if seat.shaft == shaft.name)
        yield Check("axial stack within the shim", (shaft.name,), stack, shim, "mm", upper=True)
