"""What holds a split housing together at the peak load: its walls, covers and screws.

Sizes are in mm, and forces in N.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from gearbox_cad.catalog.screws import Screw, cap_screw, cap_screw_threads
from gearbox_cad.design import Check, Design, Seat, SplitHousing
from gearbox_cad.design.axis import BACK, FRONT, SIDES
from gearbox_cad.design.split_housing import Place
from gearbox_cad.machines.parallel.split_housing.proportions import proportions
from gearbox_cad.rating.joints.housing_loads import (
    HousingCase,
    ScrewedJoint,
    foot_safeties,
    thrust_on,
)
from gearbox_cad.rating.joints.screws import Fastening, fastening, slip_safety
from gearbox_cad.spec.housing import ScrewClass
from gearbox_cad.spec.model import Spec

COVER_SCREWS = 4
HALVES = ("housing_lower", "housing_upper")
_IRON_PROOF_STRESS = 165.0  # MPa, of EN-GJL-250 at 0.1% (EN 1561)
# Roark's stress over F / t² in a clamped round plate with a rigid boss of half its diameter.
_PLATE_FACTOR = 0.405


def allowable_stress(spec: Spec) -> float:
    """In MPa, in the housing's material of `spec` at the peak load."""
    polymer = spec.process.polymer
    return (polymer.yield_strength if polymer else _IRON_PROOF_STRESS) / spec.safety.peak


def wall_for_thrust(spec: Spec, cases: Sequence[HousingCase]) -> float:
    """The wall that the highest thrust of `cases` just bends. Ribs and flanges earn no credit."""
    thrust = max(abs(load.force[1]) for case in cases for load in case)
    return math.sqrt(_PLATE_FACTOR * thrust / allowable_stress(spec))


def cover_for_thrust(
    spec: Spec, thrust: float, bore: float, screw: Screw, screw_radius: float
) -> float:
    """The flange that `thrust` just bends, as a lever from the `bore` to each `screw`.

    The load spreads at 45° from the head at `screw_radius`, over a quarter of the bore at most.
    """
    lever = screw_radius - bore / 2
    width = min(screw.head_diameter + 2 * lever, math.pi * bore / COVER_SCREWS)
    return math.sqrt(6 * thrust / COVER_SCREWS * max(lever, 0) / (width * allowable_stress(spec)))


def _lip_for_thrust(spec: Spec, thrust: float, seat: Seat) -> float:
    """The length that `thrust` just bends, as a cantilever loaded in the middle, or shears."""
    per_length = thrust / (math.pi * seat.bore)
    lever = max(seat.bore - seat.lip_bore, 0) / 4
    stress = allowable_stress(spec)
    return max(math.sqrt(6 * per_length * lever / stress), 1.5 * math.sqrt(3) * per_length / stress)


def cover_safety(each: Fastening, thrust: float) -> float:
    """The factor on `thrust` at which a cover lifts, with `each` of its screws."""
    return COVER_SCREWS * each.opening_load / thrust if thrust else math.inf


def joint_shear(case: HousingCase) -> float:
    """What pushes the upper half sideways in `case`. A bearing leans on the half that it faces."""
    along_x = [0.0, 0.0]
    for load in case:
        Fx, _, Fz = load.force
        if Fx:
            along_x[load.side] += Fx * min(max(0.5 + Fz / math.hypot(Fx, Fz), 0), 1)
    along_y = sum(load.force[1] for load in case) / 2
    return math.hypot(abs(along_x[FRONT]) + abs(along_x[BACK]), along_y)


def joint_slip_safety(cases: Sequence[HousingCase], clamp: float) -> float:
    """The factor on `cases` at which halves with that total `clamp` slip. Dowels earn no credit."""
    return min(
        slip_safety(clamp, sum(max(load.force[2], 0) for load in case), joint_shear(case))
        for case in cases
    )


def foot_bolt(spec: Spec, hole: float, screw_class: ScrewClass) -> Fastening:
    """The largest bolt of `screw_class` that a foot's `hole` clears, in the housing of `spec`."""
    bolts = [cap_screw(thread, 0) for thread in cap_screw_threads()]
    bolt = max((own for own in bolts if own.clearance_hole <= hole), default=bolts[0], key=_thread)
    return fastening(bolt, screw_class, spec.process.polymer, on_washer=True)


def _thread(screw: Screw) -> float:
    return screw.thread


