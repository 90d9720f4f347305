"""Each stage turned through a turn of its carrier, on sections of its solids."""

import cmath
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from gearbox_cad.checks.dimensions import MESHED, deviation
from gearbox_cad.checks.teeth import area_within
from gearbox_cad.design import Axis, Check, ToothForm
from gearbox_cad.design.gears import stage_label
from gearbox_cad.machines.planetary.cad.sliding import Solid
from gearbox_cad.machines.planetary.design import Gearhead, GearSet
from gearbox_cad.machines.planetary.kinematics import PLANET, RING, SUN
from gearbox_cad.machines.planetary.rating.meshes import MESH_NAMES
from gearbox_cad.parts.meshing import MESH_TOLERANCE
from gearbox_cad.rating.gears.tooth import involute

Floats = NDArray[np.float64]

MIN_RUNNING_GAP = 0.2  # mm
_POSITIONS = 2 * math.pi * np.arange(61) / 61  # of the carrier: a prime count meets every phase
_CLASH_EVERY = 21  # of those, for the slower comparison of areas
_PLANES = (0.2, 0.8)  # of each helix
_RUBBING_KINDS = ("bearing", "seal", "washer", "motor")


class _Section(NamedTuple):
    """A gear's teeth in one plane, in the frame in which angles count about +Y.

    Attributes:
        center: In mm.
        outline: Of its teeth, about that centre.
        middles: The angle of each tooth; of a ring, of each space.
        halves: Half of the angle that each would fill at the base circle.
    """

    center: complex
    outline: NDArray[np.complex128]
    middles: Floats
    halves: Floats


def _section(solid: Solid, form: ToothForm, y: float) -> _Section | None:
    piece = max(shapely.get_parts(solid.body.section(y)), key=lambda own: own.area, default=None)
    if piece is None or (form.internal and not piece.interiors):
        return None
    ring = piece.exterior
    if form.internal:
        ring = max(piece.interiors, key=lambda own: own.length)
    centroid = shapely.Polygon(ring).centroid
    center = complex(centroid.x, -centroid.y)
    outline = shapely.get_coordinates(ring) @ np.array([1, -1j]) - center
    if ring.is_ccw:
        outline = outline[::-1]
    gauge = max((form.tip_radius + form.root_radius) / 2, form.base_radius + 0.3 * form.module)
    over = np.abs(outline) - gauge
    index = np.flatnonzero((over[:-1] > 0) != (over[1:] > 0))
    share = over[index] / (over[index] - over[index + 1])
    angles = np.angle(outline[index] + share * (outline[index + 1] - outline[index]))
    if len(index) and over[index[0]] > 0:
        angles = np.roll(angles, -1)
    halves = (angles[1::2] - angles[::2]) % (2 * math.pi) / 2
    to_base = involute(math.acos(form.base_radius / gauge))
    return _Section(center, outline, angles[::2] + halves, halves + to_base)


def _nearest(
    section: _Section, form: ToothForm, radius: float, turns: Floats
) -> tuple[Floats, Floats]:
    """Of the tooth nearest to +X after each of `turns`: its middle and half width at `radius`."""
    angles = (section.middles + turns[:, None] + math.pi) % (2 * math.pi) - math.pi
    nearest = np.abs(angles).argmin(axis=1)
    halves = section.halves[nearest] - involute(math.acos(min(form.base_radius / radius, 1)))
    return radius * angles[np.arange(len(turns)), nearest], radius * halves


def _mesh(gears: GearSet, role: int, central: _Section, planet: _Section) -> tuple[Floats, Floats]:
    """The backlash of `planet` with the sun or the ring of that `role`, and its error of phase.

    Both are in mm, at each position of the carrier.
    """
    teeth = gears.layout.teeth
    offset = planet.center - central.center
    toward = cmath.phase(offset)
    of_planet = -_POSITIONS * teeth[RING] / teeth[PLANET] - toward
    if role == SUN:
        per_tooth = abs(offset) / (teeth[SUN] + teeth[PLANET])
        turns = _POSITIONS * teeth[RING] / teeth[SUN] - toward
        of_planet = of_planet - math.pi
    else:
        per_tooth = abs(offset) / (teeth[RING] - teeth[PLANET])
        turns = -_POSITIONS - toward
    middle, half = _nearest(central, gears.forms[role], per_tooth * teeth[role], turns)
    own, own_half = _nearest(planet, gears.forms[PLANET], per_tooth * teeth[PLANET], of_planet)
    pitch = 2 * math.pi * per_tooth
    if role == SUN:
        return pitch - 2 * (half + own_half), (middle + own) % pitch - pitch / 2
    return 2 * (half - own_half), (middle - own + pitch / 2) % pitch - pitch / 2


