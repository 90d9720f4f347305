"""Every dimension of a gearhead, and where along Y its parts therefore lie. Sizes are in mm."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from gearbox_cad.catalog.bearings import Bearing
from gearbox_cad.catalog.hardware import Ring, Seal, ring_for, seal_of_size
from gearbox_cad.catalog.keys import KeySize
from gearbox_cad.catalog.materials import Material
from gearbox_cad.catalog.needles import CAGE_SERIES
from gearbox_cad.design import BaseHousing, Design, Gear, Hub, Stage, ToothForm
from gearbox_cad.design.axis import Axis
from gearbox_cad.design.drivetrain import Member
from gearbox_cad.kinds import HousingKind
from gearbox_cad.kinds.registry import class_at
from gearbox_cad.machines.planetary.kinematics import (
    PLANET,
    RING,
    ROLES,
    SUN,
    Layout,
    StageDuty,
    duties_of,
)
from gearbox_cad.machines.planetary.sizes import (
    AdapterSizes,
    BodySizes,
    CarrierSizes,
    FlangeSizes,
    JointSizes,
    SpindleSizes,
)
from gearbox_cad.machines.planetary.tables import GearheadSpec

# Sizes that no design file states. Saved designs rest on them, so they must never change.
WEB = 2.0  # under a socket
SPINDLE_PLAY = 0.1  # between the outer bearing and its retaining ring
BESIDE_RING = 1.5  # from a retaining ring's groove to the seal
STAND_OFF = 1.5  # from the housing to a shaft end's shoulder, or to the output flange
# Of a bore that narrows, along the axis for each mm of diameter, by make.process.
TAPERS = {"machined": 0.6, "printed": 0.9}  # the second prints in thick layers
COUPLING_GAP = 1.0  # from a motor's pilot to its coupling, and beyond its shaft's end
_RING_SET_BACK = 1.0

Forms = tuple[ToothForm, ToothForm, ToothForm]


@dataclass(frozen=True)
class GearSet:
    """The teeth of one stage. Three values are sun, planet, ring.

    Attributes:
        index: Of the stage, from the input.
        forms: The teeth.
        materials: What they are made of.
        planets: How many there are.
        center_distance: From the sun to a planet.
        backlash: Of each mesh, along its working pitch circle.
        face_width: Of the sun and the planets. The ring is longer.
        chamfer: Of the ends of their teeth.
        quality: AGMA's Qv.
        iso_grade: The class of ISO 1328-1; None for a polymer.
    """

    index: int
    forms: Forms
    materials: tuple[Material, Material, Material]
    planets: int
    center_distance: float
    backlash: float
    face_width: float
    chamfer: float
    quality: int
    iso_grade: int | None

    @property
    def layout(self) -> Layout:
        """Its tooth counts and planets."""
        sun, planet, ring = self.forms
        return Layout((sun.teeth, planet.teeth, ring.teeth), self.planets)

    @property
    def has_thrust(self) -> bool:
        """Whether its teeth push the sun along the axis, and tilt the planets."""
        return bool(self.forms[SUN].helix_angle) and not self.forms[SUN].herringbone

    def name(self, what: str) -> str:
        """The name of its part `what`, such as "sun"."""
        return f"stage{self.index + 1}_{what}"

    def pairs(self, planet_bore: float, ring_diameter: float) -> tuple[Stage, Stage]:
        """The sun's mesh and the ring's, each with its smaller gear as the pinion.

        `planet_bore` and `ring_diameter` give the two rims. A gear's `side` is its role.
        """
        width = self.face_width - 2 * self.chamfer
        hubs = (
            None,
            Hub(planet_bore, 0.0, width, 2 * self.forms[PLANET].root_radius),
            Hub(0.0, 0.0, width, ring_diameter),
        )
        sun, planet, ring = (
            Gear(self.name(name), form, width, 0.0, material, hub, stage=self.index, side=role)
            for role, (name, form, material, hub) in enumerate(
                zip(ROLES, self.forms, self.materials, hubs, strict=True)
            )
        )
        small, large = sorted((sun, planet), key=lambda gear: gear.form.teeth)
        setting = (self.center_distance, self.backlash, self.quality, self.iso_grade)
        return Stage(small, large, *setting), Stage(planet, ring, *setting)


@dataclass(frozen=True)
class PlanetaryStage:
    """The `gears` of a stage, each planet's `bearing`, the `carrier` and the sun's `joint`."""

    gears: GearSet
    bearing: Bearing
    carrier: CarrierSizes
    joint: JointSizes

    @property
    def has_needles(self) -> bool:
        """Whether the planets run on needle cages, and not on ball bearings."""
        return self.bearing.series == CAGE_SERIES

    @property
    def span(self) -> float:
        """Between the cheeks."""
        return self.gears.face_width + 2 * self.carrier.side_gap

    @property
    def planet_angles(self) -> list[float]:
        """Where the planets stand, in radians about +Y from +X."""
        return [2 * math.pi * number / self.gears.planets for number in range(self.gears.planets)]


@dataclass(frozen=True)
class Spindle:
    """A shaft on two of one `bearing`, with its `sizes`, its `material` and any `key`.

    Places on it count outwards from the inner face of its housing, where the inner bearing starts.
    """

    sizes: SpindleSizes
    bearing: Bearing
    material: Material
    key: KeySize | None
    key_material: Material

    @property
    def seal(self) -> Seal | None:
        """Its lip seal."""
        return seal_of_size(*self.sizes.seal) if self.sizes.seal else None

    @property
    def ring(self) -> Ring | None:
        """What holds the outer bearing on. A flange needs none."""
        return ring_for(self.bearing.bore) if self.sizes.end_diameter else None

    @property
    def bearing_starts(self) -> tuple[float, float]:
        """Of the inner and the outer bearing."""
        return 0.0, self.bearing.width + self.sizes.spacing

    @property
    def bearings_end(self) -> float:
        """Where the outer bearing ends."""
        return 2 * self.bearing.width + self.sizes.spacing

    @property
    def length(self) -> float:
        """Of its housing."""
        length = self.bearings_end
        if self.ring:
            length += SPINDLE_PLAY + self.ring.groove_width + BESIDE_RING
        return length + (self.seal.width if self.seal else 0.0)

    @property
    def shoulder(self) -> float:
        """Where its keyed end, or its flange, starts."""
        return self.length + STAND_OFF


class Places(NamedTuple):
    """The Y of one stage: its `start`, its gears' `front` and `back` faces, and its `end`."""

    start: float
    front: float
    back: float
    end: float


