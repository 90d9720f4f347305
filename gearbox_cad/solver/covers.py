"""The bore, cover, shim and seal at each bearing."""

import math

from gearbox_cad.catalog.hardware import Seal, seals
from gearbox_cad.catalog.rows import tidy
from gearbox_cad.catalog.screws import cap_screw
from gearbox_cad.design import Cover, Design, Seat, Shaft
from gearbox_cad.rating.room import COVER_LIP, cover_half_width, cover_screw_radius, cover_thread

_SHAFT_GAP = 2.0  # mm on the diameter, between a cover and the shaft through it
_SHIM = 1.0  # mm, nominal
_BEHIND_SEAL = 2.0  # mm of cover that the seal is pressed against
_AROUND_SEAL = 1.5  # mm, at the least
_TOUCH = 0.001  # mm


def seat_for(design: Design, index: int, side: int, face: float) -> Seat:
    """`face` is the Y of the housing's face under the cover."""
    shaft, outward, make = design.shafts[index], 2 * side - 1, design.spec.make
    mount = shaft.bearings[side]
    bore, thread = mount.bearing.outside, cover_thread(mount.bearing.outside)
    thickness, shim = design.spec.sizes.up(1.2 * thread + 1), 0.0 if make.printed else side * _SHIM
    screw = cap_screw(min(thread, 8) if make.printed else thread, thickness + shim, into_insert=make.printed)
    radius, underside = cover_screw_radius(bore), face + outward * shim
    diameter = _diameter(design, index, side)
    # A shaft that ends short of the cover's plate leaves it blind.
    through = shaft.steps_between(*sorted((underside - outward * 0.5, underside + outward * thickness)))
    widest_hub = 2 * min(radius - screw.head_diameter / 2 - 0.5, cover_half_width(bore) - 0.5)
    seal = _seal(shaft, underside, outward, thickness, widest_hub) if through and not make.printed else None
    # A printed spigot may reach over the recess between the rings, to be thick enough.
    spigot_wall, (inner_ring, outer_ring) = max(make.least_wall, 0.05 * bore), mount.bearing.ring_faces
    clear = inner_ring + 2.5 if make.printed else outer_ring + 0.5
    cover = Cover(
        diameter=diameter,
        thickness=thickness,
        flats=(_flat(design, index, index - 1, side, diameter), _flat(design, index, index + 1, side, diameter)),
        spigot_length=tidy(round(abs(underside - (mount.start, mount.end)[side]) - side * shaft.end_play, 7)),
        spigot_bore=math.floor(2 * min(mount.bearing.housing_shoulder_max, max(bore - 2 * spigot_wall, clear))) / 2,
        hole=tidy(max(step.diameter for step in through) + _SHAFT_GAP) if through else 0.0,
        screw=screw,
        screw_radius=radius,
        screw_depth=tidy(screw.length - thickness - shim + thread / 2),
        shim=shim,
        seal=seal,
        hub_diameter=min(math.floor(widest_hub), seal.outside + 2 * thickness) if seal else 0.0,
        height=max(thickness, seal.width + _BEHIND_SEAL) if seal else thickness,
    )
    return Seat(shaft.name, side, shaft.x, bore, cover, make.bearing_allowance or 0.0)


def _diameter(design: Design, index: int, side: int) -> float:
    """Of the cover and its boss. Bosses that would just touch are made to merge: a line of contact has no mesh."""
    shaft, up, printed = design.shafts[index], design.spec.sizes.up, design.spec.make.printed
    bore = shaft.bearings[side].bearing.outside
    head = cap_screw(min(cover_thread(bore), 8) if printed else cover_thread(bore), 0, printed).head_diameter
    diameter = up(2 * cover_screw_radius(bore) + head + 2 * COVER_LIP)
    if index:
        gap = shaft.x - design.shafts[index - 1].x - (diameter + _diameter(design, index - 1, side)) / 2
        return up(diameter + 1) if abs(gap) < _TOUCH else diameter
    return diameter


def _seal(shaft: Shaft, underside: float, outward: int, thickness: float, widest_hub: float) -> Seal | None:
    """The listed seal for the shaft, if the shaft has one diameter all through it and the cover has room."""
    for seal in seals():
        top = underside + outward * max(thickness, seal.width + _BEHIND_SEAL)
        under = shaft.steps_between(*sorted((underside, top)))
        if len(under) == 1 and abs(under[0].diameter - seal.shaft) < 0.002 and shaft.diameter_at(top):
            return seal if seal.outside + 2 * _AROUND_SEAL <= math.floor(widest_hub) else None
    return None


def _flat(design: Design, index: int, neighbour: int, side: int, diameter: float) -> float:
    """How far the cover may reach towards a neighbouring shaft: each gets its least, and half of what is left."""
    if not 0 <= neighbour < len(design.shafts):
        return diameter / 2
    own, other = (design.shafts[n] for n in (index, neighbour))
    least, others_least = (cover_half_width(shaft.bearings[side].bearing.outside) for shaft in (own, other))
    share = least + max(abs(other.x - own.x) - least - others_least - 1, 0) / 2
    return diameter / 2 if share >= diameter / 2 else max(math.floor(min(share, diameter / 2 - 1) * 10) / 10, least)
