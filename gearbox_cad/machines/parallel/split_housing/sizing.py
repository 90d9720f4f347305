"""The housing's dimensions in mm: as stated, or in proportion to its load and to what it holds."""

import math
from dataclasses import replace

from gearbox_cad.catalog.hardware import Dowel, dowel
from gearbox_cad.catalog.rows import tidy
from gearbox_cad.catalog.screws import Screw, cap_screw, cap_screw_threads, washer_diameter
from gearbox_cad.design import Design, Rib, Seat, Shaft, SplitHousing
from gearbox_cad.design.axis import BACK, FRONT, outward
from gearbox_cad.design.split_housing import Place
from gearbox_cad.errors import InputError
from gearbox_cad.machines.parallel.split_housing import access, eyes, joint, oil, strength, tables
from gearbox_cad.machines.parallel.split_housing.covers import Covers
from gearbox_cad.machines.parallel.split_housing.proportions import (
    longest_center_distance,
    proportions,
    usual_clearance,
    wall_thickness,
)
from gearbox_cad.machines.parallel.split_housing.screw_sizes import ScrewSizes, screw_sizes
from gearbox_cad.rating.joints.housing_loads import foot_safeties
from gearbox_cad.rating.joints.rings import EDGE_DEPTHS
from gearbox_cad.rating.mass import estimated_mass
from gearbox_cad.sizing.screws import stated_screw
from gearbox_cad.sizing.shaft_outline import tidy_length
from gearbox_cad.spec.fields import stated_or

_MIN_CLEARANCE = 2.0
_FLANGE_OVER_WALL = 1.5
_ENGAGEMENT = 1.5  # threads
_UNDER_INSERT = 2.0
FLANGE_OVER_HEAD = 2.0
BOSS_PAST_FLANGE = 2.0
_MIN_SPIGOT = 1.0
_USUAL_SPIGOT = 5.0
_SPIGOT_OF_BORE = 0.06
_AROUND_BOSS = 2.0  # of hood beyond a boss, and of cavity beyond a bore
_FOOT_OVER_HOLE = 2.4
_FOOT_RESERVE = 1.05  # on the safety of foot bolts, which are sized before the floor is settled
_DOWEL_OF_THREAD = 0.8
_DOWEL_SHORT_OF_FLANGES = 2.0
_RIB_SHORT_OF_FACE = 3.0
_RIB_UNDER_BORE = 1.0


def design_housing(design: Design) -> SplitHousing:
    """The housing round the gears and shafts of `design`, for its lubrication."""
    housing = _with_feet_placed(design, _with_joint(design, outline_housing(design)))
    method = design.lubrication.method if design.lubrication else "splash"
    return _with_eyes(design, oil.filled(design, housing, method))


def outline_housing(design: Design) -> SplitHousing:
    """The housing of `design`, as yet without the screws of its joint, its plugs or its eyes."""
    screws = screw_sizes(design)
    return _with_feet(design, _shell(design, screws), screws)


def _shell(design: Design, screws: ScrewSizes) -> SplitHousing:
    """The walls, flange and seats, as yet without lugs, feet or fittings."""
    spec = design.spec
    stated = spec.housing
    up = spec.sizes.up
    wall = wall_thickness(design, strength.wall_for_thrust(spec, screws.cases))
    inside, clearance = _inside(design)
    screw, flange_thickness = _flange_screw(design, wall, screws.joint_thread)
    flange_width = stated.flange_width or up(FLANGE_OVER_HEAD * screw.head_diameter)
    outside = outside_faces(design, inside, wall + flange_width + up(BOSS_PAST_FLANGE))
    covers = Covers(design, screws)
    seats = tuple(
        covers.seat(index, side, inside[side], outside[side])
        for index in range(len(design.shafts))
        for side in (FRONT, BACK)
    )
    radii = stated.cavity or _cavity_radii(design, seats, wall, clearance)
    sump = up(proportions(spec).sump_depth(max(radii), wall))
    foot_thickness = stated.foot_thickness or up(proportions(spec).foot_thickness * wall)
    pin = dowel(_DOWEL_OF_THREAD * screw.thread, 2 * flange_thickness - _DOWEL_SHORT_OF_FLANGES)
    return SplitHousing(
        wall=wall,
        clearance=clearance,
        inside=inside,
        outside=outside,
        screw_class=screws.screw_class,
        cavity=tuple((shaft.x, radius) for shaft, radius in zip(design.shafts, radii, strict=True)),
        floor=stated.floor or tidy(-max(radii) - sump),
        seats=seats,
        flange_width=flange_width,
        flange_thickness=flange_thickness,
        flange_radius=stated.flange_radius or tidy(flange_width / 2),
        flange_screw=screw,
        flange_screws=(),
        foot_width=0.0,
        foot_thickness=foot_thickness,
        base_relief=_base_relief(design, foot_thickness, wall),
        foot_hole=0.0,
        foot_holes=(),
        lugs=(),
        dowel=Dowel(*stated.dowel) if stated.dowel else pin,
        dowels=(),
        dowel_clearance=spec.process.bearing_allowance,
    )


