"""The file's loads as `Carried` parts, with what it leaves open filled in."""

import math
from dataclasses import dataclass

from gearbox_cad.catalog.bought import Coupling
from gearbox_cad.catalog.rows import tidy
from gearbox_cad.design import Carried, Design, Hub
from gearbox_cad.errors import InputError
from gearbox_cad.rating.duty import shock_factor
from gearbox_cad.rating.joints.hubs import coupling_factor
from gearbox_cad.spec.fields import degrees, stated_or
from gearbox_cad.spec.loads import LoadSpec
from gearbox_cad.spec.shafts import ShaftSpec

_TENSION_RATIO = 3.0  # tight over slack side; a lower ratio pulls harder
_DOWNWARDS = degrees(-90)
_PRESSURE_ANGLE = degrees(20)
_UNKNOWN_DIAMETER = 2.0  # bores, for the envelope of a part whose size is not given
_MIN_COUPLING_DIAMETER = 1.3  # bores, so that one that is bored too large can still be drawn
_NAME_PREFIXES = {"in": "input_", "out": "output_", None: ""}


@dataclass(frozen=True)
class ExternalLoad:
    """A load before it has a seat.

    Attributes:
        name: Such as "output_pulley_1".
        stated: Its table in the file.
        share: The part of the shaft's power that enters here; negative if it leaves.
        design: What it acts on.
        index: Of its shaft.
    """

    name: str
    stated: LoadSpec
    share: float
    design: Design
    index: int

    @property
    def service_factor(self) -> float:
        """What a coupling's torque is multiplied by."""
        return self.stated.service_factor or shock_factor(self.design.spec)

    @property
    def keyed(self) -> bool:
        """Whether it passes torque, and so needs a key."""
        return self.share != 0

    @property
    def has_hub(self) -> bool:
        """Whether it is a part on the shaft, and not a plain force."""
        return self.stated.kind != "force"

    @property
    def position(self) -> float:
        """Its stated Y in mm, on a line shaft or a drawn shaft."""
        return self.stated.position or 0.0

    def coupling(self, bore: float) -> Coupling | None:
        """The stated one, or the smallest for the torque, speed and `bore`; else the nearest."""
        if self.stated.kind != "coupling":
            return None
        library = self.design.spec.catalog
        if self.stated.designation:
            return library.coupling(self.stated.designation)
        factor = coupling_factor(self.design.spec, self.service_factor)
        torque = abs(self.share) * self.design.torque(self.index) * factor
        speed = self.design.speed(self.index)

        motor = self.design.motor if self.index == self.design.drivetrain.input else None
        motor_shaft = motor.shaft_diameter if motor else 0.0
        largest = max(bore, motor_shaft)

        def shortfall(row: Coupling) -> float:
            by_bore = max(largest / row.bore_max, row.bore_min / bore)
            by_length = motor_shaft / row.hub_length  # it must reach one diameter into its hub
            return max(1, torque / row.torque, speed / row.speed_limit, by_bore, by_length)

        rows = library.coupling_range()
        return min(rows, key=lambda row: (shortfall(row), row.outside, row.torque))

    def fixed_width(self, bore: float) -> float | None:
        """The hub's length in mm, if the file or the coupling for `bore` settles it."""
        coupling = self.coupling(bore)
        return self.stated.width or (coupling.hub_length if coupling else None)

    def hub(self, bore: float, position: float, width: float, chamfer: float) -> Hub:
        """Its envelope, as yet without a keyway. All four sizes are in mm."""
        if coupling := self.coupling(bore):
            diameter = max(coupling.outside, _MIN_COUPLING_DIAMETER * bore)
        else:
            diameter = tidy(_UNKNOWN_DIAMETER * bore)
        return Hub(
            bore=self.stated.bore or bore,
            start=tidy(position - width / 2),
            end=tidy(position + width / 2),
            diameter=self.stated.diameter or diameter,
            chamfer=stated_or(self.stated.bore_chamfer, chamfer),
        )

    def placed(self, position: float, hub: Hub | None) -> Carried:
        """The load at `position` in mm, on `hub`."""
        stated = self.stated
        helix = stated.helix_angle or 0.0
        return Carried(
            name=self.name,
            kind=stated.kind,
            position=tidy(position),
            hub=hub,
            share=self.share,
            direction=stated_or(stated.direction, _DOWNWARDS),
            pressure_angle=stated.pressure_angle or _PRESSURE_ANGLE,
            helix_angle=tidy(-helix if stated.hand == "left" else helix),
            tension_ratio=stated.tension_ratio or _TENSION_RATIO,
            force=stated.force or 0.0,
            thrust=stated.thrust or 0.0,
            mass=stated.mass or 0.0,
            set_screw=stated.set_screw,
            coupling=self.coupling(hub.bore) if hub else None,
            service_factor=self.service_factor,
        )


def external_loads(design: Design, index: int, shaft: ShaftSpec) -> list[ExternalLoad]:
    """The loads that the table `shaft` puts on the shaft at `index`."""
    drivetrain = design.drivetrain
    usual_drive = None
    if drivetrain.input != drivetrain.output:
        usual_drive = "in" if index == drivetrain.input else "out"
    drives = [(load.drive or usual_drive) if load.carries_torque else None for load in shaft.load]
    shares = [0.0] * len(drives)
    for drive, sign in (("in", 1), ("out", -1)):
        group = [n for n, own in enumerate(drives) if own == drive]
        ends = design.spec.duty.input_ends if drive == usual_drive == "in" else 0
        own_shares = _shares([shaft.load[n].share for n in group], ends)
        if own_shares is None:
            raise InputError(
                f"{drivetrain.members[index].name}: the shares of the loads with "
                f'drive = "{drive}" do not add up to 1. Correct them.'
            )
        for n, share in zip(group, own_shares, strict=True):
            shares[n] = sign * share
    prefix = _NAME_PREFIXES[usual_drive]
    return [
        ExternalLoad(f"{prefix}{load.kind}_{n}", load, share, design, index)
        for n, (load, share) in enumerate(zip(shaft.load, shares, strict=True), 1)
    ]


def _shares(stated: list[float | None], driven_ends: int) -> list[float] | None:
    """Open shares, and driven ends with no load, divide what is left. None if they cannot."""
    left = 1 - sum(filter(None, stated))
    takers = stated.count(None) + max(driven_ends - len(stated), 0)
    adds_up = left > 0 if takers else math.isclose(left, 0, abs_tol=1e-9)
    if stated and not adds_up:
        return None
    return [tidy(share or left / takers) for share in stated]
