"""A hollow output shaft: its wall, its key and its section."""

from collections.abc import Iterator

from gearbox_cad.catalog.keys import KeySize
from gearbox_cad.design import Check, Design
from gearbox_cad.rating.duty import load_factor
from gearbox_cad.rating.joints.keys import key_checks, rate_key

MIN_WALL = 0.1  # bores, over any keyway


def hollow_checks(design: Design, index: int) -> Iterator[Check]:
    """The wall of the shaft at `index` of `design`, and the key in its bore, if it is hollow."""
    shaft = design.shafts[index]
    hollow = shaft.hollow
    if hollow is None:
        return
    walls = [(step.diameter - hollow.bore) / 2 - hollow.key.hub_depth for step in shaft.steps]
    for seat in shaft.keyseats:  # on the other side from the bore's
        walls.append(wall_under_keyseat(hollow.bore, shaft.diameter_at(seat.position), seat.size))
    yield Check("wall of the hollow shaft", (shaft.name,), min(walls), MIN_WALL * hollow.bore, "mm")
    key = rate_key(
        name=shaft.name,
        torque=design.torque(index) * load_factor(design.spec),
        diameter=hollow.bore,
        size=hollow.key,
        length=min(hollow.key_length, shaft.end - shaft.start) - hollow.key.width,
        key_yield=hollow.key_material.yield_strength,
        seat_yield=shaft.material.yield_strength,
    )
    yield from key_checks(design.spec, key)


def wall_under_keyseat(bore: float, diameter: float, key: KeySize) -> float:
    """What a keyseat for `key` leaves of a tube of `bore` and `diameter`, all in mm."""
    return (diameter - bore) / 2 - key.shaft_depth


def solid_equivalent(diameter: float, bore: float) -> float:
    """The solid shaft with the section modulus of a tube of `diameter` and `bore`, all in mm.

    >>> round(solid_equivalent(50, 30), 2)
    47.74
    """
    return float(diameter * max(1 - (bore / diameter) ** 4, 1e-9) ** (1 / 3))
