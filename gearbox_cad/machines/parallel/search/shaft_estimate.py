"""How large a shaft and its bearings would be under a tooth force, without laying it out."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gearbox_cad.catalog.bearings import Bearing
from gearbox_cad.catalog.materials import Material
from gearbox_cad.design.drivetrain import OperatingPoint
from gearbox_cad.design.gears import WHEEL
from gearbox_cad.machines.parallel.layout.rod_shaft import MIN_ROD
from gearbox_cad.machines.parallel.search.tooth_counts import Array
from gearbox_cad.rating.bearings import formulas
from gearbox_cad.rating.bearings.pair import required_reliability
from gearbox_cad.rating.duty import application_factor, load_factor
from gearbox_cad.rating.shafts.stations import printed_factor
from gearbox_cad.sizing.bearings import MIN_JOURNAL
from gearbox_cad.sizing.hubs import set_screw_hub_diameter
from gearbox_cad.sizing.materials import gear_materials, shaft_material
from gearbox_cad.sizing.shaft import min_end_diameter, torsion_diameter
from gearbox_cad.spec.model import Spec

# The heavier bearing's load over a gear's tangential force.
_SHARE_CENTERED = 0.55
_SHARE_OFF_CENTER = 0.75
_SHARE_INTERMEDIATE_PINION = 0.9
_SHARE_INTERMEDIATE_WHEEL = 1.8  # it shares its shaft with a pinion, whose force is larger
# Typical factors of a bearing under thrust.
_X = 0.4
_Y = 1.6
# The bearing's bore over the diameter that the torque needs: past an end and a seal, or inside.
_JOURNAL_OVER_END = 1.1
_END_STEPS = 3.0  # mm
_JOURNAL_INSIDE = 1.05
# A printed shaft's bending moment over its torque, and its notch factor.
_MOMENT_AT_PINION = 1.0
_MOMENT_AT_WHEEL = 0.3
_PRINTED_NOTCH = 2.5
# The collar behind a keyed gear, from the bearing's bore.
_COLLAR_OVER_SEAT = 1.12
_STEP = 2.0  # mm


class ShaftSizes(NamedTuple):
    """In mm, for each candidate: its bearings' outside diameter, and the shaft's largest."""

    bearing: Array
    shaft: Array


class ShaftEstimator:
    """Estimates the shafts of one design file, with one grade of material."""

    def __init__(self, spec: Spec, grade: int, offered: Sequence[Bearing]) -> None:
        """For `spec` at material `grade`, with the `offered` bearings, smallest first."""
        self.spec = spec
        self.grade = grade
        self.bore = np.array([row.bore for row in offered])
        self.outside = np.array([row.outside for row in offered])
        self.shoulder = np.array([row.shoulder_min for row in offered])
        self.C = np.array([row.C for row in offered])
        self.C0 = np.array([row.C0 for row in offered])
        self.speed_limit = np.array([row.speed_limit or math.inf for row in offered])
        self.exponent = np.array([formulas.life_exponent(row.kind) for row in offered])
        self.basis = np.array([row.rating_basis for row in offered])
        self.takes_thrust = np.array([row.kind in ("ball", "tapered") for row in offered])

    def sizes(
        self, point: OperatingPoint, stage: int, side: int, force: Array, helix_angle: float
    ) -> ShaftSizes:
        """The shaft of one gear.

        Args:
            point: The train's speeds and torques.
            stage: The index of the gear's stage.
            side: `PINION` or `WHEEL`.
            force: Each candidate's tangential force, in N.
            helix_angle: In radians.
        """
        spec = self.spec
        shaft = stage + side
        speed = abs(point.speeds[shaft])
        bore = self._min_bore(point, stage, shaft)
        if len(point.mesh_torques) == 1:
            share = _SHARE_CENTERED
        elif point.external_torques[shaft]:
            share = _SHARE_OFF_CENTER
        else:
            share = _SHARE_INTERMEDIATE_WHEEL if side == WHEEL else _SHARE_INTERMEDIATE_PINION
        with_thrust = _X * share + _Y * abs(math.tan(helix_angle))
        load = force * max(share, with_thrust) * application_factor(spec)
        usable = (self.bore >= min(bore, self.bore.max())) & (self.speed_limit >= speed)
        if helix_angle:
            usable &= self.takes_thrust
        capacity = np.where(usable, self._capacity(speed, len(point.speeds)), 0)
        row = np.searchsorted(np.maximum.accumulate(capacity), load).clip(max=len(capacity) - 1)
        if spec.process.plain_rods:
            largest = np.maximum(self.shoulder[row], set_screw_hub_diameter(spec, bore))
        else:
            collar = _COLLAR_OVER_SEAT * (self.bore[row] + _STEP) + _STEP
            if shaft == 0 and spec.process.pinions_on_shafts:
                collar = 0
            largest = np.maximum(self.shoulder[row] + 1, collar)
        material = self._material(stage, is_output=shaft == len(point.mesh_torques))
        if material.polymer:
            largest = np.maximum(largest, self._for_fatigue(point, shaft, material))
        return ShaftSizes(self.outside[row], largest)

    def _for_fatigue(self, point: OperatingPoint, shaft: int, polymer: Material) -> float:
        """A printed shaft's diameter: its life, and not its bearings, is what sizes it."""
        spec = self.spec
        torque = point.torques[shaft] * load_factor(spec)
        carries_pinion = shaft < len(point.mesh_torques)
        moment = torque * (_MOMENT_AT_PINION if carries_pinion else _MOMENT_AT_WHEEL)
        cycles = 60 * abs(point.speeds[shaft]) * spec.duty.life
        endurance = printed_factor(spec, cycles) * polymer.tensile / 2
        usage = moment / endurance + math.sqrt(3) / 2 * torque / polymer.tensile
        return float((32 / math.pi * _PRINTED_NOTCH * spec.safety.shaft * usage) ** (1 / 3))

    def _material(self, stage: int, is_output: bool) -> Material:
        """Every shaft but the output is likely to have a pinion cut on it."""
        own = shaft_material(self.spec, grade=self.grade)
        if is_output:
            return own
        pinion, _ = gear_materials(self.spec, stage, self.grade)
        return self.spec.process.pinion_shaft_material(pinion, own)

    def _min_bore(self, point: OperatingPoint, stage: int, shaft: int) -> float:
        spec = self.spec
        torque = point.torques[shaft]
        material = self._material(stage, is_output=shaft == len(point.mesh_torques))
        twisted = torsion_diameter(spec, torque * load_factor(spec), material)
        if spec.process.plain_rods:
            return max(twisted, MIN_ROD)
        if not point.external_torques[shaft]:
            return max(_JOURNAL_INSIDE * twisted, MIN_JOURNAL)
        end = min_end_diameter(torque / (1 if shaft else spec.duty.input_ends))
        if not spec.process.pinions_on_shafts:  # a keyed pinion must pass over the least end too
            end = max(end, spec.sizes.ends[0])
        return max(_JOURNAL_OVER_END * max(twisted, end) + _END_STEPS, MIN_JOURNAL)

    def _capacity(self, speed: float, shaft_count: int) -> Array:
        """The load in N that each bearing carries for the duty's life."""
        spec = self.spec
        multiple = formulas.weibull(formulas.ISO_BASIS).life(
            required_reliability(spec, shaft_count)
        )
        lives = 60 * speed * spec.duty.life / (self.basis * multiple)
        dynamic = self.C / lives ** (1 / self.exponent)
        peak = max(spec.duty.peak_factor / application_factor(spec), 1)
        static = self.C0 / (spec.safety.bearing_static * peak)
        return np.asarray(np.minimum(dynamic, static))