def _clash(gears: GearSet, sun: _Section, planets: Sequence[_Section], ring: _Section) -> float:
    """The largest area in mm² that a planet shares with the sun or the ring as it orbits."""
    teeth = gears.layout.teeth
    largest = 0.0
    for position in _POSITIONS[::_CLASH_EVERY].tolist():
        of_sun = area_within(
            sun.center + sun.outline * cmath.rect(1, position * teeth[RING] / teeth[SUN])
        )
        bore = area_within(ring.center + ring.outline * cmath.rect(1, -position))
        shapely.prepare([of_sun, bore])
        for planet in planets:
            turn = cmath.rect(1, -position * teeth[RING] / teeth[PLANET])
            own = area_within(planet.center + planet.outline * turn)
            if bore.contains(own) and not of_sun.intersects(own):
                continue
            pieces = shapely.get_parts([own.intersection(of_sun), own.difference(bore)])
            thick = ~shapely.is_empty(shapely.buffer(pieces, -MESH_TOLERANCE))
            largest = max(largest, float(shapely.area(pieces[thick]).sum()))
    return largest


def _tooth_checks(solid: Solid, form: ToothForm, section: _Section | None) -> Iterator[Check]:
    name = solid.part.name
    radii = np.abs(section.outline) if section else np.array([math.nan])
    tips, roots = (radii.min(), radii.max()) if form.internal else (radii.max(), radii.min())
    yield deviation(
        "tooth count", name, len(section.middles) if section else 0, form.teeth, 0, "", ""
    )
    yield deviation("tip diameter", name, 2 * float(tips), 2 * form.tip_radius, 2 * MESHED)
    yield deviation("root diameter", name, 2 * float(roots), 2 * form.root_radius, 2 * MESHED)


def mesh_checks(design: Gearhead, index: int, solids: Sequence[Solid]) -> Iterator[Check]:
    """The teeth of the stage of `design` at `index`, and every planet in both its meshes."""
    gears = design.sets[index].gears
    label = stage_label(index)
    suns = [own for own in solids if own.part.name == gears.name("sun")]
    planets = [own for own in solids if own.part.name == gears.name("planet")]
    by_name = {own.part.name: own for own in solids}
    measured: dict[tuple[int, int], list[tuple[Floats, Floats]]] = {}
    clash = 0.0
    checks: dict[tuple[str, ...], Check] = {}
    for start, end in gears.forms[SUN].toothed_stretches(gears.face_width):
        for share in _PLANES:
            y = design.places[index].front + start + share * (end - start)
            name = next(own.name for own in design.rings if own.start < y < own.end)
            if not suns or name not in by_name:
                return
            members = [(suns[0], SUN), (by_name[name], RING), *((own, PLANET) for own in planets)]
            found = [_section(own, gears.forms[role], y) for own, role in members]
            for (own, role), section in zip(members, found, strict=True):
                for check in _tooth_checks(own, gears.forms[role], section):
                    key = (check.name, *check.parts)
                    checks[key] = min(checks.get(key, check), check, key=lambda own: own.margin)
            sections = [own for own in found if own and len(own.middles)]
            if len(sections) < len(found):
                continue
            for side, role in enumerate((SUN, RING)):
                for number, planet in enumerate(sections[2:]):
                    measured.setdefault((side, number), []).append(
                        _mesh(gears, role, sections[side], planet)
                    )
            clash = max(clash, _clash(gears, sections[0], sections[2:], sections[1]))
    yield from checks.values()
    removed = (
        gears.forms[PLANET].modifications.max_amount + gears.forms[SUN].modifications.max_amount
    )
    for (side, number), planes in measured.items():
        where = f"{label} {MESH_NAMES[side]}, planet {number + 1}"
        backlash, phase = (np.concatenate(own) for own in zip(*planes, strict=True))
        parts = (gears.name("planet"), design.ring_of(index).name if side else gears.name("sun"))
        worst = float(backlash[np.abs(backlash - gears.backlash).argmax()])
        check = deviation("rolled backlash", "", worst, gears.backlash, 2 * MESHED + removed, where)
        yield replace(check, parts=parts)
        yield Check("mesh phase", parts, float(np.abs(phase).max()), MESHED, "mm", True, where)
    yield Check("clash while turning", (gears.name("planet"),), clash, 0.0, "mm2", True, label)


