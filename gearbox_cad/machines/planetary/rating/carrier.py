"""What holds the planets: their bearings and pins, the carrier, and the sun's joint and thrust."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from gearbox_cad.catalog.materials import Material
from gearbox_cad.catalog.screws import cap_screw, insert_for, stress_area
from gearbox_cad.design import Check, Mount
from gearbox_cad.design.gears import stage_label
from gearbox_cad.machines.planetary import materials
from gearbox_cad.machines.planetary.design import GearSet, PlanetaryStage
from gearbox_cad.machines.planetary.kinematics import PLANET, RING, SUN, StageDuty
from gearbox_cad.machines.planetary.rating.meshes import load_sharing
from gearbox_cad.machines.planetary.rating.strength import Rated, joint_checks, stress_checks
from gearbox_cad.machines.planetary.sizes import JointSizes
from gearbox_cad.machines.planetary.tables import GearheadSpec
from gearbox_cad.rating.bearings import life, pair
from gearbox_cad.rating.bearings.film import Viscosities
from gearbox_cad.rating.bearings.life import BearingRating, DrivenOneWay, Forces, Service
from gearbox_cad.rating.calculation import Calculation, Derived
from gearbox_cad.rating.duty import load_factor
from gearbox_cad.rating.gears import internal, mesh
from gearbox_cad.rating.joints.keys import min_running_safety

HEAD_SINK = 0.2  # mm by which a screw's head lies below the face that it is sunk in
MIN_METAL_WALL = 1.0  # mm
# Pressure times sliding speed in MPa·m/s, and friction. The first is that of oiled bronze; both
# are unverified, and the polymer's is our own.
_MAX_PV = {False: 1.75, True: 0.05}
THRUST_FRICTION = 0.08
_MAX_PIN_SLOPE = {False: 0.001, True: 0.005}  # radians, by whether the carrier is a polymer
_SLOPE_MARGIN = 1.3  # finite elements gave 0.4 to 1.1 times the beams' slope, on eight carriers
_SHEAR_SHAPE = 1.2  # of a rectangle, in the deflection by shear
_HEXAGON_MODULUS = 0.189  # in torsion, of the cube of the size across flats (Roark)
_STUB_NOTCH = 1.3  # in torsion, where the stub leaves the sun: our own figure
_ONE_CAGE_ARM = 1 / 3  # of its width: its halves under a tilt, each with a triangle of pressure
_STRIPS = 8
_PER_MINUTE = 60


class PlanetForces(NamedTuple):
    """On the planet that carries most, in N and N·mm.

    Attributes:
        tangential: Along its orbit, from both meshes.
        separating: Outwards: the sun's separating force less the ring's.
        centrifugal: Outwards, of its own mass.
        tilt: The moment of a single helix's thrusts at its two meshes.
    """

    tangential: float
    separating: float
    centrifugal: float
    tilt: float

    def on_row(self, rows: int, arm: float, load: float = 1.0, speed: float = 1.0) -> float:
        """On the worse of `rows` bearings `arm` mm apart, at shares of the `load` and `speed`."""
        outward = (load * self.separating + speed**2 * self.centrifugal) / rows
        couple = load * self.tilt / arm
        return math.hypot(load * self.tangential / rows, abs(outward) + couple)


def sun_thrust(gears: GearSet, duty: StageDuty) -> float:
    """Along the axis in N, from all the planets of `gears` under `duty`."""
    return duty.torques[SUN] * abs(gears.forms[SUN].twist) if gears.has_thrust else 0.0


def planet_forces(gears: GearSet, duty: StageDuty, bore: float, sharing: float) -> PlanetForces:
    """Those of `gears` under `duty`, for planets with that `bore` in mm and a Kγ of `sharing`."""
    sun, planet, ring = gears.forms
    distance = gears.center_distance
    share = sharing / gears.planets
    normal = share * duty.torques[SUN] / sun.base_radius
    outer = mesh.working_pressure_angle(sun, planet, distance)
    inner = internal.working_pressure_angle(planet, ring, distance)
    volume = math.pi * max(planet.pitch_radius**2 - bore**2 / 4, 0) * gears.face_width
    orbit = duty.speeds[1] * math.pi / 30
    return PlanetForces(
        tangential=share * duty.torques[1] / distance,
        separating=normal * (math.sin(outer) - math.sin(inner)),
        centrifugal=volume * gears.materials[PLANET].density * orbit**2 * distance / 1e3,
        tilt=share * sun_thrust(gears, duty) * 2 * planet.pitch_radius,
    )


class Post(NamedTuple):
    """The section of one post, in mm.

    Attributes:
        depth: From its inside to its outer corners.
        width: Across those corners.
        area: In mm².
        inertia: About the radius through it, in mm⁴.
        radius: Of its centroid.
    """

    depth: float
    width: float
    area: float
    inertia: float
    radius: float


def post_corner(diameter: float, window: float, planets: int) -> complex:
    """Where a `window` for one of so many `planets` meets the circle of `diameter`, in mm.

    The real axis runs through the middle of the post beside it.
    """
    along = math.sqrt(max(diameter**2 - window**2, 0)) / 2
    half_angle = math.pi / planets
    return complex(along, -window / 2) * complex(math.cos(half_angle), math.sin(half_angle))


def post_of(stage: PlanetaryStage) -> Post:
    """That of the carrier of `stage`, as a trapezium."""
    carrier = stage.carrier
    corner = post_corner(carrier.diameter, carrier.window, stage.gears.planets)
    where_windows_meet = carrier.window / math.sin(math.pi / stage.gears.planets)
    start = max(carrier.post_bore, where_windows_meet) / 2
    step = max(corner.real - start, 1e-3) / _STRIPS
    slope = math.tan(math.pi / stage.gears.planets)
    radii = [start + (number + 0.5) * step for number in range(_STRIPS)]
    widths = [max(2 * (corner.imag - (corner.real - radius) * slope), 1e-3) for radius in radii]
    return Post(
        depth=corner.real - start,
        width=2 * corner.imag,
        area=step * sum(widths),
        inertia=step * sum(width**3 for width in widths) / 12,
        radius=sum(r * width for r, width in zip(radii, widths, strict=True)) / sum(widths),
    )


def hexagon_pressure(torque: float, across_flats: float, length: float) -> Derived:
    """The highest in MPa under `torque`, with a triangle of pressure on half of each flat.

    `across_flats` and the engaged `length` are in mm.
    """
    return Derived(
        6 * torque / (length * across_flats**2),
        "Statics",
        "6 * T / (l * s**2)",
        T=(torque, "N*mm"),
        l=(length, "mm"),
        s=(across_flats, "mm"),
    )


def sliding_check(part: str, force: float, speed: float, width: float, polymer: bool) -> Check:
    """The thrust face of `part`: a ring of `width` in mm, under `force` in N at `speed` in rpm.

    Its mean pressure times its mean speed needs no diameter. It may be of a `polymer`.
    """
    pv = force * speed / _PER_MINUTE / (1e3 * max(width, 1e-3))
    return Check("thrust face", (part,), pv, _MAX_PV[polymer], "MPa*m/s", upper=True)


@dataclass(frozen=True)
class CarrierRating:
    """The `rated` parts of a carrier, one planet's `bearing`, and the `pin_slope` in radians."""

    rated: Rated
    bearing: BearingRating
    pin_slope: float


