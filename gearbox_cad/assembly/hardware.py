"""Screws, inserts, and a bearing's cover with its shim and seal, as placed parts."""

from collections.abc import Iterator

import cadquery as cq

from gearbox_cad.assembly.model import Part, Placement, Store
from gearbox_cad.assembly.motion import along_y
from gearbox_cad.catalog.hardware import Dowel, Seal
from gearbox_cad.catalog.materials import CAST_IRON, CAST_IRON_DENSITY, STEEL_DENSITY
from gearbox_cad.catalog.nuts import Nut
from gearbox_cad.catalog.screws import Insert, Screw
from gearbox_cad.design import Design, Port, Seat
from gearbox_cad.design.axis import outward
from gearbox_cad.parts import covers, fasteners

_BRASS_DENSITY = 8.5e-6  # kg/mm³


def bought_steel(name: str, kind: str, solid: cq.Solid, label: str, steel: str = "steel") -> Part:
    """A bought part of `steel`, with its `name`, `kind`, `solid` and catalogue `label`."""
    return Part(name, kind, solid, label, steel, bought=True, density=STEEL_DENSITY)


def cast_part(design: Design, name: str, kind: str, solid: cq.Solid, label: str = "") -> Part:
    """A part of the housing's material in `design`, with `name`, `kind`, `solid` and `label`."""
    if polymer := design.spec.process.polymer:
        return Part(name, kind, solid, label, polymer.name, density=polymer.density, printed=True)
    return Part(name, kind, solid, label, CAST_IRON, density=CAST_IRON_DENSITY)


def insert_part(insert: Insert, store: Store) -> Part:
    """The one part in `store` for every such `insert`."""
    name = f"insert_M{insert.thread:g}"
    if name not in store:
        solid = store.solid(fasteners.insert_solid, insert)
        label = insert.designation
        store[name] = Part(
            name, "insert", solid, label, "brass", bought=True, density=_BRASS_DENSITY
        )
    return store[name]


def nut_part(nut: Nut, store: Store) -> Part:
    """The one part in `store` for every such `nut`."""
    name = f"nut_M{nut.thread:g}"
    if name not in store:
        solid = store.solid(fasteners.nut_solid, nut)
        store[name] = bought_steel(name, "nut", solid, nut.designation)
    return store[name]


def dowel_part(dowel: Dowel, store: Store) -> Part:
    """The part for every such `dowel`, with its solid from `store`."""
    name = f"dowel_{dowel.diameter:g}x{dowel.length:g}"
    solid = store.solid(fasteners.dowel_solid, dowel)
    return bought_steel(name, "dowel", solid, dowel.designation)


def seal_part(design: Design, seal: Seal, store: Store) -> Part:
    """The one part in `store` for every such `seal`, of the rubber that `design` needs."""
    name = f"seal_{seal.shaft:g}x{seal.outside:g}"
    if name not in store:
        rubber = design.lubrication.seals if design.lubrication else "NBR"
        solid = store.solid(covers.seal_solid, seal)
        store[name] = Part(name, "seal", solid, seal.designation, rubber, bought=True)
    return store[name]


def screwed(screw: Screw, mouth: cq.Location, grip: float, store: Store) -> Iterator[Placement]:
    """A `screw` from `store`, its head `grip` in mm above its hole's `mouth`; and any insert."""
    name = f"screw_M{screw.thread:g}x{screw.length:g}"
    if name not in store:
        solid = store.solid(fasteners.screw_solid, screw)
        steel = f"steel {store.screw_class}"
        store[name] = bought_steel(name, "screw", solid, screw.designation, steel)
    yield Placement(store[name], mouth * cq.Location((0, 0, grip)))
    if screw.insert:
        yield Placement(insert_part(screw.insert, store), mouth)


def plug_in(port: Port, store: Store) -> Placement:
    """The plug of `port`, with its solid from `store`."""
    solid = store.solid(fasteners.screw_solid, port.plug.body)
    part = bought_steel(port.name, "plug", solid, port.designation)
    return Placement(part, cq.Location(cq.Plane(port.point, (0, 1, 0), port.outward)))


def cover_parts(design: Design, seat: Seat, y: float, store: Store) -> Iterator[Placement]:
    """What closes `seat` of `design`, on the housing's face at `y` in mm, from `store`."""
    cover = seat.cover
    face = along_y(seat.axis, y, towards=outward(seat.side))

    def above(height: float) -> cq.Location:
        return face * cq.Location((0, 0, height))

    solid = store.solid(covers.cover_solid, cover, seat.bore, seat.cover_name)
    label = "open" if cover.hole else "blind"
    yield Placement(cast_part(design, seat.cover_name, "cover", solid, label), above(cover.shim))
    if cover.shim:
        label = f"{cover.shim:g} mm nominal; fit to set the end play"
        solid = store.solid(covers.shim_solid, cover, seat.bore, seat.shim_name)
        yield Placement(
            Part(seat.shim_name, "shim", solid, label, "steel", density=STEEL_DENSITY), face
        )
    if seal := cover.seal:
        place = above(cover.shim + cover.height - seal.width)
        yield Placement(seal_part(design, seal, store), place)
    for x, z in covers.cover_screw_places(cover):
        mouth = face * cq.Location((x, z, 0))
        yield from screwed(cover.screw, mouth, cover.shim + cover.thickness, store)
