"""The parts on one shaft."""

import math
from collections.abc import Callable, Iterator

import cadquery as cq

from gearbox_cad.assembly.hardware import insert_part, nut_part
from gearbox_cad.assembly.model import Part, Placement, Store
from gearbox_cad.assembly.motion import along_y
from gearbox_cad.catalog.keys import standard_key
from gearbox_cad.catalog.materials import STEEL_DENSITY, Material
from gearbox_cad.catalog.nuts import NUT_PLAY
from gearbox_cad.catalog.rows import INCH
from gearbox_cad.design import Carried, Design, Gear, Hub, Keyseat, SetScrew, Shaft
from gearbox_cad.design.gears import hand_of
from gearbox_cad.parts import fasteners, gears, shafts

_Placed = tuple[Part, cq.Location]
_Placer = Callable[[float], cq.Location]  # from a Y in mm to the place on the shaft


def rotor(design: Design, index: int, angle: float, store: Store) -> list[Placement]:
    """The shaft at `index` of `design` and its parts from `store`, turned by `angle` in radians."""
    shaft = design.shafts[index]
    inch = design.spec.sizes.inch

    def at(y: float) -> cq.Location:
        return along_y(shaft.axis, y, angle)

    placed = [] if shaft.of_motor else [(_shaft(design, index, store), at(shaft.start))]
    hubs = design.hubs_on(index)
    for gear in design.gears_on(index):
        if gear.name in hubs:
            placed += _gear(design, gear, hubs[gear.name], at, store)
    if shaft.of_motor:  # the rest is in the motor's envelope
        return [Placement(part, place, index) for part, place in placed]
    placed += _keys(shaft, at, store, inch=inch)
    placed += _spacers(shaft, at, design.spec.process.polymer, store, inch=inch)
    placed += _retaining_rings(shaft, at, store)
    placed += _bearings(shaft, at, store)
    for item in shaft.carried:
        if item.hub:
            envelope = _envelope(item, item.hub, store, inch=inch)
            placed.append((envelope, at(item.hub.start)))
    return [Placement(part, place, index) for part, place in placed]


def _shaft(design: Design, index: int, store: Store) -> Part:
    shaft = design.shafts[index]
    inch = design.spec.sizes.inch
    on_rod = design.spec.process.plain_rods
    pinions = tuple(gear for gear in design.gears_on(index) if gear.hub is None)
    diameters = [step.diameter for step in shaft.steps]
    diameters += [2 * gear.form.tip_radius for gear in pinions]
    bar = _dimensions(max(diameters), shaft.end - shaft.start, inch=inch)
    stock = design.spec.process.rod_stock(shaft) or f"rod {bar}"
    labels = [f"{stock}, with flats" if on_rod else bar]
    labels += [_gear_label(gear, inch=inch) for gear in pinions]
    if shaft.hollow:
        labels.append(f"bore {_dimensions(shaft.hollow.bore, inch=inch)}, with a keyway")
    solid = store.solid(shafts.shaft_solid, shaft, pinions)
    label = "; ".join(labels)
    return _part(
        shaft.name, "shaft", solid, label, shaft.material, bought=on_rod, toothed=bool(pinions)
    )


def _gear(design: Design, gear: Gear, hub: Hub, at: _Placer, store: Store) -> Iterator[_Placed]:
    inch = design.spec.sizes.inch
    label = _gear_label(gear, inch=inch)
    on_shaft = design.gears_on(design.shaft_of(gear))
    pinion = next((other for other in on_shaft if other.compound), None)
    if pinion:
        solid = store.solid(gears.compound_solid, gear, pinion, hub)
        label += f"; with {pinion.name}: {_gear_label(pinion, inch=inch)}"
    else:
        solid = store.solid(
            gears.gear_solid, gear.form, gear.start, gear.face_width, hub, gear.name, gear.web
        )
    bought = bool(gear.stock)
    part = _part(gear.name, "gear", solid, label, gear.material, bought=bought, toothed=True)
    yield part, at(gear.start)
    if hub.set_screw:
        sideways = gears.nut_slides_sideways(hub, (pinion or gear).form)
        place = at(hub.set_screw.position)
        yield from _set_screw(hub.set_screw, place, store, sideways=sideways)


def _keys(shaft: Shaft, at: _Placer, store: Store, *, inch: bool) -> Iterator[_Placed]:
    for seat in shaft.keyseats:
        diameter = shaft.diameter_at(seat.position)
        solid = store.solid(shafts.key_solid, seat.size, seat.length)
        label = _key_label(seat, diameter, inch=inch)
        key = _part(shaft.key_name(seat), "key", solid, label, seat.material, bought=True)
        yield key, at(seat.position) * cq.Location((diameter / 2 - seat.size.shaft_depth, 0, 0))


