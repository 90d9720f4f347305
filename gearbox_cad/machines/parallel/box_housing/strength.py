"""What holds a box together at the peak load: its walls, pockets and screws.

Sizes are in mm, and forces in N.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from gearbox_cad.design import Check, Design
from gearbox_cad.design.axis import BACK, FRONT, SIDES
from gearbox_cad.design.box_housing import BODY, LID, BoxHousing, Pocket
from gearbox_cad.machines.parallel.box_housing.arm import arm_checks, bolt_safety
from gearbox_cad.machines.parallel.box_housing.joint import engaged_length
from gearbox_cad.machines.parallel.box_housing.motor_checks import motor_joints, with_motor
from gearbox_cad.machines.parallel.box_housing.proportions import min_wall, proportions
from gearbox_cad.machines.parallel.split_housing.strength import foot_bolt
from gearbox_cad.rating.joints.housing_loads import (
    BearingForce,
    HousingCase,
    ScrewedJoint,
    foot_safeties,
    thrust_on,
)
from gearbox_cad.rating.joints.keys import SHEAR_OVER_TENSILE_YIELD
from gearbox_cad.rating.joints.screws import Fastening, fastening
from gearbox_cad.rating.tolerances import LENGTH_TOLERANCE
from gearbox_cad.spec.model import Spec

PARTS = (BODY, LID)
# Roark's stress over F / t² in a simply supported round plate, loaded over a tenth of its width.
_PLATE_FACTOR = 1.9
_BEARING_WIDTH_TOLERANCE = 0.15  # below the nominal width
_NUT_BEDDING = 0.2  # threads: the width in plan of the seat that a nut's edge presses for itself
_OTHER_LENGTHS = 3  # in an axial stack: from the joint to each shoulder, and the shaft's body
_PEAK_OVER_MEAN_PRESSURE = 4 / math.pi  # of a ring in its bore, by a cosine


def allowable_stress(spec: Spec) -> float:
    """In MPa, in the box of `spec` at the peak load."""
    return proportions(spec).material.proof_stress / spec.safety.peak


def plate_for_thrust(spec: Spec, thrust: float) -> float:
    """The front or back wall of the box of `spec` that a bearing's `thrust` just bends."""
    return math.sqrt(_PLATE_FACTOR * thrust / allowable_stress(spec))


def behind_shoulder(spec: Spec, thrust: float, bore: float) -> float:
    """The wall of `spec` behind the shoulder of a `bore` that the `thrust` just shears."""
    return thrust / (math.pi * bore * SHEAR_OVER_TENSILE_YIELD * allowable_stress(spec))


def axial_stack(design: Design, index: int) -> float:
    """What the tolerances along the shaft at `index` of `design` can add to its end play."""
    hubs = sum(gear.hub is not None for gear in design.gears_on(index))
    lengths = _OTHER_LENGTHS + hubs + len(design.shafts[index].spacers)
    return lengths * LENGTH_TOLERANCE + 2 * _BEARING_WIDTH_TOLERANCE


def lid_fastening(spec: Spec, housing: BoxHousing) -> Fastening:
    """Each screw of the lid of `housing`, made as `spec` says."""
    screw = housing.joint.screw
    engaged = engaged_length(housing, screw) / housing.material.engagement
    each = fastening(screw, housing.screw_class, spec.process.polymer, engaged=engaged)
    nut = housing.joint.nut
    if nut is None:
        return each
    # Two of its edges bed into the gable of its slot.
    bearing_area = 2 * _NUT_BEDDING * screw.thread * nut.across_corners / 2
    share = min(bearing_area * housing.material.proof_stress / each.preload, 1)
    if engaged < housing.joint.nut_depth + nut.height:
        share = 0.0
    return replace(each, preload=share * each.preload, clamp=share * each.clamp)


def support_bolt(spec: Spec, housing: BoxHousing) -> Fastening:
    """Each bolt that holds the `housing`, made as `spec` says."""
    support = housing.support
    if support.kind != "base":
        return foot_bolt(spec, support.hole, housing.screw_class)
    screw = spec.process.screw(support.hole, 0)
    engaged = (support.thickness - screw.thread / 2) / housing.material.engagement
    polymer = spec.process.polymer
    return fastening(screw, housing.screw_class, polymer, engaged=engaged, on_washer=True)


def screwed_joints(design: Design, housing: BoxHousing) -> Iterator[ScrewedJoint]:
    """The screws of the lid of `housing` in `design`, and the bolts that hold it."""
    spec = design.spec
    support = housing.support
    yield ScrewedJoint("lid", len(housing.joint.screws), lid_fastening(spec, housing))
    yield from motor_joints(design, housing)
    name = support.kind.replace("_", " ")
    yield ScrewedJoint(name, len(support.holes), support_bolt(spec, housing), modelled=False)


