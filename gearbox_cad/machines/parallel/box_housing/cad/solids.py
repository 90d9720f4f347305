"""The body and the lid.

They are built in the assembly's frame, and then stood up with the shafts along Z, as they are
milled or printed. `IN_PLACE` lays them down again.
"""

from collections.abc import Iterator

import cadquery as cq

from gearbox_cad.assembly.motion import along_y
from gearbox_cad.catalog.nuts import NUT_PLAY, Nut
from gearbox_cad.catalog.screws import insert_for
from gearbox_cad.design import Axis
from gearbox_cad.design.axis import BACK, FRONT, outward
from gearbox_cad.design.box_housing import BODY, LID, BoxHousing, Pocket, Span
from gearbox_cad.design.roofs import gable_height
from gearbox_cad.machines.parallel.box_housing.cad.motor import seat_tools
from gearbox_cad.machines.parallel.box_housing.joint import dowel_depth, dowel_radius, slot_way
from gearbox_cad.machines.parallel.box_housing.proportions import counterbore_diameter
from gearbox_cad.parts import kernel
from gearbox_cad.parts.fasteners import tapped_hole
from gearbox_cad.parts.kernel import box, rod
from gearbox_cad.parts.printed_holes import gabled_slot, pointed_hole

IN_PLACE = along_y(Axis(0.0), 0.0)
SEAL_LEAD_IN = 2  # its length over its depth
SHIM_PLAY = 0.2  # mm on the diameter, between a shim and its bore


def stood_up(solid: cq.Solid) -> cq.Solid:
    """A `solid` of the assembly's frame, in the frame of its part."""
    return solid.rotate((0, 0, 0), (1, 0, 0), 90)


def body_solid(housing: BoxHousing) -> cq.Solid:
    """The body of `housing`, in its own frame."""
    return stood_up(body_in_place(housing))


def lid_solid(housing: BoxHousing) -> cq.Solid:
    """The lid of `housing`, in its own frame."""
    return stood_up(lid_in_place(housing))


def body_in_place(housing: BoxHousing, drilled: bool = True) -> cq.Solid:
    """The body of `housing`. Unless `drilled`, it has only its cavity and its pockets."""
    front, back = housing.inside
    along = (front, housing.outside[BACK])
    block = _rounded(housing.outer_x, along, housing.outer_z, housing.edge_radius)
    if ledges := list(_ledges(housing)):
        block = kernel.one_solid(kernel.fuse([block, *ledges], BODY).clean(), BODY)
    tools = [_rounded(housing.cavity_x, (front, back), housing.cavity_z, housing.corner_radius)]
    tools += [_pocket(housing, pocket) for pocket in housing.pockets_in(BACK)]
    if drilled:
        tools += [*_screw_holes(housing), *_dowel_holes(housing, BACK), *_bolt_holes(housing)]
        for port in housing.ports:
            inner_end = (cq.Vector(port.point) - cq.Vector(port.outward) * port.depth).toTuple()
            tools.append(rod(port.plug.body.thread, port.point, inner_end))
    return kernel.one_solid(kernel.cut(block, tools, BODY).clean(), BODY)


def lid_in_place(housing: BoxHousing, drilled: bool = True) -> cq.Solid:
    """The lid of `housing`. Unless `drilled`, it has only its pockets."""
    face = housing.outside[FRONT]
    inner = housing.inside[FRONT]
    joint = housing.joint
    blank = _rounded(housing.outer_x, (face, inner), housing.outer_z, housing.edge_radius)
    tools = [_pocket(housing, pocket) for pocket in housing.pockets_in(FRONT)]
    if housing.motor_seat:
        tools += seat_tools(housing, housing.motor_seat, drilled)
    if drilled:
        tools += _dowel_holes(housing, FRONT)
        for x, z in joint.screws:
            tools.append(rod(joint.screw.clearance_hole, (x, face, z), (x, inner, z)))
            if joint.counterbore:
                floor = (x, face + joint.counterbore, z)
                tools.append(rod(counterbore_diameter(joint.screw), (x, face, z), floor))
    return kernel.one_solid(kernel.cut(blank, tools, LID).clean(), LID)


def shim_solid(pocket: Pocket) -> cq.Solid:
    """The shim of `pocket`, on z = 0."""
    return kernel.tube(pocket.relief, pocket.bore - SHIM_PLAY, 0, pocket.shim, pocket.shim_name)


