"""A shaft as the turner needs it: its outline, its sizes, and a section of each keyseat."""

import math
from collections.abc import Iterator, Sequence

import shapely

from gearbox_cad.design import Flat, Keyseat, Shaft
from gearbox_cad.drawings import gear_data, keyseat
from gearbox_cad.drawings.hollow import bore_view, draw_bore
from gearbox_cad.drawings.job import Job
from gearbox_cad.drawings.limits import (
    FRAMES,
    GENERAL,
    GROUND,
    PRINTED,
    TURNED,
    Seating,
    limits_of,
    seatings,
    stack_limits,
    stack_shoulders,
)
from gearbox_cad.drawings.paper import blocks
from gearbox_cad.drawings.paper.marks import HEADING, Arrow, Line, Text, text_width
from gearbox_cad.drawings.paper.sheet import Drawing
from gearbox_cad.drawings.paper.view import View
from gearbox_cad.drawings.shaft_dimensions import (
    Stack,
    dimension_diameters,
    dimension_fillets,
    dimension_lengths,
    milled,
    zones_of,
)
from gearbox_cad.drawings.shaft_profile import draw_body
from gearbox_cad.drawings.shaft_runout import DATUMS, mark_runout
from gearbox_cad.rating.joints.fits import FitKind

# A section's mark, in mm on the paper. The first three are from the shaft's surface.
_MARK_START = 1
_MARK_ARROW = 5
_MARK_END = 7
_MARK_TAIL = 6


def shaft_drawing(job: Job, index: int) -> Drawing:
    """The drawing of shaft `index` of `job`, with any pinion that is cut on it."""
    design = job.design
    units = job.units
    shaft = design.shafts[index]
    pinions = [gear for gear in design.gears_on(index) if gear.hub is None]
    seats = list(seatings(design, index))
    front, back = stack_shoulders(design, index)
    stack = Stack(front, back, stack_limits(design, units, back - front))
    zones = zones_of(shaft, pinions, seats)
    letters = (letter for letter in keyseat.letters() if not (seats and letter in DATUMS))
    lettered = list(zip(letters, milled(shaft), strict=False))
    sections = [_section(job, shaft, cut, letter) for letter, cut in lettered]

    if shaft.hollow:
        sections.append(bore_view(job, shaft, shaft.hollow))

    def views(scale: float) -> list[View]:
        view = View(units, scale)
        draw_body(view, shaft, pinions)
        for letter, cut in lettered:
            _draw_cut(view, shaft, cut)
            _mark_section(view, shaft, cut.position, letter)
        if shaft.hollow:
            draw_bore(view, shaft, shaft.hollow)
        changes = dimension_diameters(view, shaft, zones)
        dimension_lengths(view, shaft, pinions, changes, stack)
        if seats:
            mark_runout(view, design, index, zones)
        dimension_fillets(view, shaft)
        return [view.finish(), *sections]

    notes = list(_notes(job, shaft, seats))
    tables = []
    for gear in pinions:
        notes += gear_data.notes(job, gear)
        tables += gear_data.data_blocks(job, gear)
    part = job.part(shaft.name)
    if not (part.printed or part.bought):
        is_ground = design.spec.shafts.surface == "ground"
        tables.append(blocks.finish_block(units, GROUND if is_ground else TURNED))
    return Drawing(
        name=shaft.name,
        item=str(job.item(shaft.name)),
        material=shaft.material.name,
        quantity="1",
        size=shaft.end - shaft.start,
        views=views,
        tables=tables,
        notes=list(dict.fromkeys(notes)),
    )


def _section(job: Job, shaft: Shaft, cut: Keyseat | Flat, letter: str) -> View:
    limits = None
    if isinstance(cut, Keyseat):
        limits = limits_of(job.design, FitKind.KEYSEAT, shaft.name, cut.size.width)
    bore = shaft.hollow.bore if shaft.hollow else 0.0
    return keyseat.section(job.units, letter, shaft.diameter_at(cut.position), cut, limits, bore)


def _notes(job: Job, shaft: Shaft, seats: Sequence[Seating]) -> Iterator[str]:
    units = job.units
    part = job.part(shaft.name)
    yield PRINTED if part.printed else GENERAL
    if seats:
        yield FRAMES
    elif not (part.printed or part.bought):
        yield "The design gives no limits for the seats. Fit them to the bearings and hubs."
    if part.bought:
        stock = job.design.spec.process.rod_stock(shaft)
        yield f"Make it of {stock}." if stock else "Cut it from ground rod that fits the bearings."
    elif not part.printed:
        if job.design.spec.shafts.surface == "ground":
            yield "Grind all diameters and fillets."
        yield (
            "The fillets are rated for fatigue and must clear their mates. "
            "Cut them to a gauge, with no undercut."
        )
    for size in sorted({seat.size for seat in seats if seat.sealed}):
        yield f"A lip seal runs on Ø{units.number(size)}: plunge-grind it, so that it has no lead."
    for ring in dict.fromkeys(groove.ring for groove in shaft.grooves if groove.ring):
        yield (
            f"A groove of Ø{units.number(ring.groove)} takes a ring {ring.designation}, "
            "and that standard's limits."
        )
    if shaft.keyseats:
        yield "Keyseats have round ends, are centred on the axis, and lie in one line."
    yield "The left end is the front. Deburr all edges."


def _draw_cut(view: View, shaft: Shaft, cut: Keyseat | Flat) -> None:
    """The keyseat or flat faces the reader."""
    if isinstance(cut, Flat):
        half = math.sqrt(cut.depth * (shaft.diameter_at(cut.position) - cut.depth))
        view.outline(shapely.box(cut.start, -half, cut.end, half))
        for up in (1j, -1j):  # the diagonals that mark a flat face
            view.line((cut.start - up * half, cut.end + up * half), "THIN")
    else:
        half = cut.size.width / 2
        cutter_path = shapely.LineString([(cut.start + half, 0), (cut.end - half, 0)])
        view.outline(cutter_path.buffer(half))


def _mark_section(view: View, shaft: Shaft, position: float, letter: str) -> None:
    """The section looks towards the back end."""
    y = position * view.scale
    radius = shaft.diameter_at(position) / 2 * view.scale
    for up in (1j, -1j):
        tip = y + up * (radius + _MARK_ARROW)
        view.add(Line((y + up * (radius + _MARK_START), y + up * (radius + _MARK_END))))
        view.add(Line((tip - _MARK_TAIL, tip), "THIN"), Arrow(tip, 1))
        view.add(Text(letter, tip - _MARK_TAIL - 1 - text_width(letter, HEADING) / 2, HEADING))
