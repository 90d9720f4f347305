"""The oil in a box: its level and volume, and the ports that it needs. Sizes are in mm."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from gearbox_cad.catalog.hardware import Plug, plug, plugs
from gearbox_cad.catalog.rows import tidy
from gearbox_cad.design import Design, Port
from gearbox_cad.design.axis import BACK, FRONT
from gearbox_cad.design.box_housing import BoxHousing, Pocket
from gearbox_cad.design.housing import DRAIN_PLUG, JETS, LEVEL_PLUG, OIL_OUTLET
from gearbox_cad.machines.parallel.box_housing.pockets import comes_out
from gearbox_cad.machines.parallel.split_housing.tables import port_from
from gearbox_cad.rating.thermal import supply
from gearbox_cad.rating.thermal.enclosure import (
    Enclosure,
    Opening,
    marked_level,
    overflow_of,
    running_level,
)
from gearbox_cad.spec.fields import stated_or
from gearbox_cad.spec.lubrication import Method

_MAX_FILL = 0.75  # of the cavity's height: the oil must have room to swell and to foam
ROOTS_UNDER_LEVEL = 5.0  # in a small gear, no more than the teeth's depth
_PLUG_OF_LENGTH = 1 / 20  # the thread, as a share of the cavity's length
_BESIDE_PLUG = 2.0  # from the thread to each wall
_CLEAR = 1.0
_FINS = 0.5  # of the area of feet and flange, which are cooler than the walls
_MAX_JET_TILT = math.radians(30)  # of a stage from the level: beyond it, a gear hides the mesh


def filled(design: Design, housing: BoxHousing, method: Method) -> BoxHousing:
    """`housing` with the oil level and the ports for that `method` in `design`, or as stated."""
    stated = design.spec.housing
    ports = tuple(map(port_from, stated.plug or ()))
    if not design.spec.process.holds_oil:
        return replace(housing, oil_level=None, ports=ports)
    level = stated_or(marked_level(ports), _usual_level(design, housing, method))
    level = stated_or(stated.oil_level, level)
    if stated.plug is None:
        ports = tuple(_usual_ports(design, housing, method, level))
    return replace(housing, oil_level=level, ports=ports)


def section_area(length: float, height: float, radius: float) -> float:
    """In mm², of a rectangle of `length` and `height` whose corners have that `radius`."""
    return length * height - (4 - math.pi) * radius**2


def enclosure_of(design: Design, housing: BoxHousing) -> Enclosure:
    """The `housing` of `design` as its oil sees it."""
    names = [shaft.name for shaft in design.shafts]
    openings = [
        Opening(names.index(pocket.shaft), pocket.side, pocket.seal.shaft if pocket.seal else 0)
        for pocket in housing.pockets
        if pocket.hole and (housing.oil_level is not None or _has_end(design, pocket))
    ]
    length = housing.cavity_x[1] - housing.cavity_x[0]
    height = housing.cavity_z[1] - housing.cavity_z[0]
    radius = housing.corner_radius
    perimeter = 2 * (length + height) - (8 - 2 * math.pi) * radius
    open_from_above = all(abs(stage.direction) <= _MAX_JET_TILT for stage in design.stages)
    jets = tuple(port.point[:2] for port in housing.ports if port.name in JETS)
    return Enclosure(
        area=_area(housing) / 1e6,
        oil_level=running_level(housing.oil_level, housing.ports),
        litres=_volume(design, housing) / 1e6,
        hydraulic_length=4 * section_area(length, height, radius) / perimeter,
        openings=tuple(openings),
        jets=jets if open_from_above else (),
        has_outlet=any(port.name == OIL_OUTLET for port in housing.ports),
        expansion=housing.material.expansion,
        overflow=overflow_of(housing.ports),
    )


def _has_end(design: Design, pocket: Pocket) -> bool:
    shaft = next(shaft for shaft in design.shafts if shaft.name == pocket.shaft)
    return comes_out(shaft, pocket.side)


def _area(housing: BoxHousing) -> float:
    """In mm²: every face but the one that it is mounted on."""
    length = housing.outer_x[1] - housing.outer_x[0]
    height = housing.outer_z[1] - housing.outer_z[0]
    width = housing.outside[BACK] - housing.outside[FRONT]
    whole = 2 * (length * height + length * width + height * width)
    ledges = 2 * _FINS * housing.support.width
    if housing.support.is_underneath:
        return whole - length * width + ledges * (housing.outside[BACK] - housing.inside[FRONT])
    mounted = 0.0 if housing.support.kind == "torque_arm" else length * height
    return whole - mounted + ledges * height


def _volume(design: Design, housing: BoxHousing) -> float:
    """In mm³: the cavity under the oil's level, less what the gears dip."""
    level = running_level(housing.oil_level, housing.ports)
    if level is None:
        return 0.0
    depth = max(level - housing.cavity_z[0], 0)
    radius = housing.corner_radius
    in_corners = min(depth, radius)
    straight = housing.cavity_x[1] - housing.cavity_x[0] - 2 * radius
    area = straight * depth + _segment(radius, in_corners) + 2 * radius * (depth - in_corners)
    volume = area * (housing.inside[BACK] - housing.inside[FRONT])
    for gear in design.gears:
        pitch_radius = gear.form.pitch_radius
        lowest = design.shafts[design.shaft_of(gear)].z - pitch_radius
        volume -= _segment(pitch_radius, level - lowest) * gear.face_width
    return max(volume, 0.0)


