"""The screws and dowels of the lid, and the rim and the corners that they need. Sizes are in mm."""

import math
from collections.abc import Iterator
from dataclasses import replace

from gearbox_cad.catalog.hardware import Dowel, dowel
from gearbox_cad.catalog.nuts import NUT_PLAY, nut_for
from gearbox_cad.catalog.rows import tidy
from gearbox_cad.catalog.screws import Screw, cap_screw
from gearbox_cad.design.axis import FRONT
from gearbox_cad.design.box_housing import BoxHousing, Joint, Place
from gearbox_cad.design.roofs import gable_height
from gearbox_cad.machines.parallel.box_housing.proportions import (
    MAX_SEALED_PITCH,
    counterbore_diameter,
    proportions,
)
from gearbox_cad.sizing.screws import stated_screw
from gearbox_cad.spec.fields import stated_or
from gearbox_cad.spec.model import Spec

_DOWEL_OF_THREAD = 0.8
_DOWEL_LENGTH = 3.5  # diameters
_ENGAGEMENT = 1.5  # threads, at least
_RUN_OUT = 0.5  # threads of hole beyond a screw's end
_HEAD_BELOW_FACE = 0.4
_MIN_UNDER_HEAD = 1.0  # threads of lid
_PRINTED_PITCH = 20.0  # threads between the screws along a side, where there are any
_PITCH_RESERVE = 0.8  # a screw may have to give way to a plug
_TO_SPARE = 0.2
_UNDER_DOWEL = 1.0


def unplaced_joint(spec: Spec, thread: float, lid: float) -> Joint:
    """The joint of `spec` with screws of at least `thread` through a `lid` that thick."""
    stated = spec.housing
    rules = proportions(spec)
    screw = spec.process.screw(thread, 0)
    if stated.joint_screw:
        screw = stated_screw(spec, "housing.joint_screw", stated.joint_screw)
    size = screw.thread
    sunk = spec.sizes.up(screw.head_height + _HEAD_BELOW_FACE, spec.sizes.step / 2)
    may_sink = rules.sinks_heads and lid - sunk >= _MIN_UNDER_HEAD * size
    counterbore = stated_or(stated.counterbore, sunk if may_sink else 0.0)
    grip = lid - counterbore
    nut = nut_for(size) if stated.fasteners == "nuts" else None
    nut_depth = 0.0
    engaged = max(_ENGAGEMENT, rules.material.engagement) * size
    if nut:
        gable = gable_height(nut.across_flats)
        nut_depth = stated.nut_depth or spec.sizes.up(rules.land + gable + _TO_SPARE)
        screw = replace(screw, insert=None)
        engaged = nut_depth + nut.height + _RUN_OUT * size
    if not stated.joint_screw:
        screw = replace(screw, length=cap_screw(size, grip + engaged - _ENGAGEMENT * size).length)
    reached = max(screw.length - grip, screw.insert.length if screw.insert else 0.0)
    pin = dowel(_DOWEL_OF_THREAD * size, math.inf)
    pin = dowel(pin.diameter, min(_DOWEL_LENGTH * pin.diameter, lid))
    return Joint(
        screw=screw,
        screws=(),
        depth=stated.screw_depth or spec.sizes.up(reached + _RUN_OUT * size + _TO_SPARE),
        counterbore=counterbore,
        nut=nut,
        nut_depth=nut_depth,
        dowel=Dowel(*stated.dowel) if stated.dowel else pin,
        dowels=(),
        dowel_clearance=spec.process.bearing_allowance,
    )


def hole_radius(joint: Joint) -> float:
    """How far what is cut for a screw of `joint` reaches from its axis, near the joint's face."""
    screw = joint.screw
    if joint.nut:
        return math.hypot(joint.nut.across_corners, joint.nut.across_flats) / 2 + NUT_PLAY
    return max(screw.clearance_hole, screw.insert.hole if screw.insert else 0.0) / 2


def dowel_radius(joint: Joint) -> float:
    """That of the holes for the dowels of `joint`."""
    return (joint.dowel.diameter + joint.dowel_clearance) / 2


def dowel_depth(joint: Joint) -> float:
    """That of the holes for the dowels of `joint`, in each part."""
    return joint.dowel.length / 2 + _UNDER_DOWEL


def slot_way(housing: BoxHousing, place: complex) -> complex:
    """The unit vector, as x + i z, from a nut at `place` to the nearest face of `housing`."""
    left, right = housing.outer_x
    bottom, top = housing.outer_z
    distances = {
        -1j: place.imag - bottom,
        1j: top - place.imag,
        -1 + 0j: place.real - left,
        1 + 0j: right - place.real,
    }
    return min(distances, key=lambda way: round(distances[way], 3))


def edge_distance(spec: Spec, joint: Joint) -> float:
    """From the screws of `joint` to the outer faces of the box of `spec`."""
    radius = joint.nut.across_flats / 2 + NUT_PLAY if joint.nut else hole_radius(joint)
    if joint.counterbore:
        radius = max(radius, counterbore_diameter(joint.screw) / 2)
    needed = max(radius + proportions(spec).land, joint.screw.head_diameter / 2)
    return spec.sizes.up(needed + _TO_SPARE, spec.sizes.step / 2)


def edge_radius(spec: Spec, joint: Joint) -> float:
    """That of the outer edges, for `spec`: round the screws of `joint`, or short of holes."""
    rules = proportions(spec)
    if joint.nut or rules.mounting == "base":
        half_step = spec.sizes.step / 2
        return max(spec.sizes.up(rules.land - spec.sizes.step, half_step), half_step)
    return edge_distance(spec, joint)


