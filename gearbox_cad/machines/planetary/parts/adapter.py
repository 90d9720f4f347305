"""The input of a gearhead that has a motor: the adapter, and the coupling on the motor's shaft."""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from gearbox_cad.catalog.hardware import seal_of_size
from gearbox_cad.catalog.materials import STEEL_DENSITY
from gearbox_cad.catalog.screws import cap_screw, insert_for
from gearbox_cad.design import Motor
from gearbox_cad.design.roofs import ridge_height
from gearbox_cad.machines.planetary import materials
from gearbox_cad.machines.planetary.design import COUPLING_GAP, TAPERS, Gearhead
from gearbox_cad.machines.planetary.parts import blank, ends
from gearbox_cad.machines.planetary.parts.blank import (
    HOUSING,
    Blank,
    CrossHole,
    Holes,
    Piece,
    Pockets,
    Stock,
    profile,
    tube,
)
from gearbox_cad.machines.planetary.rating.carrier import HEAD_SINK
from gearbox_cad.machines.planetary.rating.coupling import (
    coupling_start,
    keyway_reach,
    set_screw_seat,
    set_screw_thread_start,
)
from gearbox_cad.machines.planetary.sizes import AdapterSizes

_BEYOND_PILOT = 0.5  # of its recess
_KEY_ACCESS = (1.0, 1.5, 0.5, 2.0)  # by which the hole for its key is wider than the set screw
_CLEAR_OF_EDGE = 0.1
_MIN_WEB = 1.0  # from that hole to a screw's
_ACCESS_ANGLES = (0, 15, -15, 30, -30, 45, -45)  # degrees; the plugs are at a right angle
_BEYOND_KEYWAY = 0.5  # of a closed bore


def motor_pieces(design: Gearhead, motor: Motor, sizes: AdapterSizes) -> Iterator[Piece]:
    """The `motor` of `design`, and the parts with those `sizes` that join it on."""
    yield Piece(motor, "motor", unit=HOUSING)
    yield from _coupling(design, motor, sizes)
    screw = replace(cap_screw(motor.thread, 0), length=sizes.screw_length)
    circle = (motor.bolt_circle, motor.bolt_count, motor.bolt_angle)
    holes = Holes("for the motor screws", screw.clearance_hole, *circle, 0.0, sizes.screw_seat)
    fastener = Piece(screw, "motor_screws", sizes.screw_seat, unit=HOUSING)
    if motor.tapped:
        width = screw.head_diameter + 2 * HEAD_SINK
        heads = Holes("for their heads", width, *circle, sizes.screw_seat, sizes.length)
        cuts: tuple[Holes, ...] = (holes, heads)
    else:
        cuts = (ends.threaded(design, holes, motor.thread),)
        fastener = fastener._replace(y=-motor.flange_thickness, facing="front")
        mouth = fastener._replace(group="motor_adapter", y=0.0)
        yield from ends.inserts(design, holes, motor.thread, mouth)
    yield from ends.at_rings(design, _adapter(design, motor, sizes, cuts))
    yield from ends.on_circle(holes, fastener)
    if sizes.seal:
        seal = seal_of_size(*sizes.seal)
        yield Piece(seal, "input_seal", sizes.length, unit=HOUSING, facing="front")


def _adapter(
    design: Gearhead, motor: Motor, sizes: AdapterSizes, holes: tuple[Holes, ...]
) -> Blank:
    """With those `holes` for the motor's screws. It narrows by cones, inside and out."""
    spec = design.spec
    body = design.body
    pilot = motor.pilot_diameter + spec.process.bearing_allowance
    recess = motor.pilot_height + _BEYOND_PILOT
    front = sizes.length
    flange = sizes.flange_diameter
    outline: ends.Outline = [(pilot, 0.0), (flange, 0.0), (flange, sizes.flange_thickness)]
    outline.append((body.diameter, sizes.flange_thickness + abs(flange - body.diameter) / 2))
    outline += reversed(ends.joint_face(body, front))
    fits = [(pilot, "H7")]
    if sizes.seal:
        _, outside, width = sizes.seal
        outline += [(outside, front), (outside, front - width), (sizes.cavity, front - width)]
        fits.append((outside, "H8"))
    else:
        outline.append((sizes.cavity, front))
    taper = TAPERS[spec.make.process]
    outline += [(sizes.cavity, recess + taper * max(pilot - sizes.cavity, 0)), (pilot, recess)]
    printed = spec.make.printed
    width = _access_width(sizes, [z for _, z in outline], gable=printed)
    inner = min(pilot, sizes.cavity) / 2 - width
    access = CrossHole(
        "to the set screw", width, 0.0, sizes.set_screw_position, inner, flange, printed
    )
    return Blank(
        name="motor_adapter",
        kind="housing",
        stock=Stock.of(spec.polymer) if spec.polymer else Stock(*materials.ALUMINIUM),
        profile=profile(outline),
        designation=f"for {motor.frame}" if motor.frame else "",
        holes=holes,
        cross_holes=(_between((*holes, ends.tie_holes(design)), access),),
        fits=tuple(fits),
    )


