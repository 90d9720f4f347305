"""A stage round its teeth: the planets' bearings, the carrier, and the sun's joint."""

import math
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from gearbox_cad.catalog.bearings import Bearing, metric_bearings, small_bearings
from gearbox_cad.catalog.needles import CAGE_SERIES, needle_cages
from gearbox_cad.catalog.screws import cap_screw, insert_for, insert_threads
from gearbox_cad.errors import InputError
from gearbox_cad.machines.planetary import materials
from gearbox_cad.machines.planetary.design import WEB, GearSet, PlanetaryStage
from gearbox_cad.machines.planetary.kinematics import PLANET, SUN, StageDuty
from gearbox_cad.machines.planetary.rating import carrier as rules
from gearbox_cad.machines.planetary.rating.strength import allowable_stress, min_joint_safety
from gearbox_cad.machines.planetary.sizes import CarrierSizes, Choices, JointSizes
from gearbox_cad.machines.planetary.tables import GearheadSpec
from gearbox_cad.rating.gears.stage import FULL_BACKUP_RATIO
from gearbox_cad.rating.joints.keys import min_running_safety

HALF = 0.5  # mm, that most sizes are rounded to
BETWEEN_BALL_BEARINGS = 1.5  # mm, at least, for the ridge in a planet's bore
# Those that any hobby shop has.
_COMMON_BEARINGS = ("683", "623", "684", "624", "685", "625", "686", "626", "688", "608")
_SIDE_GAP = 1.0
_MIN_CHEEK = 3.0
_CHEEK_OF_PIN = 0.45
_CHEEK_OF_RING = 0.045  # of its tip diameter
_NOTCH_TO_HUB = 0.1
_MIN_STUB = 4.0
_STUB_OF_ROOT = 0.55  # at least
_STUB_LENGTH = 0.5  # of its size across flats, at least
_USUAL_STUB_LENGTH = 0.8
_STEEL_STUB_CLEARANCE = 0.04
_MIN_SOCKET_WALL = 1.5
_MAX_SOCKET_STEPS = 40
_SCREW_SHORT_BY = 1.0  # mm, that a pin's screw may end inside its insert


class Neighbours(NamedTuple):
    """What the parts before and behind a stage ask of it, in mm.

    Attributes:
        min_hub: The least diameter round its sun's socket.
        socket_outside: Whether that socket must lie wholly behind the input housing.
        hub_behind: The diameter of the hub or shoulder on its carrier's back.
        socket_depth: How far the next sun's socket goes into its back cheek.
    """

    min_hub: float
    socket_outside: bool
    hub_behind: float
    socket_depth: float


def up(length: float, step: float = HALF) -> float:
    """`length` rounded up to a whole number of `step`."""
    return round(math.ceil(length / step - 1e-9) * step, 6)


def down(length: float, step: float = HALF) -> float:
    """`length` rounded down to a whole number of `step`."""
    return round(math.floor(length / step + 1e-9) * step, 6)


@cache
def ball_bearings(shielded: bool) -> tuple[Bearing, ...]:
    """Every built-in metric ball bearing, open or `shielded`."""
    rows = [row for row in (*small_bearings(), *metric_bearings()) if row.kind == "ball"]
    return tuple(filter(None, (row.closed("shielded") for row in rows)) if shielded else rows)


def named_bearing(spec: GearheadSpec, designation: str, key: str) -> Bearing:
    """The bearing of that `designation`, which `spec` gives under `key`."""

    def spelling(name: str) -> str:
        return name.lower().replace(" ", "").replace("-", "")

    for row in (
        *spec.catalog.bearings,
        *needle_cages(),
        *ball_bearings(False),
        *ball_bearings(True),
    ):
        if spelling(row.designation) == spelling(designation):
            return row
    try:
        return spec.catalog.bearing(designation)
    except InputError as error:
        raise InputError(f"{key}: {error}.") from None


def planet_bearings(spec: GearheadSpec, gears: GearSet) -> Iterator[tuple[Bearing, int]]:
    """Each bearing that leaves the planets of `gears` their rim, with each number of rows.

    If none does, the smallest is given, so that a check can say so.
    """
    stated = spec.set_spec(gears.index)
    if stated.bearing:
        offer = [named_bearing(spec, stated.bearing, f"stage[{gears.index + 1}].bearing")]
    elif spec.make.printed:
        shielded = ball_bearings(True)
        offer = [row for row in shielded if row.designation.split("-")[0] in _COMMON_BEARINGS]
    elif gears.materials[PLANET].iso_class == "Eh" and spec.bearings.kinds != ("ball",):
        offer = list(needle_cages())
    else:
        offer = list(ball_bearings(False))
    planet = gears.forms[PLANET]
    largest = 2 * (planet.root_radius - FULL_BACKUP_RATIO * planet.whole_depth)
    fitting = [row for row in offer if row.outside <= largest]
    rows = Choices(CarrierSizes, stated.carrier)
    for bearing in fitting or [min(offer, key=lambda row: row.outside)]:
        for count in rows.options("bearing_rows", [1, 2] if bearing.series == CAGE_SERIES else [2]):
            yield bearing, count


def bearing_length(bearing: Bearing, rows: int) -> float:
    """The narrowest planet that holds so many `rows` of `bearing`."""
    between = 0.0 if bearing.series == CAGE_SERIES else BETWEEN_BALL_BEARINGS
    return rows * bearing.width + between


