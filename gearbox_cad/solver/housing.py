"""The housing's dimensions, in proportion to its load and to what it holds."""

from gearbox_cad.catalog.hardware import dowel
from gearbox_cad.catalog.rows import tidy
from gearbox_cad.catalog.screws import cap_screw
from gearbox_cad.design import Design, Housing
from gearbox_cad.errors import InputError
from gearbox_cad.solver import flange
from gearbox_cad.solver.covers import seat_for
from gearbox_cad.solver.fittings import with_fittings
from gearbox_cad.solver.frame import usual_clearance, wall_thickness


def design_housing(design: Design) -> Housing:
    spec, up, printed = design.spec, design.spec.sizes.up, design.spec.make.printed
    longest, wall = max(stage.center_distance for stage in design.stages), wall_thickness(design)
    inside, clearance = _inside(design)
    size = cap_screw(min(0.02 * longest + 1, 8) if printed else 0.025 * longest + 3.5, 0, into_insert=printed)
    flange_thickness = up(max(1.5 * wall, size.insert.length + 2 if size.insert else 1.5 * size.thread))
    screw, flange_width = cap_screw(size.thread, flange_thickness, printed), up(2 * size.head_diameter)
    outside = _outside(design, inside, wall + flange_width + up(2))
    seats = tuple(
        seat_for(design, index, side, outside[side]) for index in range(len(design.shafts)) for side in (0, 1)
    )
    cavity = []
    for index, shaft in enumerate(design.shafts):
        around_gears = max(gear.form.tip_radius for gear in design.gears_on(index)) + clearance
        boss = max(seat.cover.diameter for seat in seats if seat.shaft == shaft.name) / 2
        bore = max(mount.bearing.outside for mount in shaft.bearings) / 2
        cavity.append((shaft.x, up(max(around_gears, boss - wall + 2, bore + 2))))
    left, right = min(x - radius for x, radius in cavity), max(x + radius for x, radius in cavity)
    deepest, offset = max(radius for _, radius in cavity), wall + flange_width / 2
    columns = (round(left - offset, 1), round(right + offset, 1))
    rows = (round(inside[0] - offset, 1), round(inside[1] + offset, 1))
    lugs = [lug for side in (0, 1) for lug in flange.lugs_beside(seats[side::2], screw, rows[side], flange_thickness)]
    lugs = [flange.without_slivers(lug, seats, (left - wall, right + wall), flange_thickness) for lug in lugs]
    foot_hole = cap_screw(size.thread + 1 if printed else 0.036 * longest + 6, 0).clearance_hole
    foot_width = max(wall + flange_width, up(2.4 * foot_hole))
    hole_rows = (inside[0] - wall - foot_width / 2, inside[1] + wall + foot_width / 2)
    housing = Housing(
        wall=wall,
        clearance=clearance,
        inside=inside,
        outside=outside,
        cavity=tuple(cavity),
        floor=-deepest - up(wall if printed else max(0.15 * deepest, 15)),
        seats=seats,
        flange_width=flange_width,
        flange_thickness=flange_thickness,
        flange_screw=screw,
        flange_screws=flange.flange_screws(lugs, seats, screw, columns, rows),
        foot_width=foot_width,
        foot_thickness=up((1.5 if printed else 2) * wall),
        foot_hole=foot_hole,
        foot_holes=tuple((tidy(x), tidy(y)) for x in (left + foot_hole, right - foot_hole) for y in hole_rows),
        lugs=tuple(lugs),
        dowel=dowel(0.8 * screw.thread, 2 * flange_thickness - 2),
        dowels=flange.dowel_places(screw, columns, rows),
        dowel_clearance=spec.make.bearing_allowance or 0.0,
    )
    return housing if printed else with_fittings(design, housing)


def _inside(design: Design) -> tuple[tuple[float, float], float]:
    """The inner walls and the clearance. An unstated clearance gives way to drawn bearings or stated walls."""
    stated, gears = design.spec.housing, [gear for stage in design.stages for gear in stage.gears]
    front = min(gear.hub.start if gear.hub else gear.start for gear in gears)
    back = max(gear.hub.end if gear.hub else gear.end for gear in gears)
    faces = stated.inside or (
        max(shaft.bearings[0].end for shaft in design.shafts),
        min(shaft.bearings[1].start for shaft in design.shafts),
    )
    room = round(min(front - faces[0], faces[1] - back), 7)
    clearance = stated.clearance or tidy(max(min(usual_clearance(design), room), 2.0))
    return stated.inside or (tidy(round(front - clearance, 7)), tidy(round(back + clearance, 7))), clearance


def _outside(design: Design, inside: tuple[float, float], least_boss: float) -> tuple[float, float]:
    """The faces under the covers: beyond the flange, and far enough past every bearing for a spigot."""
    stated, faces = design.spec.housing.outside, []
    for side, outward in enumerate((-1, 1)):
        bearings = [outward * (s.bearings[side].start, s.bearings[side].end)[side] + s.end_play for s in design.shafts]
        if stated and outward * stated[side] < max(max(bearings) + 1, outward * inside[side] + least_boss - 2):
            raise InputError(
                f"housing.outside = [{stated[0]:g}, {stated[1]:g}] mm leaves no room for a bearing or for the flange. "
                "Move it out, or remove it."
            )
        largest = max(shaft.bearings[side].bearing.outside for shaft in design.shafts)
        boss = max(max(bearings) + max(5, 0.06 * largest) - outward * inside[side], least_boss)
        faces.append(tidy(round(inside[side] + outward * design.spec.sizes.up(boss), 7)))
    return stated or (faces[0], faces[1])
