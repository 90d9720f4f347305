"""What a box is bolted down by: feet, a flange, or threads in its base. Sizes are in mm."""

from collections.abc import Sequence
from dataclasses import replace

from gearbox_cad.catalog.rows import tidy
from gearbox_cad.catalog.screws import cap_screw, cap_screw_threads, washer_diameter
from gearbox_cad.design import Design
from gearbox_cad.design.axis import BACK, FRONT
from gearbox_cad.design.box_housing import BoxHousing, Place, Span, Support
from gearbox_cad.design.roofs import ridge_height
from gearbox_cad.machines.parallel.box_housing.arm import usual_arm
from gearbox_cad.machines.parallel.box_housing.proportions import (
    RESERVE,
    longest_center_distance,
    proportions,
    threads_from,
)
from gearbox_cad.machines.parallel.box_housing.strength import ledge_safety
from gearbox_cad.machines.parallel.split_housing.strength import foot_bolt
from gearbox_cad.rating.joints.housing_loads import HousingCase
from gearbox_cad.sizing.shaft_outline import tidy_length
from gearbox_cad.spec.fields import stated_or
from gearbox_cad.spec.model import Spec

_FOOT_OF_THREAD = 1.25
_MARGIN_OF_HOLE = 1.2  # from a hole to the end of its ledge
_TO_SPARE = 0.5
_MAX_THICKENINGS = 40
_MIN_ENGAGEMENT = 1.5  # threads
_UNDER_INSERT = 1.0
_SPIGOT_WALL = 4.0
_SPIGOT_STEP = 5.0


def bolt_threads(design: Design) -> list[float]:
    """The sizes to try for the bolts that hold the box of `design`, the smallest first."""
    spec = design.spec
    rules = proportions(spec)
    usual = rules.foot_thread(longest_center_distance(design))
    stated = spec.housing.foot_hole
    if rules.mounting == "base":
        return [stated] if stated else threads_from(spec, usual)
    if stated:
        return [foot_bolt(spec, stated, "8.8").screw.thread]
    return [size for size in cap_screw_threads() if size >= usual] or cap_screw_threads()[-1:]


def base_hole_diameter(spec: Spec, thread: float) -> float:
    """That which is cut for a bolt of `thread` in the base of the box of `spec`."""
    insert = spec.process.screw(thread, 0).insert
    return insert.hole if insert else thread


def roof_rise(spec: Spec, diameter: float) -> float:
    """How far the roof of an upright hole of `diameter` points past it, in the box of `spec`."""
    rise = ridge_height(diameter) - diameter / 2
    return spec.sizes.up(rise, spec.sizes.step / 2) if spec.process.polymer else 0.0


def reach_into_corner(spec: Spec, thread: float) -> list[complex]:
    """From a lower corner of the box of `spec`, the far edge of any hole for a bolt of `thread`."""
    if proportions(spec).mounting != "base":
        return []
    inner_side = _from_side(spec, thread) + base_hole_diameter(spec, thread) / 2
    return [complex(inner_side, _base_depth(spec, thread))]


def min_body_length(spec: Spec, thread: float, screw_depth: float) -> float:
    """What a print of `spec` needs for two inserts of `thread` behind the lid's `screw_depth`."""
    if not spec.process.polymer or proportions(spec).mounting != "base":
        return 0.0
    diameter = base_hole_diameter(spec, thread)
    between = diameter + proportions(spec).land
    roofs = 2 * roof_rise(spec, diameter)
    return spec.sizes.up(screw_depth + 2 * _from_side(spec, thread) + between + roofs)


def _from_side(spec: Spec, thread: float) -> float:
    needed = base_hole_diameter(spec, thread) / 2 + proportions(spec).land + _TO_SPARE
    return spec.sizes.up(needed, spec.sizes.step / 2)


def _base_depth(spec: Spec, thread: float) -> float:
    insert = spec.process.screw(thread, 0).insert
    engaged = max(_MIN_ENGAGEMENT, proportions(spec).material.engagement) * thread
    usual = insert.length + _UNDER_INSERT if insert else engaged + thread / 2
    return spec.housing.foot_thickness or spec.sizes.up(usual, spec.sizes.step / 2)


def supported(
    design: Design, housing: BoxHousing, thread: float, cases: Sequence[HousingCase]
) -> BoxHousing:
    """The `housing` of `design` for bolts of `thread`, with ledges thick enough for `cases`."""
    spec = design.spec
    if proportions(spec).mounting == "base":
        return replace(housing, support=_base(spec, housing, thread))
    housing = replace(housing, support=_ledges(spec, housing, thread))
    if housing.support.kind == "torque_arm":
        return replace(housing, arm=usual_arm(design, housing, cases))
    for _ in range(0 if spec.housing.foot_thickness else _MAX_THICKENINGS):
        if not 0 < ledge_safety(design, housing, cases) < RESERVE * spec.safety.peak:
            break
        thicker = tidy(housing.support.thickness + spec.sizes.step)
        housing = replace(housing, support=replace(housing.support, thickness=thicker))
    return housing


def _corners(spec: Spec, along_x: Sequence[float], other: Span) -> tuple[Place, ...]:
    usual = tuple((tidy_length(x), tidy_length(place)) for x in along_x for place in other)
    return stated_or(spec.housing.foot_holes, usual)


def _base(spec: Spec, housing: BoxHousing, thread: float) -> Support:
    margin = _from_side(spec, thread)
    left, right = housing.outer_x
    behind_screws = housing.inside[FRONT] + housing.joint.depth
    along_y = (
        behind_screws + margin + roof_rise(spec, base_hole_diameter(spec, thread)),
        housing.outside[BACK] - margin,
    )
    holes = _corners(spec, (left + margin, right - margin), along_y)
    return Support("base", 0.0, _base_depth(spec, thread), thread, holes)


def _ledges(spec: Spec, housing: BoxHousing, thread: float) -> Support:
    stated = spec.housing
    sizes = spec.sizes
    rules = proportions(spec)
    hole = stated.foot_hole or cap_screw(thread, 0).clearance_hole
    from_wall = sizes.up(washer_diameter(thread) / 2 + _TO_SPARE, sizes.step / 2)
    to_edge = max(washer_diameter(thread) / 2, hole / 2 + rules.land + _TO_SPARE)
    thickness = max(_FOOT_OF_THREAD * thread, housing.wall, housing.edge_radius + sizes.step)
    left, right = housing.outer_x
    on_feet = rules.mounting == "feet"
    low, high = (housing.inside[FRONT], housing.outside[BACK]) if on_feet else housing.outer_z
    low += roof_rise(spec, hole) if on_feet else 0.0
    margin = sizes.up(max(to_edge, _MARGIN_OF_HOLE * hole))
    columns = [left - from_wall]
    if rules.mounting != "torque_arm":
        columns.append(right + from_wall)
    return Support(
        kind=rules.mounting,
        width=stated.foot_width or sizes.up(from_wall + to_edge),
        thickness=stated.foot_thickness or sizes.up(thickness),
        hole=hole,
        holes=_corners(spec, columns, (low + margin, high - margin)),
        spigot=stated.spigot or _spigot(spec, housing),
    )


def _spigot(spec: Spec, housing: BoxHousing) -> tuple[float, float]:
    sizes = spec.sizes
    rules = proportions(spec)
    if rules.mounting != "flange" or not rules.spigot_height:
        return 0.0, 0.0
    diameter = housing.pockets_in(BACK)[-1].spigot_bore + 2 * _SPIGOT_WALL
    step = sizes.either(_SPIGOT_STEP, 1 / 8)
    return sizes.up(diameter, step), sizes.up(rules.spigot_height)
