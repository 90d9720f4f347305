"""Gears and the stages that they form. Lengths are in mm, and angles in radians."""

from dataclasses import dataclass
from typing import Literal

from gearbox_cad.catalog.bought import StockGear
from gearbox_cad.catalog.keys import KeySize
from gearbox_cad.catalog.materials import Material
from gearbox_cad.catalog.nuts import NUT_PLAY, Nut
from gearbox_cad.catalog.screws import Insert
from gearbox_cad.design.roofs import ridge_height
from gearbox_cad.design.tooth_form import Cutter as Cutter
from gearbox_cad.design.tooth_form import Modifications as Modifications
from gearbox_cad.design.tooth_form import ToothForm as ToothForm

PINION = 0
WHEEL = 1
ROLES = ("pinion", "wheel")
SET_SCREW_CLEARANCE = 0.4  # mm on the diameter of the passage to the bore
_OVER_PASSAGE = 0.4  # mm: more than a layer


def nut_eaves(nut: Nut) -> float:
    """How high over its axis, in mm, the roof of the slot for a set screw's `nut` starts.

    That is above the passage's own ridge: where two roofs cross, a slicer adds support.
    """
    ridge = ridge_height(nut.thread + SET_SCREW_CLEARANCE)
    return max((nut.across_flats + NUT_PLAY) / 2, ridge + _OVER_PASSAGE)


def stage_label(index: int) -> str:
    """How a message names the stage at `index`."""
    return f"stage {index + 1}"


def hand_of(helix_angle: float) -> Literal["right", "left"] | None:
    """The hand of a signed `helix_angle`; None for a spur gear."""
    if not helix_angle:
        return None
    return "right" if helix_angle > 0 else "left"


@dataclass(frozen=True)
class SetScrew:
    """A screw that points at the axis through an insert. All sizes are in mm.

    Attributes:
        position: The Y of its axis.
        insert: What it turns in.
        seat: The radius of the insert's inner end.
        tip: The radius of the screw's point.
        length: The screw's.
        nut: What it turns in instead, in a slot that starts at `seat`.
        pointed: Whether its holes have a steep roof, and so print without support.
    """

    position: float
    insert: Insert
    seat: float
    tip: float
    length: float
    nut: Nut | None = None
    pointed: bool = False


USUAL_WEB_SHARE = 0.3  # of the face: the thinnest web that is chosen


@dataclass(frozen=True)
class Web:
    """A plate in the middle of the face, from the hub to the rim. All sizes are in mm.

    Attributes:
        thickness: The plate's.
        rim_bore: The rim's inside diameter.
        fillet: The radius where the plate meets hub and rim.
        holes: Their number, evenly spaced.
        hole_diameter: Each hole's.
        hole_circle: The diameter through their centres.
    """

    thickness: float
    rim_bore: float
    fillet: float
    holes: int
    hole_diameter: float
    hole_circle: float


@dataclass(frozen=True)
class Hub:
    """A bore and what surrounds it. All sizes are in mm.

    Attributes:
        bore: Its nominal diameter.
        start: The Y of the front face.
        end: The Y of the back face.
        diameter: Outside.
        chamfer: Of the bore, at both ends.
        key: The key that its keyway is for.
        clearance: How much larger a printed bore and keyway are modelled.
        set_screw: What holds it on a plain rod.
    """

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
        """In mm."""
        return self.end - self.start

    @property
    def position(self) -> float:
        """The Y of its middle, in mm."""
        return (self.start + self.end) / 2


@dataclass(frozen=True)
class Gear:
    """One gear of a stage.

    Attributes:
        name: Such as "stage1_pinion".
        form: Its teeth.
        face_width: In mm.
        position: The Y of the middle of the face, in mm.
        material: What it is made of.
        hub: None if it is cut on its shaft.
        stock: The catalogue's gear, if it is bought.
        web: None if it is solid.
        stage: The index of the design file's stage that it was solved from.
        side: `PINION` or `WHEEL`.
        compound: Whether it is a pinion that its hub joins to the wheel on the same shaft.
    """

    name: str
    form: ToothForm
    face_width: float
    position: float
    material: Material
    hub: Hub | None = None
    stock: StockGear | None = None
    web: Web | None = None
    stage: int = 0
    side: int = PINION
    compound: bool = False

    @property
    def start(self) -> float:
        """The Y of the front face, in mm."""
        return self.position - self.face_width / 2

    @property
    def end(self) -> float:
        """The Y of the back face, in mm."""
        return self.position + self.face_width / 2

    @property
    def outer_radius(self) -> float:
        """That of its tips, or of a hub that is larger, in mm."""
        return max(self.form.tip_radius, self.hub.diameter / 2 if self.hub else 0.0)


@dataclass(frozen=True)
class Stage:
    """A pair of gears in mesh.

    Attributes:
        pinion: The smaller gear.
        wheel: The larger.
        center_distance: In mm.
        backlash: The pair's play along the working pitch circle, in mm.
        quality: AGMA's Qv.
        iso_grade: Its class of ISO 1328-1; None if Qv alone says how finely it is made.
        direction: From its shaft on the input's side to the other, in radians from +X towards +Z.
    """

    pinion: Gear
    wheel: Gear
    center_distance: float
    backlash: float
    quality: int
    iso_grade: int | None = None
    direction: float = 0.0

    @property
    def gears(self) -> tuple[Gear, Gear]:
        """The pinion and the wheel."""
        return self.pinion, self.wheel

    @property
    def teeth(self) -> tuple[int, int]:
        """The tooth counts of the pinion and the wheel."""
        return self.pinion.form.teeth, self.wheel.form.teeth

    @property
    def ratio(self) -> float:
        """The wheel's teeth over the pinion's."""
        return self.wheel.form.teeth / self.pinion.form.teeth

    @property
    def position(self) -> float:
        """The Y of the middle of the faces, in mm."""
        return self.pinion.position

    @property
    def face_width(self) -> float:
        """The width in contact, in mm."""
        return min(self.pinion.face_width, self.wheel.face_width)

    @property
    def net_face_width(self) -> float:
        """The width in contact less any herringbone's gap, in mm."""
        return self.face_width - self.pinion.form.gap
