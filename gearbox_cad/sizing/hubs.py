"""What lies inside a gear's rim: its hub, its web, and its set screw on a plain rod, in mm."""

import math
from dataclasses import replace

from gearbox_cad.catalog.keys import KeySize
from gearbox_cad.catalog.nuts import NUT_PLAY, nut_for
from gearbox_cad.catalog.rows import tidy
from gearbox_cad.catalog.screws import Insert, insert_for
from gearbox_cad.design import Gear, Hub, SetScrew, Web
from gearbox_cad.design.gears import PINION, USUAL_WEB_SHARE, nut_eaves
from gearbox_cad.design.roofs import gable_height, ridge_height
from gearbox_cad.design.shafts import TOUCH
from gearbox_cad.errors import InputError
from gearbox_cad.rating.gears.stage import FULL_BACKUP_RATIO
from gearbox_cad.sizing.shaft_outline import radius_below
from gearbox_cad.spec.fields import stated_or
from gearbox_cad.spec.gears import GearSpec, SetScrewSpec
from gearbox_cad.spec.model import Spec

_HUB_DIAMETER = 1.6  # bores
_BELOW_ROOTS = 3  # steps of length on the diameter, from a hub to the tooth roots

_UNDER_INSERT = 0.8  # mm of polymer between the bore and a set screw's insert
_BESIDE_INSERT = 2.0  # mm
_PAST_TIPS = 1.0  # mm on the diameter of a hub that cannot stay below the roots
_SUNK = 0.2  # mm that a set screw stays below the hub's surface
_SET_SCREW_THREADS = ((10, 3), (15, 4), (20, 5), (math.inf, 6))  # by the largest bore
_NUT_THREADS = ((8, 4), (10, 5), (12, 6), (math.inf, 8))  # a nut holds less than an insert
_UNDER_POINTED_HOLE = 1.1  # mm
_OVER_RIDGE = 0.5  # mm, of a hole's roof
_SET_SCREW_LENGTHS = (4, 5, 6, 8, 10, 12, 16)

# A web saves too little in a narrower face, or with less from hub to rim.
_MIN_WEBBED_FACE = 16.0
_MIN_USUAL_WEB_HEIGHT = 20.0
_MIN_WEB_HEIGHT = 6.0
_MIN_PLATE = 8.0  # mm, of a web or a rim
_MAX_WEB_FILLET = 6
_MIN_HEIGHT_FOR_HOLES = 25.0
_WEB_HOLES = 6
_MIN_HOLE = 2.0


def gear_spec(spec: Spec, gear: Gear) -> GearSpec:
    """The table of `gear` in the design file."""
    stage = spec.stage_spec(gear.stage)
    return stage.pinion if gear.side == PINION else stage.wheel


def _in_nuts(spec: Spec) -> bool:
    return spec.housing.fasteners == "nuts"


def set_screw_insert(spec: Spec, bore: float) -> Insert:
    """The insert for a gear's set screw on a rod of diameter `bore`.

    Where `spec` has nuts, the hub is sized as for an insert of the nut's thread.
    """
    threads = _NUT_THREADS if _in_nuts(spec) else _SET_SCREW_THREADS
    return insert_for(next(thread for max_bore, thread in threads if bore <= max_bore))


def _set_screw_room(spec: Spec, insert: Insert) -> tuple[float, float]:
    """The length of hub that `insert` or its nut needs below its axis on the bed, and above it."""
    radius = insert.hole / 2
    if _in_nuts(spec):
        nut = nut_for(insert.thread)
        gable = gable_height(nut.height + NUT_PLAY)
        below = (nut.across_corners + NUT_PLAY) / 2
        return below + _OVER_RIDGE, nut_eaves(nut) + gable + _OVER_RIDGE
    if spec.housing_kind.prints_without_support:
        return radius + _UNDER_POINTED_HOLE, ridge_height(insert.hole) + _OVER_RIDGE
    return radius + _BESIDE_INSERT, radius + _BESIDE_INSERT


def set_screw_hub_length(spec: Spec, gear: Gear, bore: float) -> float:
    """The length of a hub of `spec` that holds a set screw for `bore` beside the face of `gear`."""
    return gear.face_width + sum(_set_screw_room(spec, set_screw_insert(spec, bore)))