def _rings(solid: Solid) -> Floats:
    """A row for each ring that it sweeps about the axis: start, end, inner and outer radius."""
    return np.array(solid.body.rings(Axis(0.0), least=True))


def orbit_checks(design: Gearhead, solids: Sequence[Solid]) -> Iterator[Check]:
    """The gaps between all among the `solids` of `design` that turn past each other."""
    count = len(design.sets)
    groups: dict[int | None, list[Solid]] = {}
    seen = set()
    for solid in solids:
        member = solid.piece.member
        if member is not None and member > count:
            member = design.turning[member][0].carrier
        # Parts on one circle sweep one ring, if they are where they should be.
        key = (solid.part, member, *np.round([abs(solid.center), solid.body.low[1]], 2))
        if solid.part.kind not in _RUBBING_KINDS and key not in seen:
            seen.add(key)
            groups.setdefault(member, []).append(solid)
    for ones, others in combinations(groups.values(), 2):
        gaps = [
            (_gap(_rings(one), _rings(other)), one.part.name, other.part.name)
            for one in ones
            for other in others
            if not _are_in_mesh(one, other)
        ]
        gap, *parts = min(gaps)
        yield Check("orbit clearance", tuple(parts), gap, MIN_RUNNING_GAP, "mm")
    for stage in design.sets:
        yield from _planet_gaps(stage.gears, solids)


def _are_in_mesh(one: Solid, other: Solid) -> bool:
    is_planet = any(own.piece.radius and own.part.toothed for own in (one, other))
    return is_planet and one.part.toothed and other.part.toothed


def _gap(ones: Floats, others: Floats) -> float:
    one = ones[:, None]
    along = np.maximum(others[:, 0] - one[..., 1], one[..., 0] - others[:, 1])
    across = np.maximum(others[:, 2] - one[..., 3], one[..., 2] - others[:, 3])
    return float(np.hypot(along.clip(0), across.clip(0)).min())


def _planet_gaps(gears: GearSet, solids: Sequence[Solid]) -> Iterator[Check]:
    """Each planet spins among its carrier's posts and cheeks, and beside its neighbours."""
    planets = [own for own in solids if own.part.name == gears.name("planet")]
    holders = [own for own in solids if own.part.name.startswith(gears.name("carrier"))]
    for other in holders:
        gaps = [_spinning_gap(planet, other) for planet in planets]
        parts = (gears.name("planet"), other.part.name)
        yield Check("orbit clearance", parts, min(gaps, default=math.inf), MIN_RUNNING_GAP, "mm")
    gaps = [_spinning_gap(one, other) for one, other in combinations(planets, 2)]
    parts = (gears.name("planet"),) * 2
    yield Check("orbit clearance", parts, min(gaps, default=math.inf), MIN_RUNNING_GAP, "mm")


def _spinning_gap(planet: Solid, other: Solid) -> float:
    body = planet.body
    tip = float(np.abs(body.points[:, ::2] @ np.array([1, 1j]) - planet.center).max())
    center = shapely.Point(planet.center.real, planet.center.imag)
    gaps = []
    for prism in other.prisms:
        along = max(prism.start - body.high[1], body.low[1] - prism.end, 0)
        gaps.append(math.hypot(along, max(prism.sweeps.distance(center) - tip, 0)))
    return min(gaps)
