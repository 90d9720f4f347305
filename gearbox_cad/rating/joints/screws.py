"""Preloaded screws: what they clamp, how they are tightened, and when their joint opens or slips.

This is VDI 2230's reasoning with typical factors. Sizes are in mm, and forces in N.
"""

import math
from dataclasses import dataclass

from gearbox_cad.catalog.materials import Material
from gearbox_cad.catalog.screws import Screw, stress_area, washer_diameter
from gearbox_cad.rating.joints.keys import SHEAR_OVER_TENSILE_YIELD
from gearbox_cad.spec.housing import ScrewClass

_YIELD_STRENGTHS = {"8.8": 640.0, "10.9": 940.0}  # MPa (ISO 898-1)
_FULL_ENGAGEMENT = {"8.8": 1.0, "10.9": 1.25}  # diameters of thread in grey iron
_PRELOAD = 0.7  # of the yield load; with the torsion of tightening that is 90% of yield
_NUT_FACTOR = 0.2
_LEFT_IN_METAL = 0.9 / 1.6  # after settling, at the low end of a torque wrench's scatter
_LEFT_IN_POLYMER = 0.4  # after scatter and creep: our own figure
_INSERT_PRELOAD = 0.5  # of what pulls it out
_ON_THE_SCREW = 0.2  # of a load that parts the joint; the rest unloads the clamped faces
_FRICTION = 0.15  # of machined faces, and of a foot on its base


@dataclass(frozen=True)
class Fastening:
    """A screw as it is tightened.

    Attributes:
        screw: Its size.
        screw_class: Its property class.
        preload: What the tightening torque gives at most, in N.
        clamp: What is left of that at least, in N.
    """

    screw: Screw
    screw_class: ScrewClass
    preload: float
    clamp: float

    @property
    def tightening_torque(self) -> float:
        """In N·mm, lightly oiled."""
        return _NUT_FACTOR * self.screw.thread * self.preload

    @property
    def opening_load(self) -> float:
        """The pull in N that parts the joint. The screw yields at twice as much, or more."""
        return self.clamp / (1 - _ON_THE_SCREW)


def fastening(
    screw: Screw,
    screw_class: ScrewClass,
    polymer: Material | None,
    *,
    engaged: float = math.inf,
    on_washer: bool = False,
) -> Fastening:
    """A `screw` of `screw_class`, through metal or a `polymer`.

    Args:
        screw: Its size.
        screw_class: Its property class.
        polymer: What it clamps and what holds its insert; None for metal.
        engaged: The length of thread in a tapped hole, in mm.
        on_washer: Whether a washer spreads its head's load.

    Example:
        >>> from gearbox_cad.catalog.screws import cap_screw
        >>> round(fastening(cap_screw(8, 10), "8.8", None).tightening_torque / 1e3)
        26
    """
    preload = _PRELOAD * _YIELD_STRENGTHS[screw_class] * stress_area(screw.thread)
    if polymer is None:
        preload *= min(max(engaged, 0) / (_FULL_ENGAGEMENT[screw_class] * screw.thread), 1)
        return Fastening(screw, screw_class, preload, _LEFT_IN_METAL * preload)
    head = washer_diameter(screw.thread) if on_washer else screw.head_diameter
    under_head = math.pi / 4 * (head**2 - screw.clearance_hole**2) * polymer.yield_strength
    preload = min(preload, under_head)
    if insert := screw.insert:
        sheared = math.pi * insert.hole * insert.length
        pull_out = sheared * SHEAR_OVER_TENSILE_YIELD * polymer.yield_strength
        preload = min(preload, _INSERT_PRELOAD * pull_out)
    return Fastening(screw, screw_class, preload, _LEFT_IN_POLYMER * preload)


def slip_safety(clamp: float, pull: float, shear: float) -> float:
    """The factor on `pull` and `shear` at which a joint with that total `clamp` slips, all in N."""
    needed = shear / _FRICTION + (1 - _ON_THE_SCREW) * max(pull, 0)
    return clamp / needed if needed > 0 else math.inf


def screw_circle_safety(
    each: Fastening, count: int, circle: float, *, moment: float, shear: float, thrust: float = 0.0
) -> float:
    """The factor on the loads at which a round flange opens or slips.

    Args:
        each: One screw, as it is tightened.
        count: How many there are.
        circle: The diameter of their circle, in mm.
        moment: What bends the joint, in N·mm.
        shear: Across it, in N, with what the torque gives at the circle.
        thrust: What parts it, in N.
    """
    pull = (4 * moment / circle + thrust) / count
    return min(each.opening_load / pull, slip_safety(count * each.clamp, thrust, shear))