def _spacers(
    shaft: Shaft, at: _Placer, material: Material | None, store: Store, *, inch: bool
) -> Iterator[_Placed]:
    for number, spacer in enumerate(shaft.spacers, 1):
        label = _dimensions(spacer.bore, max(spacer.diameters), spacer.length, inch=inch)
        solid = store.solid(shafts.spacer_solid, spacer)
        yield _part(shaft.spacer_name(number), "spacer", solid, label, material), at(spacer.start)


def _retaining_rings(shaft: Shaft, at: _Placer, store: Store) -> Iterator[_Placed]:
    for groove in shaft.grooves:
        if ring := groove.ring:
            position = shaft.ring_position(groove)
            is_at_wall = position != groove.position
            name = f"bearing_ring_{ring.shaft:g}" if is_at_wall else f"ring_{ring.shaft:g}"
            if name not in store:
                solid = store.solid(shafts.ring_solid, ring, groove.fillet if is_at_wall else 0.0)
                store[name] = _part(name, "retaining_ring", solid, ring.designation, bought=True)
            yield store[name], at(position)


def _bearings(shaft: Shaft, at: _Placer, store: Store) -> Iterator[_Placed]:
    for mount in shaft.bearings:
        bearing = mount.bearing
        if mount.name not in store:
            store[mount.name] = Part(
                mount.name,
                "bearing",
                store.solid(shafts.bearing_solid, bearing),
                f"{bearing.maker} {bearing.designation}".strip(),
                "bearing steel",
                bought=True,
                listed_mass=bearing.mass,
            )
        yield store[mount.name], at(mount.start)


def _part(
    name: str,
    kind: str,
    solid: cq.Solid,
    label: str,
    material: Material | None = None,
    *,
    bought: bool = False,
    toothed: bool = False,
) -> Part:
    """A part of `material`, or of any steel."""
    if material is None:
        return Part(name, kind, solid, label, "steel", bought=bought, density=STEEL_DENSITY)
    return Part(
        name,
        kind,
        solid,
        label,
        material.name,
        bought=bought,
        density=material.density,
        toothed=toothed,
        printed=material.polymer,
    )


def _set_screw(
    screw: SetScrew, place: cq.Location, store: Store, *, sideways: bool
) -> Iterator[_Placed]:
    def radially(radius: float) -> cq.Location:
        return place * cq.Location((radius, 0, 0), (0, 1, 0), 90)

    thread = f"M{screw.insert.thread:g}"
    name = f"set_screw_{thread}x{screw.length:g}"
    if name not in store:
        label = f"ISO 4029 {thread} x {screw.length:g}"
        solid = store.solid(fasteners.set_screw_solid, screw)
        store[name] = _part(name, "screw", solid, label, bought=True)
    yield store[name], radially(screw.tip)
    if nut := screw.nut:  # against the outer side of its slot, with a corner leading
        turn = cq.Location((0, 0, 0), (0, 0, 1), 90 if sideways else 0)
        yield nut_part(nut, store), radially(screw.seat + nut.height + NUT_PLAY) * turn
    else:
        yield insert_part(screw.insert, store), radially(screw.seat + screw.insert.length)


def _envelope(item: Carried, hub: Hub, store: Store, *, inch: bool) -> Part:
    label: str = item.kind
    if item.coupling:
        label = f"{item.coupling.maker} {item.coupling.designation}".strip()
    label += f", {_dimensions(hub.bore, hub.diameter, hub.length, inch=inch)}"
    solid = store.solid(gears.envelope_solid, hub, item.name)
    return Part(item.name, "envelope", solid, label, "", bought=True, listed_mass=item.mass or None)


def _dimensions(*lengths: float, inch: bool) -> str:
    scale = INCH if inch else 1.0
    unit = "in" if inch else "mm"
    return " x ".join(f"{length / scale:.5g}" for length in lengths) + f" {unit}"


def _gear_label(gear: Gear, *, inch: bool) -> str:
    form = gear.form
    words = []
    if gear.stock:
        words.append(f"{gear.stock.maker} {gear.stock.designation}".strip())
    words.append(f"{form.teeth} teeth")
    words.append(f"pitch {INCH / form.module:.5g}" if inch else f"module {form.module:g}")
    if form.helix_angle:
        degrees = abs(math.degrees(form.helix_angle))
        kind = "herringbone" if form.herringbone else "helix"
        words.append(f"{kind} {degrees:.5g} deg {hand_of(form.helix_angle)}")
    if form.profile_shift:
        words.append(f"shift {form.profile_shift:g}")
    return ", ".join(words)


def _key_label(seat: Keyseat, diameter: float, *, inch: bool) -> str:
    size = seat.size
    if size == standard_key(diameter, inch=False):
        return f"DIN 6885 A {size.width:g} x {size.height:g} x {seat.length:g}"
    standard = "ASME B17.1 " if size == standard_key(diameter, inch=True) else ""
    return f"{standard}{_dimensions(size.width, size.height, seat.length, inch=inch)}, round ends"
