"""The drawing of one made part of a gearhead: a section, an end view, and tables."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import cast

from gearbox_cad.design.gears import hand_of
from gearbox_cad.drawings import limits
from gearbox_cad.drawings.gear_data import tooth_blocks
from gearbox_cad.drawings.job import Job
from gearbox_cad.drawings.paper import blocks
from gearbox_cad.drawings.paper.sheet import Drawing
from gearbox_cad.drawings.paper.units import Units
from gearbox_cad.drawings.paper.view import View
from gearbox_cad.machines.planetary.cad.part_views import PartViews, with_limits
from gearbox_cad.machines.planetary.design import Gearhead
from gearbox_cad.machines.planetary.kinematics import PLANET, RING, SUN
from gearbox_cad.machines.planetary.parts.blank import Blank, Pockets, Teeth
from gearbox_cad.rating.gears.accuracy import iso_grade

_MAX_COLUMN = 70  # mm on the paper
_MAX_CHAMFER = 1.0  # mm; a longer cone is dimensioned by its ends
_POCKET_CLASSES = {"hexagon": "h8", "hexagon socket": "H8", "keyway": "JS9"}


def part_drawing(job: Job, blank: Blank) -> Drawing:
    """That of `blank`, which is a part of `job`."""
    part = job.part(blank.name)
    units = job.units
    tables = []
    notes = [limits.PRINTED] if part.printed else list(_machining_notes(units, blank))
    notes.append("The left face is towards the input.")
    if rows := list(_feature_rows(units, blank)):
        heading = ["Feature", "Qty", "Size", "From the left face", "Place"]
        tables.append(blocks.table(units, "Holes and pockets", [heading, *rows], _MAX_COLUMN))
        notes.append("Angles count anticlockwise from the top, in the end view.")
    if blank.teeth:
        tables += _tooth_blocks(job, blank, blank.teeth)
        if blank.teeth.form.internal:
            notes.append("A positive profile shift thickens the teeth (ISO 21771).")
    if not part.printed:
        finish = limits.GROUND if blank.kind == "washer" else limits.TURNED
        tables.append(blocks.finish_block(units, finish))
    return Drawing(
        name=blank.name,
        item=str(job.item(blank.name)),
        material=part.material,
        quantity=str(job.model.quantity(part)),
        size=max(blank.size),
        views=PartViews(units, blank, part).at_scale,
        tables=tables,
        notes=notes,
    )


def _machining_notes(units: Units, blank: Blank) -> Iterator[str]:
    yield limits.GENERAL
    if len(blank.fits) > 1 or blank.holes:
        yield limits.FRAMES
    if blank.holes:
        yield "The circle and the angles of holes with a position frame are theoretically exact."
    if blank.raceway:
        yield f"Needles run on Ø{units.number(blank.raceway)}: 58 to 64 HRC."
    if blank.teeth:
        yield "The teeth's tolerances refer to datum A. All sizes apply after any hardening."
    yield from blank.notes
    for corner in (corner for corner in blank.profile if corner.fillet):
        yield (
            f"Fillet R{units.number(corner.fillet)} on Ø{units.number(2 * corner.radius)}, "
            f"at {units.number(corner.z - blank.start)} from the left face."
        )
    for one, other in pairwise(blank.profile):
        size = abs(one.z - other.z)
        if 0 < size <= _MAX_CHAMFER and math.isclose(size, abs(one.radius - other.radius)):
            diameter = units.number(2 * max(one.radius, other.radius))
            yield f"Chamfer {units.number(size)} x 45° on Ø{diameter}."
    yield "Deburr all edges."


def _angle(radians: float) -> str:
    return f"{round(math.degrees(radians), 2) % 360:g}°"


def _feature_rows(units: Units, blank: Blank) -> Iterator[list[str]]:
    number = units.number
    fits = {} if blank.stock.printed else dict(blank.fits)

    def span(start: float, end: float) -> str:
        return f"{number(max(start - blank.start, 0))} to {number(end - blank.start)}"

    for holes in blank.holes:
        size = f"Ø{number(holes.diameter)}"
        size += with_limits(units, holes.diameter, fits.get(holes.diameter, ""))
        size = f"M{holes.diameter:g}" if holes.thread else size
        place = f"evenly on Ø{number(holes.circle)}, from {_angle(holes.angle)}"
        yield [holes.label, str(holes.count_), size, span(holes.start, holes.end), place]
    for pockets in blank.pockets:
        count = len(pockets.outlines)
        place = f"{'evenly, from' if count > 1 else 'at'} "
        place += _angle(cmath.phase(sum(pockets.outlines[0])))
        if "hexagon" in pockets.label:
            count = 1
            place = "a flat at 0°"
        size = _pocket_size(units, pockets, has_fits=not blank.stock.printed)
        yield [pockets.label, str(count), size, span(pockets.start, pockets.end), place]
    for hole in blank.cross_holes:
        depth = f"in to R{number(hole.inner)}" if hole.inner > 0 else "into the bore"
        size = hole.thread or f"Ø{number(hole.diameter)}"
        place = f"radial at {_angle(hole.angle)}, {depth}"
        yield [hole.label, "1", size, number(hole.z - blank.start), place]
    if key := blank.key:
        width = key.size.width
        depth = units.between(key.size.shaft_depth, key.size.shaft_depth + limits.KEYWAY_DEPTH)
        size = f"{number(width)}{with_limits(units, width, 'N9')} wide, "
        size += f"{number(key.size.shaft_depth)} {depth} deep"
        along = span(key.z - key.length / 2, key.z + key.length / 2)
        yield ["keyseat, with round ends", "1", size, along, "at 0°"]


def _pocket_size(units: Units, pockets: Pockets, *, has_fits: bool) -> str:
    """Its first size is the one that has a fit."""
    words = [f"{name} {units.number(value)}" for name, value in pockets.sizes]
    if has_fits:
        words[0] += with_limits(units, pockets.sizes[0][1], _POCKET_CLASSES.get(pockets.label, ""))
    return ", ".join(words)


def _tooth_blocks(job: Job, blank: Blank, teeth: Teeth) -> list[View]:
    """A ring that serves several stages is drawn with the first of them."""
    design = cast(Gearhead, job.design)
    front_half = blank.name.replace("_back", "_front")
    stage, role, sizes = next(
        (stage, role, entry["gears"][role])
        for stage, entry in zip(design.sets, job.results["stages"], strict=True)
        for role in (SUN, PLANET, RING)
        if entry["gears"][role]["part"] == front_half
    )
    gears = stage.gears
    form = teeth.form
    with_sun, with_ring = gears.pairs(stage.bearing.outside, design.body.diameter)
    more = []
    pair = with_sun
    if role == RING:
        pair = replace(with_ring, wheel=replace(with_ring.wheel, name=blank.name, form=form))
        if gears.forms[SUN].herringbone:
            more.append(("A space at the left face", f"at {math.degrees(blank.turn) % 360:.3f}°"))
    elif role == PLANET:
        more.append(("Second mate", f"the ring, {gears.forms[RING].teeth} teeth"))
    if teeth.chamfer:
        more.append(("Chamfer", job.units(teeth.chamfer)))
    sizes = sizes | {"hand": hand_of(form.helix_angle), "face_width_mm": teeth.width}
    side = [gear.side for gear in pair.gears].index(role)
    grade = None if blank.stock.printed else iso_grade(pair)
    return tooth_blocks(job, pair, side, sizes, grade, more)
