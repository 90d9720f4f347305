"""The parts that stand still: housing, covers, seals, shims, screws, dowels and plugs."""

from collections.abc import Iterator

import cadquery as cq

from gearbox_cad.assembly.model import Part, Placed, Store
from gearbox_cad.assembly.motion import along_y
from gearbox_cad.catalog.materials import CAST_IRON_DENSITY, STEEL_DENSITY
from gearbox_cad.catalog.screws import Insert, Screw
from gearbox_cad.design import Design, Housing, Port, Seat
from gearbox_cad.parts import covers, fasteners, housing
from gearbox_cad.rating.bearing_pair import SIDES

_BRASS_DENSITY = 8.5e-6


def housing_halves(design: Design, box: Housing, store: Store) -> Iterator[Placed]:
    yield _cast(design, "housing_lower", "housing", store.solid(housing.lower_solid, box), ""), cq.Location()
    yield _cast(design, "housing_upper", "housing", store.solid(housing.upper_solid, box), ""), cq.Location()


def fittings(design: Design, box: Housing, store: Store) -> Iterator[Placed]:
    for seat in box.seats:
        yield from _at_seat(design, box, seat, store)
    joints = [(x, y, box.flange_thickness, box.flange_screw) for x, y in box.flange_screws]
    for x, y, height, screw in joints + [(lug.x, lug.y, lug.height, lug.screw) for lug in box.lugs]:
        yield from _screwed(screw, cq.Location((x, y, 0)), height, store)
    name = f"dowel_{box.dowel.diameter:g}x{box.dowel.length:g}"
    dowel = Part(name, "dowel", fasteners.dowel_solid(box.dowel), box.dowel.designation, "steel", True, STEEL_DENSITY)
    yield from ((dowel, cq.Location((x, y, 0))) for x, y in box.dowels)
    yield from (_plug(port, store) for port in box.ports)


def _cast(design: Design, name: str, kind: str, solid: cq.Solid, label: str) -> Part:
    if polymer := design.spec.polymer:
        return Part(name, kind, solid, label, polymer.name, density=polymer.density, printed=True)
    return Part(name, kind, solid, label, "grey cast iron", density=CAST_IRON_DENSITY)


def _at_seat(design: Design, box: Housing, seat: Seat, store: Store) -> Iterator[Placed]:
    name, cover = f"{seat.shaft}_{{}}_{SIDES[seat.side]}", seat.cover
    face = along_y(seat.x, box.outside[seat.side], towards=2 * seat.side - 1)

    def above(height: float) -> cq.Location:
        return face * cq.Location((0, 0, height))

    solid = store.solid(covers.cover_solid, cover, seat.bore, name.format("cover"))
    yield _cast(design, name.format("cover"), "cover", solid, "open" if cover.hole else "blind"), above(cover.shim)
    if cover.shim:
        label = f"{cover.shim:g} mm nominal; fit to set the end play"
        solid = store.solid(covers.shim_solid, cover, seat.bore, name.format("shim"))
        yield Part(name.format("shim"), "shim", solid, label, "steel", density=STEEL_DENSITY), face
    if seal := cover.seal:
        part = Part(
            f"seal_{seal.shaft:g}x{seal.outside:g}", "seal", covers.seal_solid(seal), seal.designation, "NBR", True
        )
        yield store.setdefault(part.name, part), above(cover.shim + cover.height - seal.width)
    for x, y in covers.cover_screw_places(cover):
        yield from _screwed(cover.screw, face * cq.Location((x, y, 0)), cover.shim + cover.thickness, store)


def _screwed(screw: Screw, mouth: cq.Location, grip: float, store: Store) -> Iterator[Placed]:
    """A screw whose head lies `grip` above the mouth of its hole, and the insert in that hole if it has one."""
    name = f"screw_M{screw.thread:g}x{screw.length:g}"
    if name not in store:
        store[name] = Part(
            name,
            "screw",
            store.solid(fasteners.screw_solid, screw),
            screw.designation,
            "steel 8.8",
            True,
            STEEL_DENSITY,
        )
    yield store[name], mouth * cq.Location((0, 0, grip))
    if screw.insert:
        yield insert_part(screw.insert, store), mouth


def insert_part(insert: Insert, store: Store) -> Part:
    name = f"insert_M{insert.thread:g}"
    if name not in store:
        store[name] = Part(
            name, "insert", fasteners.insert_solid(insert), insert.designation, "brass", True, _BRASS_DENSITY
        )
    return store[name]


def _plug(port: Port, store: Store) -> Placed:
    label = f"vented plug {port.plug.thread}" if "breather" in port.name else f"DIN 908 {port.plug.thread}"
    part = Part(
        port.name, "plug", store.solid(fasteners.screw_solid, port.plug.body), label, "steel", True, STEEL_DENSITY
    )
    return part, cq.Location(cq.Plane(port.point, (0, 1, 0), port.outward))