def rate_carrier(
    spec: GearheadSpec, stage: PlanetaryStage, duty: StageDuty, viscosities: Viscosities
) -> CarrierRating:
    """Rates all of `stage` but its teeth under `duty`, with its bearings in those `viscosities`."""
    gears = stage.gears
    label = stage_label(gears.index)
    sharing = load_sharing(spec, gears.index, gears.planets)
    forces = planet_forces(gears, duty, stage.bearing.outside, sharing)
    rows = stage.carrier.bearing_rows
    width = stage.bearing.width
    arm = max(gears.face_width - width, width) if rows > 1 else _ONE_CAGE_ARM * width
    on_row = forces.on_row(rows, arm)
    bins = [
        Forces(forces.on_row(rows, arm, row.load, row.speed), 0.0) for row in spec.duty.load_bins
    ]
    reliability = pair.required_reliability(spec, _bearing_pairs(spec))
    service = Service(duty.rolling[PLANET], reliability, viscosities)
    driven = [DrivenOneWay(Forces(on_row, 0.0), bins)]
    bearing = life.rate_bearing(spec, Mount(stage.bearing, 0.0), driven, service)
    checks = list(life.checks_of(spec, gears.name("planet"), label, bearing, service.speed))
    lines = Calculation()
    lines.add("Kγ", Derived(sharing, "Quoted from AGMA 6123"), "load on one planet, over its share")
    lines.add("Ft", Derived(forces.tangential, "Kγ Tc / (N a)"), "on a pin, along the orbit", "N")
    lines.add("Fs", Derived(forces.separating, "Statics"), "net separating force", "N")
    lines.add("Fc", Derived(forces.centrifugal, "m ω² a"), "centrifugal force", "N")
    lines.add("Mt", Derived(forces.tilt, "Statics"), "tilt from a single helix", "N*mm")
    lines.add("Fb", Derived(on_row, "Statics"), "on one bearing", "N")
    checks += _pin_checks(spec, stage, on_row, lines)
    slope, of_posts = _posts(spec, stage, duty, lines)
    checks += [*of_posts, *_joint_checks(spec, stage, duty, lines), *_room_checks(spec, stage)]
    if thrust := sun_thrust(gears, duty):
        lines.add("Fa", Derived(thrust, "Statics"), "the sun's thrust", "N")
        # A full disc slides as a ring of three eighths of its diameter would.
        width = 3 / 8 * stage.carrier.button_diameter
        load = thrust * spec.duty.max_load_share
        name = gears.name("thrust_button")
        checks.append(sliding_check(name, load, duty.rolling[SUN], width, spec.make.printed))
    workings = (
        ("Carrier, pins and the sun's joint", lines),
        (f"Planet bearing {stage.bearing.designation}", bearing.calculation),
    )
    return CarrierRating(Rated(tuple(checks), workings), bearing, slope)