def _base_relief(design: Design, foot_thickness: float, wall: float) -> float:
    """As stated, or all that leaves the floor as thick as the wall."""
    spec = design.spec
    stated = spec.housing.base_relief
    spare = tidy(max(foot_thickness - wall, 0.0))
    if stated is not None and stated > spare:
        raise InputError(
            f"housing.base_relief = {stated:g} mm leaves a floor thinner than the wall. Keep it "
            f"within {spare:g} mm, or raise housing.foot_thickness."
        )
    return stated_or(stated, spare if proportions(spec).has_relieved_base else 0.0)


def _flange_screw(design: Design, wall: float, thread: float) -> tuple[Screw, float]:
    """The screw, and the thickness of the flange that it goes through."""
    spec = design.spec
    stated = spec.housing
    if stated.flange_screw:
        screw = stated_screw(spec, "housing.flange_screw", stated.flange_screw)
    else:
        screw = spec.process.screw(thread, 0)
    engaged = screw.insert.length + _UNDER_INSERT if screw.insert else _ENGAGEMENT * screw.thread
    thickness = stated.flange_thickness or spec.sizes.up(max(_FLANGE_OVER_WALL * wall, engaged))
    if not stated.flange_screw:
        screw = spec.process.screw(screw.thread, thickness)
    return screw, thickness


def _inside(design: Design) -> tuple[tuple[float, float], float]:
    """The inner walls, and the clearance, which gives way to drawn bearings or stated walls."""
    stated = design.spec.housing
    front = min(gear.hub.start if gear.hub else gear.start for gear in design.gears)
    back = max(gear.hub.end if gear.hub else gear.end for gear in design.gears)
    limits = stated.inside or (
        max(shaft.bearings[FRONT].end for shaft in design.shafts),
        min(shaft.bearings[BACK].start for shaft in design.shafts),
    )
    space = round(min(front - limits[FRONT], limits[BACK] - back), 7)
    clearance = stated.clearance or tidy(max(min(usual_clearance(design), space), _MIN_CLEARANCE))
    usual = (tidy_length(front - clearance), tidy_length(back + clearance))
    return stated.inside or usual, clearance


def outside_faces(
    design: Design, inside: tuple[float, float], min_boss: float
) -> tuple[float, float]:
    """The Y under the covers: `min_boss` past the `inside`, and past each bearing by a spigot."""
    stated = design.spec.housing.outside
    faces = []
    for side in (FRONT, BACK):
        past_bearings = max(
            outward(side) * (shaft.bearings[side].faces[side] - inside[side])
            + _kept_free(shaft, side)
            for shaft in design.shafts
        )
        needed = max(past_bearings + _MIN_SPIGOT, min_boss - BOSS_PAST_FLANGE)
        if stated and outward(side) * (stated[side] - inside[side]) < needed - 1e-9:
            raise InputError(
                f"housing.outside = [{stated[FRONT]:g}, {stated[BACK]:g}] mm leaves no room for a "
                "bearing or for the flange. Move it out, or remove it."
            )
        largest = max(shaft.bearings[side].bearing.outside for shaft in design.shafts)
        boss = max(past_bearings + max(_USUAL_SPIGOT, _SPIGOT_OF_BORE * largest), min_boss)
        faces.append(tidy_length(inside[side] + outward(side) * design.spec.sizes.up(boss)))
    return stated or (faces[FRONT], faces[BACK])


def _kept_free(shaft: Shaft, side: int) -> float:
    """Beyond the bearing at `side`: the play, and any ring with the shaft that holds it."""
    groove = shaft.groove_beside(side)
    if groove is None or shaft.located_side is None:
        return shaft.end_play
    return groove.width + EDGE_DEPTHS * groove.depth + shaft.float_gap


def _cavity_radii(
    design: Design, seats: tuple[Seat, ...], wall: float, clearance: float
) -> tuple[float, ...]:
    radii = []
    for index, shaft in enumerate(design.shafts):
        own = [seat for seat in seats if seat.shaft == shaft.name]
        around_gears = max(gear.outer_radius for gear in design.gears_on(index)) + clearance
        around_boss = max(seat.cover.diameter for seat in own) / 2 - wall + _AROUND_BOSS
        around_bore = max(seat.bore for seat in own) / 2 + _AROUND_BOSS
        radii.append(design.spec.sizes.up(max(around_gears, around_boss, around_bore)))
    return tuple(radii)


