"""How each mesh and each bearing gets its lubricant, and whether that works."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from gearbox_cad.design import Check, Design, Gear, Mount, Shaft
from gearbox_cad.design.axis import SIDES
from gearbox_cad.design.gears import PINION, stage_label
from gearbox_cad.design.lubrication import Lubrication
from gearbox_cad.rating.gears.mesh import Mesh, pitch_line_speed
from gearbox_cad.rating.thermal.enclosure import Enclosure

# The highest pitch-line speed in m/s for teeth that dip (DIN 51509-1).
MAX_DIP_SPEEDS = {"splash": 15.0, "grease": 4.0}
MIN_THROW_SPEED = 2.5  # m/s; textbooks give 2 to 3 for teeth to throw oil as far as the bearings
_JET_OFFSET = 2.0  # modules from the pitch point, within which a jet meets the mesh
_MAX_LEVEL_ERROR = 0.5  # mm; our own figure, for a stated level that was rounded
_DIP_WAYS = {"splash": "dips in the oil", "grease": "dips in fluid grease"}


@dataclass(frozen=True)
class Feed:
    """How one mesh or bearing gets its lubricant.

    Attributes:
        place: The mesh or the bearing, in words.
        way: Such as "dips in the oil".
        checks: Whether that works.
    """

    place: str
    way: str
    checks: tuple[Check, ...] = ()


def feeds(design: Design, lubrication: Lubrication, enclosure: Enclosure | None) -> Iterator[Feed]:
    """The feed of each mesh and bearing of `design`, with that `lubrication` and `enclosure`."""
    for index in range(len(design.stages)):
        yield _mesh_feed(design, index, lubrication, enclosure)
    level = enclosure.oil_level if enclosure else None
    throw = throw_speed(design, None if lubrication.method == "forced" else level)
    for shaft in design.shafts:
        for side, mount in zip(SIDES, shaft.bearings, strict=True):
            yield _bearing_feed(shaft, side, mount, lubrication, level, throw)


def level_checks(design: Design, enclosure: Enclosure) -> Iterator[Check]:
    """Whether any level plug of the `enclosure` of `design` marks the level that is rated."""
    if enclosure.overflow is not None and not enclosure.has_outlet:
        parts = design.housing_kind.part_names[:1]
        error = abs(enclosure.level_over_overflow)
        yield Check("oil level at its plug", parts, error, _MAX_LEVEL_ERROR, "mm", upper=True)


def throw_speed(design: Design, level: float | None) -> float:
    """The fastest teeth of `design` that reach oil at `level`, or any if jets wet them all.

    It is in m/s, in the slowest bin of the spectrum that has a load.
    """
    slowest = min(row.speed for row in design.spec.duty.load_bins if row.load)
    speeds = [
        pitch_line_speed(2 * gear.form.pitch_radius, slowest * design.speed(design.shaft_of(gear)))
        for gear in design.gears
        if level is None or root_z(design, gear) <= level
    ]
    return max(speeds, default=0.0)


def root_z(design: Design, gear: Gear) -> float:
    """The Z in mm of the lowest root of `gear` in `design`."""
    return design.shafts[design.shaft_of(gear)].z - gear.form.root_radius


def lowest_roller_z(shaft: Shaft, mount: Mount) -> float:
    """The Z in mm of the middle of the lowest ball or roller of `mount` on `shaft`."""
    return shaft.z - mount.bearing.mean_diameter / 2


def pitch_point_x(design: Design, index: int) -> float:
    """The X in mm at which the stage at `index` of `design` meshes."""
    shaft = design.shafts[design.shafts_of(index)[PINION]]
    radius = Mesh.of(design.stages[index]).working_radii[PINION]
    return shaft.x + radius * math.cos(design.drivetrain.mate_direction(index, PINION))


def mesh_speed(design: Design, index: int) -> float:
    """The pitch-line speed in m/s of the stage at `index` of `design`."""
    diameter = 2 * design.stages[index].pinion.form.pitch_radius
    return pitch_line_speed(diameter, design.operating_point.mesh_speeds[index][PINION])


def _mesh_feed(
    design: Design, index: int, lubrication: Lubrication, enclosure: Enclosure | None
) -> Feed:
    stage = design.stages[index]
    where = stage_label(index)
    parts = design.stage_parts(stage)
    if enclosure is None or enclosure.oil_level is None:
        return Feed(where, "is greased by hand")
    if lubrication.method == "forced":
        x = pitch_point_x(design, index)
        aimed = sum(
            abs(jet_x - x) <= _JET_OFFSET * stage.pinion.form.module
            and abs(jet_y - stage.position) < stage.face_width / 2
            for jet_x, jet_y in enclosure.jets
        )
        working = aimed if enclosure.has_outlet else 0
        return Feed(
            where, "has a jet", (Check("oil jets on the mesh", parts, working, 1, where=where),)
        )
    lowest = min(stage.gears, key=lambda gear: root_z(design, gear))
    depth = enclosure.oil_level - root_z(design, lowest) + lowest.form.whole_depth
    limit = MAX_DIP_SPEEDS[lubrication.method]
    speed = mesh_speed(design, index)
    checks = (
        Check("teeth in the oil", parts, depth, lowest.form.whole_depth, "mm", where=where),
        Check("speed for dipping", parts, speed, limit, "m/s", upper=True, where=where),
    )
    return Feed(where, _DIP_WAYS[lubrication.method], checks)


def _bearing_feed(
    shaft: Shaft,
    side: str,
    mount: Mount,
    lubrication: Lubrication,
    level: float | None,
    throw: float,
) -> Feed:
    place = f"{side} bearing of {shaft.name}"
    parts = (mount.name, shaft.name)
    if mount.bearing.closure:
        return Feed(place, "keeps its own grease")
    if lubrication.method == "grease" or level is None:
        return Feed(place, "is packed with grease")
    depth = level - lowest_roller_z(shaft, mount)
    if depth < 0 and throw >= MIN_THROW_SPEED:
        check = Check("speed for splash", parts, throw, MIN_THROW_SPEED, "m/s", where=side)
        return Feed(place, "is splashed", (check,))
    check = Check("bearing in the oil", parts, depth, 0.0, "mm", where=side)
    return Feed(place, "stands in the oil", (check,))
