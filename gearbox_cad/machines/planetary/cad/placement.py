"""Each `Piece` of a gearhead as a placed part."""

import math

import cadquery as cq

from gearbox_cad.assembly import hardware
from gearbox_cad.assembly.model import Part, Placement, Store
from gearbox_cad.assembly.motion import along_y
from gearbox_cad.assembly.motors import motor_part
from gearbox_cad.catalog.bearings import Bearing
from gearbox_cad.catalog.hardware import Plug, Ring, Seal
from gearbox_cad.catalog.needles import CAGE_SERIES
from gearbox_cad.catalog.nuts import Nut
from gearbox_cad.catalog.screws import Insert, Screw
from gearbox_cad.design import Axis, Motor, Mount
from gearbox_cad.machines.planetary.cad.solids import blank_solid
from gearbox_cad.machines.planetary.design import Gearhead
from gearbox_cad.machines.planetary.parts.blank import Blank, Key, Piece
from gearbox_cad.parts import fasteners, kernel, shafts

_FACINGS = {
    "back": cq.Location(),
    "front": cq.Location((0, 0, 0), (1, 0, 0), 180),
    "out": cq.Location((0, 0, 0), (0, 1, 0), 90),
}


def placed(design: Gearhead, piece: Piece, store: Store) -> Placement:
    """That `piece` of `design`, with its part from `store`."""
    y = piece.y
    spin = piece.spin
    if isinstance(piece.item, Blank):
        y += piece.item.start
        spin += piece.item.turn
    location = along_y(Axis(0.0), y, piece.angle) * cq.Location((piece.radius, 0, 0))
    location *= _FACINGS[piece.facing] * cq.Location((0, 0, 0), (0, 0, 1), math.degrees(spin))
    return Placement(_part(design, piece, store), location, piece.member)


def _part(design: Gearhead, piece: Piece, store: Store) -> Part:
    item = piece.item
    if isinstance(item, Insert):
        return hardware.insert_part(item, store)
    if isinstance(item, Nut):
        return hardware.nut_part(item, store)
    if isinstance(item, Seal):
        return hardware.seal_part(design, item, store)
    if isinstance(item, Motor):
        return motor_part(item, store)
    name = _name(piece)
    if name not in store:
        store[name] = _new_part(design, name, item, store)
    return store[name]


def _name(piece: Piece) -> str:
    item = piece.item
    if isinstance(item, Blank):
        return item.name
    if isinstance(item, Bearing):
        return Mount(item, 0.0).name
    if isinstance(item, Screw):
        return f"screw_M{item.thread:g}x{item.length:g}"
    if isinstance(item, Ring):
        return f"retaining_ring_{item.shaft:g}"
    return "plug" if isinstance(item, Plug) else piece.group


def _new_part(
    design: Gearhead, name: str, item: Blank | Bearing | Screw | Ring | Plug | Key, store: Store
) -> Part:
    if isinstance(item, Blank):
        return Part(
            name,
            item.kind,
            store.solid(blank_solid, item),
            item.designation,
            item.stock.name,
            bought=item.bought,
            density=item.stock.density,
            toothed=item.teeth is not None,
            printed=item.stock.printed,
            tooth_chamfer=item.teeth.chamfer if item.teeth else 0.0,
        )
    if isinstance(item, Bearing):
        if item.series == CAGE_SERIES:
            solid = store.solid(kernel.tube, item.bore, item.outside, 0, item.width, name)
        else:
            solid = store.solid(shafts.bearing_solid, item)
        label = f"{item.maker} {item.designation}".strip()
        return Part(name, "bearing", solid, label, "steel", bought=True, listed_mass=item.mass)
    if isinstance(item, Screw):
        solid = store.solid(fasteners.screw_solid, item)
        steel = f"steel {design.body.screw_class}"
        return hardware.bought_steel(name, "screw", solid, item.designation, steel)
    if isinstance(item, Ring):
        solid = store.solid(shafts.ring_solid, item)
        return hardware.bought_steel(name, "retaining_ring", solid, item.designation)
    if isinstance(item, Plug):
        solid = store.solid(fasteners.screw_solid, item.body)
        return hardware.bought_steel(name, "plug", solid, f"DIN 908 {item.thread}")
    size = item.size
    label = f"key {size.width:g} x {size.height:g} x {item.length:g} mm"
    solid = store.solid(shafts.key_solid, size, item.length)
    return hardware.bought_steel(name, "key", solid, label, item.material.name)
