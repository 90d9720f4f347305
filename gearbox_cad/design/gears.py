"""Gears and the stages that they form."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from gearbox_cad.catalog.bought import StockGear
from gearbox_cad.catalog.keys import KeySize
from gearbox_cad.catalog.materials import Material
from gearbox_cad.catalog.screws import Insert


def hand_of(helix_angle: float) -> Literal["right", "left"] | None:
    """The hand of a signed helix angle; None for a spur gear."""
    return None if not helix_angle else "right" if helix_angle > 0 else "left"


@dataclass(frozen=True)
class ToothForm:
    """The teeth that a rack cuts.

    Module, pressure angle and profile shift are normal. A positive helix angle is right-handed. `thinning` is taken
    off the transverse thickness on the reference circle, in mm, by a thicker tool: it leaves the root circle alone.
    The last three fields are in modules.
    """

    module: float
    teeth: int
    pressure_angle: float
    helix_angle: float = 0.0
    profile_shift: float = 0.0
    thinning: float = 0.0
    tool_tip_radius: float = 0.38
    addendum: float = 1.0
    dedendum: float = 1.25

    @cached_property
    def transverse_module(self) -> float:
        return self.module / math.cos(self.helix_angle)

    @cached_property
    def transverse_pressure_angle(self) -> float:
        return math.atan(math.tan(self.pressure_angle) / math.cos(self.helix_angle))

    @cached_property
    def pitch_radius(self) -> float:
        return self.teeth * self.transverse_module / 2

    @cached_property
    def base_radius(self) -> float:
        return self.pitch_radius * math.cos(self.transverse_pressure_angle)

    @property
    def tip_radius(self) -> float:
        return self.pitch_radius + self.module * (self.addendum + self.profile_shift)

    @cached_property
    def root_radius(self) -> float:
        return self.pitch_radius - self.module * (self.dedendum - self.profile_shift)

    @cached_property
    def thickness(self) -> float:
        """Transverse arc thickness on the reference circle."""
        shifted = math.pi / 2 + 2 * self.profile_shift * math.tan(self.pressure_angle)
        return self.transverse_module * shifted - self.thinning

    @property
    def twist(self) -> float:
        """Radians that the section turns for each mm along the axis."""
        return math.tan(self.helix_angle) / self.pitch_radius


@dataclass(frozen=True)
class SetScrew:
    """A screw that points at the axis through an insert. `seat` and `tip` are the radii of their inner ends."""

    position: float
    insert: Insert
    seat: float
    tip: float
    length: float


@dataclass(frozen=True)
class Web:
    """A plate in the middle of the face, from the hub to the rim, with `holes` on a circle."""

    thickness: float
    rim_bore: float
    fillet: float
    holes: int
    hole_diameter: float
    hole_circle: float


@dataclass(frozen=True)
class Hub:
    """A bore and what surrounds it. A printed bore and keyway are modelled `clearance` larger."""

    bore: float
    start: float
    end: float
    diameter: float
    chamfer: float = 0.0
    key: KeySize | None = None
    clearance: float = 0.0
    set_screw: SetScrew | None = None

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def position(self) -> float:
        return (self.start + self.end) / 2


@dataclass(frozen=True)
class Gear:
    """`position` is the middle of the face. A gear without a hub is cut on its shaft."""

    name: str
    form: ToothForm
    face_width: float
    position: float
    material: Material
    hub: Hub | None = None
    stock: StockGear | None = None
    web: Web | None = None

    @property
    def start(self) -> float:
        return self.position - self.face_width / 2

    @property
    def end(self) -> float:
        return self.position + self.face_width / 2


@dataclass(frozen=True)
class Stage:
    """`backlash` is the pair's play along the working pitch circle. `quality` is AGMA's Qv."""

    pinion: Gear
    wheel: Gear
    center_distance: float
    backlash: float
    quality: int

    @property
    def gears(self) -> tuple[Gear, Gear]:
        return self.pinion, self.wheel

    @property
    def ratio(self) -> float:
        return self.wheel.form.teeth / self.pinion.form.teeth

    @property
    def position(self) -> float:
        return self.pinion.position

    @property
    def face_width(self) -> float:
        """The width in contact."""
        return min(self.pinion.face_width, self.wheel.face_width)