def _bearing_pairs(spec: GearheadSpec) -> int:
    """As many as a gearhead of `spec` can have, among which a set's reliability is shared."""
    return 2 + 5 * (spec.gears.stages or 3)


def pin_name(stage: PlanetaryStage, printed: bool) -> str:
    """That of the part on which the planets of `stage` turn. A `printed` one's is a screw."""
    if printed:
        return f"screw_M{stage.bearing.bore:g}x{stage.carrier.pin_length:g}"
    return stage.gears.name("pin")


def pin_in_cheeks(stage: PlanetaryStage, printed: bool) -> tuple[float, float]:
    """How far a pin of `stage` lies in the front cheek and in the back one, in mm.

    A `printed` carrier's is a screw, whose head is sunk in the back cheek. Others start flush with
    the front.
    """
    carrier = stage.carrier
    in_both = carrier.pin_length - stage.span
    if not printed:
        return carrier.front_cheek, min(in_both - carrier.front_cheek, carrier.back_cheek)
    under_head = carrier.back_cheek - cap_screw(stage.bearing.bore, 0).head_height - HEAD_SINK
    return min(in_both - under_head, carrier.front_cheek), under_head


def _pin_checks(
    spec: GearheadSpec, stage: PlanetaryStage, on_row: float, lines: Calculation
) -> Iterator[Check]:
    """The pin is simply supported, a quarter of its diameter inside each cheek."""
    carrier = stage.carrier
    printed = spec.make.printed
    pin = stage.bearing.bore
    width = stage.bearing.width
    if carrier.bearing_rows > 1:
        on_cheek = on_row
        moment = on_row * (pin / 4 + carrier.side_gap + width / 2)
    else:
        on_cheek = on_row / 2
        moment = on_row * ((stage.span + pin / 2) / 4 - width / 8)
    core = math.sqrt(4 * stress_area(pin) / math.pi) if printed else pin
    bending = Derived(
        32 * moment / (math.pi * core**3),
        "A simply supported beam",
        "32 * M / (π * d**3)",
        M=(moment, "N*mm"),
        d=(core, "mm"),
    )
    lines.add("σp", bending, "the pin's bending stress", "MPa")
    label = stage_label(stage.gears.index)
    steel = materials.pin_steel(spec)
    yield from stress_checks(spec, pin_name(stage, printed), f"{label} pin", bending, steel)
    held = min(*pin_in_cheeks(stage, printed), 1.5 * pin)
    pressure = Derived(on_cheek / (pin * max(held, 1e-3)), "Force over the projected area")
    lines.add("pc", pressure, "the pin's pressure on a cheek", "MPa")
    name = stage.gears.name("carrier")
    yield from stress_checks(spec, name, "pin holes", pressure, materials.carrier_material(spec))


def _posts(
    spec: GearheadSpec, stage: PlanetaryStage, duty: StageDuty, lines: Calculation
) -> tuple[float, list[Check]]:
    """They bring the front cheek's half of the torque to the back one, built in at both ends."""
    post = post_of(stage)
    material = materials.upright_material(spec)
    span = stage.span
    shear = duty.torques[1] / (2 * stage.gears.planets * post.radius)
    bending = shear * span / 2 * post.width / (2 * post.inertia)
    stress = math.hypot(bending, math.sqrt(3) * shear / post.area)
    lines.add("σb", Derived(stress, "A beam built in at both ends"), "stress in a post", "MPa")
    E = material.elastic_modulus
    G = E / (2 * (1 + material.poisson))
    sway = shear * (span**2 / (12 * E * post.inertia) + _SHEAR_SHAPE / (G * post.area))
    sway += shear * span / 2 * _cheek_compliance(stage, E)
    slope = _SLOPE_MARGIN * load_factor(spec) * sway * stage.gears.center_distance / post.radius
    source = "The posts' bending and shear, and the cheeks' bending, with a margin"
    lines.add("θ", Derived(slope, source), "the pins' slope from the carrier's wind-up", "rad")
    name = stage.gears.name("carrier")
    limit = _MAX_PIN_SLOPE[material.polymer]
    checks = list(stress_checks(spec, name, "posts", stress, material))
    return slope, [*checks, Check("carrier wind-up", (name,), slope, limit, "rad", upper=True)]


