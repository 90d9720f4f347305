"""The parts of each stage: sun, planets with their bearings and pins, carrier, and ring."""

import math
from collections.abc import Iterator
from dataclasses import replace

from gearbox_cad.catalog.materials import STEEL_DENSITY
from gearbox_cad.catalog.screws import cap_screw, insert_for
from gearbox_cad.design import ToothForm
from gearbox_cad.machines.planetary import materials
from gearbox_cad.machines.planetary.design import WEB, Gearhead, PlanetaryStage, RingPart
from gearbox_cad.machines.planetary.kinematics import PLANET, RING, SUN, planet_angle, sun_angle
from gearbox_cad.machines.planetary.parts import blank, ends
from gearbox_cad.machines.planetary.parts.blank import (
    HOUSING,
    Blank,
    Holes,
    Piece,
    Pockets,
    Stock,
    Teeth,
    profile,
    tube,
)
from gearbox_cad.machines.planetary.rating.carrier import HEAD_SINK, post_corner, post_of

_STEEL = Stock("steel", STEEL_DENSITY)
_HARD_STEEL = Stock("hardened steel, 58 to 64 HRC", STEEL_DENSITY)
_RIDGE = 0.5  # in a planet's bore, between its ball bearings
_MIN_SPACER = 0.4
_ON_PIN = 0.1  # by which a washer's bore is larger
_BUTTON_SHANK = 0.4  # of its diameter
_MAX_BUTTON_SHANK = 10.0
_BUTTON_DEPTH = 0.6  # of the web under a socket
_TENON_SHORT = 0.2  # of a printed post, in the back cheek
_HEXAGON_CORNER = 0.97  # of a stub's size across corners is left by turning


def gap_corners(form: ToothForm, start: float, width: float) -> ends.Outline:
    """Any groove between the halves of `form`, on a face from `start` over `width`."""
    if not form.gap:
        return []
    (_, low), (high, _) = form.toothed_stretches(width)
    root, groove = 2 * form.root_radius, 2 * form.gap_radius
    return [
        (root, start + low),
        (groove, start + low),
        (groove, start + high),
        (root, start + high),
    ]


def _ring_space(design: Gearhead, index: int) -> float:
    """Where the ring of the stage at `index` has a space, at the front of its planets."""
    twist = design.sets[index].gears.forms[RING].twist
    return twist * (design.places[index].front - design.ring_of(index).start)


def stage_pieces(design: Gearhead, index: int) -> Iterator[Piece]:
    """All of the stage of `design` at `index`, but its ring."""
    stage = design.sets[index]
    gears = stage.gears
    places = design.places[index]
    member = index + 1
    unit = gears.name("carrier")
    yield Piece(_sun(design, index), gears.name("sun"), member=index)
    for part in _carrier(design, index):
        yield Piece(part, part.name, member=member, unit=unit)
    yield Piece(_button(design, index), gears.name("button"), member=member, unit=unit)
    planet = _planet(design, stage)
    first = len(design.sets) + 1 + sum(own.gears.planets for own in design.sets[:index])
    for number, angle in enumerate(stage.planet_angles):
        group = gears.name(f"planet_{number + 1}")
        spin = planet_angle(gears.layout.teeth, _ring_space(design, index), angle) - angle
        place = Piece(planet, group, places.front, member, "", gears.center_distance, angle)
        yield place._replace(member=first + number, spin=spin)
        for item, offset in _inside_planet(design, stage):
            yield place._replace(item=item, y=places.front + offset)
        pin = place._replace(group=gears.name("pins"), unit=unit)
        if design.spec.make.printed:
            screw = replace(cap_screw(stage.bearing.bore, 0), length=stage.carrier.pin_length)
            yield pin._replace(item=screw, y=places.end - screw.head_height - HEAD_SINK)
            inner_face = places.front - stage.carrier.side_gap
            insert = insert_for(stage.bearing.bore)
            yield pin._replace(item=insert, group=gears.name("carrier_plate"), y=inner_face)
        else:
            yield pin._replace(item=_pin(design, stage), y=places.start)


def _sun(design: Gearhead, index: int) -> Blank:
    stage = design.sets[index]
    gears = stage.gears
    form = gears.forms[SUN]
    _, front, back, _ = design.places[index]
    flats = stage.joint.across_flats
    start = front - stage.joint.length
    corners = round(_HEXAGON_CORNER * flats / math.cos(math.pi / 6), 1)
    root = 2 * form.root_radius
    outline: ends.Outline = [(0, start), (corners, start), (corners, front), (root, front)]
    outline += [*gap_corners(form, front, gears.face_width), (root, back), (0, back)]
    cut_away = (math.pi / 4 * corners**2 - math.sqrt(3) / 2 * flats**2) / 6
    sides = blank.around(blank.slot(flats, flats / 2, flats), 6)
    return Blank(
        name=gears.name("sun"),
        kind="gear",
        stock=Stock.of(gears.materials[SUN]),
        profile=profile(outline),
        designation=_teeth_label(form),
        pockets=(Pockets("hexagon", (("across flats", flats),), sides, start, front, cut_away),),
        teeth=Teeth(form, front, gears.face_width, gears.chamfer),
        turn=sun_angle(gears.layout.teeth, _ring_space(design, index)),
    )


