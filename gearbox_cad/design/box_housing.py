"""The box: a body and a flat lid that meet across the shafts. Sizes are in mm."""

from dataclasses import dataclass

from gearbox_cad.catalog.hardware import Dowel, Seal
from gearbox_cad.catalog.nuts import Nut
from gearbox_cad.catalog.plates import Plate
from gearbox_cad.catalog.screws import Screw
from gearbox_cad.design.axis import BACK, FRONT, SIDES, Axis, outward
from gearbox_cad.design.housing import BaseHousing, BearingBore, Port
from gearbox_cad.design.motor_seat import Adapter, MotorSeat
from gearbox_cad.spec.housing import Mounting

Place = tuple[float, float]
Span = tuple[float, float]

BODY = "housing_body"
LID = "housing_lid"
ARM = "torque_arm"
_PAST_SEAL = 4.0  # on the diameter


@dataclass(frozen=True)
class Pocket(BearingBore):
    """The stepped bore for one bearing. Depths count from the inner wall.

    Attributes:
        shaft: The name of the bearing's shaft.
        side: `FRONT`, in the lid, or `BACK`, in the body.
        axis: The shaft's.
        bore: Its nominal diameter.
        depth: To the shoulder that holds the outer ring.
        relief: The diameter beyond the shoulder, which clears the inner ring.
        relief_depth: To the floor of the relief.
        hole: The diameter that the shaft passes through; zero in a blind pocket.
        shim: The thickness of the ring between the shoulder and the bearing; zero without one.
        seal: It sits flush with the outer face.
        clearance: How much larger a printed bore is modelled.
        lead_in: The chamfer at the mouth of the bearing's bore, and of the seal's.
    """

    axis: Axis
    bore: float
    depth: float
    relief: float
    relief_depth: float
    hole: float
    shim: float
    seal: Seal | None
    clearance: float = 0.0
    lead_in: float = 0.5

    @property
    def spigot_bore(self) -> float:
        """The inside diameter in mm of a ring on the outer face, which lets the seal past."""
        return max(self.hole, self.seal.outside if self.seal else 0.0) + _PAST_SEAL

    @property
    def shoulder_name(self) -> str:
        """The name of the shoulder's face in a STEP file."""
        return f"{self.shaft}_shoulder_{SIDES[self.side]}"


@dataclass(frozen=True)
class Joint:
    """What holds the lid on. Places are X and Z.

    Attributes:
        screw: Each of those through the lid.
        screws: Their places.
        depth: Of their holes in the body.
        counterbore: How deep their heads are sunk into the lid.
        nut: What each goes into, in a slot from the outside; None for a thread or an insert.
        nut_depth: From the joint to each nut, whose edges bear on its slot's gabled roof.
        dowel: What aligns the lid.
        dowels: Their places.
        dowel_clearance: How much larger a printed dowel hole is modelled.
    """

    screw: Screw
    screws: tuple[Place, ...]
    depth: float
    counterbore: float
    nut: Nut | None
    nut_depth: float
    dowel: Dowel
    dowels: tuple[Place, ...]
    dowel_clearance: float


@dataclass(frozen=True)
class Support:
    """What the box is bolted down by: ledges on the body, left and right, or threads in its base.

    Attributes:
        kind: "feet" along the bottom, a "flange" at the back, or threads in the "base". For a
            "torque_arm" it is the left half of a flange.
        width: How far each ledge stands out.
        thickness: Under the bolts' heads; in a base, the depth of the holes.
        hole: The diameter for the bolts; in a base, their thread.
        holes: The X of each, and its Y; in a flange, its Z.
        spigot: The diameter and the height of the ring that centres a flange; zeros without one.
    """

    kind: Mounting
    width: float
    thickness: float
    hole: float
    holes: tuple[Place, ...]
    spigot: tuple[float, float] = (0.0, 0.0)

    @property
    def is_underneath(self) -> bool:
        """Whether the box stands on its underside, and is not held by its back face."""
        return self.kind in ("feet", "base")


@dataclass(frozen=True)
class Arm:
    """A plate that is bolted to the back of the ledge, and is anchored at its eye.

    Attributes:
        eye: Its X and Z.
        hole: The eye's diameter.
        radius: Of the arm's end, round the eye.
        thickness: Along Y.
    """

    eye: Place
    hole: float
    radius: float
    thickness: float


