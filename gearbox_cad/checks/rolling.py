"""Each pair of gears, turned through one tooth on sections of its solids.

On a line of action, the distance from a pinion's flank to the wheel's stays the same for as long as
the two are conjugate. So the two lines give the backlash and the phase, and how long that lasts
gives the contact ratio. Designed modifications are put back first, or they would read as backlash
and as lost contact. A clash is looked for on the sections as they are.
"""

import cmath
import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from gearbox_cad.checks.body import Body
from gearbox_cad.checks.dimensions import EXACT, MESHED, deviation
from gearbox_cad.checks.teeth import Outline, area_within, face_of, outline_of, unmodified
from gearbox_cad.design import Check, Design, Stage
from gearbox_cad.parts.meshing import MESH_TOLERANCE
from gearbox_cad.rating.gears.mesh import Mesh

_STEPS = 96  # positions in one tooth cycle
_CLASH_EVERY = 12  # of those, for the slower comparison of areas
# A step at each end of the contact, and the band within which flanks count as conjugate.
_CONTACT_RATIO_ERROR = 0.04
_NEAR_AN_END = 0.1  # of the width of a helix
_MIN_OUTLINE_POINTS = 4


class _Rolled(NamedTuple):
    """What one transverse plane shows. Lengths are in mm, and the clash is in mm²."""

    backlash: float
    phase: float
    contact_ratio: float
    root_clearance: float
    clash: float


def rolling_checks(design: Design, index: int, pinion: Body, wheel: Body) -> Iterator[Check]:
    """The stage of `design` at `index`, rolled on the bodies of its `pinion` and `wheel`."""
    stage = design.stages[index]
    mesh = Mesh.of(stage)
    pinion_axis, wheel_axis = (design.shafts[shaft].axis for shaft in design.shafts_of(index))
    # The outlines are turned so that the wheel lies along +X from the pinion.
    turn = cmath.rect(1, -pinion_axis.direction_to(wheel_axis))
    planes = []
    for y in _planes(stage):
        outlines = (
            turn * outline_of(pinion, pinion_axis, y),
            turn * outline_of(wheel, wheel_axis, y),
        )
        planes.append(_roll(mesh, stage, y, *outlines))
    backlash, phase, ratio, clearance, clash = np.array(planes).T
    faces = np.array(
        [face_of(pinion, pinion_axis, stage.pinion), face_of(wheel, wheel_axis, stage.wheel)]
    )
    overlap = np.array([faces[:, 1].min() - faces[:, 0].max()])
    parts = (pinion.instance.part.name, wheel.instance.part.name)
    where = f"stage {index + 1}"

    def worst(
        name: str, measured: NDArray[np.float64], designed: float, limit: float, unit: str = "mm"
    ) -> Check:
        value = float(measured[np.nan_to_num(np.abs(measured - designed), nan=np.inf).argmax()])
        return replace(deviation(name, "", value, designed, limit, where, unit), parts=parts)

    yield worst("rolled backlash", backlash, stage.backlash, 2 * MESHED)
    yield worst("mesh phase", phase, 0.0, MESHED)
    yield worst("rolled contact ratio", ratio, mesh.contact_ratio, _CONTACT_RATIO_ERROR, "")
    yield worst("rolled root clearance", clearance, mesh.root_clearance, MESHED)
    yield worst("face overlap", overlap, stage.face_width, EXACT)
    largest = float(clash.max())
    yield Check("clash while turning", parts, largest, 0.0, "mm2", upper=True, where=where)


def _planes(stage: Stage) -> list[float]:
    """Near both ends of each helix that the gears share; and in the middle, if there is one."""
    form = max((gear.form for gear in stage.gears), key=lambda form: form.gap)
    front = stage.position - stage.face_width / 2
    shares = [_NEAR_AN_END, 1 - _NEAR_AN_END]
    planes = [
        front + start + share * (end - start)
        for start, end in form.toothed_stretches(stage.face_width)
        for share in shares
    ]
    return planes if form.herringbone else [*planes, stage.position]


