"""A turned part, with its holes, pockets and teeth."""

import cmath
import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from gearbox_cad.catalog.bearings import Bearing
from gearbox_cad.catalog.hardware import Plug, Ring, Seal
from gearbox_cad.catalog.keys import KeySize
from gearbox_cad.catalog.materials import Material
from gearbox_cad.catalog.nuts import Nut
from gearbox_cad.catalog.screws import Insert, Screw
from gearbox_cad.design import Motor, ToothForm

HOUSING = "housing"  # the unit of all that is fastened to it


class Turned(NamedTuple):
    """A corner of a profile, at `radius` and `z`. It may have a `fillet`."""

    radius: float
    z: float
    fillet: float = 0.0


class Holes(NamedTuple):
    """`count` holes of `diameter` on a `circle`, the first at `angle`, from z = `start` to `end`.

    `label` says what they are for, and `thread` is their size if they are tapped.
    """

    label: str
    diameter: float
    circle: float
    count_: int
    angle: float
    start: float
    end: float
    thread: bool = False

    @property
    def centers(self) -> list[complex]:
        """As x + i y."""
        angles = (self.angle + 2 * math.pi * n / self.count_ for n in range(self.count_))
        return [cmath.rect(self.circle / 2, angle) for angle in angles]


class Pockets(NamedTuple):
    """Prisms with those `outlines`, from z = `start` to `end`, each taking that `area` away.

    `label` says what they are, and `sizes` are their dimensions by name.
    """

    label: str
    sizes: tuple[tuple[str, float], ...]
    outlines: tuple[tuple[complex, ...], ...]
    start: float
    end: float
    area: float


class CrossHole(NamedTuple):
    """A hole of `diameter` at `angle` and `z`, from the radius `outer` in to `inner`.

    `label` says what it is for. With a `gable`, its roof is pointed towards +Z, to print.
    `thread` is its designation, if it is tapped.
    """

    label: str
    diameter: float
    angle: float
    z: float
    inner: float
    outer: float
    gable: bool = False
    thread: str = ""


class Teeth(NamedTuple):
    """Teeth of `form` from z = `start`, over `width`, with a `chamfer` at both ends."""

    form: ToothForm
    start: float
    width: float
    chamfer: float = 0.0


class Key(NamedTuple):
    """A key of `size` and `length`, with its middle at `z`, on a shaft of `diameter`."""

    size: KeySize
    length: float
    z: float
    diameter: float
    material: Material


class Stock(NamedTuple):
    """What a part is made from: its `name`, its `density` in kg/mm³, and if it is `printed`."""

    name: str
    density: float
    printed: bool = False

    @staticmethod
    def of(material: Material) -> "Stock":
        """That of a rated `material`."""
        return Stock(material.name, material.density, material.polymer)


@dataclass(frozen=True)
class Blank:
    """One part.

    Attributes:
        name: Also that of its files.
        kind: A kind of part of the model.
        stock: What it is made from.
        profile: What is turned about Z. Teeth stand on their root circle.
        designation: Its size, or what to order.
        bought: Whether it is.
        holes: Along Z.
        pockets: Along Z.
        cross_holes: Towards the axis.
        key: For which it has a seat, on +X.
        teeth: A tooth, or a ring's space, lies at the angle `turn` at their lower face.
        turn: In radians.
        fits: The ISO 286 class of each diameter that has one. The first is the datum.
            One such as "H7/h6" is for a bore and a spigot of one size.
        raceway: The diameter that needles run on; zero if there is none.
        notes: For its drawing.
    """

    name: str
    kind: str
    stock: Stock
    profile: tuple[Turned, ...]
    designation: str = ""
    bought: bool = False
    holes: tuple[Holes, ...] = ()
    pockets: tuple[Pockets, ...] = ()
    cross_holes: tuple[CrossHole, ...] = ()
    key: Key | None = None
    teeth: Teeth | None = None
    turn: float = 0.0
    fits: tuple[tuple[float, str], ...] = ()
    raceway: float = 0.0
    notes: tuple[str, ...] = ()

    @property
    def start(self) -> float:
        """Its lowest Z."""
        return min(corner.z for corner in self.profile)

    @property
    def size(self) -> tuple[float, float, float]:
        """X, Y and Z."""
        radius = max(corner.radius for corner in self.profile)
        if self.teeth:
            radius = max(radius, self.teeth.form.tip_radius)
        return 2 * radius, 2 * radius, max(corner.z for corner in self.profile) - self.start

    def moment(self, power: int) -> float:
        """The integral of its radius to that `power` over its volume: 0 for the volume itself.

        Teeth count as half of the ring between root and tip, and holes as lying wholly in the part.
        """
        order = power + 2
        total = 0.0
        for before, corner in zip(self.profile[-1:] + self.profile[:-1], self.profile, strict=True):
            terms = (before.radius**n * corner.radius ** (order - n) for n in range(order + 1))
            total += (corner.z - before.z) * sum(terms) / (order + 1)
        total = abs(total) * 2 * math.pi / order
        if self.teeth:
            form = self.teeth.form
            band = abs(form.tip_radius**order - form.root_radius**order) * math.pi / order
            total += band * (self.teeth.width - form.gap)
        for own in self.holes:
            volume = own.count_ * math.pi / 4 * own.diameter**2 * (own.end - own.start)
            total -= volume * (own.circle / 2) ** power
        for pockets in self.pockets:
            outline = pockets.outlines[0]
            radius = max(abs(sum(outline) / len(outline)), math.sqrt(pockets.area / (2 * math.pi)))
            volume = len(pockets.outlines) * pockets.area * (pockets.end - pockets.start)
            total -= volume * radius**power
        return total