def screwed_rim(spec: Spec, joint: Joint) -> float:
    """The rim of the box of `spec` that holds the screws of `joint` anywhere along it."""
    inwards = hole_radius(joint) + proportions(spec).sealing_land
    return spec.sizes.up(edge_distance(spec, joint) + inwards + _TO_SPARE)


def corner_for(spec: Spec, joint: Joint, rim: float, min_radius: float, *others: complex) -> float:
    """The cavity's radius, from `min_radius`, that leaves a screw and a dowel room in a corner.

    That is for the `joint` and the `rim` of `spec`. It also stays clear of any `others`, which are
    places measured from the outer corner.
    """
    land = proportions(spec).sealing_land + _TO_SPARE
    edge = edge_distance(spec, joint)
    holes = [
        (complex(edge, edge), hole_radius(joint)),
        (complex(*_dowel_from_corner(spec, joint)), dowel_radius(joint)),
        *((place, 0.0) for place in others),
    ]
    radius = spec.sizes.up(min_radius)
    while any(_to_cavity(place, rim, radius) < own + land for place, own in holes):
        radius = tidy(radius + spec.sizes.step)
    return radius


def _dowel_from_corner(spec: Spec, joint: Joint) -> Place:
    rules = proportions(spec)
    edge = edge_distance(spec, joint)
    beside = max(hole_radius(joint), counterbore_diameter(joint.screw) / 2)
    along = spec.sizes.up(beside + rules.land + dowel_radius(joint) + _TO_SPARE)
    across = spec.sizes.up(dowel_radius(joint) + rules.land + _TO_SPARE, spec.sizes.step / 2)
    return edge + along, edge if rules.sinks_heads else across


def _to_cavity(place: complex, rim: float, radius: float) -> float:
    """From a `place` measured from an outer corner, to a cavity whose corner has that `radius`."""
    middle = rim + radius
    return math.hypot(max(middle - place.real, 0), max(middle - place.imag, 0)) - radius


def placed(spec: Spec, housing: BoxHousing) -> BoxHousing:
    """`housing` with a screw in each corner, more wherever its rim holds them, and two dowels."""
    stated = spec.housing
    joint = housing.joint
    left, right = housing.outer_x
    bottom, top = housing.outer_z
    along, across = _dowel_from_corner(spec, joint)
    dowels = ((left + along, bottom + across), (right - along, top - across))
    joint = replace(
        joint,
        screws=stated_or(stated.joint_screws, tuple(map(_tidied, _screw_places(spec, housing)))),
        dowels=stated_or(stated.dowels, tuple(map(_tidied, dowels))),
    )
    return replace(housing, joint=joint)


def _tidied(place: Place) -> Place:
    return tidy(round(place[0], 7)), tidy(round(place[1], 7))


def _screw_places(spec: Spec, housing: BoxHousing) -> Iterator[Place]:
    """Anticlockwise from the lower left corner, as seen from the front."""
    joint = housing.joint
    edge = edge_distance(spec, joint)
    left = housing.outer_x[0] + edge
    right = housing.outer_x[1] - edge
    bottom = housing.outer_z[0] + edge
    top = housing.outer_z[1] - edge
    corners = [
        complex(left, bottom),
        complex(right, bottom),
        complex(right, top),
        complex(left, top),
    ]
    for start, end in zip(corners, corners[1:] + corners[:1], strict=True):
        length = abs(end - start)
        along = (end - start) / length
        count = _spaces(spec, housing, length, is_longer=length >= max(right - left, top - bottom))
        yield start.real, start.imag
        for number in range(1, count):
            even = start + along * spec.sizes.up(length * number / count)
            place = _clear_of_plugs(spec, housing, even, along)
            yield place.real, place.imag


def _spaces(spec: Spec, housing: BoxHousing, length: float, *, is_longer: bool) -> int:
    """Between the screws along a side of that `length`."""
    thread = housing.joint.screw.thread
    if housing.rim < screwed_rim(spec, housing.joint):
        return 1
    if spec.process.holds_oil:
        return math.ceil(length / (_PITCH_RESERVE * MAX_SEALED_PITCH * thread))
    return min(math.ceil(length / (_PRINTED_PITCH * thread)), 3 if is_longer else 2)


def _clear_of_plugs(spec: Spec, housing: BoxHousing, place: complex, along: complex) -> complex:
    """The nearest place, `along` its side, where a screw's hole misses every plug's."""
    land = proportions(spec).land + _TO_SPARE
    steps = sorted(range(-40, 41), key=abs)
    choices = (place + along * step * spec.sizes.step for step in steps)
    radius = hole_radius(housing.joint)
    clear = (
        own for own in choices if wall_to_plugs(housing, own, radius, housing.joint.depth) >= land
    )
    return next(clear, place)


def wall_to_plugs(housing: BoxHousing, place: complex, radius: float, depth: float) -> float:
    """From a hole of `radius` and `depth` in the body of `housing`, at `place`, to its plugs."""
    walls = [math.inf]
    for port in housing.ports:
        x, y, z = port.point
        outward = complex(port.outward[0], port.outward[2])
        offset = (place - complex(x, z)) / outward
        if -port.depth - radius < offset.real:
            beyond = max(y - housing.inside[FRONT] - depth, 0)
            beside = max(abs(offset.imag) - radius, 0)
            walls.append(math.hypot(beyond, beside) - port.plug.body.thread / 2)
    return min(walls)


def screw_grip(housing: BoxHousing) -> float:
    """The thickness of the lid of `housing` under its screws' heads."""
    return housing.plate(FRONT) - housing.joint.counterbore


def engaged_length(housing: BoxHousing, screw: Screw) -> float:
    """How much of `screw` is in the body of `housing`."""
    return min(screw.length - screw_grip(housing), housing.joint.depth)
