"""Whether what a shaft carries fits its seat, meets its shoulder and can be slid into place."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from gearbox_cad.design import Check, Design, Gear, Mount, Shaft
from gearbox_cad.design.axis import FRONT, SIDES, outward
from gearbox_cad.design.shafts import TOUCH
from gearbox_cad.rating.shafts.hollow import hollow_checks
from gearbox_cad.rating.shafts.loads import free_ends, unplaced_share

SAME_SIZE = 0.002  # mm: an inch size and its catalogue figure in mm may differ by this much
_BELOW_ROOTS = 0.01  # mm: on a shaft as thick as its roots, a pinion has no end faces
ABUTS = 0.05  # mm: a shoulder this near a part's face is the one that it sits against
_MIN_HUB_WALL = 0.1  # bores, over the keyway


class _Seated(NamedTuple):
    """A bored part on the shaft. Only a bearing has a `side`."""

    part: str
    bore: float
    start: float
    end: float
    side: str = ""

    @property
    def middle(self) -> float:
        return (self.start + self.end) / 2


def mounting_checks(design: Design, index: int) -> Iterator[Check]:
    """The checks of how the parts of the shaft at `index` sit on it."""
    shaft = design.shafts[index]
    if shaft.of_motor:  # all but its gear is the motor's own affair
        yield from _gear_checks(shaft, design.gears_on(index)[0])
        return
    hubs = design.hubs_on(index)
    seated = [_Seated(name, hub.bore, hub.start, hub.end) for name, hub in hubs.items()]
    for side, mount in zip(SIDES, shaft.bearings, strict=True):
        seated.append(_Seated(mount.name, mount.bearing.bore, mount.start, mount.end, side))
    # Without fits, parts slide on with play, so there is no seat to force them over.
    fitted = seated if design.spec.process.has_fits else []
    for item in seated:
        yield from _seat_checks(shaft, item)
        yield from _path_checks(shaft, item, fitted)
    for n, mount in enumerate(shaft.bearings):
        yield from _abutment_checks(shaft, mount, n)
    kinds = [mount.bearing.kind for mount in shaft.bearings]
    if "tapered" in kinds:
        yield Check("tapered bearings in the pair", (shaft.name,), kinds.count("tapered"), 2)
    if "NU" in kinds:  # an NU bearing holds neither way, and an NJ one way only
        yield Check("ball bearings to locate the shaft", (shaft.name,), kinds.count("ball"), 1)
    yield from _torque_path_checks(design, index)
    yield from hollow_checks(design, index)
    for gear in design.gears_on(index):
        yield from _gear_checks(shaft, gear)


def _seat_checks(shaft: Shaft, item: _Seated) -> Iterator[Check]:
    parts = (item.part, shaft.name)
    where = item.side
    under = [step.diameter for step in shaft.steps_between(item.start, item.end)]
    if not item.side:  # a hub may overhang its seat, so that a spacer clamps it
        under = [max(under, default=0.0), shaft.diameter_at(item.middle)]
    misfit = max((abs(item.bore - diameter) for diameter in under), default=item.bore)
    yield Check("bore against seat", parts, misfit, SAME_SIZE, "mm", upper=True, where=where)
    if item.side:
        overhang = max(shaft.start - item.start, item.end - shaft.end, 0.0)
        yield Check(
            "bearing beyond the shaft's end", parts, overhang, 0.0, "mm", upper=True, where=where
        )


def _path_checks(shaft: Shaft, item: _Seated, fitted: Sequence[_Seated]) -> Iterator[Check]:
    """A part needs one end from which it passes nothing larger, and no fitted seat of its size."""
    routes = []
    for low, high in ((shaft.start, item.start), (item.end, shaft.end)):
        largest = max((step.diameter for step in shaft.steps_between(low, high)), default=0.0)
        passed = [other.middle for other in fitted if low <= other.middle <= high]
        forced = sum(abs(shaft.diameter_at(y) - item.bore) <= SAME_SIZE for y in passed)
        routes.append((max(largest - item.bore - SAME_SIZE, 0), forced, largest))
    _, forced, largest = min(routes)
    parts = (item.part, shaft.name)
    yield Check(
        "largest diameter on the way to the seat",
        parts,
        largest,
        item.bore + SAME_SIZE,
        "mm",
        upper=True,
        where=item.side,
    )
    if fitted:
        yield Check("fitted seats forced over", parts, forced, 0, upper=True, where=item.side)


def _abutment_checks(shaft: Shaft, mount: Mount, side: int) -> Iterator[Check]:
    """The inner ring needs a shoulder or a spacer on the side that faces the other bearing."""
    bearing = mount.bearing
    parts = (mount.name, shaft.name)
    where = SIDES[side]
    face = mount.faces[1 - side]
    inwards = -outward(side) * ABUTS
    shoulder = shaft.diameter_at(face + inwards)
    for spacer in shaft.spacers:
        if abs((spacer.start if side == FRONT else spacer.end) - face) < ABUTS:
            shoulder = max(shoulder, spacer.diameters[side])
    yield Check("least bearing shoulder", parts, shoulder, bearing.shoulder_min, "mm", where=where)
    limit = bearing.shoulder_max
    yield Check("largest bearing shoulder", parts, shoulder, limit, "mm", upper=True, where=where)
    limit = bearing.fillet_max
    for step, edge in zip(shaft.steps[1:], shaft.edges[1:], strict=False):
        if abs(edge - face) >= ABUTS:
            continue
        if shaft.diameter_at(edge + inwards) > shaft.diameter_at(edge) + TOUCH:
            yield Check(
                "fillet at bearing", parts, step.fillet, limit, "mm", upper=True, where=where
            )


def _torque_path_checks(design: Design, index: int) -> Iterator[Check]:
    shaft = design.shafts[index]
    front, back = shaft.bearings
    if unplaced_share(design, index) and not shaft.hollow:
        ends = free_ends(design, index)
        outboard = sum(end.end <= front.start or end.start >= back.end for end in ends)
        yield Check("keyed shaft ends for a coupling", (shaft.name,), outboard, 1)
    unkeyed = {item.name for item in shaft.carried if item.set_screw or not item.share}
    for name, hub in design.hubs_on(index).items():
        if screw := hub.set_screw:
            flats = sum(flat.start < screw.position < flat.end for flat in shaft.flats)
            yield Check("flats under the set screw", (name, shaft.name), flats, 1)
        elif name not in unkeyed:
            yield Check("keys under the hub", (name, shaft.name), len(shaft.keyseats_under(hub)), 1)
    for seat in shaft.keyseats:
        gap = min(max(mount.start - seat.end, seat.start - mount.end) for mount in shaft.bearings)
        yield Check("keyseat clear of bearings", (shaft.key_name(seat),), gap, 0.0, "mm")


def _run_out_check(shaft: Shaft, pinion: Gear) -> Check:
    """Under a `pinion` that is cut on it, the `shaft` may reach the roots. Beside it, not quite."""
    root = 2 * pinion.form.root_radius
    steps = shaft.steps_between(pinion.start, pinion.end)
    under = max((step.diameter for step in steps), default=0)
    beside = max(shaft.diameter_at(pinion.start - ABUTS), shaft.diameter_at(pinion.end + ABUTS))
    thickest = under if under > root + TOUCH else beside
    parts = (shaft.name,)
    limit = root - _BELOW_ROOTS
    return Check(
        "shaft beside the teeth", parts, thickest, limit, "mm", upper=True, where=pinion.name
    )


def _gear_checks(shaft: Shaft, gear: Gear) -> Iterator[Check]:
    hub = gear.hub
    root = 2 * gear.form.root_radius
    if hub is None:
        yield _run_out_check(shaft, gear)
        return
    if hub.length > gear.face_width + TOUCH:
        wall = (hub.diameter - hub.bore) / 2 - (hub.key.hub_depth if hub.key else 0)
        yield Check("hub wall over the keyway", (gear.name,), wall, _MIN_HUB_WALL * hub.bore, "mm")
        stands_on_hub = hub.set_screw and hub.diameter > 2 * gear.form.tip_radius
        if not (gear.material.polymer and stands_on_hub):
            yield Check("hub diameter", (gear.name,), hub.diameter, root, "mm", upper=True)
    if gear.stock:
        yield Check("bore of a stock gear", (gear.name,), hub.bore, gear.stock.pilot_bore, "mm")