def _teeth_label(form: ToothForm) -> str:
    return f"{form.teeth} teeth, module {form.module:.4g}"


def _planet(design: Gearhead, stage: PlanetaryStage) -> Blank:
    gears = stage.gears
    form = gears.forms[PLANET]
    face = gears.face_width
    bore = stage.bearing.outside + design.spec.process.bearing_allowance
    root = 2 * form.root_radius
    outline = [(bore, 0.0), (root, 0.0), *gap_corners(form, 0.0, face), (root, face), (bore, face)]
    between = face - 2 * stage.bearing.width
    if not stage.has_needles and between > 0:
        outline += reversed(ends.ridge(bore, bore - 2 * _RIDGE, stage.bearing.width, between))
    return Blank(
        name=gears.name("planet"),
        kind="gear",
        stock=Stock.of(gears.materials[PLANET]),
        profile=profile(outline),
        designation=_teeth_label(form),
        teeth=Teeth(form, 0.0, face, gears.chamfer),
        fits=((bore, "G6" if stage.has_needles else "M6"),),
        raceway=bore if stage.has_needles else 0.0,
    )


def _inside_planet(design: Gearhead, stage: PlanetaryStage) -> Iterator[tuple[blank.Item, float]]:
    """Bearings, spacers and washers, each with its Y from the planet's front face."""
    gears = stage.gears
    bearing = stage.bearing
    carrier = stage.carrier
    face = gears.face_width
    bore = bearing.bore + _ON_PIN
    left = face - carrier.bearing_rows * bearing.width
    if carrier.bearing_rows > 1:
        starts = [0.0, face - bearing.width]
        spacers = [(bearing.width, left)]
    else:
        starts = [left / 2]
        spacers = [(0.0, left / 2), (face - left / 2, left / 2)]
    yield from ((bearing, start) for start in starts)
    outside = bearing.outside - 2 * _ON_PIN if stage.has_needles else carrier.washer_diameter
    for start, length in spacers:
        if length >= _MIN_SPACER:
            label = f"{bore:g} x {outside:g} x {length:g} mm"
            name = gears.name("spacer")
            yield Blank(name, "spacer", _STEEL, tube(bore, outside, length), label), start
    # Needles need play. Ball bearings are clamped by their inner rings.
    thickness = carrier.side_gap - (design.spec.play / 2 if stage.has_needles else 0.0)
    label = f"{bore:g} x {carrier.washer_diameter:g} x {thickness:g} mm"
    washer = Blank(
        name=gears.name("washer"),
        kind="washer",
        stock=_HARD_STEEL if stage.has_needles else _STEEL,
        profile=tube(bore, carrier.washer_diameter, thickness),
        designation=label,
    )
    yield washer, -carrier.side_gap
    yield washer, face + carrier.side_gap - thickness


def _pin(design: Gearhead, stage: PlanetaryStage) -> Blank:
    diameter = stage.bearing.bore
    length = stage.carrier.pin_length
    return Blank(
        name=stage.gears.name("pin"),
        kind="pin",
        stock=Stock.of(materials.pin_steel(design.spec)),
        profile=tube(0.0, diameter, length),
        designation=f"{diameter:g} x {length:g} mm",
        fits=((diameter, "h5"),),
        raceway=diameter if stage.has_needles else 0.0,
        notes=() if stage.has_needles else ("Harden it to 58 to 64 HRC.",),
    )


def _button_shank(stage: PlanetaryStage) -> float:
    return round(min(_BUTTON_SHANK * stage.carrier.button_diameter, _MAX_BUTTON_SHANK), 1)


def _button(design: Gearhead, index: int) -> Blank:
    stage = design.sets[index]
    spec = design.spec
    face = design.places[index].back + stage.carrier.side_gap
    head = stage.carrier.button_diameter
    shank = _button_shank(stage)
    front = face - stage.carrier.side_gap + spec.play
    end = face + _BUTTON_DEPTH * WEB
    return Blank(
        name=stage.gears.name("thrust_button"),
        kind="washer",
        stock=Stock.of(spec.polymer) if spec.polymer else Stock(*materials.BRONZE),
        profile=profile(
            [(0, front), (head, front), (head, face), (shank, face), (shank, end), (0, end)]
        ),
        fits=((shank, "p6"),),
    )


