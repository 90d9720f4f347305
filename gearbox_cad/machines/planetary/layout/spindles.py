"""The output and the input shaft: the smallest that carry the torque and the user's loads."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from gearbox_cad.catalog.bearings import Bearing
from gearbox_cad.catalog.hardware import ring_for, seals
from gearbox_cad.catalog.keys import key_lengths, standard_key
from gearbox_cad.catalog.screws import cap_screw, insert_for
from gearbox_cad.errors import InputError
from gearbox_cad.machines.planetary import materials
from gearbox_cad.machines.planetary.design import Spindle
from gearbox_cad.machines.planetary.layout.carrier import (
    ball_bearings,
    down,
    named_bearing,
    screw_length,
    up,
)
from gearbox_cad.machines.planetary.rating.carrier import HEAD_SINK
from gearbox_cad.machines.planetary.rating.reach import PRINTED_RIDGE
from gearbox_cad.machines.planetary.rating.spindles import SpindleDuty, SpindleRating, rate_spindle
from gearbox_cad.machines.planetary.sizes import Choices, FlangeSizes, SpindleSizes
from gearbox_cad.machines.planetary.tables import GearheadSpec
from gearbox_cad.sizing.materials import key_material

SEAL_HOLDER_WALL = 2.0
_STEEL_SERIES = ("60", "62", "63")
_THIN_SERIES = "68"
_MIN_SEAT = 10.0  # the smallest that is above a keyed end
_MIN_HUB = 20.0  # the smallest that holds four inserts
_SPACINGS = (0.25, 0.8)  # of the bore
_MIN_SPACING = 3.0
_MIN_NOSE_WALL = 3.5
_NOSE_WALL = 0.09  # of the bearing's diameter
_MIN_END_STEP = 1.0  # on the diameter
_FILLET_OF_RISE = 0.8  # at the end's shoulder, which keeps a flat for a hub to sit against
_BESIDE_KEY = 2.0  # to each end of the shaft's end
_FLANGE_SCREWS = ((3.0, 4), (4.0, 4), (4.0, 6), (5.0, 6), (6.0, 8), (8.0, 8))
_FLANGE_SEAT = 1.3  # threads, under a screw's head
_SURE_TO_FAIL = 0.02  # a margin below which a larger spacing will not help


class SizedSpindle(NamedTuple):
    """A `spindle`, any `flange` on it, and their `rating`."""

    spindle: Spindle
    flange: FlangeSizes | None
    rating: SpindleRating

    @property
    def margin(self) -> float:
        """That of its worst check."""
        return min(check.margin for check in self.rating.rated.checks)


def size_spindle(spec: GearheadSpec, duty: SpindleDuty) -> SizedSpindle:
    """The first spindle for `spec` that passes under `duty`; or else the nearest."""
    has_flange = spec.make.printed and duty.role == "output"
    tried = []
    for bearing in _bearings(spec, duty.role, has_flange):
        for spacing in _SPACINGS:
            spindle = _spindle(spec, duty.role, bearing, spacing, has_flange)
            for flange in _flanges(spec, spindle) if has_flange else (None,):
                tried.append(
                    SizedSpindle(spindle, flange, rate_spindle(spec, spindle, flange, duty))
                )
                if tried[-1].rating.rated.ok:
                    return tried[-1]
            if not tried[-1].rating.load.radial or tried[-1].margin < _SURE_TO_FAIL:
                break
    return max(tried, key=lambda own: own.margin)


def _bearings(spec: GearheadSpec, role: str, has_flange: bool) -> list[Bearing]:
    if named := getattr(getattr(spec.gearhead, role), "bearing", None):
        bearing = named_bearing(spec, named, f"gearhead.{role}.bearing")
        if bearing.kind != "ball" or not (has_flange or ring_for(bearing.bore)):
            raise InputError(
                f"The {role} shaft of a gearhead turns on ball bearings with a bore that DIN 471 "
                f'has a ring for, and "{named}" is none. Name another.'
            )
        return [bearing]
    offer = ball_bearings(spec.make.printed)
    if has_flange:
        rows = [row for row in offer if row.series == _THIN_SERIES and row.bore >= _MIN_HUB]
    else:
        min_seat = max(_MIN_SEAT, (_stated_end(spec, role) or 0) + _MIN_END_STEP)
        sealed = {seal.shaft for seal in seals()}
        rows = [row for row in offer if row.series in _STEEL_SERIES and row.bore >= min_seat]
        rows = [row for row in rows if row.bore in sealed and ring_for(row.bore)]
    if not rows:
        raise InputError(
            f"The {role} shaft's end_diameter is beyond a gearhead's. Use under 100 mm."
        )
    return sorted(rows, key=lambda row: (row.outside + row.bore, row.width))


def _stated_end(spec: GearheadSpec, role: str) -> float | None:
    own = getattr(spec.gearhead, role)
    return getattr(own, "end_diameter", None) or materials.shaft_table(spec, role).end_diameter


def seal_bore(seal: tuple[float, ...], bearing: Bearing) -> float:
    """The housing's bore at a `seal`, which the outer `bearing` goes through.

    A seal that is smaller sits in a holder.
    """
    if not seal:
        return bearing.outside
    if seal[1] >= bearing.outside:
        return seal[1]
    return max(bearing.outside, seal[1] + 2 * SEAL_HOLDER_WALL)


def _spindle(
    spec: GearheadSpec, role: str, bearing: Bearing, spacing: float, has_flange: bool
) -> Spindle:
    choose = Choices(SpindleSizes, getattr(spec.gearhead, role))
    printed = spec.make.printed
    choose("bearing", bearing.designation)
    choose("spacing", up(max(spacing * bearing.bore, _MIN_SPACING), 1.0))
    choose("shoulder", down(bearing.ring_faces[0]) if has_flange else up(bearing.shoulder_min))
    ridge = bearing.outside - 2 * PRINTED_RIDGE if printed else bearing.housing_shoulder_max
    _, outer_ring = bearing.ring_faces
    choose("ridge", max(down(ridge, 0.1), up(outer_ring, 0.1)))
    listed = ((own.shaft, own.outside, own.width) for own in seals() if own.shaft == bearing.bore)
    none: tuple[float, ...] = ()
    seal = choose("seal", none if printed else next(listed, none))
    bore = seal_bore(seal, bearing)
    choose("nose", up(bore + 2 * max(_MIN_NOSE_WALL, _NOSE_WALL * bore), 1.0))
    ends = [size for size in spec.sizes.ends if size <= bearing.bore - _MIN_END_STEP]
    usual = _stated_end(spec, role) or max(ends, default=down(bearing.bore - _MIN_END_STEP))
    end = choose("end_diameter", 0.0 if has_flange else usual)
    if has_flange == bool(end) or end >= bearing.bore:
        wanted = "0, for its flange" if has_flange else f"above 0 and below {bearing.bore:g} mm"
        raise InputError(f"The {role} shaft's end_diameter must be {wanted}. Correct it.")
    length = choose("end_length", spec.sizes.end_length(end) if end else 0.0)
    fillet = _FILLET_OF_RISE * (bearing.bore - end) / 2
    choose("fillet", spec.sizes.down(fillet, spec.sizes.either(0.1, 0.005)) if end else 0.0)
    key = standard_key(end, spec.sizes.inch) if end else None
    lengths = key_lengths(key.width, spec.sizes.inch) if key else []
    free = length - 2 * _BESIDE_KEY
    choose("key_length", max((own for own in lengths if own <= free), default=max(free, 0.0)))
    steel = materials.input_material if role == "input" else materials.upright_material
    return Spindle(choose.done(), bearing, steel(spec), key, key_material(spec))


def _flanges(spec: GearheadSpec, spindle: Spindle) -> Iterator[FlangeSizes]:
    """No wider than the nose, so that it passes through the hole that centres the gearhead."""
    wall = spec.process.min_wall
    for number, (usual_thread, usual_count) in enumerate(_FLANGE_SCREWS):
        choose = Choices(FlangeSizes, spec.gearhead.flange)
        thread = choose("thread", usual_thread)
        count = choose("count", usual_count)
        insert = insert_for(thread)
        screw = cap_screw(thread, 0)
        circle = choose("screw_circle", down(spindle.bearing.bore - insert.hole - 2 * wall))
        if number and circle * math.sin(math.pi / count) < screw.head_diameter + 2 * HEAD_SINK + 1:
            return
        seat = up(_FLANGE_SEAT * thread)
        thickness = choose("thickness", max(seat + screw.head_height + HEAD_SINK, insert.length))
        diameter = choose("diameter", spindle.sizes.nose - 1)
        choose("bolt_circle", down(diameter - insert.hole - 2 * wall, 1.0))
        grip = thickness - screw.head_height - HEAD_SINK
        choose("screw_length", screw_length(thread, grip + insert.length - 1))
        yield choose.done()