def set_screw_hub_diameter(spec: Spec, bore: float) -> float:
    """The diameter of a hub that buries the insert for `bore`."""
    insert = set_screw_insert(spec, bore)
    return spec.sizes.up(2 * math.hypot(bore / 2 + _UNDER_INSERT + insert.length, insert.hole / 2))


def flat_depth(diameter: float) -> float:
    """The depth of a set screw's flat on a rod of that `diameter`."""
    return 0.5 if diameter <= 10 else 1.0


def hub_extent(spec: Spec, gear: Gear, min_length: float, outward: int) -> tuple[float, float]:
    """Where the hub of `gear`, of `min_length`, starts and ends, from the middle of its face.

    A stock gear's hub points `outward`, the sign of Y. So does that of a gear with one flat side.
    """
    stated = gear_spec(spec, gear)
    length = gear.stock.hub_length if gear.stock else stated.hub_length
    if not length:
        spare = spec.sizes.up(max(min_length - gear.face_width, 0), 2 * spec.sizes.step)
        length = gear.face_width + max(spare, 2 * abs(stated.hub_offset or 0))
    one_sided = gear.stock or spec.process.flat_sided_gears
    usual_offset = outward * (length - gear.face_width) / 2 if one_sided else 0.0
    offset = stated_or(stated.hub_offset, usual_offset)
    start = offset - length / 2
    end = offset + length / 2
    if start > TOUCH - gear.face_width / 2 or end < gear.face_width / 2 - TOUCH:
        raise InputError(
            f"{gear.name}: its hub does not reach over its whole face. "
            "Correct hub_length or hub_offset."
        )
    return start, end


def mounted(
    spec: Spec,
    gear: Gear,
    bore: float,
    extent: tuple[float, float],
    chamfer: float,
    key: KeySize | None,
) -> Gear:
    """A gear with its hub and web. What the file or a catalogue states replaces the usual sizes.

    Args:
        spec: The design file.
        gear: In its place, without a hub.
        bore: In mm.
        extent: The Y of the hub's faces, in mm.
        chamfer: The bore's usual one, in mm.
        key: What its keyway is for.
    """
    stated = gear_spec(spec, gear)
    sizes = spec.sizes
    by_set_screw = spec.process.plain_rods and key is None
    if by_set_screw:
        diameter = set_screw_hub_diameter(spec, bore)
        if gear.compound or diameter >= 2 * gear.form.root_radius:  # the teeth stand on it
            diameter = max(diameter, sizes.up(2 * gear.form.tip_radius + _PAST_TIPS))
    else:
        below_roots = sizes.up(2 * gear.form.root_radius - _BELOW_ROOTS * sizes.step)
        diameter = max(min(sizes.up(_HUB_DIAMETER * bore), below_roots), bore + 1)
    listed = gear.stock.hub_diameter if gear.stock else None
    hub = Hub(
        bore=bore,
        start=tidy(extent[0]),
        end=tidy(extent[1]),
        diameter=stated.hub_diameter or listed or diameter,
        chamfer=stated_or(stated.bore_chamfer, chamfer),
        key=key,
        clearance=spec.process.bore_allowance,
    )
    if by_set_screw and stated.set_screw:
        hub = replace(hub, set_screw=_stated_set_screw(gear, hub, stated.set_screw))
    elif by_set_screw:
        hub = replace(hub, set_screw=_set_screw(spec, gear, hub))
    elif stated.set_screw:
        raise InputError(f"{gear.name}: set_screw is for a gear with no key, on a rod. Remove it.")
    return replace(gear, hub=hub, web=_web(spec, gear, hub))


def _standing_out(gear: Gear, hub: Hub) -> tuple[float, float]:
    """The longer of the parts of the hub beside the face."""
    return max((hub.start, gear.start), (gear.end, hub.end), key=lambda part: part[1] - part[0])


