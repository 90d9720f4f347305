"""The rating of a whole gearhead."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

from gearbox_cad.design import Check
from gearbox_cad.machines.planetary.design import Gearhead, Spindle
from gearbox_cad.machines.planetary.rating import heat, joints
from gearbox_cad.machines.planetary.rating.carrier import (
    CarrierRating,
    rate_carrier,
    sliding_check,
    sun_thrust,
)
from gearbox_cad.machines.planetary.rating.losses import washer_diameters
from gearbox_cad.machines.planetary.rating.meshes import MeshRatings, mesh_checks, rate_meshes
from gearbox_cad.machines.planetary.rating.reach import reach_checks
from gearbox_cad.machines.planetary.rating.room import room_checks
from gearbox_cad.machines.planetary.rating.spindles import (
    EndLoad,
    SpindleDuty,
    SpindleRating,
    rate_spindle,
    usual_overhang,
)
from gearbox_cad.machines.planetary.rating.strength import Rated
from gearbox_cad.machines.planetary.rating.walls import wall_checks
from gearbox_cad.rating import Rating
from gearbox_cad.rating.bearings.film import Viscosities
from gearbox_cad.rating.calculation import Calculation
from gearbox_cad.rating.duty import peak_load_factor
from gearbox_cad.rating.numeric import root

# The checks whose value is a factor on the peak torque, and its power in that factor.
_AT_PEAK = {
    "tooth yield at peak": 1,
    "flank crushing at peak": 2,
    "gearhead part yield at peak": 1,
    "joint holding at peak": 1,
    "shaft yield at peak": 1,
    "key yield at peak": 1,
    "bearing static safety": 1,
}
_HALVINGS = 12


@dataclass(frozen=True, kw_only=True)
class GearheadRating(Rating):
    """A `Rating` with a gearhead's own parts.

    Attributes:
        meshes: Both of each stage.
        flanks: Scuffing and film of each mesh, two to a stage; empty for a polymer.
        carriers: Each stage's, with its pins, bearings and the sun's joint.
        output: The output shaft and its bearings.
        input: The input shaft and its bearings; None with a motor.
        joints: The screws, and the motor's joint.
        reliability: The chance that every bearing lasts the duty's life.
    """

    meshes: tuple[MeshRatings, ...] = field(compare=False)
    flanks: tuple[Calculation, ...] = field(compare=False)
    carriers: tuple[CarrierRating, ...] = field(compare=False)
    output: SpindleRating = field(compare=False)
    input: SpindleRating | None = field(compare=False)
    joints: Rated = field(compare=False)
    reliability: float

    @property
    def bearing_set_reliability(self) -> float:
        """The chance that every bearing lasts the duty's life."""
        return self.reliability


def spindle_duty(design: Gearhead, role: str, viscosities: Viscosities) -> SpindleDuty:
    """That of the "input" or the "output" `role` of `design`, in those `viscosities`."""
    thrusts = [
        sun_thrust(own.gears, duty) for own, duty in zip(design.sets, design.duties, strict=True)
    ]
    member = 0 if role == "input" else len(design.sets)
    return SpindleDuty(
        role=role,
        part=design.rotor_names[member],
        torque=design.torque(member),
        speed=design.speed(member),
        thrust=thrusts[0] if role == "input" else max(thrusts),
        viscosities=viscosities,
    )


def ring_rim_diameter(design: Gearhead) -> float:
    """That of the rings of `design` in mm, less what a screw's hole takes from their rims."""
    return design.body.diameter - 2 * design.body.screw_hole