def _cheek_compliance(stage: PlanetaryStage, modulus: float) -> float:
    """How far a post's ends turn on average, in radians for each N·mm, by the cheeks' bending.

    Each cheek is a beam across the windows on both sides of the post, of that `modulus` in MPa.
    """
    carrier = stage.carrier
    width = max((carrier.diameter - carrier.opening) / 2 - stage.bearing.bore, 1e-3)
    pitch = 2 * math.pi * stage.gears.center_distance / stage.gears.planets
    free = min(carrier.window, pitch)
    each = (
        free**3 / (modulus * width * thickness**3 * pitch**2)
        for thickness in (carrier.front_cheek, carrier.back_cheek)
    )
    return sum(each) / 2


def stub_stress(torque: float, across_flats: float) -> Derived:
    """Von Mises's in MPa, in a hexagon of that size `across_flats` in mm under `torque` in N·mm."""
    return Derived(
        _STUB_NOTCH * math.sqrt(3) * torque / (_HEXAGON_MODULUS * across_flats**3),
        "Roark, with our own notch factor",
        "1.3 * sqrt(3) * T / (0.189 * s**3)",
        T=(torque, "N*mm"),
        s=(across_flats, "mm"),
    )


def stub_material(spec: GearheadSpec, gears: GearSet) -> Material:
    """What the stub of the sun of `gears` is rated as. A printed one twists across its layers."""
    return materials.upright_material(spec) if spec.make.printed else gears.materials[SUN]


def joint_yield(spec: GearheadSpec, gears: GearSet) -> float:
    """The lower yield strength in MPa of the sun of `gears` and of its socket."""
    return min(gears.materials[SUN].yield_strength, materials.carrier_material(spec).yield_strength)


def socket_stress(torque: float, joint: JointSizes, engaged: float) -> float:
    """In MPa round the socket of `joint`, which `torque` bursts over its `engaged` length in mm.

    The six flats push outwards at a third of a side from their middles.
    """
    side = joint.across_flats / math.sqrt(3)
    wall = max(joint.hub_diameter / 2 - side - joint.clearance, 1e-3)
    hoop = torque / (2 * side) / (wall * engaged)
    bore = min(2 * side, 0.999 * joint.hub_diameter)
    torsion = 16 * torque * joint.hub_diameter / (math.pi * (joint.hub_diameter**4 - bore**4))
    return math.hypot(hoop, math.sqrt(3) * torsion)


def _joint_checks(
    spec: GearheadSpec, stage: PlanetaryStage, duty: StageDuty, lines: Calculation
) -> Iterator[Check]:
    joint = stage.joint
    name = stage.gears.name("sun")
    torque = duty.torques[SUN]
    engaged = max(joint.length - stage.carrier.side_gap - spec.play, 1e-3)
    pressure = hexagon_pressure(torque, joint.across_flats, engaged)
    lines.add("ph", pressure, "pressure on the sun's hexagon", "MPa")
    safety = joint_yield(spec, stage.gears) / pressure
    yield from joint_checks(spec, name, "hexagon", safety, min_running_safety(spec))
    stress = stub_stress(torque, joint.across_flats)
    lines.add("σs", stress, "von Mises stress in the sun's stub", "MPa")
    yield from stress_checks(spec, name, "stub", stress, stub_material(spec, stage.gears))
    bursting = Derived(socket_stress(torque, joint, engaged), "A thin ring, and torsion")
    lines.add("σh", bursting, "von Mises stress round the socket", "MPa")
    yield from stress_checks(spec, name, "its socket", bursting, materials.upright_material(spec))


def _room_checks(spec: GearheadSpec, stage: PlanetaryStage) -> Iterator[Check]:
    gears = stage.gears
    carrier = stage.carrier
    parts = (gears.name("carrier"),)
    printed = spec.make.printed
    pin = stage.bearing.bore
    hole = insert_for(pin).hole if printed else pin
    widest = cap_screw(pin, 0).head_diameter + 2 * HEAD_SINK if printed else pin
    min_wall = max(spec.process.min_wall / 2, MIN_METAL_WALL)
    walls = {
        "inside the pins": gears.center_distance - (hole + carrier.opening) / 2,
        "outside the pins": (carrier.diameter - widest) / 2 - gears.center_distance,
        "posts": post_of(stage).depth,
    }
    for where, wall in walls.items():
        yield Check("carrier wall", parts, wall, min_wall, "mm", where=where)
    gap = gears.forms[RING].tip_radius - carrier.diameter / 2
    yield Check("carrier through the ring", parts, gap, spec.clearance / 2, "mm")
    needed = carrier.bearing_rows * stage.bearing.width
    yield Check(
        "bearings within the planet", (gears.name("planet"),), gears.face_width, needed, "mm"
    )
