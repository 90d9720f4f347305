"""Both ends of a gearhead: shafts and bearings, the end housings, and the ring screws."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import NamedTuple

from gearbox_cad.catalog.hardware import plug
from gearbox_cad.catalog.materials import STEEL_DENSITY
from gearbox_cad.catalog.nuts import nut_for
from gearbox_cad.catalog.screws import cap_screw, insert_for
from gearbox_cad.design.roofs import ROOF_ANGLE
from gearbox_cad.machines.planetary import materials
from gearbox_cad.machines.planetary.design import SPINDLE_PLAY, STAND_OFF, Gearhead, Spindle
from gearbox_cad.machines.planetary.layout.spindles import seal_bore
from gearbox_cad.machines.planetary.parts import blank
from gearbox_cad.machines.planetary.parts.blank import (
    HOUSING,
    Blank,
    CrossHole,
    Holes,
    Key,
    Piece,
    Pockets,
    Stock,
    profile,
    tube,
)
from gearbox_cad.machines.planetary.rating import joints
from gearbox_cad.machines.planetary.rating.carrier import HEAD_SINK
from gearbox_cad.machines.planetary.rating.room import OIL_WAY, oil_way_radius
from gearbox_cad.machines.planetary.rating.spindles import GROOVE_FILLET, flange_seat
from gearbox_cad.machines.planetary.sizes import BodySizes
from gearbox_cad.rating.joints.fits import bearing_seat_class, hub_seat_class

Outline = list[tuple[float, ...]]

_END_CHAMFER = (0.5, 0.02)  # in mm, or else in inches
_HOLE_BEYOND_SCREW = 1.0


class Hub(NamedTuple):
    """What stands on a carrier's back: its `outline` in to the axis, and what is cut in it."""

    outline: Outline
    holes: tuple[Holes, ...] = ()
    pockets: tuple[Pockets, ...] = ()
    key: Key | None = None
    fits: tuple[tuple[float, str], ...] = ()
    notes: tuple[str, ...] = ()


def ridge(bore: float, inside: float, start: float, length: float) -> Outline:
    """One from `bore` in to `inside`, from z = `start` over `length`.

    Its flanks are steep enough to print in thick layers.
    """
    slope = math.tan(ROOF_ANGLE)
    flank = min((bore - inside) / 2 / slope, 0.4 * length)
    top = bore - 2 * flank * slope
    end = start + length
    return [(bore, start), (top, start + flank), (top, end - flank), (bore, end)]


def joint_face(body: BodySizes, y: float) -> Outline:
    """The joint of `body` whose inner face is at `y`, from the spigot outwards."""
    outer = y - body.spigot_height
    if not body.spigot_height:
        return [(body.diameter, y)]
    return [(body.spigot, y), (body.spigot, outer), (body.diameter, outer)]


def ring_screw_holes(body: BodySizes, start: float, end: float) -> Holes:
    """Those of `body` from z = `start` to `end`. None lies on +X, at the top or at the bottom."""
    count = body.screw_count
    label = "for the ring screws"
    return Holes(label, body.screw_hole, body.screw_circle, count, math.pi / count, start, end)


def threaded(design: Gearhead, holes: Holes, thread: float) -> Holes:
    """The `holes` of `design`, tapped with `thread` or made for its inserts."""
    if design.spec.make.printed:
        return holes._replace(label=f"inserts {holes.label}", diameter=insert_for(thread).hole)
    return holes._replace(diameter=thread, thread=True)


def inserts(design: Gearhead, holes: Holes, thread: float, place: Piece) -> Iterator[Piece]:
    """One of `thread` for each of the `holes` of a printed `design`, with its mouth at `place`."""
    if design.spec.make.printed:
        yield from on_circle(holes, place._replace(item=insert_for(thread)))


def on_circle(holes: Holes, piece: Piece) -> Iterator[Piece]:
    """The `piece` at each of the `holes`."""
    for number in range(holes.count_):
        angle = holes.angle + 2 * math.pi * number / holes.count_
        yield piece._replace(radius=holes.circle / 2, angle=angle)


def socket_hub(design: Gearhead, index: int, start: float | None = None) -> Hub:
    """What drives the sun at `index`, from z = `start` or from the carrier before it."""
    stage = design.sets[index]
    joint = stage.joint
    front = design.places[index].front
    mouth = front - stage.carrier.side_gap
    floor = front - joint.length - design.spec.play
    start = design.places[index - 1].end if start is None else start
    outline: Outline = [(joint.hub_diameter, start), (joint.hub_diameter, mouth), (0, mouth)]
    return Hub(outline, pockets=(blank.socket(joint.across_flats + joint.clearance, floor, mouth),))


