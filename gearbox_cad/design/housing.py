"""What every housing has, and the features that housings are made up of. All sizes are in mm."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, field

from gearbox_cad.catalog.hardware import Plug, Seal
from gearbox_cad.catalog.screws import Screw
from gearbox_cad.design.axis import SIDES, Axis
from gearbox_cad.spec.housing import ScrewClass

Point = tuple[float, float, float]

# The names of the ports that the oil supply rests on.
DRAIN_PLUG = "drain_plug"
LEVEL_PLUG = "level_plug"
OIL_OUTLET = "oil_outlet"
JETS = ("oil_jet_1", "oil_jet_2", "oil_jet_3")


@dataclass(frozen=True)
class Cover:
    """A flange with four screws, and a spigot that reaches in to a bearing's outer ring.

    Attributes:
        diameter: The flange's, and its boss's.
        thickness: The flange's.
        flats: How far from the axis the flange is cut off, towards -X and towards +X.
        spigot_length: From the flange's underside.
        spigot_bore: The spigot's inside diameter.
        hole: The diameter that the shaft passes through; zero in a blind cover.
        screw: Each of the four.
        screw_radius: From the axis to each screw.
        screw_depth: Of their holes in the housing.
        shim: The thickness of the shim under the flange; zero if it has none.
        seal: It sits flush with the top of the hub.
        hub_diameter: Of the hub around the seal.
        height: From the flange's underside to the top of the hub.
        chamfer: Of the flange's outer edge.
        shim_clearance: The shim's bore less the housing's.
    """

    diameter: float
    thickness: float
    flats: tuple[float, float]
    spigot_length: float
    spigot_bore: float
    hole: float
    screw: Screw
    screw_radius: float
    screw_depth: float
    shim: float
    seal: Seal | None
    hub_diameter: float
    height: float
    chamfer: float = 1.0
    shim_clearance: float = 0.5

    @property
    def reach(self) -> float:
        """How far it stands out from the housing's face, with its screws, in mm."""
        return self.shim + max(self.height, self.thickness + self.screw.head_height)


@dataclass(frozen=True)
class BearingBore:
    """What any housing's bore for a bearing is known by: its `shaft`'s name, and its `side`."""

    shaft: str
    side: int

    @property
    def shim_name(self) -> str:
        """The name of the shim's part."""
        return f"{self.shaft}_shim_{SIDES[self.side]}"

    @property
    def face_name(self) -> str:
        """The name of the bore's face in a STEP file."""
        return f"{self.shaft}_bore_{SIDES[self.side]}"


@dataclass(frozen=True)
class Seat(BearingBore):
    """The bore for one bearing, through a boss in a wall.

    Attributes:
        shaft: The name of the bearing's shaft.
        side: `FRONT` or `BACK`.
        x: Of its axis.
        bore: Its nominal diameter.
        cover: What closes it.
        clearance: How much larger a printed bore is modelled.
        z: Of its axis.
        lip_bore: Of the lip that a locating bearing sits against, at the inner wall.
        lip_length: From the inner wall; zero if there is no lip.
    """

    x: float
    bore: float
    cover: Cover
    clearance: float = 0.0
    z: float = 0.0
    lip_bore: float = 0.0
    lip_length: float = 0.0

    @property
    def axis(self) -> Axis:
        """The bore's."""
        return Axis(self.x, self.z)

    @property
    def cover_name(self) -> str:
        """The name of the cover's part."""
        return f"{self.shaft}_cover_{SIDES[self.side]}"


@dataclass(frozen=True)
class Lug:
    """A pad for a screw through a joint.

    Attributes:
        x: Of the screw.
        y: Of the screw.
        half_width: Of the pad, along X.
        height: Of the pad above the joint.
        depth: Of the pad below the joint.
        screw: What goes through it.
        hole_depth: Of the screw's hole below the joint.
    """

    x: float
    y: float
    half_width: float
    height: float
    depth: float
    screw: Screw
    hole_depth: float = 0.0


@dataclass(frozen=True)
class Rib:
    """An upright plate that stiffens a wall from outside.

    Attributes:
        x: Of its middle.
        thickness: Along X.
        y: Where it starts, at the wall's inside, and where it ends.
        top: The Z that it rises to from the floor.
    """

    x: float
    thickness: float
    y: tuple[float, float]
    top: float


@dataclass(frozen=True)
class Port:
    """A plug on a round pad.

    Attributes:
        name: The plug's part, such as "drain_plug".
        plug: Its size.
        point: The X, Y and Z of the middle of the pad's face.
        outward: The unit vector out of that face.
        pad: Its diameter.
        depth: How far the pad and its tapped hole run inwards.
        vented: Whether the plug lets air through.
    """

    name: str
    plug: Plug
    point: Point
    outward: Point
    pad: float
    depth: float
    vented: bool = False

    @property
    def designation(self) -> str:
        """What to order for it."""
        thread = self.plug.thread
        if self.name in JETS:
            return f"oil jet with a pipe union, {thread}"
        if self.name == OIL_OUTLET:
            return f"pipe union {thread}"
        return f"vented plug {thread}" if self.vented else f"DIN 908 {thread}"


@dataclass(frozen=True)
class Eye:
    """A lifting eye, midway between the walls.

    Attributes:
        x: Of its centre.
        z: Of its centre.
        hole: Its inside diameter.
        diameter: Its outside diameter.
        thickness: Along Y.
    """

    x: float
    z: float
    hole: float
    diameter: float
    thickness: float


@dataclass(frozen=True)
class BaseHousing(ABC):
    """What every kind of housing has. Each kind adds its own dimensions.

    Attributes:
        wall: Its thickness.
        clearance: From the gears to the walls.
        inside: The Y of the inner walls, front and back.
        outside: The Y of the outer faces round the shafts, front and back.
        screw_class: The property class of its screws.
    """

    wall: float
    clearance: float
    inside: tuple[float, float]
    outside: tuple[float, float]
    screw_class: ScrewClass = field(default="8.8", kw_only=True)

    @property
    @abstractmethod
    def reach(self) -> tuple[float, float]:
        """The lowest and the highest Y of all its parts, in mm."""

    @property
    @abstractmethod
    def size(self) -> tuple[float, float, float]:
        """X, Y and Z over everything but the shaft ends, in mm."""