def _segment(radius: float, depth: float) -> float:
    """The area of a circle of `radius` within `depth` of its lowest point."""
    angle = 2 * math.acos(min(max(1 - depth / radius, -1), 1))
    return radius**2 * (angle - math.sin(angle)) / 2


def _usual_level(design: Design, housing: BoxHousing, method: Method) -> float:
    """Over the roots of each stage's lower gear; and up to the bearings, if no oil is thrown."""
    sizes = design.spec.sizes
    floor, ceiling = housing.cavity_z
    level = floor + _CLEAR
    if method != "forced":
        for stage in design.stages:
            lowest = min(supply.root_z(design, gear) for gear in stage.gears)
            level = max(level, lowest + min(ROOTS_UNDER_LEVEL, stage.wheel.form.whole_depth))
    throw = supply.throw_speed(design, None if method == "forced" else level)
    if method != "grease" and throw < supply.MIN_THROW_SPEED:
        bath = max(
            (
                supply.lowest_roller_z(shaft, mount)
                for shaft in design.shafts
                for mount in shaft.bearings
                if not mount.bearing.closure
            ),
            default=level,
        )
        # Rather than drown a shaft, it leaves a bearing dry; and then grease is chosen.
        if bath <= min(shaft.z for shaft in design.shafts) or design.spec.lubrication.method:
            level = max(level, bath)
    return sizes.up(min(level, floor + _MAX_FILL * (ceiling - floor)), sizes.step / 2)


def _plug_size(housing: BoxHousing) -> Plug:
    """No longer than the rim, so that it stays out of the cavity."""
    length = housing.cavity_x[1] - housing.cavity_x[0]
    width = housing.inside[BACK] - housing.inside[FRONT]
    short = [row.body.thread for row in plugs() if row.body.length <= housing.rim]
    return plug(min(length * _PLUG_OF_LENGTH, width - 2 * _BESIDE_PLUG, max(short, default=0)))


def _usual_ports(
    design: Design, housing: BoxHousing, method: Method, level: float
) -> Iterator[Port]:
    """A level that a plug cannot mark gets none, and is filled by volume."""
    sizes = design.spec.sizes
    size = _plug_size(housing)
    radius = size.body.thread / 2
    head = size.body.head_diameter
    floor, ceiling = housing.cavity_z
    lowest = floor + radius + _CLEAR
    if housing.support.kind == "feet":
        lowest = max(lowest, housing.outer_z[0] + housing.support.thickness + head / 2 + _CLEAR)
    elif housing.support.kind == "base":
        lowest = max(lowest, housing.outer_z[0] + housing.support.thickness + radius + _BESIDE_PLUG)
    lowest = sizes.up(lowest, sizes.step / 2)
    y = sizes.up(sum(housing.inside) / 2, sizes.step / 2)

    def in_side(name: str, sign: int, z: float) -> Port:
        point = (tidy(housing.outer_x[sign > 0]), y, tidy(z))
        depth = tidy(housing.rim + housing.corner_radius)
        return Port(name, size, point, (sign, 0, 0), head, depth)

    yield in_side(DRAIN_PLUG, -1, lowest)
    jets = []
    if method == "forced":
        yield in_side(OIL_OUTLET, 1, max(lowest, level + radius))
        for index, stage in enumerate(design.stages):
            x = round(supply.pitch_point_x(design, index), 1)
            jets.append(_in_top(housing, JETS[index], plug(0), x, stage.position))
    elif lowest <= level + radius <= ceiling - radius - _CLEAR:
        yield in_side(LEVEL_PLUG, 1, level + radius)
    yield from jets
    x = _clear_of(jets, housing, head)
    yield replace(_in_top(housing, "fill_breather", size, sizes.up(x), y), vented=True)


def _in_top(housing: BoxHousing, name: str, size: Plug, x: float, y: float) -> Port:
    point = (x, tidy(y), tidy(housing.outer_z[1]))
    depth = tidy(housing.rim + housing.corner_radius)
    return Port(name, size, point, (0, 0, 1), size.body.head_diameter, depth)


def _clear_of(jets: list[Port], housing: BoxHousing, head: float) -> float:
    """The middle of the top, or of its longest stretch between the `jets`."""
    left, right = housing.cavity_x
    stops = sorted([left - head / 2, right + head / 2, *(jet.point[0] for jet in jets)])
    start, end = max(pairwise(stops), key=lambda pair: pair[1] - pair[0])
    return (start + end) / 2