def _shaft(design: Gearhead, spindle: Spindle, at: Callable[[float], float]) -> Hub:
    """From the inner bearing out to the end. `at` gives the Z of a place on `spindle`."""
    sizes = spindle.sizes
    seat = spindle.bearing.bore
    fillet = 0.0 if spindle.material.polymer else spindle.bearing.fillet_max
    outline: Outline = [(sizes.shoulder, at(0)), (seat, at(0), fillet)]
    notes = []
    if spindle.seal:
        notes.append("A lip seal runs beyond the groove: plunge-grind there, to leave no lead.")
    if ring := spindle.ring:
        notes.append(f"The groove takes a ring {ring.designation}, and that standard's limits.")
        low = spindle.bearings_end + SPINDLE_PLAY
        high = low + ring.groove_width
        outline += [(seat, at(low)), (ring.groove, at(low), GROOVE_FILLET)]
        outline += [(ring.groove, at(high), GROOVE_FILLET), (seat, at(high))]
    outline.append((seat, at(spindle.shoulder)))
    end = spindle.shoulder + sizes.end_length
    key = None
    fits = [(seat, design.spec.fits.bearing_seat or bearing_seat_class(spindle.bearing))]
    if diameter := sizes.end_diameter:
        chamfer = design.spec.sizes.either(*_END_CHAMFER)
        outline += [(diameter, at(spindle.shoulder), sizes.fillet), (diameter, at(end - chamfer))]
        outline.append((diameter - 2 * chamfer, at(end)))
        fits.append((diameter, design.spec.fits.hub_seat or hub_seat_class(diameter)))
    if spindle.key:
        middle = at(end - _HOLE_BEYOND_SCREW - sizes.key_length / 2)
        key = Key(spindle.key, sizes.key_length, middle, diameter, spindle.key_material)
    return Hub([*outline, (0, at(end))], key=key, fits=tuple(fits), notes=tuple(notes))


def _flange_screws(design: Gearhead) -> Holes:
    flange = design.flange
    assert flange
    end = design.back + design.output.shoulder
    reach = max(flange.screw_length - flange_seat(flange), insert_for(flange.thread).length)
    start = end - reach - _HOLE_BEYOND_SCREW
    return Holes("for the flange screws", 0.0, flange.screw_circle, flange.count, 0.0, start, end)


def output_hub(design: Gearhead) -> Hub:
    """The output shaft of `design`, or the hub for its flange, on the last carrier."""
    shaft = _shaft(design, design.output, lambda place: design.back + place)
    outline = [(design.output.sizes.shoulder, design.places[-1].end), *shaft.outline]
    if design.flange:
        return Hub(outline, (threaded(design, _flange_screws(design), design.flange.thread),))
    return shaft._replace(outline=outline)


def _bores(design: Gearhead, spindle: Spindle, at: Callable[[float], float]) -> Outline:
    """The inside of the housing of `spindle`, from its outer face to its inner one."""
    bearing = spindle.bearing
    sizes = spindle.sizes
    bore = bearing.outside + design.spec.process.bearing_allowance
    inner, outer = bearing.width, spindle.bearing_starts[1]
    between: Outline = [(bore, inner), (sizes.ridge, inner), (sizes.ridge, outer), (bore, outer)]
    if design.spec.make.printed:
        between = ridge(bore, sizes.ridge, inner, sizes.spacing)
    outline = [(bore, 0.0), *between]
    if seal := spindle.seal:
        start = spindle.length - seal.width
        outline += [(bore, start), (seal_bore(sizes.seal, bearing), start)]
    outline.append((outline[-1][0], spindle.length))
    return [(diameter, at(place)) for diameter, place in reversed(outline)]


def _housing_fits(design: Gearhead, spindle: Spindle) -> tuple[tuple[float, str], ...]:
    fits = {seal_bore(spindle.sizes.seal, spindle.bearing): "H8"}
    return tuple((fits | {spindle.bearing.outside: design.spec.fits.housing_bore}).items())