def _access_width(sizes: AdapterSizes, levels: list[float], *, gable: bool) -> float:
    """The first whose hole does not just touch an edge at one of the `levels`.

    A hole that does leaves a face pinched to a point, which is not valid once it is read from STEP.
    """
    z = sizes.set_screw_position
    widths = [sizes.set_screw + access for access in _KEY_ACCESS]
    for width in widths:
        ends = (z - width / 2, z + (ridge_height(width) if gable else width / 2))
        if all(abs(end - level) >= _CLEAR_OF_EDGE for end in ends for level in levels):
            return width
    return widths[0]


def _between(circles: Sequence[Holes], access: CrossHole) -> CrossHole:
    """The `access` hole, turned as little as keeps it clear of the holes of the `circles`."""
    reach = (ridge_height(access.diameter) if access.gable else access.diameter / 2) + _MIN_WEB
    level = [own for own in circles if own.start - reach < access.z < own.end + reach]
    for angle in map(math.radians, _ACCESS_ANGLES):
        webs = (
            abs(at.imag) - (own.diameter + access.diameter) / 2
            for own in level
            for at in (center * cmath.rect(1, -angle) for center in own.centers)
            if at.real > 0
        )
        if min(webs, default=_MIN_WEB) >= _MIN_WEB:
            return access._replace(angle=angle)
    return access


def _coupling(design: Gearhead, motor: Motor, sizes: AdapterSizes) -> Iterator[Piece]:
    """A metal one is closed, to keep the oil in. A printed one is open, and so needs no support."""
    spec = design.spec
    printed = spec.make.printed
    allowance = spec.process.bore_allowance
    bore = motor.shaft_diameter + allowance
    outside = sizes.coupling_diameter
    start = coupling_start(spec, motor, sizes)
    end = motor.shaft_length + COUPLING_GAP
    hub = ends.socket_hub(design, 0, sizes.length)
    outline: ends.Outline = [(bore, end), (bore, start), (outside, start), (outside, sizes.length)]
    if printed:
        through = min(bore, design.sets[0].joint.across_flats - 2)
        outline += [*hub.outline[:-1], (through, hub.outline[-1][1])]
        # The keyway runs out under the cone, since a roof of its own would need support.
        reach = keyway_reach(motor, allowance)
        outline.append((through, end + TAPERS[spec.make.process] * (reach - through)))
        if motor.key:
            outline.append((reach, end))
    else:
        outline += [*hub.outline, (0, end)]
    pockets = list(hub.pockets)
    if key := motor.key:
        top = bore / 2 + key.hub_depth
        way = (blank.slot(key.width + allowance, 0.0, top),)
        named = (("width", key.width + allowance), ("from the axis", top))
        stop = end if printed else end - _BEYOND_KEYWAY
        pockets.append(Pockets("keyway", named, way, start, stop, key.width * key.hub_depth))
    thread = sizes.set_screw
    z = sizes.set_screw_position
    seat = set_screw_seat(motor)
    holes = [CrossHole("set screw", thread, 0.0, z, 0.0, outside, thread=f"M{thread:g}")]
    piece = Piece(motor, "coupling", 0.0, member=0, unit=HOUSING)
    if printed:
        insert = insert_for(thread)
        floor = set_screw_thread_start(spec, motor)
        holes = [
            CrossHole("set screw", thread + allowance, 0.0, z, 0.0, floor, gable=True),
            CrossHole("its insert", insert.hole, 0.0, z, floor, outside, gable=True),
        ]
        yield piece._replace(item=insert, y=z, radius=floor + insert.length, facing="out")
    part = Blank(
        name="coupling",
        kind="shaft",
        stock=Stock.of(materials.carrier_material(spec)),
        profile=profile(outline),
        designation=f"for a shaft of {motor.shaft_diameter:g} mm",
        pockets=tuple(pockets),
        notes=("A lip seal runs on the outside: plunge-grind it, to leave no lead.",)
        if sizes.seal
        else (),
        cross_holes=tuple(holes),
        fits=((bore, "H7"), (outside, "h9")),
    )
    yield piece._replace(item=part)
    length = sizes.set_screw_length
    screw = Blank(
        name=f"set_screw_M{thread:g}x{length:g}",
        kind="screw",
        stock=Stock("steel 45H", STEEL_DENSITY),
        profile=tube(0.0, thread, length),
        designation=f"ISO 4029 M{thread:g} x {length:g}",
        bought=True,
        pockets=(blank.socket(thread / 2, length - min(thread, length) / 2, length),),
    )
    yield piece._replace(item=screw, y=z, radius=seat, facing="out")
