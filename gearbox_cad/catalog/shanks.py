"""Partly threaded cap screws (ISO 4762), whose plain shanks are cut off to serve as shafts."""

import math
from dataclasses import dataclass

from gearbox_cad.catalog.screws import LENGTHS
from gearbox_cad.catalog.tables import table

SCREW_STEEL = "screw class 8.8"
_RUN_OUT = 5  # pitches between the plain shank and the full thread
_SAME_SIZE = 1e-6  # mm


@dataclass(frozen=True)
class Shank:
    """A screw to cut a shaft from, in mm.

    Attributes:
        thread: Also the shank's largest diameter.
        screw_length: Under the head.
        start: From the head to the first cut, which clears the fillet.
        length: What is surely plain beyond that cut.
        min_diameter: The least that the standard allows.
        is_extra_long: Whether it is beyond the standard's commercial lengths.
    """

    thread: float
    screw_length: float
    start: float
    length: float
    min_diameter: float
    is_extra_long: bool

    @property
    def designation(self) -> str:
        """What to order."""
        return f"ISO 4762 M{self.thread:g} x {self.screw_length:g}, partly threaded"


def shank_for(diameter: float, length: float) -> Shank | None:
    """The shortest screw with a plain shank of that `diameter` and `length` in mm, or the longest.

    None if no listed screw has the diameter.

    >>> shank_for(8, 72).designation
    'ISO 4762 M8 x 110, partly threaded'
    """
    for row in table("shanks_iso4762"):
        thread = float(row["thread_mm"])
        if abs(thread - diameter) > _SAME_SIZE:
            continue
        start = math.ceil(float(row["fillet_length_mm"]))
        waste = start + float(row["thread_length_mm"]) + _RUN_OUT * float(row["pitch_mm"])
        whole = next((own for own in LENGTHS if own - waste >= length), LENGTHS[-1])
        return Shank(
            thread=thread,
            screw_length=whole,
            start=start,
            length=whole - waste,
            min_diameter=float(row["min_diameter_mm"]),
            is_extra_long=whole > float(row["usual_length_mm"]),
        )
    return None
