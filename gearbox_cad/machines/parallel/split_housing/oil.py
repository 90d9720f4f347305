"""The oil in a split housing: its level and volume, and the ports that it needs, in mm."""

import math
from dataclasses import replace
from itertools import pairwise

from gearbox_cad.catalog.hardware import Plug, plug
from gearbox_cad.catalog.rows import tidy
from gearbox_cad.design import Design, Port, SplitHousing
from gearbox_cad.design.housing import DRAIN_PLUG, JETS, LEVEL_PLUG, OIL_OUTLET
from gearbox_cad.machines.parallel.split_housing import tables
from gearbox_cad.rating.polymers import POLYMER_EXPANSION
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

_IRON_EXPANSION = 10.5e-6  # per K
_FINS = 0.5  # of the area of flanges and feet, which are cooler than the walls
_PLUG_OF_LENGTH = 1 / 25  # the thread, as a share of the cavity's length
_BESIDE_PLUG = 5.0  # from the thread to each wall
_PAD_OVER_HEAD = 4.0
_PAD_OVER_WALL = 2.0
BETWEEN_PADS = 4.0
_CLEAR = 1.0
_OVER_ROOTS = 5.0  # of oil; in a small gear, no more than the teeth's depth
_HOOD_SAMPLES = 16


def filled(design: Design, housing: SplitHousing, method: Method) -> SplitHousing:
    """`housing` with the oil level and the ports for that `method` in `design`, or as stated."""
    stated = design.spec.housing
    ports = tuple(map(tables.port_from, stated.plug or ()))
    if not design.spec.process.holds_oil:
        return replace(housing, oil_level=None, ports=ports)
    level = stated_or(marked_level(ports), _usual_level(design, housing, method))
    level = stated_or(stated.oil_level, level)
    if stated.plug is None:
        ports = _usual_ports(design, housing, method, level)
    return replace(housing, oil_level=level, ports=ports)


def enclosure_of(design: Design, housing: SplitHousing) -> Enclosure:
    """The `housing` of `design` as its oil sees it."""
    names = [shaft.name for shaft in design.shafts]
    openings = [
        Opening(names.index(seat.shaft), seat.side, seat.cover.seal.shaft if seat.cover.seal else 0)
        for seat in housing.seats
        if seat.cover.hole
    ]
    hood_area, hood_arc = outline_of(housing, 0.0)
    length = housing.cavity_x[1] - housing.cavity_x[0]
    perimeter = hood_arc + length - 2 * housing.floor
    return Enclosure(
        area=_area(housing) / 1e6,
        oil_level=running_level(housing.oil_level, housing.ports),
        litres=_volume(design, housing) / 1e6,
        hydraulic_length=4 * (hood_area - length * housing.floor) / perimeter,
        openings=tuple(openings),
        jets=tuple(port.point[:2] for port in housing.ports if port.name in JETS),
        has_outlet=any(port.name == OIL_OUTLET for port in housing.ports),
        expansion=POLYMER_EXPANSION if design.spec.process.polymer else _IRON_EXPANSION,
        overflow=overflow_of(housing.ports),
    )


def hood_height(housing: SplitHousing, x: float, beyond: float = 0.0) -> float:
    """The Z of the top of the cavity of `housing` at `x`, or of a surface that far `beyond` it."""
    circles = [(center, radius + beyond) for center, radius in housing.cavity]
    heights = [math.sqrt(max(radius**2 - (x - center) ** 2, 0)) for center, radius in circles]
    for n, (left, left_radius) in enumerate(circles):
        for right, right_radius in circles[n + 1 :]:
            cos = (left_radius - right_radius) / (right - left)  # of their tangent's normal
            if abs(cos) < 1 and left + left_radius * cos <= x <= right + right_radius * cos:
                heights.append((left_radius - (x - left) * cos) / math.sqrt(1 - cos**2))
    return max(heights)


def outline_of(housing: SplitHousing, beyond: float) -> tuple[float, float]:
    """The area and the length of the hood's section, that far `beyond` the cavity of `housing`."""
    left, right = housing.cavity_x
    middle = (left + right) / 2
    half = (right - left) / 2 + beyond
    xs = [middle - half * math.cos(math.pi * n / _HOOD_SAMPLES) for n in range(_HOOD_SAMPLES + 1)]
    points = [(x, hood_height(housing, x, beyond)) for x in xs]
    area = 0.0
    length = 0.0
    for (x, z), (next_x, next_z) in pairwise(points):
        area += (next_x - x) * (z + next_z) / 2
        length += math.hypot(next_x - x, next_z - z)
    return area, length


def _area(housing: SplitHousing) -> float:
    """In mm²: the walls, the hood and the bosses, without the underside."""
    wall = housing.wall
    length = housing.cavity_x[1] - housing.cavity_x[0] + 2 * wall
    width = housing.inside[1] - housing.inside[0] + 2 * wall
    hood_side, hood_arc = outline_of(housing, wall)
    walls = 2 * hood_side + hood_arc * width - 2 * housing.floor * (length + width)
    bosses = sum(
        math.pi * seat.cover.diameter * (housing.boss_length(seat.side) - wall)
        for seat in housing.seats
    )
    flanges = 4 * (length + width) * housing.flange_width
    return walls + _FINS * (bosses + flanges + 2 * length * housing.foot_width)


