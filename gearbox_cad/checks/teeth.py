"""The teeth of each gear, measured on its sections: count, diameters, span, pitch and helix."""

import math
from collections.abc import Iterator

import numpy as np
import shapely
from numpy.typing import NDArray

from gearbox_cad.checks.body import Body
from gearbox_cad.checks.dimensions import EXACT, MESHED, coaxial, deviation
from gearbox_cad.checks.flanks import modification_check
from gearbox_cad.design import Axis, Check, Gear, ToothForm
from gearbox_cad.rating.gears import tooth

Outline = NDArray[np.complex128]
Angles = NDArray[np.float64]

_HELIX_ERROR = 0.1  # degrees
_MIN_TEETH = 3  # to measure a pitch or a span on
_SHORT_REACH = 0.45  # modules each way along the face: too short for a helix to skip a tooth
_LONG_REACH = 0.45  # of the width of a helix


def outline_of(body: Body, axis: Axis, y: float) -> Outline:
    """The closed outer edge of `body` at `y` in mm, anticlockwise in x + iz about `axis`."""
    # Beside a web, the rim is a piece of its own, and may have less area than the hub.
    pieces = shapely.get_parts(body.section(y))
    piece = max(pieces, key=lambda piece: piece.envelope.area, default=None)
    if piece is None:
        return np.zeros(2, dtype=np.complex128)
    points = np.asarray(shapely.get_coordinates(piece.exterior) @ (1, 1j) - axis.point)
    return points if piece.exterior.is_ccw else points[::-1]


def area_within(outline: Outline) -> shapely.Geometry:
    """The area in a closed `outline`. Points that all but coincide can cross once it is turned."""
    area = shapely.polygons(np.column_stack([outline.real, outline.imag]))
    return area if area.is_valid else shapely.make_valid(area, method="structure")


def unmodified(outline: Outline, gear: Gear, y: float) -> Outline:
    """The `outline` of `gear` at `y` in mm, with its designed modifications put back on.

    If the solid is right, the flanks are then true involutes of the full thickness.
    """
    form = gear.form
    middles = _middles(outline, _gauge(outline, form)) if form.modifications else np.zeros(0)
    if len(middles) < _MIN_TEETH:
        return outline
    phase = np.exp(1j * len(middles) * middles).sum()
    side = np.sign((np.exp(1j * len(middles) * np.angle(outline)) / phase).imag)
    removed = np.array([form.tip_relief_at(radius) for radius in np.abs(outline).tolist()])
    removed += form.modifications.across_face((y - gear.start) / gear.face_width)
    return np.asarray(outline * np.exp(1j * side * removed / form.base_radius))


def helices_of(gear: Gear) -> list[tuple[float, float]]:
    """The Y in mm at which the teeth of `gear` start and end; a herringbone's halves apart."""
    stretches = gear.form.toothed_stretches(gear.face_width)
    return [(gear.start + start, gear.start + end) for start, end in stretches]


def face_of(body: Body, axis: Axis, gear: Gear) -> tuple[float, float]:
    """The Y in mm at which the lands of `gear` start and end, on its `body` about `axis`."""
    helices = helices_of(gear)
    start, _ = _lands(body, axis, gear.form, *helices[0])
    _, end = _lands(body, axis, gear.form, *helices[-1])
    return start, end


def _lands(
    body: Body, axis: Axis, form: ToothForm, start: float, end: float
) -> tuple[float, float]:
    """The stretch of Y that is common to the tip lands half-way from `start` to `end`."""
    lands = [
        face
        for face in coaxial(body, axis)
        if not face.fillet
        and abs(face.radius - form.tip_radius) < form.module
        and face.start < (start + end) / 2 < face.end
    ]
    if not lands:
        return math.nan, math.nan
    return max(land.start for land in lands), min(land.end for land in lands)


def _gauge(outline: Outline, form: ToothForm) -> float:
    """A radius half-way up the teeth."""
    return float(np.abs(outline).max() - form.module * form.addendum)


def _flanks(outline: Outline, radius: float) -> tuple[Angles, Angles]:
    """The angles at which the outline rises through a circle, and at which it next falls."""
    over = np.abs(outline) - radius
    index = np.flatnonzero((over[:-1] > 0) != (over[1:] > 0))
    share = over[index] / (over[index] - over[index + 1])
    angles = np.angle(outline[index] + share * (outline[index + 1] - outline[index]))
    if len(index) and over[index[0]] > 0:
        angles = np.roll(angles, -1)
    return angles[::2], angles[1::2]