def _set_screw(spec: Spec, gear: Gear, hub: Hub) -> SetScrew | None:
    """In the middle of the part of the hub that stands out, if that can hold it."""
    insert = set_screw_insert(spec, hub.bore)
    seat = hub.bore / 2 + _UNDER_INSERT
    start, end = _standing_out(gear, hub)
    below, above = _set_screw_room(spec, insert)
    too_short = end - start < below + above - TOUCH
    if too_short or hub.diameter / 2 < seat + insert.length:
        return None
    tip = hub.bore / 2 - flat_depth(hub.bore)
    length = max(size for size in _SET_SCREW_LENGTHS if tip + size <= hub.diameter / 2 - _SUNK)
    # The teeth lie on the bed, unless they stand on the hub.
    up = 1 if (start >= gear.position) != (hub.diameter > 2 * gear.form.tip_radius) else -1
    return SetScrew(
        position=tidy((start + end) / 2 - up * round((above - below) / 2, 1)),
        insert=insert,
        seat=tidy(seat),
        tip=tidy(tip),
        length=float(length),
        nut=nut_for(insert.thread) if _in_nuts(spec) else None,
        pointed=spec.housing_kind.prints_without_support,
    )


def _stated_set_screw(gear: Gear, hub: Hub, stated: SetScrewSpec) -> SetScrew:
    thread, length = stated.size
    insert = insert_for(thread)
    start, end = _standing_out(gear, hub)
    along = start + insert.hole / 2 < stated.position < end - insert.hole / 2
    across = stated.tip <= hub.bore / 2 < stated.seat <= hub.diameter / 2 - insert.length + TOUCH
    if not (along and across):
        raise InputError(
            f"{gear.name}: its set_screw does not lie in its hub. Remove it, to have it placed."
        )
    nut = nut_for(thread) if stated.nut else None
    pointed = bool(stated.pointed)
    return SetScrew(stated.position, insert, stated.seat, stated.tip, length, nut, pointed)


def _web(spec: Spec, gear: Gear, hub: Hub) -> Web | None:
    """A web for a large machined gear, under a rim that keeps the full backup ratio."""
    stated = gear_spec(spec, gear)
    form = gear.form
    face = gear.face_width
    up = spec.sizes.up
    rim = max(1.1 * FULL_BACKUP_RATIO * form.whole_depth, _MIN_PLATE, 0.1 * face)
    rim_bore = stated.rim_bore or tidy(up(2 * (form.root_radius - rim)) - spec.sizes.step)
    height = (rim_bore - hub.diameter) / 2
    may_have_one = not (gear.stock or spec.process.flat_sided_gears)
    worthwhile = may_have_one and height >= _MIN_USUAL_WEB_HEIGHT and face >= _MIN_WEBBED_FACE
    asked_for = stated.rim_bore is not None or stated.web_holes is not None
    thinnest = max(USUAL_WEB_SHARE * face, _MIN_PLATE, 0.1 * height)
    usual = up(thinnest) if worthwhile or asked_for else 0.0
    thickness = stated_or(stated.web_thickness, usual)
    if not thickness:
        return None
    recess = (face - thickness) / 2
    if recess < 1 or height < _MIN_WEB_HEIGHT or rim_bore >= 2 * form.root_radius - 1:
        raise InputError(
            f"{gear.name}: there is no room for this web between hub and rim. "
            "Set web_thickness = 0."
        )
    usual_fillet = min(round(0.08 * height), _MAX_WEB_FILLET, math.floor(recess - 0.5)) or 0.4
    if spec.sizes.inch:
        usual_fillet = radius_below(spec.sizes, usual_fillet)
    fillet = stated.web_fillet or tidy(usual_fillet)
    circle = stated.web_hole_circle or tidy((rim_bore + hub.diameter) / 2)
    holes = stated_or(stated.web_holes, _WEB_HOLES if height >= _MIN_HEIGHT_FOR_HOLES else 0)
    if not holes:
        return Web(thickness, rim_bore, fillet, 0, 0.0, circle)
    usual_hole = spec.sizes.down(min(0.55 * height, 0.6 * math.pi * circle / holes))
    hole = stated.web_hole_diameter or usual_hole
    between = hub.diameter < circle - hole and circle + hole < rim_bore
    apart = holes == 1 or hole < circle * math.sin(math.pi / holes)
    if hole < _MIN_HOLE or not (between and apart):
        raise InputError(
            f"{gear.name}: web_holes = {holes} do not fit in its web. "
            "Use fewer, and leave out web_hole_diameter and web_hole_circle."
        )
    return Web(thickness, rim_bore, fillet, holes, hole, circle)
