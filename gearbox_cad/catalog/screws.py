"""Socket head cap screws to ISO 4762, and the holding power of set screws."""

import math
from dataclasses import dataclass

from gearbox_cad.catalog.rows import INCH, POUND_FORCE, tidy
from gearbox_cad.catalog.tables import is_verified_row, table

LENGTHS = (5, 6, 8, 10, 12, 16, *range(20, 71, 5), *range(80, 161, 10), *range(180, 301, 20))
_ENGAGEMENT = 1.5  # diameters of thread in the tapped part

# By the thread in mm: its coarse pitch (ISO 261), and its plain washer's diameter (ISO 7089).
_PITCHES = {3: 0.5, 4: 0.7, 5: 0.8, 6: 1, 8: 1.25, 10: 1.5, 12: 1.75, 16: 2, 20: 2.5, 24: 3}
_WASHERS = {3: 7, 4: 9, 5: 10, 6: 12, 8: 16, 10: 20, 12: 24, 16: 30, 20: 37, 24: 44}

# ASME B1.1: the diameter of screw No. 0, and the step to each next number, in inches.
_NUMBER_0_DIAMETER = 0.060
_NUMBER_STEP = 0.013

# Cup-point set screws: holding power in lbf by diameter in inches (Shigley table 7-4; unverified).
_SET_SCREW_HOLDING = {
    0.060: 50,
    0.073: 65,
    0.086: 85,
    0.099: 120,
    0.112: 160,
    0.125: 200,
    0.138: 250,
    0.164: 385,
    0.190: 540,
    0.25: 1000,
    0.3125: 1500,
    0.375: 2000,
    0.4375: 2500,
    0.5: 3000,
    0.5625: 3500,
    0.625: 4000,
    0.75: 5000,
    0.875: 6000,
    1.0: 7000,
}
_ROUNDING = 1e-6  # mm: a diameter that was converted from inches keeps its own size


@dataclass(frozen=True)
class Insert:
    """A heat-set insert, and the `hole` to print for it, in mm."""

    thread: float
    hole: float
    length: float
    verified: bool

    @property
    def designation(self) -> str:
        """What to order."""
        return f"heat-set insert M{self.thread:g} x {self.length:g}, for a hole of {self.hole:g} mm"


@dataclass(frozen=True)
class Screw:
    """A socket head screw, in mm. `length` is under the head, and `socket` across its flats.

    With an `insert`, the screw goes into that and not into a tapped hole.
    """

    thread: float
    head_diameter: float
    head_height: float
    socket: float
    socket_depth: float
    clearance_hole: float
    length: float
    insert: Insert | None = None

    @property
    def designation(self) -> str:
        """What to order."""
        return f"ISO 4762 M{self.thread:g} x {self.length:g}"


def cap_screw_threads() -> list[float]:
    """The listed sizes in mm, the smallest first."""
    return [float(row["thread_mm"]) for row in table("screws_iso4762")]


def insert_threads() -> list[float]:
    """The listed sizes in mm, the smallest first."""
    return [float(row["thread_mm"]) for row in table("inserts")]


def insert_for(thread: float) -> Insert:
    """The insert for `thread` in mm, which must be one of `insert_threads`."""
    row = next(row for row in table("inserts") if float(row["thread_mm"]) == thread)
    return Insert(
        thread=thread,
        hole=float(row["hole_mm"]),
        length=float(row["length_mm"]),
        verified=is_verified_row(row),
    )


def cap_screw(min_thread: float, grip: float, into_insert: bool = False) -> Screw:
    """The smallest listed screw that is thick and long enough, or the largest.

    Args:
        min_thread: In mm.
        grip: The thickness that it clamps, in mm. It reaches 1.5 diameters further.
        into_insert: Whether it goes into a heat-set insert.

    >>> cap_screw(7, grip=10).designation
    'ISO 4762 M8 x 25'
    """
    rows = table("screws_iso4762")
    row = next((row for row in rows if float(row["thread_mm"]) >= min_thread), rows[-1])
    thread = float(row["thread_mm"])
    min_length = grip + _ENGAGEMENT * thread
    length = next((length for length in LENGTHS if length >= min_length), LENGTHS[-1])
    return Screw(
        thread=thread,
        head_diameter=float(row["head_diameter_mm"]),
        head_height=float(row["head_height_mm"]),
        socket=float(row["socket_mm"]),
        socket_depth=float(row["socket_depth_mm"]),
        clearance_hole=float(row["clearance_hole_mm"]),
        length=float(length),
        insert=insert_for(thread) if into_insert else None,
    )


def stress_area(thread: float) -> float:
    """The tensile stress area in mm² of a listed `thread` in mm (ISO 898-1).

    >>> round(stress_area(12), 1)
    84.3
    """
    return math.pi / 4 * (thread - 0.9382 * _PITCHES[int(thread)]) ** 2


def washer_diameter(thread: float) -> float:
    """The outside diameter in mm of the plain washer for a listed `thread` in mm."""
    return float(_WASHERS[int(thread)])


def numbered_screw_diameter(number: int) -> float:
    """The diameter in mm of the inch screw of that `number`, such as No. 3 (ASME B1.1)."""
    return tidy((_NUMBER_0_DIAMETER + _NUMBER_STEP * number) * INCH)


def set_screw_holding(diameter: float) -> float:
    """The force in N that one set screw holds, from the listed size up to `diameter` in mm."""
    forces = [
        force for size, force in _SET_SCREW_HOLDING.items() if size * INCH <= diameter + _ROUNDING
    ]
    return max(forces, default=0) * POUND_FORCE