def _rounded(x: Span, y: Span, z: Span, radius: float) -> cq.Solid:
    block = box(x, y, z)
    rounded: cq.Solid = block.fillet(radius, block.edges("|Y").Edges())
    return rounded


def _ledges(housing: BoxHousing) -> Iterator[cq.Solid]:
    support = housing.support
    bottom = housing.outer_z[0]
    face = housing.outside[BACK]
    if support.kind == "base":
        return
    if support.kind == "feet":
        along = (housing.inside[FRONT], face)
        yield box(housing.body_x, along, (bottom, bottom + support.thickness))
        return
    yield box(housing.body_x, (face - support.thickness, face), housing.outer_z)
    diameter, height = support.spigot
    if height:
        output = housing.pockets_in(BACK)[-1]
        ring = kernel.tube(output.spigot_bore, diameter, 0, height, BODY)
        yield ring.moved(along_y(output.axis, face))


def _pocket(housing: BoxHousing, pocket: Pocket) -> cq.Solid:
    """What is cut for it, from the inner wall outwards."""
    plate = housing.plate(pocket.side)
    bore = (pocket.bore + pocket.clearance) / 2
    relief = pocket.relief / 2
    lead_in = pocket.lead_in
    profile = [(0.0, 0.0), (bore + lead_in, 0.0), (bore, lead_in), (bore, pocket.depth)]
    profile.append((relief, pocket.depth))
    if pocket.hole != pocket.relief:
        profile += [(relief, pocket.relief_depth), (pocket.hole / 2, pocket.relief_depth)]
    if seal := pocket.seal:
        seat = seal.outside / 2
        if pocket.hole != seal.outside:
            profile += [(pocket.hole / 2, plate - seal.width), (seat, plate - seal.width)]
        profile += [(seat, plate - SEAL_LEAD_IN * lead_in), (seat + lead_in, plate), (0.0, plate)]
    elif pocket.hole:
        profile += [(pocket.hole / 2, plate), (0.0, plate)]
    tool = kernel.revolve_sharp(profile, pocket.face_name)
    mouth = along_y(pocket.axis, housing.inside[pocket.side], towards=outward(pocket.side))
    return tool.moved(mouth)


def _dowel_holes(housing: BoxHousing, side: int) -> list[cq.Solid]:
    joint = housing.joint
    y = housing.inside[FRONT]
    floor = y + outward(side) * dowel_depth(joint)
    return [rod(2 * dowel_radius(joint), (x, y, z), (x, floor, z)) for x, z in joint.dowels]


def _screw_holes(housing: BoxHousing) -> Iterator[cq.Solid]:
    joint = housing.joint
    y = housing.inside[FRONT]
    for x, z in joint.screws:
        if joint.nut:
            way = slot_way(housing, complex(x, z))
            place = cq.Location(cq.Plane((x, y, z), (way.real, 0, way.imag), (0, 1, 0)))
            yield from (tool.moved(place) for tool in _nut_slot(housing, joint.nut))
        else:
            yield from tapped_hole(joint.screw, (x, y, z), (0, 1, 0), joint.depth)


def _nut_slot(housing: BoxHousing, nut: Nut) -> list[cq.Solid]:
    """Along Z from the joint, and open towards +X.

    Its roof is a gable, whose slopes bear on two edges of the nut. A flat roof would be a bridge,
    which slicers often support.
    """
    joint = housing.joint
    flats = (nut.across_flats + NUT_PLAY) / 2
    eaves = joint.nut_depth + gable_height(NUT_PLAY)
    floor = joint.nut_depth + nut.height + NUT_PLAY
    along = (-(nut.across_corners + NUT_PLAY) / 2, housing.rim + housing.corner_radius)
    slot = gabled_slot((-flats, flats), along, (floor, eaves)).rotate((0, 0, 0), (0, 0, 1), -90)
    return [slot, rod(joint.screw.clearance_hole, (0, 0, 0), (0, 0, joint.depth))]


def _bolt_holes(housing: BoxHousing) -> Iterator[cq.Solid]:
    support = housing.support
    bottom = housing.outer_z[0]
    face = housing.outside[BACK]
    for x, other in support.holes:
        if not support.is_underneath:
            yield rod(support.hole, (x, face - support.thickness, other), (x, face, other))
            continue
        ends = ((x, other, bottom), (x, other, bottom + support.thickness))
        if housing.is_printed:
            diameter = insert_for(support.hole).hole if support.kind == "base" else support.hole
            yield pointed_hole(diameter, *ends, up=(0, -1, 0))
        else:
            yield rod(support.hole, *ends)