class RingPart(NamedTuple):
    """One ring, or half of a herringbone's.

    Attributes:
        name: Its part's.
        stages: The indices of those that mesh with it.
        start: The Y at which its teeth start.
        end: The Y at which they end.
        is_back_half: Whether its hand is the opposite of its stage's.
    """

    name: str
    stages: tuple[int, ...]
    start: float
    end: float
    is_back_half: bool = False


@dataclass(frozen=True)
class RoundHousing(BaseHousing):
    """A gearhead's outline: its largest `diameter`, and the Y of the `end` of all but a shaft."""

    diameter: float
    end: float

    @property
    def reach(self) -> tuple[float, float]:
        """The lowest and the highest Y."""
        return 0.0, self.end

    @property
    def size(self) -> tuple[float, float, float]:
        """X, Y and Z over everything but the shaft ends and the motor."""
        return self.diameter, self.end, self.diameter


def places_of(spec: GearheadSpec, stages: tuple[PlanetaryStage, ...], start: float) -> list[Places]:
    """Those of each of the `stages` of `spec`, when the first carrier has its front at `start`."""
    places = []
    for stage in stages:
        carrier = stage.carrier
        front = start + carrier.front_cheek + carrier.side_gap
        back = front + stage.gears.face_width
        places.append(Places(start, front, back, back + carrier.side_gap + carrier.back_cheek))
        start = places[-1].end + spec.clearance
    return places


def front_gap(spec: GearheadSpec, thrust_washer: float) -> float:
    """From the input housing to the first carrier of `spec`, with that `thrust_washer` or none."""
    return thrust_washer + spec.play if thrust_washer else spec.clearance


