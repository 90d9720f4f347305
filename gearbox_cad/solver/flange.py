"""The joint between the housing's halves: screws on lugs beside the bearings, screws round the flange, and dowels."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise, product

from gearbox_cad.catalog.screws import Screw, cap_screw
from gearbox_cad.design import Lug, Seat
from gearbox_cad.rating.room import joint_screw_room

Place = tuple[float, float]

_SCREW_PITCH = 14  # threads: the greatest distance between screws
_NARROWEST_FACE = 0.25  # mm


def lugs_beside(seats: Sequence[Seat], screw: Screw, y: float, flange_thickness: float) -> list[Lug]:
    """A screw on each side of the bores in one wall, as near as it can be. Close bores share the one between them."""
    offset, half_width = joint_screw_room(screw) / 2 + screw.thread / 3, screw.head_diameter / 2 + 2
    places = [seats[0].x - seats[0].bore / 2 - offset, seats[-1].x + seats[-1].bore / 2 + offset]
    for left, right in pairwise(seats):
        start, end = left.x + left.bore / 2, right.x - right.bore / 2
        if end - start >= 2 * offset + 2 * half_width + 2:
            places += [start + offset, end - offset]
        elif end - start >= joint_screw_room(screw) - 1e-6:
            places.append((start + end) / 2)
    lugs = []
    for x in sorted(round(place, 1) for place in places):
        # The lug is as high as the bosses are where they come nearest to the screw's head.
        gaps = [(seat.cover.diameter / 2, max(abs(x - seat.x) - screw.head_diameter / 2 - 1, 0)) for seat in seats]
        height = max(flange_thickness, *(math.ceil(10 * math.sqrt(max(r**2 - gap**2, 0))) / 10 for r, gap in gaps))
        own = cap_screw(screw.thread, height, into_insert=screw.insert is not None)
        lugs.append(Lug(x, y, half_width, float(height), round(own.length - height + screw.thread / 2 + 2, 1), own))
    return lugs


def without_slivers(lug: Lug, seats: Sequence[Seat], walls: Place, flange_thickness: float) -> Lug:
    """The lug, a little wider or deeper if a corner would all but meet a boss, or a side an end wall."""

    def narrowest(other: Lug) -> float:
        sides = other.x - other.half_width, other.x + other.half_width
        gaps = [abs(x - wall) for x in sides for wall in walls if abs(x - wall) > 1e-7]
        for x, z, seat in product(sides, (other.depth, other.height, flange_thickness), seats):
            gaps.append(abs(math.hypot(x - seat.x, z) - seat.cover.diameter / 2))
        return min(*gaps, _NARROWEST_FACE)

    if narrowest(lug) == _NARROWEST_FACE:
        return lug
    choices = [
        replace(lug, half_width=lug.half_width + wider, depth=lug.depth + deeper)
        for wider, deeper in product((0, 0.25, 0.5, 0.75), (0, 0.5, 1))
    ]
    return max(choices, key=narrowest)


def flange_screws(
    lugs: Sequence[Lug], seats: Sequence[Seat], screw: Screw, columns: Place, rows: Place
) -> tuple[Place, ...]:
    """The corners, where the lugs leave room, and enough others to keep the pitch."""
    pitch, berth = _SCREW_PITCH * screw.thread, screw.head_diameter + 3
    places = []
    for side, y in enumerate(rows):
        taken = [lug.x for lug in lugs if lug.y == y]
        corners = [x for x in columns if min(abs(x - other) for other in taken) >= berth]
        places += [(x, y) for x in corners]
        for start, end in pairwise(sorted(taken + corners)):
            if not any(start < seat.x < end for seat in seats if seat.side == side):
                places += [(x, y) for x in _between(start, end, pitch)]
    places += [(x, y) for x in columns for y in _between(*rows, pitch)]
    return tuple((round(x, 1), round(y, 1)) for x, y in places)


def dowel_places(screw: Screw, columns: Place, rows: Place) -> tuple[Place, ...]:
    """Near opposite corners, and not alike, so that the upper half fits one way only."""
    gap = (rows[1] - rows[0]) / (len(_between(*rows, _SCREW_PITCH * screw.thread)) + 1)
    return (columns[0], round(rows[0] + 0.45 * gap, 1)), (columns[1], round(rows[1] - 0.55 * gap, 1))


def _between(start: float, end: float, pitch: float) -> list[float]:
    gaps = math.ceil((end - start) / pitch)
    return [start + (end - start) * n / gaps for n in range(1, gaps)]
