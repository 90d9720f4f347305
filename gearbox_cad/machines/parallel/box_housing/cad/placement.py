"""The parts that stand still: body, lid, shims, seals, screws, dowels and plugs."""

from collections.abc import Iterator

import cadquery as cq

from gearbox_cad.assembly.hardware import (
    dowel_part,
    insert_part,
    nut_part,
    plug_in,
    screwed,
    seal_part,
)
from gearbox_cad.assembly.model import Part, Placement, Store
from gearbox_cad.assembly.motion import along_y
from gearbox_cad.catalog.materials import STEEL_DENSITY
from gearbox_cad.catalog.screws import insert_for
from gearbox_cad.design import Axis, Design
from gearbox_cad.design.axis import BACK, FRONT, outward
from gearbox_cad.design.box_housing import ARM, BODY, LID, BoxHousing, Pocket
from gearbox_cad.design.motor_seat import ADAPTER
from gearbox_cad.machines.parallel.box_housing.cad import solids
from gearbox_cad.machines.parallel.box_housing.cad.arm import arm_solid
from gearbox_cad.machines.parallel.box_housing.cad.motor import adapter_solid, motor_parts
from gearbox_cad.machines.parallel.box_housing.joint import screw_grip, slot_way
from gearbox_cad.machines.parallel.box_housing.kind import stock_size

_BUILDERS = {BODY: solids.body_solid, LID: solids.lid_solid}


def placements(design: Design, housing: BoxHousing, store: Store) -> list[Placement]:
    """Every part of the `housing` of `design`, with its solid from `store`."""
    shell = [
        shell_part(design, housing, name, store.solid(builder, housing))
        for name, builder in _BUILDERS.items()
    ]
    fittings = _fittings(design, housing, store)
    return [*(Placement(part, solids.IN_PLACE) for part in shell), *fittings]


def shell_part(design: Design, housing: BoxHousing, name: str, solid: cq.Solid) -> Part:
    """The part of that `name` and `solid`, made as the `housing` of `design` is."""
    material = housing.material
    is_milled_block = name in _BUILDERS and not housing.is_printed
    return Part(
        name=name,
        kind="housing",
        solid=solid,
        designation=f"from {stock_size(design, name)}" if is_milled_block else "",
        material=material.name,
        density=material.density,
        printed=housing.is_printed,
    )


def _fittings(design: Design, housing: BoxHousing, store: Store) -> Iterator[Placement]:
    joint = housing.joint
    y = housing.inside[FRONT]
    for pocket in housing.pockets:
        yield from _in_pocket(design, housing, pocket, store)
    for x, z in joint.screws:
        mouth = along_y(Axis(x, z), y, towards=-1)
        yield from screwed(joint.screw, mouth, screw_grip(housing), store)
        if joint.nut:
            way = slot_way(housing, complex(x, z))
            ceiling = cq.Plane((x, y + joint.nut_depth, z), (way.real, 0, way.imag), (0, -1, 0))
            yield Placement(nut_part(joint.nut, store), cq.Location(ceiling))
    support = housing.support
    if support.kind == "base" and housing.is_printed:
        insert = insert_part(insert_for(support.hole), store)
        for place in support.holes:
            yield Placement(insert, cq.Location((*place, housing.outer_z[0]), (1, 0, 0), 180))
    adapter = None
    if housing.adapter and housing.motor_seat and design.motor:
        sizes = (housing.adapter, housing.motor_seat, design.motor)
        solid = store.solid(adapter_solid, *sizes, design.spec.process.bearing_allowance)
        adapter = shell_part(design, housing, ADAPTER, solid)
    yield from motor_parts(design, housing, adapter, store)
    if arm := housing.arm:
        part = shell_part(design, housing, ARM, store.solid(arm_solid, housing, arm))
        yield Placement(part, along_y(Axis(*arm.eye), housing.outside[BACK]))
    dowel = dowel_part(joint.dowel, store)
    for place in joint.dowels:
        yield Placement(dowel, along_y(Axis(*place), y))
    for port in housing.ports:
        yield plug_in(port, store)


def _in_pocket(
    design: Design, housing: BoxHousing, pocket: Pocket, store: Store
) -> Iterator[Placement]:
    def at(depth: float) -> cq.Location:
        return along_y(pocket.axis, housing.level(pocket.side, depth), towards=outward(pocket.side))

    if pocket.shim:
        label = f"{design.spec.sizes.text(pocket.shim)} nominal; fit to set the end play"
        solid = store.solid(solids.shim_solid, pocket)
        shim = Part(pocket.shim_name, "shim", solid, label, "steel", density=STEEL_DENSITY)
        yield Placement(shim, at(pocket.depth - pocket.shim))
    if seal := pocket.seal:
        depth = housing.plate(pocket.side) - seal.width
        yield Placement(seal_part(design, seal, store), at(depth))