Item = Blank | Bearing | Screw | Insert | Nut | Seal | Ring | Plug | Key | Motor


class Piece(NamedTuple):
    """A part in its place.

    Attributes:
        item: The part.
        group: What it is put in with, such as "stage1_planet_2".
        y: Of the origin of a bought part; for a `Blank`, what is added to its own Z.
        member: The index in `Design.turning` of what it turns with, if anything.
        unit: The rigid whole that it is fastened in; empty if it is loose.
        radius: Of its place.
        angle: Of its place, in radians.
        spin: About its own axis, in radians from the way out to its place.
        facing: Where its Z points: "back", "front", or "out" from the axis.
    """

    item: Item
    group: str
    y: float = 0.0
    member: int | None = None
    unit: str = ""
    radius: float = 0.0
    angle: float = 0.0
    spin: float = 0.0
    facing: str = "back"


def profile(corners: Iterable[tuple[float, ...]]) -> tuple[Turned, ...]:
    """The profile through `corners` of diameter, z and any fillet, without needless ones."""
    kept: list[Turned] = []
    for diameter, z, *fillet in corners:
        corner = Turned(round(diameter / 2, 9), round(z, 9), *fillet)
        if not kept or corner[:2] != kept[-1][:2]:
            kept.append(corner)
    if kept[0][:2] == kept[-1][:2]:
        kept.pop()
    for corner in list(kept):
        index = kept.index(corner)
        before, after = kept[index - 1], kept[(index + 1) % len(kept)]
        if before.radius == corner.radius == after.radius or before.z == corner.z == after.z:
            kept.pop(index)
    return tuple(kept)


def tube(bore: float, diameter: float, length: float, start: float = 0.0) -> tuple[Turned, ...]:
    """The profile of a plain ring with that `bore`, `diameter` and `length`, from z = `start`."""
    end = start + length
    return profile([(bore, start), (diameter, start), (diameter, end), (bore, end)])


def hexagon(across_flats: float) -> tuple[complex, ...]:
    """The corners of one of that size `across_flats`, with a flat on +X."""
    radius = across_flats / math.sqrt(3)
    return tuple(cmath.rect(radius, math.pi * (2 * n + 1) / 6) for n in range(6))


def socket(across_flats: float, start: float, end: float) -> Pockets:
    """A hexagonal one of that size `across_flats`, from z = `start` to `end`."""
    area = math.sqrt(3) / 2 * across_flats**2
    sizes = (("across flats", across_flats),)
    return Pockets("hexagon socket", sizes, (hexagon(across_flats),), start, end, area)


def around(
    outline: Iterable[complex], count: int, angle: float = 0.0
) -> tuple[tuple[complex, ...], ...]:
    """The `outline` so many times as `count` round the axis, the first turned by `angle`."""
    points = tuple(outline)
    turns = (cmath.rect(1, angle + 2 * math.pi * n / count) for n in range(count))
    return tuple(tuple(turn * point for point in points) for turn in turns)


def slot(width: float, inner: float, outer: float) -> tuple[complex, ...]:
    """A rectangle of `width` along +X, from `inner` to `outer`."""
    half = 1j * width / 2
    return inner - half, outer - half, outer + half, inner + half