def _carrier(design: Gearhead, index: int) -> Iterator[Blank]:
    """One piece; or, to print, the back cheek with its hub and the front one with the posts."""
    spec = design.spec
    stage = design.sets[index]
    sizes = stage.carrier
    gears = stage.gears
    start, front, back, end = design.places[index]
    front -= sizes.side_gap
    back += sizes.side_gap
    outside = sizes.diameter
    behind = (
        ends.output_hub(design)
        if index == len(design.sets) - 1
        else ends.socket_hub(design, index + 1)
    )
    shank = _button_shank(stage) + spec.process.bearing_allowance
    hole = [(0, back + _BUTTON_DEPTH * WEB), (shank, back + _BUTTON_DEPTH * WEB), (shank, back)]
    cheek = [(outside, end), *behind.outline, *hole]
    plate = [
        (sizes.post_bore, front),
        (sizes.opening, front),
        (sizes.opening, start),
        (outside, start),
    ]
    sector = math.pi / 4 * (outside**2 - sizes.post_bore**2) / gears.planets
    area = max(sector - post_of(stage).area, 0)  # stated sizes may leave no posts, and fail
    slots = blank.around(blank.slot(sizes.window, 0.0, outside), gears.planets)
    windows = Pockets("window", (("width", sizes.window),), slots, front, back, area)
    pin = stage.bearing.bore
    pins = Holes("for the pins", pin, 2 * gears.center_distance, gears.planets, 0.0, start, end)
    whole = Blank(
        name=gears.name("carrier"),
        kind="carrier",
        stock=Stock.of(materials.carrier_material(spec)),
        profile=profile([*cheek, (sizes.post_bore, back), *plate]),
        designation=f"{gears.planets} planets",
        holes=(pins._replace(end=front), pins._replace(start=back), *behind.holes),
        pockets=(windows, *behind.pockets),
        key=behind.key,
        fits=(*(behind.fits or [(outside, "h8")]), (shank, "H7"), (pin, "P7")),
        notes=("Bore the pins' holes through both cheeks at one setting.", *behind.notes),
    )
    if not spec.make.printed:
        yield whole
        return
    screw = cap_screw(pin, 0)
    seat = end - screw.head_height - HEAD_SINK
    snug = pin + spec.process.bore_allowance
    heads = screw.head_diameter + 2 * HEAD_SINK
    holes = (
        pins._replace(diameter=snug, start=back, end=seat),
        pins._replace(label="for their heads", diameter=heads, start=seat),
    )
    yield replace(
        whole,
        profile=profile([*cheek, (outside, back)]),
        holes=(*holes, *behind.holes),
        pockets=(_notches(stage, spec.process.bore_allowance, back, end), *behind.pockets),
    )
    top = end - _TENON_SHORT
    yield replace(
        whole,
        name=gears.name("carrier_plate"),
        profile=profile([*plate, (outside, top), (sizes.post_bore, top)]),
        holes=(pins._replace(label="for inserts", diameter=insert_for(pin).hole, end=front),),
        pockets=(windows._replace(end=top),),
        key=None,
    )


def _notches(stage: PlanetaryStage, allowance: float, start: float, end: float) -> Pockets:
    """Where the posts go through a printed back cheek."""
    sizes = stage.carrier
    count = stage.gears.planets
    window = sizes.window - allowance
    inner = post_corner(sizes.post_bore - allowance, window, count)
    outer = post_corner(2 * sizes.diameter, window, count)
    outline = (inner.conjugate(), outer.conjugate(), outer, inner)
    named = (("between two", window), ("from the axis", inner.real))
    outlines = blank.around(outline, count, math.pi / count)
    return Pockets("notch", named, outlines, start, end, post_of(stage).area)


def ring_piece(design: Gearhead, ring: RingPart) -> Piece:
    """That `ring` of `design`. It has a recess at its front, and a spigot at its back."""
    body = design.body
    gears = design.sets[ring.stages[-1]].gears
    form = replace(gears.forms[RING], herringbone=False, gap=0.0)
    turn = 0.0
    if ring.is_back_half:
        turn = form.twist * (ring.start - design.ring_of(gears.index).start)
        form = replace(form, helix_angle=-form.helix_angle)
    root = 2 * form.root_radius
    front = ring.start - body.spigot_height
    back = ring.end - body.spigot_height
    outline = [(root, ring.start), *ends.joint_face(body, ring.start)]
    outline += [*reversed(ends.joint_face(body, ring.end)), (root, ring.end)]
    part = Blank(
        name=ring.name,
        kind="housing",
        stock=Stock.of(gears.materials[RING]),
        profile=profile(outline),
        designation=f"{_teeth_label(form)}, internal",
        holes=(ends.ring_screw_holes(body, front, back),),
        teeth=Teeth(form, ring.start, ring.end - ring.start, gears.chamfer),
        turn=turn,
        fits=((body.spigot, "H7/h6"),),
    )
    return Piece(part, ring.name, unit=HOUSING)