def _with_joint(design: Design, housing: SplitHousing) -> SplitHousing:
    spec = design.spec
    stated = spec.housing
    left, right = housing.cavity_x
    front, back = housing.inside
    screw = housing.flange_screw
    thickness = housing.flange_thickness
    offset = housing.wall + housing.flange_width / 2
    columns = (round(left - offset, 1), round(right + offset, 1))
    rows = (round(front - offset, 1), round(back + offset, 1))
    if stated.lug is None:
        walls = (left - housing.wall, right + housing.wall)
        lugs = tuple(
            joint.finished_lug(lug, housing.seats, walls, thickness)
            for side, y in enumerate(rows)
            for lug in joint.lugs_beside(spec.process, housing.seats_in(side), screw, y, thickness)
        )
    else:
        lugs = tuple(tables.lug_from(spec, table) for table in stated.lug)
    places = joint.flange_screws(lugs, housing.seats, screw, columns, rows)
    return replace(
        housing,
        lugs=lugs,
        flange_screws=stated_or(stated.flange_screws, places),
        dowels=stated_or(stated.dowels, joint.dowel_places(screw, columns, rows)),
    )


def _with_feet(design: Design, housing: SplitHousing, screws: ScrewSizes) -> SplitHousing:
    """The feet with the first bolts that hold, and the ribs."""
    spec = design.spec
    stated = spec.housing
    distance = longest_center_distance(design)
    usual = proportions(spec).foot_thread(distance, housing.flange_screw.thread)
    threads = [size for size in cap_screw_threads() if size >= usual] or [usual]
    for thread in threads:
        footed = _on_feet(design, housing, stated.foot_hole or cap_screw(thread, 0).clearance_hole)
        bolt = strength.foot_bolt(spec, footed.foot_hole, housing.screw_class)
        safeties = foot_safeties(screws.cases, footed.foot_holes, footed.base, bolt)
        if min(safeties) >= _FOOT_RESERVE * spec.safety.peak:
            break
    if stated.rib is None:
        return replace(footed, ribs=tuple(_rib(footed, seat) for seat in footed.seats))
    return replace(footed, ribs=tuple(Rib(**dict(table)) for table in stated.rib))


def _on_feet(design: Design, housing: SplitHousing, hole: float) -> SplitHousing:
    stated = design.spec.housing
    left, right = housing.cavity_x
    front, back = housing.inside
    past_flange = tidy(housing.wall + housing.flange_width)
    width = stated.foot_width or max(past_flange, design.spec.sizes.up(_FOOT_OVER_HOLE * hole))
    offset = housing.wall + width / 2
    places = tuple(
        (tidy(x), tidy(y))
        for x in (left + hole, right - hole)
        for y in (front - offset, back + offset)
    )
    return replace(
        housing, foot_width=width, foot_hole=hole, foot_holes=stated_or(stated.foot_holes, places)
    )


def _with_feet_placed(design: Design, housing: SplitHousing) -> SplitHousing:
    """Moves the bolts clear of the ribs, and lowers the floor until a spanner fits over them."""
    stated = design.spec.housing
    bolt = strength.foot_bolt(design.spec, housing.foot_hole, housing.screw_class).screw
    radius = washer_diameter(bolt.thread) / 2
    middle = sum(housing.cavity_x) / 2

    def clear_of_ribs(place: Place) -> Place:
        x, y = place
        outwards = math.copysign(1, x - middle)
        steps = list(range(math.ceil(housing.foot_hole + housing.wall)))
        steps += range(-1, -math.floor(abs(x - middle)), -1)
        choices = [(tidy(x + outwards * step), y) for step in steps]
        return next((own for own in choices if access.room_beside(housing, own) >= radius), place)

    if stated.foot_holes is None:
        housing = replace(housing, foot_holes=tuple(map(clear_of_ribs, housing.foot_holes)))
    rooms = [access.room_above(housing, place, radius) for place in housing.foot_holes]
    missing = access.min_headroom(bolt) - min(rooms, default=math.inf)
    if missing <= 0 or stated.floor:
        return housing
    return replace(housing, floor=tidy(housing.floor - design.spec.sizes.up(missing)))


def _rib(housing: SplitHousing, seat: Seat) -> Rib:
    """From the foot up into the boss."""
    start = housing.inside[seat.side]
    length = min(housing.boss_length(seat.side), housing.wall + housing.foot_width)
    end = tidy_length(start + outward(seat.side) * (length - _RIB_SHORT_OF_FACE))
    return Rib(seat.x, housing.wall, (start, end), tidy(-seat.bore / 2 - _RIB_UNDER_BORE))


def _with_eyes(design: Design, housing: SplitHousing) -> SplitHousing:
    stated = design.spec.housing.eye
    if stated is not None:
        return replace(housing, eyes=tuple(map(tables.eye_from, stated)))
    is_heavy = estimated_mass(replace(design, housing=housing)) > eyes.HEAVY
    if is_heavy and not design.spec.process.polymer:
        return replace(housing, eyes=eyes.usual_eyes(housing))
    return housing