def _on_spindle(design: Gearhead, role: str, spindle: Spindle, shaft: Hub) -> Iterator[Piece]:
    """Bearings, retaining ring, seal and key."""
    is_output = role == "output"
    member = len(design.sets) if is_output else 0
    facing = "back" if is_output else "front"

    def at(item: blank.Item, group: str, place: float, unit: str = "") -> Piece:
        y = design.back + place if is_output else design.front - place
        turns = None if unit == HOUSING else member
        return Piece(item, f"{role}_{group}", y, turns, unit, facing=facing)

    yield at(spindle.bearing, "inner_bearing", 0.0)
    yield at(spindle.bearing, "outer_bearing", spindle.bearing_starts[1])
    if ring := spindle.ring:
        yield at(ring, "ring", spindle.bearings_end + SPINDLE_PLAY + ring.groove_width / 2)
    if seal := spindle.seal:
        yield at(seal, "seal", spindle.length - seal.width, HOUSING)
        outside = seal_bore(spindle.sizes.seal, spindle.bearing)
        if outside > seal.outside:
            holder = Blank(
                name=f"{role}_seal_holder",
                kind="cover",
                stock=Stock.of(materials.housing_material(design.spec)),
                profile=tube(seal.outside, outside, seal.width),
                fits=((seal.outside, "H8"), (outside, "p6")),
            )
            yield at(holder, "seal", spindle.length - seal.width, HOUSING)
    if key := shaft.key:
        radius = key.diameter / 2 - key.size.shaft_depth
        yield Piece(key, f"{role}_key", key.z, member, design.rotor_names[member], radius)


def output_pieces(design: Gearhead) -> Iterator[Piece]:
    """The output housing of `design` with what is in it, any flange, and the ring screws."""
    body = design.body
    spindle = design.output
    back = design.back
    face = back + body.flange_thickness
    seat = back + body.screw_seat
    inner_face = joint_face(body, back)
    rim = inner_face[-1][1]
    nose = spindle.sizes.nose
    outline: Outline = [*inner_face[:-1], (body.flange_diameter, rim), (body.flange_diameter, face)]
    outline += [(nose, face), (nose, back + spindle.length)]
    ties = ring_screw_holes(body, rim, seat)
    head = joints.head_diameter(body.screw)
    slots = blank.around(
        blank.slot(head, ties.circle / 2, body.flange_diameter), ties.count_, ties.angle
    )
    area = max(head * (body.flange_diameter - ties.circle) / 2 - math.pi / 8 * head**2, 0.0)
    start = face - body.mount_depth
    mounts = Holes("for the mounting screws", 0.0, body.mount_circle, ties.count_, 0.0, start, face)
    mounts = threaded(design, mounts, body.mount_thread)
    housing = Blank(
        name="output_housing",
        kind="housing",
        stock=Stock.of(materials.housing_material(design.spec)),
        profile=profile([*outline, *_bores(design, spindle, lambda place: back + place)]),
        holes=(
            ties,
            ties._replace(label="for their heads", diameter=head, start=seat, end=face),
            mounts,
        ),
        pockets=(Pockets("slot from each head", (("width", head),), slots, seat, face, area),),
        fits=((body.spigot, "H7"), (nose, "h7"), *_housing_fits(design, spindle)),
    )
    piece = Piece(housing, "output_housing", unit=HOUSING)
    yield piece
    yield from inserts(design, mounts, body.mount_thread, piece._replace(y=face))
    yield from _on_spindle(design, "output", spindle, output_hub(design))
    yield from _flange_pieces(design)
    screw = replace(cap_screw(body.screw, 0), length=body.screw_length)
    if not body.rods:
        yield from on_circle(ties, Piece(screw, "ring_screws", seat, unit=HOUSING))
        return
    rod = Blank(
        name=f"rod_M{body.screw:g}",
        kind="screw",
        stock=Stock(f"steel {body.screw_class}", STEEL_DENSITY),
        profile=tube(0.0, body.screw, body.screw_length),
        designation=f"threaded rod M{body.screw:g} x {body.screw_length:.0f}",
        bought=True,
    )
    nut = nut_for(body.screw)
    start = design.front - body.spigot_height - joints.ring_screw_engagement(design)
    yield from on_circle(ties, Piece(rod, "ring_screws", start, unit=HOUSING))
    yield from on_circle(ties, Piece(nut, "ring_screws", seat + nut.height, unit=HOUSING))