def _roll(mesh: Mesh, stage: Stage, y: float, pinion: Outline, wheel: Outline) -> _Rolled:
    turns = np.arange(_STEPS) / _STEPS * 2 * math.pi / mesh.pinion.teeth
    involutes = (unmodified(pinion, stage.pinion, y), unmodified(wheel, stage.wheel, y))
    driving_gap, driving_length = _along_line(mesh, *involutes, turns, sign=1)
    coasting_gap, coasting_length = _along_line(mesh, *involutes, turns, sign=-1)
    cosine = math.cos(mesh.pressure_angle)
    pinion_radii = np.abs(pinion)
    wheel_radii = np.abs(wheel)
    filled = max(pinion_radii.max() + wheel_radii.min(), pinion_radii.min() + wheel_radii.max())
    return _Rolled(
        backlash=(driving_gap + coasting_gap) / cosine,
        phase=(driving_gap - coasting_gap) / 2 / cosine,
        contact_ratio=float(np.minimum(driving_length, coasting_length)) / mesh.base_pitch,
        root_clearance=float(mesh.center_distance - filled),
        clash=max(_clash(*_turned(mesh, pinion, wheel, turn)) for turn in turns[::_CLASH_EVERY]),
    )


def _turned(mesh: Mesh, pinion: Outline, wheel: Outline, turn: float) -> tuple[Outline, Outline]:
    """Both in mesh, about the pinion's centre, when that has turned by `turn`."""
    wheel_turn = cmath.rect(1, -turn / mesh.ratio)
    return pinion * cmath.rect(1, turn), wheel * wheel_turn + mesh.center_distance


def _along_line(
    mesh: Mesh, pinion: Outline, wheel: Outline, turns: NDArray[np.float64], *, sign: int
) -> tuple[float, float]:
    """The usual gap between the flanks on one line of action, and the length that it holds over."""
    direction = cmath.rect(1, sign * (math.pi / 2 - mesh.pressure_angle))
    origin = cmath.rect(mesh.pinion.base_radius, -sign * mesh.pressure_angle)
    places = []
    gaps = []
    for turn in turns:
        turned_pinion, turned_wheel = _turned(mesh, pinion, wheel, turn)
        leaving = _crossings((turned_pinion - origin) / direction, leaving=True)
        entering = _crossings((turned_wheel - origin) / direction, leaving=False)
        if len(entering):
            for place in leaving[leaving > 0]:
                places.append(place)
                gaps.append(entering[np.abs(entering - place).argmin()] - place)
    central = np.abs(np.array(places) - sum(mesh.contact) / 2) < mesh.base_pitch / 4
    if not central.any():
        return math.nan, math.nan
    usual = float(np.median(np.array(gaps)[central]))
    conjugate = np.count_nonzero(np.abs(np.array(gaps) - usual) < 2 * MESH_TOLERANCE)
    return usual, conjugate / _STEPS * mesh.base_pitch - usual


def _crossings(outline: Outline, *, leaving: bool) -> NDArray[np.float64]:
    """Where the real axis, run forwards, leaves an anticlockwise outline or enters it."""
    above = outline.imag > 0
    index = np.flatnonzero(above[1:] & ~above[:-1] if leaving else above[:-1] & ~above[1:])
    start = outline[index]
    step = outline[index + 1] - start
    return np.asarray(start.real - start.imag * step.real / step.imag)


def _clash(pinion: Outline, wheel: Outline) -> float:
    """The area in common, less what is too thin to tell from touching."""
    if min(len(pinion), len(wheel)) < _MIN_OUTLINE_POINTS:
        return math.nan
    pieces = shapely.get_parts(area_within(pinion).intersection(area_within(wheel)))
    thick = ~shapely.is_empty(shapely.buffer(pieces, -MESH_TOLERANCE))
    return float(shapely.area(pieces[thick]).sum())