def joint_of(spec: GearheadSpec, gears: GearSet, torque: float, min_hub: float) -> JointSizes:
    """The hexagon for the sun of `gears` under `torque` in N·mm, in a hub of `min_hub` or more."""
    choose = Choices(JointSizes, spec.set_spec(gears.index).joint)
    root = 2 * (gears.forms[SUN].root_radius - gears.chamfer)
    if gears.forms[SUN].gap:
        root = 2 * gears.forms[SUN].gap_radius
    largest = max(down((root - HALF) * math.cos(math.pi / 6), 0.1), 1.0)
    pressure = rules.joint_yield(spec, gears) / min_joint_safety(spec, min_running_safety(spec))
    twisting = allowable_stress(spec, rules.stub_material(spec, gears))
    by_torsion = (rules.stub_stress(torque, 1.0) / twisting) ** (1 / 3)
    by_pressure = (rules.hexagon_pressure(torque, 1.0, _USUAL_STUB_LENGTH) / pressure) ** (1 / 3)
    wanted = up(max(by_torsion, by_pressure, _STUB_OF_ROOT * root, _MIN_STUB))
    flats = choose("across_flats", min(wanted, largest))
    engaged = max(rules.hexagon_pressure(torque, flats, 1.0) / pressure, _STUB_LENGTH * flats)
    length = choose("length", up(max(engaged, _MIN_STUB) + _SIDE_GAP + spec.play))
    clearance = choose("clearance", spec.process.bore_allowance or _STEEL_STUB_CLEARANCE)
    wall = max(spec.process.min_wall, _MIN_SOCKET_WALL)
    hub = max(up((flats + clearance) / math.cos(math.pi / 6) + 2 * wall), min_hub)
    bursting = allowable_stress(spec, materials.upright_material(spec))
    for _ in range(_MAX_SOCKET_STEPS):
        choose("hub_diameter", hub)
        if rules.socket_stress(torque, choose.done(), length - _SIDE_GAP - spec.play) <= bursting:
            break
        hub += 2 * HALF
    return choose.done()


def socket_depth(spec: GearheadSpec, stage: PlanetaryStage) -> float:
    """How far the socket for the sun of `stage` reaches beyond the carrier's front face."""
    return stage.joint.length + spec.play - stage.carrier.side_gap - stage.carrier.front_cheek


def stage_of(
    spec: GearheadSpec,
    gears: GearSet,
    duty: StageDuty,
    bearing: tuple[Bearing, int],
    neighbours: Neighbours,
) -> PlanetaryStage:
    """The stage of `gears` under `duty`, on a `bearing` in so many rows, among its `neighbours`."""
    row, count = bearing
    joint = joint_of(spec, gears, duty.torques[SUN], neighbours.min_hub)
    choose = Choices(CarrierSizes, spec.set_spec(gears.index).carrier)
    sun, planet, ring = gears.forms
    clearance = spec.clearance
    choose("bearing_rows", count)
    choose("diameter", down(2 * (ring.tip_radius - clearance)))
    gap = choose("side_gap", _SIDE_GAP)
    opening = choose("opening", up(max(2 * sun.tip_radius, joint.hub_diameter) + clearance))
    window = choose("window", up(2 * planet.tip_radius + clearance))
    inside = max(window / math.sin(math.pi / gears.planets), opening) + 2 * HALF
    if spec.make.printed:  # the posts go through the back cheek, beside its hub
        inside = max(inside, _post_bore_round(spec, neighbours.hub_behind, window, gears.planets))
    choose("post_bore", up(inside))
    cheek = up(max(_MIN_CHEEK, _CHEEK_OF_PIN * row.bore, _CHEEK_OF_RING * 2 * ring.tip_radius))
    front = back = cheek
    if spec.make.printed:
        if row.bore not in insert_threads():
            raise InputError(
                f"stage[{gears.index + 1}].bearing: a printed planet turns on a screw. "
                "Name a bearing with a bore of 3, 4, 5, 6 or 8 mm."
            )
        front = max(cheek, up(insert_for(row.bore).length))
        back = max(cheek, cap_screw(row.bore, 0).head_height + rules.HEAD_SINK + _MIN_CHEEK)
    if neighbours.socket_outside:
        front = max(front, up(joint.length + spec.play - gap))
    front = choose("front_cheek", front)
    back = max(back, neighbours.socket_depth + WEB)
    span = gears.face_width + 2 * gap
    if spec.make.printed:
        sunk = cap_screw(row.bore, 0).head_height + rules.HEAD_SINK
        through = front + span + back - sunk
        length = choose("pin_length", screw_length(row.bore, through - _SCREW_SHORT_BY))
        choose("back_cheek", up(back + max(length - through, 0), 0.1))
    else:
        choose("pin_length", front + span + choose("back_cheek", up(back)) - HALF)
    if row.series == CAGE_SERIES:
        choose(
            "washer_diameter", down(min(row.outside + 0.3 * row.bore + 2, 2 * planet.root_radius))
        )
    else:
        choose("washer_diameter", down(row.ring_faces[0], 0.1))
    choose("button_diameter", down(2 * (sun.root_radius - gears.chamfer) - HALF))
    return PlanetaryStage(gears, row, choose.done(), joint)


def _post_bore_round(spec: GearheadSpec, hub: float, window: float, planets: int) -> float:
    """The least at which the notches for the posts clear a `hub` of that diameter.

    A notch's floor is straight, from corner to corner of its post: see `post_corner`.
    """
    allowance = spec.process.bore_allowance
    width = window - allowance
    half_angle = math.pi / planets
    floor = hub / 2 + _NOTCH_TO_HUB
    along = (floor - width / 2 * math.sin(half_angle)) / math.cos(half_angle)
    return max(math.hypot(2 * max(along, 0), width) + allowance, hub + 4 * HALF)


def screw_length(thread: float, min_length: float) -> float:
    """That of the shortest listed screw of `thread` that has `min_length`; or the longest."""
    return cap_screw(thread, min_length - 1.5 * thread - 1e-9).length