def _flange_pieces(design: Gearhead) -> Iterator[Piece]:
    flange = design.flange
    if flange is None:
        return
    spindle = design.output
    start = design.back + spindle.shoulder
    end = start + flange.thickness
    seat = start + flange_seat(flange)
    stock = Stock.of(materials.carrier_material(design.spec))
    screw = replace(cap_screw(flange.thread, 0), length=flange.screw_length)
    allowance = design.spec.process.bore_allowance
    own = _flange_screws(design)
    heads = own._replace(label="for their heads", diameter=screw.head_diameter + 2 * HEAD_SINK)
    bolts = Holes("for the load's screws", 0.0, flange.bolt_circle, flange.count, 0.0, start, end)
    bolts = threaded(design, bolts._replace(angle=math.pi / flange.count), flange.thread)
    holes = (
        own._replace(diameter=flange.thread + allowance, start=start, end=seat),
        heads._replace(start=seat, end=end),
        bolts,
    )
    label = f"{flange.count} x M{flange.thread:g} on a circle of {flange.bolt_circle:g} mm"
    disc = tube(0.0, flange.diameter, flange.thickness, start)
    part = Blank("output_flange", "carrier", stock, disc, label, holes=holes)
    piece = Piece(part, "output_flange", 0.0, len(design.sets), design.rotor_names[-1])
    length = STAND_OFF - SPINDLE_PLAY
    ring = tube(spindle.bearing.bore + allowance, spindle.sizes.shoulder, length, start - length)
    yield Piece(Blank("output_spacer", "spacer", stock, ring), "output_spacer", member=piece.member)
    yield piece
    yield from inserts(design, bolts, flange.thread, piece._replace(y=end))
    in_hub = piece._replace(group=design.rotor_names[-1], y=start)
    yield from inserts(design, own, flange.thread, in_hub)
    yield from on_circle(own, piece._replace(item=screw, group="flange_screws", y=seat))


def tie_holes(design: Gearhead) -> Holes:
    """The threads for the ring screws, in the input housing of `design`."""
    body = design.body
    face = design.front - body.spigot_height
    return threaded(design, ring_screw_holes(body, face - body.thread_depth, face), body.screw)


def at_rings(design: Gearhead, housing: Blank) -> Iterator[Piece]:
    """The input `housing` of `design` with its threads for the ring screws, and its plugs."""
    body = design.body
    face = design.front - body.spigot_height
    ties = tie_holes(design)
    holes = [*housing.holes, ties]
    cross_holes = list(housing.cross_holes)
    piece = Piece(housing, housing.name, unit=HOUSING)
    plugs = []
    if body.plug:
        port = plug(body.plug)
        z = design.front - (body.input_flange + body.spigot_height) / 2
        collar = port.body.head_diameter + 1
        seat = round(math.sqrt(body.diameter**2 - collar**2) / 2 - 0.2, 1)
        radius = oil_way_radius(design)
        bottom = min(radius - OIL_WAY / 2 - 0.5, seat - port.body.length)
        holes.append(Holes("oil way", OIL_WAY, 2 * radius, 2, math.pi / 2, z, design.front))
        for angle in (-math.pi / 2, math.pi / 2):
            hole = CrossHole("for a plug", port.body.thread, angle, z, bottom, seat)
            cross_holes.append(hole._replace(thread=port.thread))
            cross_holes.append(CrossHole("its spot face", collar, angle, z, seat, body.diameter))
            plugs.append(Piece(port, "plugs", z, None, HOUSING, seat, angle, facing="out"))
    fits = ((body.spigot, "h6"), *housing.fits)
    yield piece._replace(
        item=replace(housing, holes=tuple(holes), cross_holes=tuple(cross_holes), fits=fits)
    )
    yield from inserts(design, ties, body.screw, piece._replace(y=face))
    yield from plugs


def input_pieces(design: Gearhead, spindle: Spindle) -> Iterator[Piece]:
    """The input shaft of `design` on that `spindle`, in its housing."""
    body = design.body
    front = design.front

    def at(place: float) -> float:
        return front - place

    shaft = _shaft(design, spindle, at)
    head = socket_hub(design, 0, front + design.spec.clearance / 2)
    shoulder = (spindle.sizes.shoulder, head.outline[0][1])
    part = Blank(
        name="input_shaft",
        kind="shaft",
        stock=Stock.of(spindle.material),
        profile=profile([*reversed(shaft.outline), shoulder, *head.outline]),
        pockets=head.pockets,
        key=shaft.key,
        fits=shaft.fits,
        notes=shaft.notes,
    )
    yield Piece(part, "input_shaft", member=0, unit="input_shaft")
    yield from _on_spindle(design, "input", spindle, shaft)
    step = front - body.input_flange
    nose = spindle.sizes.nose
    outline: Outline = [*joint_face(body, front), (body.diameter, step)]
    if step > 0:
        outline += [(nose, step), (nose, 0.0)]
    housing = Blank(
        name="input_housing",
        kind="housing",
        stock=Stock.of(materials.housing_material(design.spec)),
        profile=profile([*outline, *_bores(design, spindle, at)]),
        fits=_housing_fits(design, spindle),
    )
    yield from at_rings(design, housing)