@dataclass(frozen=True)
class BoxHousing(BaseHousing):
    """A body with the cavity and the back wall, and a lid that is the front wall.

    The joint is the plane of the inner front wall. `wall` is the least between two bores.

    Attributes:
        material: What both parts are made of.
        rim: The thickness of the four walls round the cavity.
        cavity_x: The X of its left and its right side.
        cavity_z: The Z of its floor and its ceiling.
        corner_radius: Of the cavity.
        edge_radius: Of the four outer edges that run along Y.
        cutter_radius: Of the end mill that clears the cavity; zero if it is printed.
        pockets: Each shaft's, front and then back. A motor's own shaft has none.
        joint: The lid's screws and dowels.
        support: The feet or the flange.
        oil_level: Its Z; None if there is no oil.
        ports: The plugs.
        arm: What holds a box that hangs on its output.
        motor_seat: What the lid has for a motor.
        adapter: What holds a motor that drives through a coupling.
    """

    material: Plate
    rim: float
    cavity_x: Span
    cavity_z: Span
    corner_radius: float
    edge_radius: float
    cutter_radius: float
    pockets: tuple[Pocket, ...]
    joint: Joint
    support: Support
    oil_level: float | None = None
    ports: tuple[Port, ...] = ()
    arm: Arm | None = None
    motor_seat: MotorSeat | None = None
    adapter: Adapter | None = None

    @property
    def is_printed(self) -> bool:
        """Whether it is printed, and not milled."""
        return not self.cutter_radius

    @property
    def outer_x(self) -> Span:
        """The X of the left and the right face, without feet or flange, in mm."""
        return self.cavity_x[0] - self.rim, self.cavity_x[1] + self.rim

    @property
    def outer_z(self) -> Span:
        """The Z of the underside and the top, in mm."""
        return self.cavity_z[0] - self.rim, self.cavity_z[1] + self.rim

    @property
    def body_x(self) -> Span:
        """The X of both ends of the body, over its feet or flange, in mm."""
        left, right = self.outer_x
        width = self.support.width
        return left - width, right + (0.0 if self.support.kind == "torque_arm" else width)

    @property
    def reach(self) -> Span:
        """The lowest and the highest Y of the walls, the screws' heads and any spigot, in mm."""
        heads = max(self.joint.screw.head_height - self.joint.counterbore, 0)
        return self.outside[FRONT] - heads, self.outside[BACK] + self.support.spigot[1]

    @property
    def size(self) -> tuple[float, float, float]:
        """X, Y and Z over everything but the shaft ends, in mm."""
        left, right = self.body_x
        bottom, top = self.outer_z
        front, back = self.reach
        if self.adapter:  # it lies round the input's axis, which is the origin
            radius = self.adapter.plate_diameter / 2
            front = self.outside[FRONT] - self.adapter.length
            left, bottom = (min(side, -radius) for side in (left, bottom))
            right, top = (max(side, radius) for side in (right, top))
        if self.arm:
            left = self.arm.eye[0] - self.arm.radius
            back += self.arm.thickness
        for port in self.ports:
            x, _, z = port.point
            left = min(left, x + port.outward[0] * port.plug.body.head_height)
            right = max(right, x + port.outward[0] * port.plug.body.head_height)
            top = max(top, z + port.outward[2] * port.plug.body.head_height)
        return right - left, back - front, top - bottom

    def pockets_in(self, side: int) -> list[Pocket]:
        """The pockets in the wall at the `FRONT` or `BACK` `side`, in the order of the shafts."""
        return [pocket for pocket in self.pockets if pocket.side == side]

    def plate(self, side: int) -> float:
        """The thickness of the wall at `side`, in mm."""
        return abs(self.outside[side] - self.inside[side])

    def level(self, side: int, depth: float) -> float:
        """The Y in mm at that `depth` in the wall at `side`."""
        return self.inside[side] + outward(side) * depth

    def seal_span(self, pocket: Pocket) -> Span:
        """The Y in mm of both faces of the seal of `pocket`."""
        face = self.outside[pocket.side]
        inner = face - outward(pocket.side) * (pocket.seal.width if pocket.seal else 0.0)
        return min(face, inner), max(face, inner)