def rate_gearhead(design: Gearhead) -> GearheadRating:
    """Every calculated check of `design`."""
    spec = design.spec
    lubrication = design.lubrication or heat.lubrication_of(design)
    balance = heat.balance_of(design, lubrication)
    viscosities = Viscosities.of(lubrication.oil, balance.temperature)
    checks = list(_size_checks(design))
    meshes = []
    carriers = []
    reliability = 1.0
    for index, (stage, duty) in enumerate(zip(design.sets, design.duties, strict=True)):
        gears = stage.gears
        carriers.append(rate_carrier(spec, stage, duty, viscosities))
        pairs = gears.pairs(stage.bearing.outside, ring_rim_diameter(design))
        slope = carriers[-1].pin_slope
        meshes.append(rate_meshes(spec, gears, duty, pairs, slope, lubrication.oil.grade))
        checks += mesh_checks(spec, gears, meshes[-1], design.ring_of(index).name)
        checks += carriers[-1].rated.checks
        reliability *= carriers[-1].bearing.reliability ** (
            gears.planets * stage.carrier.bearing_rows
        )
    of_output = spindle_duty(design, "output", viscosities)
    of_input = spindle_duty(design, "input", viscosities)
    output = rate_spindle(spec, design.output, design.flange, of_output)
    at_input = rate_spindle(spec, design.input, None, of_input) if design.input else None
    hanging = at_input.load if at_input else joints.motor_load(design.motor)
    screws = joints.rate_body(design, of_output.torque, hanging, output.on_housing(design.output))
    if design.motor and design.adapter:
        screws += joints.motor_joint(
            spec, design.motor, design.adapter, of_input.torque, of_input.thrust
        )
    for spindle in filter(None, (output, at_input)):
        checks += spindle.rated.checks
        reliability *= math.prod(bearing.reliability for bearing in spindle.bearings)
    warm, flanks = heat.rate_heat(design, lubrication, balance, meshes)
    checks += [*screws.checks, *room_checks(design), *_washer_checks(design), *warm.checks]
    checks += [*reach_checks(design), *wall_checks(design)]
    checks += spec.process.checks(design)
    factors = (check.value ** _AT_PEAK[check.name] for check in checks if check.name in _AT_PEAK)
    return GearheadRating(
        stages=(),
        shafts=(),
        checks=tuple(checks),
        heat=warm,
        max_input_torque=design.torque(0) * peak_load_factor(spec) * min(factors),
        meshes=tuple(meshes),
        flanks=flanks,
        carriers=tuple(carriers),
        output=output,
        input=at_input,
        joints=screws,
        reliability=reliability,
    )


def _size_checks(design: Gearhead) -> Iterator[Check]:
    duty = design.spec.duty
    error = abs(design.speed(len(design.sets)) - duty.speed_out)
    parts = design.rotor_names[-1:]
    yield Check("output speed error", parts, error, duty.tolerance_rpm, "rpm", upper=True)
    assert design.housing
    limits = design.spec.housing.max_size or ()
    for axis, size, limit in zip("XYZ", design.housing.size, limits, strict=False):
        if math.isfinite(limit):
            yield Check("housing size", ("output_housing",), size, limit, "mm", True, axis)


def _washer_checks(design: Gearhead) -> Iterator[Check]:
    """A later sun's thrust passes forwards through the buttons before it, and on to the washer."""
    share = design.spec.duty.max_load_share
    printed = design.spec.make.printed
    thrusts = [
        sun_thrust(own.gears, duty) for own, duty in zip(design.sets, design.duties, strict=True)
    ]
    if not any(thrusts[1:]):
        return
    inside, _ = washer_diameters(design)
    width = (design.sets[0].carrier.diameter - inside) / 2 if design.body.thrust_washer else 0.0
    yield sliding_check("thrust_washer", share * max(thrusts[1:]), design.speed(1), width, printed)
    for index, stage in enumerate(design.sets[1:-1], 1):
        width = 3 / 8 * stage.carrier.button_diameter
        name = stage.gears.name("thrust_button")
        speed = design.duties[index].rolling[0]
        yield sliding_check(name, share * thrusts[index + 1], speed, width, printed)


def permissible_load(
    design: Gearhead, rating: GearheadRating, role: str, spindle: Spindle
) -> tuple[float, float]:
    """The further radial and axial force in N, each alone, that the `spindle` with `role` may take.

    Both are 0 if the `rating` of `design` fails.
    """
    if not rating.ok or rating.heat is None:
        return 0.0, 0.0
    duty = spindle_duty(design, role, rating.heat.viscosities)
    flange = design.flange if role == "output" else None
    overhang = usual_overhang(spindle, flange)
    torque = design.torque(len(design.sets))

    def shortfall(load: EndLoad) -> float:
        own = rate_spindle(design.spec, spindle, flange, duty, load)
        at_output = own if role == "output" else rating.output
        at_input = own if role == "input" else rating.input
        hanging = at_input.load if at_input else joints.motor_load(design.motor)
        screws = joints.rate_body(design, torque, hanging, at_output.on_housing(design.output))
        return -1.0 if (own.rated + screws).ok else 1.0

    def largest(unit: EndLoad) -> float:
        most = spindle.bearing.C0
        found = root(lambda n: shortfall(EndLoad(*(n * own for own in unit))), 0, most, _HALVINGS)
        return max(found - most / 2**_HALVINGS, 0.0)

    return largest(EndLoad(1.0, overhang)), largest(EndLoad(axial=1.0))
