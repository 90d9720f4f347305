"""What the meshes, bearings, seals and dipped parts of a gearhead lose."""

from collections.abc import Iterator
from dataclasses import replace

from gearbox_cad.catalog.bearings import Bearing
from gearbox_cad.design import Stage
from gearbox_cad.design.axis import BACK, FRONT
from gearbox_cad.design.lubrication import Lubrication
from gearbox_cad.machines.planetary.design import Gearhead, GearSet
from gearbox_cad.machines.planetary.kinematics import PLANET, RING, SUN, StageDuty
from gearbox_cad.machines.planetary.rating import carrier
from gearbox_cad.machines.planetary.rating.meshes import mesh_load
from gearbox_cad.machines.planetary.rating.room import input_bore
from gearbox_cad.rating.bearings.film import Viscosities
from gearbox_cad.rating.gears.accuracy import flank_roughness, iso_grade
from gearbox_cad.rating.gears.ring_mesh import mesh_of
from gearbox_cad.rating.thermal import friction
from gearbox_cad.rating.thermal.enclosure import Enclosure, Opening
from gearbox_cad.rating.thermal.flank import Contact
from gearbox_cad.rating.thermal.losses import Losses, LossModel, mesh_loss, power_of


def openings_of(design: Gearhead) -> tuple[Opening, Opening]:
    """Where the input and the output of `design` come out."""
    at_input = design.adapter.seal if design.adapter else ()
    if design.input:
        at_input = design.input.sizes.seal
    at_output = design.output.sizes.seal
    return (
        Opening(0, FRONT, at_input[0] if at_input else 0.0),
        Opening(len(design.sets), BACK, at_output[0] if at_output else 0.0),
    )


def contact_of(gears: GearSet, pair: Stage, duty: StageDuty) -> Contact:
    """One `pair` of `gears` under `duty`, on a planet that has its even share."""
    load = mesh_load(gears, pair, duty, sharing=1.0, life=0.0)
    return Contact(
        mesh=replace(mesh_of(pair), face_width=pair.net_face_width),
        torque=load.torque,
        speed=load.speeds[0],
        roughness=flank_roughness(iso_grade(pair)),
        pinion_drives=pair.wheel.side != SUN,
        tip_relief=min(gear.form.modifications.tip_relief for gear in pair.gears),
    )


class GearheadLosses(LossModel):
    """All that the losses of a gearhead rest on, but for its oil and the temperature."""

    design: Gearhead

    def __init__(self, design: Gearhead, load: float = 1.0, speed: float = 1.0) -> None:
        """For `design` at the shares `load` and `speed` of its duty, without shock."""
        self.design = design
        self.speed = speed
        self.contacts = []
        self.rolling: list[tuple[Bearing, int, float, float]] = []  # how many, rpm, and N on each
        self.rubbing = 0.0
        for stage, duty in zip(design.sets, design.duties, strict=True):
            gears = stage.gears
            for pair in gears.pairs(stage.bearing.outside, design.body.diameter):
                own = contact_of(gears, pair, duty)
                self.contacts.append(
                    replace(own, torque=load * own.torque, speed=speed * own.speed)
                )
            rows = stage.carrier.bearing_rows
            forces = carrier.planet_forces(gears, duty, stage.bearing.outside, 1.0)
            force = forces.on_row(rows, gears.face_width, load, speed)
            turning = speed * duty.rolling[PLANET]
            self.rolling.append((stage.bearing, rows * gears.planets, turning, force))
            self.rubbing += load * speed * _thrust_loss(design, gears.index)
        for spindle, member in ((design.input, 0), (design.output, len(design.sets))):
            if spindle:
                self.rolling.append((spindle.bearing, 2, speed * design.speed(member), 0.0))

    def mesh_losses(self, lubrication: Lubrication, temperature: float) -> list[float]:
        """In W: each stage's sun meshes and then its ring meshes, over all its planets."""
        viscosity = None
        if not self.design.spec.make.printed:
            viscosity = lubrication.oil.dynamic_viscosity(temperature)
        return [
            self.design.sets[number // 2].gears.planets * mesh_loss(contact, viscosity)
            for number, contact in enumerate(self.contacts)
        ]

    def at(
        self, lubrication: Lubrication, enclosure: Enclosure | None, temperature: float
    ) -> Losses:
        """The losses with that `lubrication`, in that `enclosure`, at `temperature` in °C."""
        design = self.design
        viscosities = Viscosities.of(lubrication.oil, temperature)
        in_bearings = self.rubbing
        for bearing, count, speed, force in self.rolling:
            greased = lubrication.method == "grease" or bool(bearing.closure)
            torque = friction.bearing_drag(bearing, speed, viscosities.at(bearing), greased=greased)
            torque += friction.bearing_load_torque(bearing, force, 0.0)
            in_bearings += count * power_of(torque + friction.bearing_seal_torque(bearing), speed)
        in_seals = sum(
            friction.lip_seal_loss(opening.seal_diameter, self.speed * design.speed(opening.shaft))
            for opening in openings_of(design)
        )
        churning = 0.0
        if enclosure and enclosure.oil_level is not None:
            churning = sum(self._churning_of(enclosure.litres, viscosities.oil))
        in_meshes = sum(self.mesh_losses(lubrication, temperature))
        return Losses(in_meshes, in_bearings, in_seals, churning)

    def _churning_of(self, litres: float, viscosity: float) -> Iterator[float]:
        """Each carrier, sun and planet drags as a gear does that is half in the oil."""
        for stage, duty in zip(self.design.sets, self.design.duties, strict=True):
            sun, planet, _ = stage.gears.forms
            face = stage.gears.face_width
            for count, radius, width, speed in (
                (1, stage.carrier.diameter / 2, stage.span, duty.speeds[1]),
                (1, sun.tip_radius, face, duty.speeds[0]),
                (stage.gears.planets, planet.tip_radius, face, duty.rolling[PLANET]),
            ):
                turning = self.speed * speed
                torque = friction.viscous_torque(radius, width, radius, turning, viscosity, litres)
                yield count * power_of(torque, turning)


def washer_diameters(design: Gearhead) -> tuple[float, float]:
    """The bore and outside in mm of the thrust washer of `design`, which the ring centres."""
    first = design.sets[0]
    inside = max(first.carrier.opening, input_bore(design))
    outside = round(2 * first.gears.forms[RING].tip_radius - 0.4, 1)
    return min(inside, outside - 2), outside


def _thrust_loss(design: Gearhead, index: int) -> float:
    """In W, of the sun's thrust at `index`: on its button, or on the washer if that is worse."""
    stage = design.sets[index]
    duty = design.duties[index]
    force = carrier.THRUST_FRICTION * carrier.sun_thrust(stage.gears, duty)
    loss = power_of(force * stage.carrier.button_diameter / 3, duty.rolling[SUN])
    if index and design.body.thrust_washer:
        radius = sum(washer_diameters(design)) / 4
        loss = max(loss, power_of(force * radius, design.speed(1)))
    return loss