@dataclass(frozen=True, kw_only=True)
class Gearhead(Design):
    """A planetary gearhead. It has none of a parallel gearbox's `stages` and `shafts`.

    Attributes:
        sets: Its planetary stages, input side first.
        body: The rings' outside, and the joints to both end housings.
        output: The last carrier's shaft or hub.
        flange: The disc on that hub; None for a keyed shaft.
        input: The input shaft; None with a motor.
        adapter: What a motor bolts onto; None without one.
    """

    spec: GearheadSpec = field(compare=False, repr=False)
    sets: tuple[PlanetaryStage, ...]
    body: BodySizes
    output: Spindle
    flange: FlangeSizes | None
    input: Spindle | None
    adapter: AdapterSizes | None

    @property
    def housing_kind(self) -> HousingKind:
        """The rules of its round housing."""
        kind: HousingKind = class_at("gearbox_cad.machines.planetary.housing:RoundHousingKind")()
        return kind

    @cached_property
    def duties(self) -> list[StageDuty]:
        """What each stage carries."""
        layouts = [stage.gears.layout for stage in self.sets]
        return duties_of(layouts, self.speed(0), self.torque(0))

    @property
    def front(self) -> float:
        """The Y of the input housing's inner face."""
        if self.adapter:
            return self.adapter.length
        assert self.input
        return self.input.length

    @cached_property
    def places(self) -> list[Places]:
        """Those of each stage."""
        start = self.front + front_gap(self.spec, self.body.thrust_washer)
        return places_of(self.spec, self.sets, start)

    @property
    def back(self) -> float:
        """The Y of the output housing's inner face."""
        return self.places[-1].end + self.spec.clearance

    @cached_property
    def rings(self) -> list[RingPart]:
        """From the front. Stages with the same ring teeth share one part."""
        rings: list[RingPart] = []
        start = self.front
        for index, (stage, places) in enumerate(zip(self.sets, self.places, strict=True)):
            gears = stage.gears
            end = self._ring_end(index)
            if gears.forms[RING].herringbone:
                apex = (places.front + places.back) / 2
                rings.append(RingPart(gears.name("ring_front"), (index,), start, apex))
                rings.append(RingPart(gears.name("ring_back"), (index,), apex, end, True))
            elif index and _ring_of(self.sets[index - 1].gears) == _ring_of(gears):
                stages = (*rings[-1].stages, index)
                name = f"stage{'_'.join(str(own + 1) for own in stages)}_ring"
                rings[-1] = RingPart(name, stages, rings[-1].start, end)
            else:
                rings.append(RingPart(gears.name("ring"), (index,), start, end))
            start = end
        return rings

    def _ring_end(self, index: int) -> float:
        """The smaller of two rings stops short, so that the larger carrier cannot float into it."""
        if index == len(self.sets) - 1:
            return self.back
        own, following = (stage.gears.forms[RING].tip_radius for stage in self.sets[index:][:2])
        if own < following:
            return self.places[index].end - _RING_SET_BACK
        return self.places[index + 1].start + _RING_SET_BACK

    def ring_of(self, index: int) -> RingPart:
        """The ring of the stage at `index`; its front half, if it has two."""
        return next(ring for ring in self.rings if index in ring.stages)

    @property
    def rotor_names(self) -> tuple[str, ...]:
        """Those of the parts that turn on the axis: the input's, and then each carrier."""
        first = "coupling" if self.adapter else "input_shaft"
        return (first, *(stage.gears.name("carrier") for stage in self.sets))

    @property
    def input_housing_name(self) -> str:
        """That of its part."""
        return "motor_adapter" if self.adapter else "input_housing"

    @property
    def bearings(self) -> list[Bearing]:
        """One of each that it has."""
        spindles = filter(None, (self.input, self.output))
        return [*(stage.bearing for stage in self.sets), *(own.bearing for own in spindles)]

    @property
    def length(self) -> float:
        """Along Y, over everything but the motor."""
        end = self.flange.thickness if self.flange else self.output.sizes.end_length
        start = STAND_OFF + self.input.sizes.end_length if self.input else 0.0
        return start + self.back + self.output.shoulder + end

    @cached_property
    def turning(self) -> list[tuple[Member, float]]:
        """The input, each carrier and then every planet, each with its speed in rpm."""
        count = len(self.sets)
        speeds = self.operating_point.speeds
        turning = list(zip(self.drivetrain.members[: count + 1], speeds, strict=False))
        for index, stage in enumerate(self.sets):
            radius = stage.gears.center_distance
            for number, angle in enumerate(stage.planet_angles, 1):
                axis = Axis(radius * math.cos(angle), -radius * math.sin(angle))
                member = Member(stage.gears.name(f"planet_{number}"), axis, carrier=index + 1)
                turning.append((member, speeds[count + 2 + index]))
        return turning


def _ring_of(gears: GearSet) -> tuple[ToothForm, Material, int | None]:
    return gears.forms[RING], gears.materials[RING], gears.iso_grade
