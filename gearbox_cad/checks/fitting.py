"""Whether a machine goes together in its printed order, and its parts then stay in place."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache, partial

import cadquery as cq
import numpy as np
import shapely
from scipy.sparse.csgraph import csgraph_from_dense, floyd_warshall

from gearbox_cad.assembly import Instance, Part
from gearbox_cad.assembly.order import Move
from gearbox_cad.checks.body import Body
from gearbox_cad.checks.dimensions import MESHED
from gearbox_cad.checks.overlap import boxes_meet, by_sections
from gearbox_cad.design import Axis, Check, Design
from gearbox_cad.design.gears import stage_label
from gearbox_cad.parts.kernel import rod
from gearbox_cad.rating.clearance import Disc

_TOOL_LENGTH = 20.0  # mm of key or bit above a screw that has been drawn right out
_TOUCHING = 1e-4  # mm
_FAR = 1e5  # mm: beyond any housing
_PLAY_DIGITS = 5  # of a mm
_SLIDING_KINDS = ("shaft", "gear", "spacer", "bearing", "retaining_ring")
_STOPPING_KINDS = ("cover", "housing", "shim")


def travel(mover: Body, obstacle: Body, axis: Axis, direction: int) -> tuple[float, float]:
    """How far `mover` slides along `axis` before it meets `obstacle`, and their radial overlap.

    Both are in mm. `direction` is 1 for +Y, and -1 for -Y.
    """
    distance = math.inf
    overlap = 0.0
    for ring in mover.rings(axis):
        for other in obstacle.rings(axis):
            ahead = other.start - ring.end if direction > 0 else ring.start - other.end
            meeting = min(ring.outer, other.outer) - max(ring.inner, other.inner)
            if ahead > -_TOUCHING and meeting > MESHED:
                distance = min(distance, max(ahead, 0.0))
                overlap = max(overlap, meeting)
    return distance, overlap


def path_checks(
    design: Design, moves: Sequence[Move], bodies: Mapping[str, Body]
) -> Iterator[Check]:
    """Each of the named `bodies` of `design` can go back the way that its move brought it.

    It must pass all that the `moves` before it have put in place.
    """
    placed: list[Body] = []
    for move in moves:
        movers = [bodies[name] for name in move.names if name in bodies]
        shell = bodies.get(move.shell)
        rotors = [body for body in placed if body.instance.shaft is not None]
        if move.way in ("front", "back"):
            yield from (_sliding_check(design, move, body, placed) for body in movers)
        elif move.way == "screw":
            yield from (_tool_check(body, [shell] if shell else placed) for body in movers)
        elif move.way == "into" and shell and movers:
            yield _lowering_check(design, shell, movers, up=1)
        elif move.way == "over" and shell and rotors:
            yield _lowering_check(design, shell, rotors, up=-1)
        elif move.way == "inserted" and shell and movers:
            yield _entering_check(design, shell, movers, direction=1)
        elif move.way == "capped" and shell and rotors:
            yield _entering_check(design, shell, rotors, direction=-1)
        placed += [body for body in movers if body not in placed]
    yield from _herringbone_checks(design, moves)


def _herringbone_checks(design: Design, moves: Sequence[Move]) -> Iterator[Check]:
    """A herringbone cannot slide into mesh: the last move of a pair must be radial, or of both."""
    for index, stage in enumerate(design.stages):
        parts = tuple(design.part_name(gear) for gear in stage.gears)
        own = [move for move in moves if set(parts) & set(move.names)]
        if not stage.pinion.form.herringbone or not own:
            continue
        slides_alone = own[-1].way in ("front", "back") and not set(parts) <= set(own[-1].names)
        depth = sum(gear.form.tip_radius for gear in stage.gears) - stage.center_distance
        overlap = depth if slides_alone else 0.0
        where = f"herringbone teeth of {stage_label(index)}"
        yield Check("in the way of fitting", parts, overlap, 0.0, "mm", upper=True, where=where)


def _sliding_check(design: Design, move: Move, body: Body, placed: Sequence[Body]) -> Check:
    shaft = design.shafts[move.shaft]
    direction = 1 if move.way == "back" else -1
    worst = 0.0
    obstacle = shaft.name
    for other in placed:
        kind = other.instance.part.kind
        in_keyway = kind == "key" and other.low[1] < body.high[1] and other.high[1] > body.low[1]
        on_the_shaft = other.instance.shaft == move.shaft and not in_keyway
        around_it = kind == "housing" and body.instance.shaft is None
        if on_the_shaft or around_it:
            _, overlap = travel(body, other, shaft.axis, direction)
            if overlap > worst:
                worst = overlap
                obstacle = other.instance.part.name
    parts = (body.instance.part.name, obstacle)
    where = f"from the {move.way}"
    return Check("in the way of fitting", parts, worst, 0.0, "mm", upper=True, where=where)


def _discs_by_size(design: Design, rotors: Sequence[Body]) -> list[Disc]:
    """What the `rotors` sweep, the smallest first."""
    discs = (
        disc for body in rotors for disc in body.discs(design.shafts[body.instance.shaft or 0].axis)
    )
    return sorted(discs, key=lambda disc: disc.radius)


def _lowering_check(design: Design, half: Body, rotors: Sequence[Body], up: int) -> Check:
    """The area of a housing half in the way of the shafts as they leave it straight up, or down."""

    def passes(disc: Disc, start: float, end: float) -> bool:
        return min(disc.end, end) - max(disc.start, start) > MESHED

    return _passage_check(design, half, rotors, passes, partial(_area_in_lane, up=up))


def _entering_check(design: Design, shell: Body, rotors: Sequence[Body], direction: int) -> Check:
    """The area of `shell` in the way of the shafts as they enter it, towards that sign of Y."""

    def passes(disc: Disc, start: float, end: float) -> bool:
        return (disc.end - start if direction > 0 else end - disc.start) > MESHED

    return _passage_check(design, shell, rotors, passes, _area_in_circle)


def _passage_check(
    design: Design,
    shell: Body,
    rotors: Sequence[Body],
    passes: Callable[[Disc, float, float], bool],
    area_in_the_way: Callable[[shapely.Geometry, Axis, float], float],
) -> Check:
    """The largest `area_in_the_way` in a slice of `shell`, of the widest disc that `passes` it."""
    discs = _discs_by_size(design, rotors)
    worst = 0.0
    name = rotors[0].instance.part.name
    for start, end in shell.slices:
        widest = {disc.axis: disc for disc in discs if passes(disc, start, end)}
        for disc in widest.values():
            section = shell.section((start + end) / 2)
            area = area_in_the_way(section, disc.axis, disc.radius - MESHED)
            if area > worst:
                worst = area
                name = disc.part
    parts = (name, shell.instance.part.name)
    return Check("in the way of lowering", parts, worst, 0.0, "mm2", upper=True)


def _area_in_circle(section: shapely.Geometry, axis: Axis, radius: float) -> float:
    return float(section.intersection(shapely.Point(axis).buffer(radius, quad_segs=64)).area)


def _area_in_lane(section: shapely.Geometry, axis: Axis, radius: float, up: int) -> float:
    x, z = axis
    lane = shapely.box(x - radius, z, x + radius, up * _FAR)
    swept = shapely.Point(x, z).buffer(radius, quad_segs=64).union(lane)
    return float(section.intersection(swept).area)


def _tool_check(screw: Body, placed: Sequence[Body]) -> Check:
    """The screw is drawn right out, with a tool as wide as its head on top."""
    tool = _tool_on(screw)
    found = [
        (by_sections(tool, other)[0], other.instance.part.name)
        for other in placed
        if boxes_meet(tool, other)
    ]
    volume, obstacle = max(found, default=(0.0, ""))
    name = screw.instance.part.name
    parts = (name, obstacle) if volume else (name,)
    where = screw.instance.name
    return Check("in the way of the tool", parts, volume, 0.0, "mm3", upper=True, where=where)


def _tool_on(screw: Body) -> Body:
    """A screw's axis is the one about which it is round, and its head is the wider end."""
    middle = (screw.low + screw.high) / 2
    extents = screw.high - screw.low
    axis = int(np.argmin([abs(extents[(n + 1) % 3] - extents[(n + 2) % 3]) for n in range(3)]))
    radii = np.linalg.norm(np.delete(screw.points - middle, axis, axis=1), axis=1)
    head = screw.points[radii > radii.max() - MESHED, axis].mean()
    outward = np.zeros(3)
    outward[axis] = np.sign(head - middle[axis])
    top = middle + outward * extents[axis] / 2
    diameter = round(2 * (radii.max() - MESHED), 2)
    part = _tool(diameter, round(extents[axis] + _TOOL_LENGTH))
    place = cq.Location(cq.Plane(cq.Vector(*top), normal=cq.Vector(*outward)))
    return Body(Instance(screw.instance.name, part, place))