def _volume(design: Design, housing: SplitHousing) -> float:
    """In mm³: the box under the oil's level, less what the gears dip."""
    level = running_level(housing.oil_level, housing.ports)
    if level is None:
        return 0.0
    length = housing.cavity_x[1] - housing.cavity_x[0]
    volume = length * (housing.inside[1] - housing.inside[0]) * (level - housing.floor)
    for gear in design.gears:
        radius = gear.form.pitch_radius
        angle = 2 * math.acos(min(max(-level / radius, -1), 1))
        volume -= radius**2 * (angle - math.sin(angle)) / 2 * gear.face_width
    return max(volume, 0.0)


def _plug_size(housing: SplitHousing) -> Plug:
    left, right = housing.cavity_x
    front, back = housing.inside
    return plug(min((right - left) * _PLUG_OF_LENGTH, back - front - 2 * _BESIDE_PLUG))


def _pad(size: Plug) -> float:
    return size.body.head_diameter + _PAD_OVER_HEAD


def _usual_level(design: Design, housing: SplitHousing, method: Method) -> float:
    """Over the roots of each wheel; and up to the bearings, if the teeth throw no oil that far."""
    radius = _plug_size(housing).body.thread / 2
    level = housing.floor + _CLEAR
    if method != "forced":
        for wheel in (stage.wheel for stage in design.stages):
            over_roots = min(_OVER_ROOTS, wheel.form.whole_depth)
            level = max(
                level, math.ceil(supply.root_z(design, wheel) + over_roots + radius) - radius
            )
    throw = supply.throw_speed(design, None if method == "forced" else level)
    if method != "grease" and throw < supply.MIN_THROW_SPEED:
        for shaft in design.shafts:
            for mount in (mount for mount in shaft.bearings if not mount.bearing.closure):
                level = max(
                    level, math.ceil(supply.lowest_roller_z(shaft, mount) + radius) - radius
                )
    return tidy(level)


def _usual_ports(
    design: Design, housing: SplitHousing, method: Method, level: float
) -> tuple[Port, ...]:
    """A level that is too near the joint for a plug gets none, and is filled by volume."""
    left, right = housing.cavity_x
    size = _plug_size(housing)
    radius = size.body.thread / 2
    stand_off = _stand_off(housing, size)
    middle = tidy(sum(housing.inside) / 2)

    def in_end_wall(name: str, sign: int, x: float, z: float) -> Port:
        point = (tidy(x + sign * stand_off), middle, tidy(z))
        return Port(name, size, point, (sign, 0, 0), _pad(size), stand_off)

    ports = [in_end_wall(DRAIN_PLUG, -1, left, housing.floor + radius + _CLEAR)]
    flange = housing.flange_thickness
    under_flange = -max(flange, housing.flange_screw.length - flange) - _pad(size) / 2 - _CLEAR
    if method == "forced":
        ports.append(in_end_wall(OIL_OUTLET, 1, right, min(level + radius, under_flange)))
        jet = plug(0)
        for index, stage in enumerate(design.stages):
            x = round(supply.pitch_point_x(design, index), 1)
            ports.append(_in_hood(housing, JETS[index], jet, x, stage.position))
    elif housing.floor + _CLEAR <= level <= under_flange - radius:
        ports.append(in_end_wall(LEVEL_PLUG, 1, right, level + radius))
    return (*ports, *_on_top(housing, size, ports))


def _stand_off(housing: SplitHousing, size: Plug) -> float:
    return tidy(max(size.body.length, housing.wall + _PAD_OVER_WALL))


def _in_hood(
    housing: SplitHousing, name: str, size: Plug, x: float, y: float, *, vented: bool = False
) -> Port:
    """An upright port, whose pad stands clear of the hood's slope and reaches through it."""
    pad = _pad(size)
    across = (x - pad / 2, x, x + pad / 2)
    inside = [hood_height(housing, own) for own in across]
    outside = max(hood_height(housing, own, housing.wall) for own in across)
    top = round(max(max(inside) + size.body.length, outside + _PAD_OVER_WALL), 1)
    depth = math.ceil(top - min(inside) + _CLEAR)
    return Port(name, size, (x, tidy(y), top), (0, 0, 1), pad, depth, vented)


def _on_top(housing: SplitHousing, size: Plug, others: list[Port]) -> list[Port]:
    """To fill it and to let it breathe, over the largest wheel and clear of any jet."""
    front, back = housing.inside
    middle = (front + back) / 2
    pad = _pad(size)
    x, _ = max(housing.cavity, key=lambda circle: circle[1])
    for other in (port for port in others if port.outward[2]):
        apart = (pad + other.pad) / 2 + BETWEEN_PADS
        if abs(other.point[0] - x) < apart:
            x = tidy(other.point[0] + math.copysign(apart, x - other.point[0]))
    if back - front < 2 * pad + BETWEEN_PADS:
        return [_in_hood(housing, "fill_breather", size, x, middle, vented=True)]
    return [
        _in_hood(housing, "fill_plug", size, x, (front + middle) / 2),
        _in_hood(housing, "breather", size, x, (middle + back) / 2, vented=True),
    ]