def on_its_back(cases: Sequence[HousingCase], only_side: int | None = None) -> list[HousingCase]:
    """The `cases` with the box turned onto its back face: X stays, Z becomes Y, and -Y is up.

    With `only_side`, they are those of that wall alone.
    """

    def turned(vector: tuple[float, float, float]) -> tuple[float, float, float]:
        x, y, z = vector
        return x, z, -y

    return [
        [
            BearingForce(load.shaft, load.side, turned(load.point), turned(load.force))
            for load in case
            if only_side in (None, load.side)
        ]
        for case in cases
    ]


def lid_safeties(
    design: Design, housing: BoxHousing, cases: Sequence[HousingCase]
) -> tuple[float, float]:
    """The factors on `cases` at which the lid of `housing` lifts, and slips.

    Any motor of `design` hangs on it. The dowels earn no credit.
    """
    each = lid_fastening(design.spec, housing)
    cases = with_motor(design, housing, cases)
    joint = -housing.inside[FRONT]
    return foot_safeties(on_its_back(cases, FRONT), housing.joint.screws, joint, each)


def support_safeties(
    design: Design, housing: BoxHousing, cases: Sequence[HousingCase]
) -> tuple[float, float]:
    """The factors on `cases` at which the feet or flange of `housing` lift, and slip.

    The bolts are those of `design`. An arm only slips.
    """
    bolt = support_bolt(design.spec, housing)
    cases = with_motor(design, housing, cases)
    if housing.arm:
        return math.inf, bolt_safety(design, housing, housing.arm, bolt, cases)
    holes = housing.support.holes
    if housing.support.is_underneath:
        return foot_safeties(cases, holes, housing.outer_z[0], bolt)
    return foot_safeties(on_its_back(cases), holes, -housing.outside[BACK], bolt)


def ledge_safety(design: Design, housing: BoxHousing, cases: Sequence[HousingCase]) -> float:
    """The factor on `cases` at which a foot or the flange of `housing` yields at the wall.

    The hardest-pulled bolt of `design` bends it as a lever, over its head and 45° to each side.
    """
    support = housing.support
    bolt = support_bolt(design.spec, housing)
    lifting, _ = support_safeties(design, housing, cases)
    if support.kind == "base":
        return math.inf
    if not lifting:
        return 0.0
    left, right = housing.outer_x
    lever = max(max(left - x, x - right) for x, _ in support.holes)
    moment = bolt.opening_load / lifting * lever
    modulus = (bolt.screw.head_diameter + lever) * support.thickness**2 / 6
    return housing.material.proof_stress * modulus / moment if moment > 0 else math.inf


def strength_checks(
    design: Design, housing: BoxHousing, cases: Sequence[HousingCase]
) -> Iterator[Check]:
    """The walls, pockets, lid and feet of the `housing` of `design`, under `cases`."""
    spec = design.spec
    min_safety = spec.safety.peak
    thinnest = min(housing.wall, housing.rim)
    yield Check("wall for the load", PARTS, thinnest, min_wall(design), "mm")
    names = [shaft.name for shaft in design.shafts]
    for pocket in housing.pockets:
        index = names.index(pocket.shaft)
        safety = _pocket_safety(design, housing, index, pocket, cases)
        parts = (LID if pocket.side == FRONT else BODY, pocket.shaft)
        yield Check("pocket under load", parts, safety, min_safety, where=SIDES[pocket.side])
    opening, slip = lid_safeties(design, housing, cases)
    yield Check("joint opening", PARTS, opening, min_safety)
    yield Check("joint slip", PARTS, slip, min_safety)
    lifting, slipping = support_safeties(design, housing, cases)
    yield Check("feet lifting", (BODY,), lifting, min_safety)
    yield Check("feet slipping", (BODY,), slipping, min_safety)
    yield Check("feet bending", (BODY,), ledge_safety(design, housing, cases), min_safety)
    if housing.arm:
        yield from arm_checks(design, housing, housing.arm, with_motor(design, housing, cases))


def _pocket_safety(
    design: Design, housing: BoxHousing, index: int, pocket: Pocket, cases: Sequence[HousingCase]
) -> float:
    """Against the pressure in the bore and on the shoulder, its shear, and the wall's bending."""
    bearing = design.shafts[index].bearings[pocket.side].bearing
    own = (
        load for case in cases for load in case if (load.shaft, load.side) == (index, pocket.side)
    )
    radial = max(math.hypot(load.force[0], load.force[2]) for load in own)
    thrust = thrust_on(cases, index, pocket.side)
    plate = housing.plate(pocket.side)
    shoulder = math.pi / 4 * ((pocket.bore - 2 * bearing.corner) ** 2 - pocket.relief**2)
    sheared = SHEAR_OVER_TENSILE_YIELD * math.pi * pocket.bore * (plate - pocket.depth)
    stresses = [_PEAK_OVER_MEAN_PRESSURE * radial / (pocket.bore * bearing.width)]
    if thrust:
        if min(shoulder, sheared) <= 0:
            return 0.0
        stresses += [thrust / shoulder, thrust / sheared, _PLATE_FACTOR * thrust / plate**2]
    return housing.material.proof_stress / max(stresses) if any(stresses) else math.inf
