"""Lip seals, retaining rings, dowels and oil plugs."""

from dataclasses import dataclass
from functools import cache

from gearbox_cad.catalog.screws import Screw
from gearbox_cad.catalog.tables import is_verified_row, table

# ISO 8734, in mm.
_DOWEL_DIAMETERS = (3, 4, 5, 6, 8, 10, 12, 16, 20)
_DOWEL_LENGTHS = (*range(8, 33, 2), *range(35, 81, 5), 90, 100)

_SAME_SHAFT = 0.01  # mm between a shaft and a ring's nominal size


@dataclass(frozen=True)
class Seal:
    """A radial lip seal to DIN 3760, in mm. `verified` says that its size was found in a source."""

    shaft: float
    outside: float
    width: float
    verified: bool

    @property
    def designation(self) -> str:
        """What to order."""
        return f"DIN 3760 A {self.shaft:g} x {self.outside:g} x {self.width:g}"


@dataclass(frozen=True)
class Ring:
    """A retaining ring to DIN 471, in mm. `groove` is the diameter of its groove in the shaft."""

    shaft: float
    thickness: float
    groove: float
    groove_width: float
    radial_width: float
    verified: bool

    @property
    def designation(self) -> str:
        """What to order."""
        return f"DIN 471 {self.shaft:g} x {self.thickness:g}"


@dataclass(frozen=True)
class Dowel:
    """A hardened parallel pin to ISO 8734, in mm."""

    diameter: float
    length: float

    @property
    def designation(self) -> str:
        """What to order."""
        return f"ISO 8734 {self.diameter:g} x {self.length:g}"


@dataclass(frozen=True)
class Plug:
    """A screw plug to DIN 908, in mm. `body` has its collar as the head."""

    body: Screw
    pitch: float
    verified: bool

    @property
    def thread(self) -> str:
        """The thread to tap, such as "M12 x 1.5"."""
        return f"M{self.body.thread:g} x {self.pitch:g}"


@cache
def seals() -> tuple[Seal, ...]:
    """The listed seals."""
    return tuple(
        Seal(
            shaft=float(row["shaft_mm"]),
            outside=float(row["outside_mm"]),
            width=float(row["width_mm"]),
            verified=is_verified_row(row),
        )
        for row in table("seals_din3760")
    )


def seal_of_size(shaft: float, outside: float, width: float) -> Seal:
    """The seal for `shaft`, with that `outside` diameter and `width` in mm, listed or not."""
    listed = Seal(shaft, outside, width, verified=True)
    return listed if listed in seals() else Seal(shaft, outside, width, verified=False)


def ring_for(shaft: float) -> Ring | None:
    """The retaining ring for a `shaft` diameter in mm, if one is listed.

    >>> ring_for(20).designation
    'DIN 471 20 x 1.2'
    """
    for row in table("rings_din471"):
        if abs(float(row["shaft_mm"]) - shaft) < _SAME_SHAFT:
            return Ring(
                shaft=float(row["shaft_mm"]),
                thickness=float(row["thickness_mm"]),
                groove=float(row["groove_mm"]),
                groove_width=float(row["groove_width_mm"]),
                radial_width=float(row["radial_width_mm"]),
                verified=is_verified_row(row),
            )
    return None


def dowel(max_diameter: float, max_length: float) -> Dowel:
    """The largest dowel within `max_diameter` and `max_length` in mm, or the smallest."""
    return Dowel(
        diameter=_largest_up_to(_DOWEL_DIAMETERS, max_diameter),
        length=_largest_up_to(_DOWEL_LENGTHS, max_length),
    )


def plugs() -> list[Plug]:
    """The listed plugs, the smallest first."""
    return [_plug_of(row) for row in table("plugs_din908")]


def plug(max_thread: float) -> Plug:
    """The largest plug up to `max_thread` in mm, or the smallest."""
    listed = plugs()
    return next((row for row in reversed(listed) if row.body.thread <= max_thread), listed[0])


def _largest_up_to(sizes: tuple[int, ...], limit: float) -> float:
    return float(max((size for size in sizes if size <= limit), default=sizes[0]))


def _plug_of(row: dict[str, str]) -> Plug:
    thread = float(row["thread_mm"])
    body = Screw(
        thread=thread,
        head_diameter=float(row["collar_mm"]),
        head_height=float(row["collar_height_mm"]),
        socket=float(row["socket_mm"]),
        socket_depth=float(row["socket_depth_mm"]),
        clearance_hole=thread,
        length=float(row["thread_length_mm"]),
    )
    return Plug(body, pitch=float(row["pitch_mm"]), verified=is_verified_row(row))
