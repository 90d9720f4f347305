"""A gearhead's installation sheet: the space that it takes, both its ends, and its data."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import cast

import shapely

from gearbox_cad.drawings.job import Job
from gearbox_cad.drawings.paper import blocks
from gearbox_cad.drawings.paper.sheet import Drawing
from gearbox_cad.drawings.paper.view import FIRST_ROW, ROW, View, side_by_side
from gearbox_cad.export.display import Display
from gearbox_cad.machines.planetary.cad.part_views import with_limits
from gearbox_cad.machines.planetary.design import STAND_OFF, Gearhead
from gearbox_cad.machines.planetary.parts.blank import Blank, Holes, Key
from gearbox_cad.machines.planetary.parts.pieces import made_parts, pieces_of

_MAX_COLUMN = 110  # mm on the paper
_DIGITS = 4


def installation_drawing(job: Job) -> Drawing:
    """That of the gearhead of `job`."""
    design = cast(Gearhead, job.design)
    outline = _silhouette(design)

    def views(scale: float) -> list[View]:
        side = _side_view(View(job.units, scale), design, outline)
        return side_by_side(side, _output_view(View(job.units, scale), design, outline))

    notes = [
        "Sizes without limits are nominal. Limits in brackets are upper/lower.",
        "Each permissible load acts alone, on top of those in the design file.",
    ]
    if design.body.plug:
        notes.append("Mount it with the axis level, and one plug at the top.")
    if design.motor:
        notes.append("The motor is not shown, and is not in the mass.")
    tables = [blocks.table(job.units, "Data", list(_data_rows(job, design)), _MAX_COLUMN)]
    return Drawing("installation", "–", "–", "1", design.length, views, tables, notes)


def _silhouette(design: Gearhead) -> shapely.Geometry:
    """The outline of all that is turned about the axis of `design`, as (y, x)."""
    sides = []
    for piece in pieces_of(design):
        if isinstance(piece.item, Blank) and not piece.radius and piece.facing == "back":
            corners = [(piece.y + own.z, own.radius) for own in piece.item.profile]
            for ends in pairwise([*corners, corners[0]]):
                mirrored = [(y, -radius) for y, radius in ends]
                sides.append(shapely.multipoints([*ends, *mirrored]).convex_hull)
    return shapely.union_all([side for side in sides if side.area], grid_size=1e-4).simplify(1e-3)


def _fit(view: View, design: Gearhead, name: str, diameter: float) -> str:
    """The text for that `diameter` of the part of that `name`."""
    part = next(part for part in made_parts(design) if part.name == name)
    own_class = "" if part.stock.printed else dict(part.fits).get(diameter, "")
    return f"Ø<>{with_limits(view.units, diameter, own_class)}"


def _output_diameter(design: Gearhead) -> float:
    return design.flange.diameter if design.flange else design.output.sizes.end_diameter


def _side_view(view: View, design: Gearhead, outline: shapely.Geometry) -> View:
    view.outline(outline)
    radii: dict[float, float] = {}  # of the largest edge at each Y
    for y, x in shapely.get_coordinates(outline).round(_DIGITS).tolist():
        radii[y] = max(radii.get(y, 0.0), x)
    for y, radius in radii.items():
        view.line((complex(y, -radius), complex(y, radius)))
    for key in (piece.item for piece in pieces_of(design) if isinstance(piece.item, Key)):
        half = (key.length - key.size.width) / 2
        path = shapely.LineString([(key.z - half, 0), (key.z + half, 0)])
        view.outline(path.buffer(key.size.width / 2))
    start, _, end, top = outline.bounds
    view.axis(complex(start), complex(end))
    output = design.output
    face = design.back + design.body.flange_thickness
    nose_end = design.back + output.length
    shoulder = design.back + output.shoulder

    def corner(y: float) -> complex:
        return complex(y, -radii.get(round(y, _DIGITS), 0.0))

    first_row = [(shoulder, end), (face, nose_end)]
    if design.input:
        first_row.append((start, -STAND_OFF))
    for row, spans in enumerate((first_row, [(0.0, face), (face, end)], [(start, end)])):
        for low, high in spans:
            view.horizontal(corner(low), corner(high), -top * view.scale - FIRST_ROW - row * ROW)

    def across(y: float, diameter: float, level: float, text: str = "Ø<>") -> None:
        view.vertical(complex(y, -diameter / 2), complex(y, diameter / 2), level, text)

    right = end * view.scale + FIRST_ROW
    last = _output_diameter(design)
    nose = output.sizes.nose
    across(end, last, right, _fit(view, design, design.rotor_names[-1], last))
    across(nose_end, nose, right + ROW, _fit(view, design, "output_housing", nose))
    across(face, design.body.flange_diameter, right + 2 * ROW)
    left = start * view.scale - FIRST_ROW
    if design.input:
        first = design.input.sizes.end_diameter
        across(start, first, left, _fit(view, design, "input_shaft", first))
        left -= ROW
    if 2 * top > design.body.flange_diameter:
        across(min(y for y, radius in radii.items() if math.isclose(radius, top)), 2 * top, left)
    return view.finish("From the side")


def _output_view(view: View, design: Gearhead, outline: shapely.Geometry) -> View:
    body = design.body
    largest = 2 * outline.bounds[3]
    for diameter in {
        _output_diameter(design),
        design.output.sizes.nose,
        body.flange_diameter,
        largest,
    }:
        view.circle(0, diameter)
    view.cross(0, largest)
    depth = view.units.number(body.mount_depth)
    way = "inserts" if design.spec.make.printed else "tapped"
    label = f"{way}, {depth} deep"
    circles = [Holes(label, body.mount_thread, body.mount_circle, body.screw_count, 0.0, 0.0, 0.0)]
    if flange := design.flange:
        angle = math.pi / flange.count
        label = f"{way} for the load"
        circles.append(Holes(label, flange.thread, flange.bolt_circle, flange.count, angle, 0, 0))
    for holes in circles:
        view.circle(0, holes.circle, "CENTER")
        for center in holes.centers:
            view.circle(center, holes.diameter)
        text = f"Ø<>: {holes.count_} x M{holes.diameter:g} {holes.label}"
        view.diameter(0, holes.circle, text)
    return view.finish("From the output")


def _data_rows(job: Job, design: Gearhead) -> Iterator[tuple[str, str]]:
    results = job.results
    show = Display(results)
    used = results["lubrication"]
    output = results["shafts"][-1]
    yield "Ratio", f"{show(results['ratio'], '', 5)}:1, both ends turning the same way"
    yield "Output", f"{show(output['torque_Nm'], 'N*m')} at {show(output['speed_rpm'], 'rpm')}"
    yield "Mass, dry", show(results["mass_kg"], "kg", 3)
    yield "Backlash", f"{show(results['backlash_arcmin'], '', 3)} arcmin"
    yield "Cooling", f"{used['cooling']}, in air of at most {design.spec.duty.ambient:.3g} °C"
    for supply in results["supplies"]:
        yield supply["name"].replace("_", " ").capitalize(), supply["designation"]
    if motor := design.motor:
        yield "Motor", motor.designation
        holes = f"{motor.bolt_count} x M{motor.thread:g} on Ø{job.units(motor.bolt_circle)}"
        yield "Its flange", f"pilot Ø{job.units(motor.pilot_diameter)}; {holes}"
    for part in (part for part in job.model.parts if part.kind == "key"):
        yield part.name.replace("_", " ").capitalize(), part.designation
    for end in results["permissible_loads"] if results["ok"] else ():
        is_output = end["side"] == "back"
        face = design.back + design.body.flange_thickness if is_output else 0.0
        where = f"{job.units(abs(end['position_mm'] - face))} from the "
        where += "mounting face" if is_output else "housing"
        loads = f"{show(end['radial_N'], 'N', 3)} radial at {where}, "
        loads += f"or {show(end['axial_N'], 'N', 3)} axial"
        yield f"Permissible at the {'output' if is_output else 'input'}", loads
    for own in results["screws"]:
        torque = show(own["tightening_torque_Nm"], "N*m", 2)
        yield own["joint"].capitalize(), f"M{own['thread_mm']:g}, class {own['class']}, {torque}"