@cache
def _tool(diameter: float, length: float) -> Part:
    return Part("tool", "tool", rod(diameter, (0, 0, 0), (0, 0, length)), "", "")


def play_checks(design: Design, bodies: Sequence[Body]) -> Iterator[Check]:
    """How far each of `bodies` on a shaft of `design` slides, pushing others, before it stops."""
    for index, shaft in enumerate(design.shafts):
        if shaft.of_motor:
            continue
        loose = [
            body
            for body in bodies
            if body.instance.shaft == index and body.instance.part.kind in _SLIDING_KINDS
        ]
        fixed = [
            body
            for body in bodies
            if body.instance.part.kind in _STOPPING_KINDS and body.low[0] < shaft.x < body.high[0]
        ]
        clamped = {name for name, hub in design.hubs_on(index).items() if hub.set_screw}
        plays = _plays(loose, fixed, clamped | {shaft.name}, shaft.axis)
        max_play = shaft.end_play + MESHED
        for body, play in zip(loose, plays, strict=True):
            parts = (body.instance.part.name,)
            where = body.instance.name
            yield Check("axial play", parts, play, max_play, "mm", upper=True, where=where)
            if body.instance.name == shaft.name:
                yield Check("least axial play", parts, play, shaft.end_play - MESHED, "mm")


def _plays(loose: list[Body], fixed: list[Body], clamped: set[str], axis: Axis) -> list[float]:
    """The shortest chain of gaps from each loose body to the fixed ones, both ways together."""

    def to_a_stop(body: Body, direction: int) -> float:
        return min((travel(body, stop, axis, direction)[0] for stop in fixed), default=math.inf)

    housing = len(loose)  # the index that stands for all that is fixed
    gaps = np.full((housing + 1, housing + 1), math.inf)  # from each to each, towards +Y
    for n, body in enumerate(loose):
        for k, other in enumerate(loose):
            if k != n:
                together = {body.instance.name, other.instance.name} <= clamped
                gaps[n, k] = 0 if together else travel(body, other, axis, 1)[0]
        gaps[n, housing] = to_a_stop(body, 1)
        gaps[housing, n] = to_a_stop(body, -1)
    slides = floyd_warshall(csgraph_from_dense(gaps, null_value=math.inf))
    plays = slides[:housing, housing] + slides[housing, :housing]
    return [round(float(play), _PLAY_DIGITS) for play in plays]