def _cover_fastening(spec: Spec, housing: SplitHousing, seat: Seat) -> Fastening:
    cover = seat.cover
    engaged = min(cover.screw.length - cover.thickness - cover.shim, cover.screw_depth)
    return fastening(cover.screw, housing.screw_class, spec.process.polymer, engaged=engaged)


def _joint_fastenings(spec: Spec, housing: SplitHousing) -> dict[Place, Fastening]:
    polymer = spec.process.polymer
    flange = housing.flange_thickness
    engaged = min(housing.flange_screw.length - flange, flange)
    in_flange = fastening(housing.flange_screw, housing.screw_class, polymer, engaged=engaged)
    screws = dict.fromkeys(housing.flange_screws, in_flange)
    for lug in housing.lugs:
        engaged = min(lug.screw.length - lug.height, lug.hole_depth, lug.depth)
        screws[lug.x, lug.y] = fastening(lug.screw, housing.screw_class, polymer, engaged=engaged)
    return screws


def screwed_joints(design: Design, housing: SplitHousing) -> Iterator[ScrewedJoint]:
    """The screws of `housing` in `design`, by joint and size."""
    spec = design.spec
    for seat in housing.seats:
        yield ScrewedJoint(seat.cover_name, COVER_SCREWS, _cover_fastening(spec, housing, seat))
    in_joint = list(_joint_fastenings(spec, housing).values())
    for each in dict.fromkeys(in_joint):
        yield ScrewedJoint("joint of the halves", in_joint.count(each), each)
    bolt = foot_bolt(spec, housing.foot_hole, housing.screw_class)
    yield ScrewedJoint("feet", len(housing.foot_holes), bolt, modelled=False)


def strength_checks(
    design: Design, housing: SplitHousing, cases: Sequence[HousingCase]
) -> Iterator[Check]:
    """The walls, covers, joint and feet of the `housing` of `design`, in each of `cases`."""
    spec = design.spec
    min_safety = spec.safety.peak
    by_torque = proportions(spec).min_wall(max(design.operating_point.torques))
    min_wall = max(by_torque, wall_for_thrust(spec, cases))
    yield Check("wall for the load", HALVES, housing.wall, min_wall, "mm")
    names = [shaft.name for shaft in design.shafts]
    for seat in housing.seats:
        if thrust := thrust_on(cases, names.index(seat.shaft), seat.side):
            cover = seat.cover
            parts = (seat.cover_name,)
            safety = cover_safety(_cover_fastening(spec, housing, seat), thrust)
            yield Check("cover screws under thrust", parts, safety, min_safety)
            needed = cover_for_thrust(spec, thrust, seat.bore, cover.screw, cover.screw_radius)
            yield Check("cover under thrust", parts, cover.thickness, needed, "mm")
            if seat.lip_bore:
                needed = _lip_for_thrust(spec, thrust, seat)
                yield Check(
                    "lip under thrust", HALVES, seat.lip_length, needed, "mm", where=seat.shaft
                )
    screws = _joint_fastenings(spec, housing)
    for side in (FRONT, BACK):
        safety = min(_opening_safety(housing, screws, case, side) for case in cases)
        yield Check("joint opening", HALVES, safety, min_safety, where=SIDES[side])
    clamp = sum(each.clamp for each in screws.values())
    yield Check("joint slip", HALVES, joint_slip_safety(cases, clamp), min_safety)
    bolt = foot_bolt(spec, housing.foot_hole, housing.screw_class)
    lifting, slipping = foot_safeties(cases, housing.foot_holes, housing.base, bolt)
    yield Check("feet lifting", HALVES[:1], lifting, min_safety)
    yield Check("feet slipping", HALVES[:1], slipping, min_safety)


def _opening_safety(
    housing: SplitHousing, screws: dict[Place, Fastening], case: HousingCase, side: int
) -> float:
    """Each bearing that presses upwards pulls on the nearest screw to its left and to its right."""
    front, back = housing.inside
    in_wall = [(x, y) for x, y in screws if (y < front if side == FRONT else y > back)]
    pulls: dict[Place, float] = defaultdict(float)
    for load in case:
        x = load.point[0]
        lift = load.force[2]
        if load.side != side or lift <= 0:
            continue
        left = max((place for place in in_wall if place[0] < x), default=None)
        right = min((place for place in in_wall if place[0] > x), default=None)
        if left is None or right is None:
            return 0.0
        pulls[left] += lift * (right[0] - x) / (right[0] - left[0])
        pulls[right] += lift * (x - left[0]) / (right[0] - left[0])
    safeties = (screws[place].opening_load / pull for place, pull in pulls.items())
    return min(safeties, default=math.inf)
