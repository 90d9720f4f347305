"""The box's dimensions in mm: as stated, or in proportion to its load and to what it holds."""

import math
from collections.abc import Iterator, Sequence

from gearbox_cad.catalog.rows import tidy
from gearbox_cad.design import Design
from gearbox_cad.design.axis import BACK, FRONT
from gearbox_cad.design.box_housing import BoxHousing, Span, Support
from gearbox_cad.machines.parallel.box_housing import joint as joints
from gearbox_cad.machines.parallel.box_housing import oil, strength, supports
from gearbox_cad.machines.parallel.box_housing.folding import envelope_radius
from gearbox_cad.machines.parallel.box_housing.motor_mounting import outer_radius
from gearbox_cad.machines.parallel.box_housing.motor_seat import seated
from gearbox_cad.machines.parallel.box_housing.pockets import wall_with_pockets
from gearbox_cad.machines.parallel.box_housing.proportions import (
    BEYOND_CUTTER,
    RESERVE,
    longest_center_distance,
    proportions,
    threads_from,
    usual_clearance,
    wall_thickness,
)
from gearbox_cad.rating.joints.housing_loads import HousingCase, housing_cases
from gearbox_cad.sizing.shaft_outline import tidy_length
from gearbox_cad.spec.fields import stated_or
from gearbox_cad.spec.lubrication import Method

_MIN_CLEARANCE = 1.0
_MIN_CORNER = 4.0
_NO_SUPPORT = Support("feet", 0.0, 0.0, 0.0, ())


def design_housing(design: Design) -> BoxHousing:
    """The box round the gears and shafts of `design`, for its lubrication."""
    method = design.lubrication.method if design.lubrication else "splash"
    return filled(design, outline_housing(design), method)


def filled(design: Design, housing: BoxHousing, method: Method) -> BoxHousing:
    """`housing` with the oil and the plugs for that `method` in `design`, clear of its screws."""
    return joints.placed(design.spec, oil.filled(design, housing, method))


def outline_housing(design: Design) -> BoxHousing:
    """The box of `design` with the first screws that hold, as yet without oil or plugs."""
    spec = design.spec
    cases = housing_cases(design)
    wanted = RESERVE * spec.safety.peak
    for bolt in supports.bolt_threads(design):
        for housing in _shells(design, cases, bolt):
            if min(strength.lid_safeties(design, housing, cases)) >= wanted:
                break
        housing = supports.supported(design, housing, bolt, cases)
        if min(strength.support_safeties(design, housing, cases)) >= wanted:
            break
    return housing


def _shells(design: Design, cases: Sequence[HousingCase], bolt: float) -> Iterator[BoxHousing]:
    """The box with ever more screws in its lid. One that holds oil has them along its sides.

    Its corners have room for any `bolt` of that thread in its base.
    """
    spec = design.spec
    stated = spec.housing
    rules = proportions(spec)
    wall = wall_thickness(design)
    inside, clearance = _inside(design)
    front, in_lid = wall_with_pockets(design, FRONT, inside[FRONT], cases)
    back, in_body = wall_with_pockets(design, BACK, inside[BACK], cases)
    seat = None
    adapter = None
    if design.motor:
        seat, adapter = seated(design, design.motor, inside[FRONT], front, in_lid)
    cutter = stated_or(stated.cutter_radius, rules.cutter_radius(inside[BACK] - inside[FRONT]))
    in_base = supports.reach_into_corner(spec, bolt)
    threads = threads_from(spec, rules.joint_thread(longest_center_distance(design)))
    for along_sides in (True,) if spec.process.holds_oil else (False, True):
        for thread in threads[:1] if stated.joint_screw else threads:
            joint = joints.unplaced_joint(spec, thread, inside[FRONT] - front)
            rim = stated.rim or max(wall, joints.screwed_rim(spec, joint) if along_sides else 0.0)
            min_corner = max(cutter + BEYOND_CUTTER, _MIN_CORNER)
            corner = stated.corner_radius or joints.corner_for(
                spec, joint, rim, min_corner, *in_base
            )
            cavity_x, cavity_z = _cavity(design, clearance, corner)
            min_back = inside[FRONT] + supports.min_body_length(spec, bolt, joint.depth)
            shell = BoxHousing(
                wall=wall,
                clearance=clearance,
                inside=inside,
                outside=(front, back if stated.outside else max(back, tidy_length(min_back))),
                screw_class=stated.screw_class or "8.8",
                material=rules.material,
                rim=rim,
                cavity_x=stated.cavity_x or cavity_x,
                cavity_z=stated.cavity_z or cavity_z,
                corner_radius=corner,
                edge_radius=stated.edge_radius or joints.edge_radius(spec, joint),
                cutter_radius=cutter,
                pockets=tuple(own for pair in zip(in_lid, in_body, strict=True) for own in pair),
                joint=joint,
                support=_NO_SUPPORT,
                motor_seat=seat,
                adapter=adapter,
            )
            yield joints.placed(spec, shell)


def _inside(design: Design) -> tuple[Span, float]:
    """The inner walls, at the bearings; and the clearance, which gives way to those."""
    stated = design.spec.housing
    shafts = [shaft for shaft in design.shafts if not shaft.of_motor]
    front = min(
        gear.hub.start
        if gear.hub and design.shafts[design.shaft_of(gear)] in shafts
        else gear.start
        for gear in design.gears
    )
    back = max(gear.hub.end if gear.hub else gear.end for gear in design.gears)
    inside = stated.inside or (
        tidy_length(max(shaft.bearings[FRONT].end for shaft in shafts)),
        tidy_length(min(shaft.bearings[BACK].start for shaft in shafts)),
    )
    space = round(min(front - inside[FRONT], inside[BACK] - back), 7)
    clearance = tidy(max(min(usual_clearance(design), space), _MIN_CLEARANCE))
    return inside, stated.clearance or clearance


def _cavity(design: Design, clearance: float, corner: float) -> tuple[Span, Span]:
    """The least rectangle with that `corner` radius round every shaft's parts, in round figures."""
    sizes = design.spec.sizes
    axes = [shaft.axis for shaft in design.shafts]
    radii = [envelope_radius(design, index, clearance) for index in range(len(axes))]
    # A circle that is smaller than the corner must keep out of it.
    radii = [radius + max(corner - radius, 0) * (1 - math.sqrt(0.5)) for radius in radii]
    circles = list(zip(axes, radii, strict=True))
    sump = proportions(design.spec).sump_depth(max(radii))
    left = sizes.up(max(radius - axis.x for axis, radius in circles))
    right = sizes.up(max(radius + axis.x for axis, radius in circles))
    floor = sizes.up(max(radius - axis.z for axis, radius in circles) + sump)
    if design.motor and proportions(design.spec).mounting in ("feet", "base"):
        floor = max(floor, sizes.up(outer_radius(design.motor) - wall_thickness(design)))
    ceiling = sizes.up(max(radius + axis.z for axis, radius in circles))
    shortest = sizes.up(2 * corner + sizes.step)
    return (
        (-left, tidy(max(right, shortest - left))),
        (-floor, tidy(max(ceiling, shortest - floor))),
    )