def _middles(outline: Outline, radius: float) -> Angles:
    rising, falling = _flanks(outline, radius)
    return np.asarray(rising + (falling - rising) % (2 * math.pi) / 2)


def teeth_checks(gear: Gear, axis: Axis, body: Body) -> Iterator[Check]:
    """The external teeth of `gear`, measured on its `body` about `axis`; each half's, if two."""
    name = body.instance.part.name
    label = "" if gear.hub else gear.name
    helices = helices_of(gear)
    start, end = face_of(body, axis, gear)
    yield deviation("face width", name, end - start, gear.face_width, EXACT, label)
    if not gear.form.herringbone:
        yield from _helix_checks(gear, axis, body, helices[0], gear.form.helix_angle, label)
    else:
        for helix, half, sign in zip(helices, ("front", "back"), (1, -1), strict=True):
            where = f"{label} {half} half".strip()
            yield from _helix_checks(gear, axis, body, helix, sign * gear.form.helix_angle, where)
        _, front_end = _lands(body, axis, gear.form, *helices[0])
        back_start, _ = _lands(body, axis, gear.form, *helices[1])
        gap = max(back_start - front_end, 0.0)  # with none, a land may be one face over both halves
        yield deviation("herringbone gap", name, gap, gear.form.gap, EXACT, label)
    if gear.form.modifications:
        yield modification_check(gear, axis, body)


def _helix_checks(
    gear: Gear, axis: Axis, body: Body, helix: tuple[float, float], angle: float, where: str
) -> Iterator[Check]:
    form = gear.form
    name = body.instance.part.name
    y = sum(helix) / 2 if form.herringbone else gear.position
    outline = unmodified(outline_of(body, axis, y), gear, y)
    diameters = 2 * np.abs(outline)
    gauge = _gauge(outline, form)
    flanks = _flanks(outline, gauge)
    teeth = len(flanks[0])
    tips = float(diameters.max())
    roots = float(diameters.min())
    yield deviation("tooth count", name, teeth, form.teeth, 0, where, "")
    yield deviation("tip diameter", name, tips, 2 * form.tip_radius, MESHED, where)
    yield deviation("root diameter", name, roots, 2 * form.root_radius, MESHED, where)
    if teeth < _MIN_TEETH:
        return
    steps = [(np.roll(flank, -1) - flank) % (2 * math.pi) for flank in flanks]
    pitches = gauge * np.concatenate(steps)
    pitch = 2 * math.pi * gauge / teeth
    worst = float(pitches[np.abs(pitches - pitch).argmax()])
    yield deviation("worst pitch", name, worst, pitch, MESHED, where)
    count = min(tooth.span_teeth(form, in_one_plane=True), teeth)
    span = _span(outline, _middles(outline, gauge), count, form)
    over = f"{where} over {count} teeth".strip()
    yield deviation("span", name, span, tooth.span(form, count), MESHED, over)
    twist = _twist(body, axis, form, y, helix[1] - helix[0], gauge)
    measured = math.degrees(math.atan(twist * form.pitch_radius))
    designed = math.degrees(angle)
    yield deviation("helix angle and hand", name, measured, designed, _HELIX_ERROR, where, "deg")


def _span(outline: Outline, middles: Angles, count: int, form: ToothForm) -> float:
    """The distance between two parallel anvils on the outer flanks of `count` teeth."""
    half_pitch = math.pi / len(middles)
    local = outline * np.exp(-1j * (middles[0] + (count - 1) * half_pitch))
    form_radius = form.base_radius * math.hypot(1, tooth.fillet_end(form)[1])
    touched = local[(np.abs(np.angle(local)) < count * half_pitch) & (np.abs(local) > form_radius)]
    if not len(touched):
        return math.nan
    return float(np.ptp(touched.imag)) * math.cos(tooth.base_helix_angle(form))


def _twist(body: Body, axis: Axis, form: ToothForm, y: float, width: float, gauge: float) -> float:
    """Radians a mm about +Y: roughly over a short step, and then over most of the `width`."""
    twist = 0.0
    long_reach = _LONG_REACH * width
    for reach in (min(_SHORT_REACH * form.module, long_reach), long_reach):
        before = _middles(outline_of(body, axis, y - reach), gauge)
        after = _middles(outline_of(body, axis, y + reach), gauge)
        if not len(before) or not len(after):
            return math.nan
        count = len(before)
        # From x towards z is a turn about -Y.
        turn = np.exp(1j * count * before).sum() / np.exp(1j * count * after).sum()
        twist += float(np.angle(turn * np.exp(-2j * count * twist * reach))) / count / (2 * reach)
    return twist
