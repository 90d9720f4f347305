"""Polymer, printed in layers: allowances for fits, inserts for threads, and no oil."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from gearbox_cad.catalog.materials import KEY_STEEL, SHAFT_STEELS, Material, polymer, polymer_names
from gearbox_cad.catalog.screws import Screw, cap_screw
from gearbox_cad.catalog.shanks import SCREW_STEEL
from gearbox_cad.design import Check, Design, Shaft
from gearbox_cad.design.gears import PINION, stage_label
from gearbox_cad.errors import InputError
from gearbox_cad.kinds import Process
from gearbox_cad.processes import screw_shafts
from gearbox_cad.rating.gears.mesh import pitch_line_speed
from gearbox_cad.spec.make import USUAL_BED
from gearbox_cad.spec.model import Spec

_ON_THE_BED = "room on the bed"
_LARGEST_INSERT = 8.0  # mm
_PRINTED_QUALITY = 5
_LARGEST_BED = 800.0  # mm, for a file that states none
_BED_STEP = 10.0  # mm
_ROD_STEEL = KEY_STEEL  # cold-drawn bar


class Printed(Process):
    """Gears and housing of one polymer. Shafts are printed, turned, or cut from rod or screws."""

    has_fits = False
    holds_oil = False
    flat_sided_gears = True
    max_pitch_line_speed = 5.0  # our own limit for teeth that run dry or greased
    fea_refusal = (
        'make.process = "printed": fea models solid, isotropic metal, which a printed part is not. '
        "Its stiffness and strength depend on its layers and infill."
    )

    def __init__(self, spec: Spec) -> None:
        """The process with the `[make]` table of `spec`."""
        super().__init__(spec)
        make = spec.make
        self.backlash_allowance = make.backlash_allowance or 0.0
        self.bore_allowance = make.bore_allowance or 0.0
        self.bearing_allowance = make.bearing_allowance or 0.0
        self.min_wall = make.least_wall
        self.min_module = make.least_module
        self.bed = make.bed or ()
        self.polymer = spec.polymer
        self.pinions_on_shafts = make.shafts == "printed"
        self.plain_rods = make.shafts in ("rod", "screws")
        self._prefers_screws = make.shafts == "screws"

    def screw(self, min_thread: float, grip: float) -> Screw:
        """A cap screw into a heat-set insert, through `grip`. No insert is larger than M8."""
        return cap_screw(min(min_thread, _LARGEST_INSERT), grip, into_insert=True)

    def usual_quality(self, pitch_line_speed: float) -> int:
        """The coarsest that AGMA rates, at any speed."""
        return _PRINTED_QUALITY

    def shaft_materials(self) -> list[Material]:
        """The polymer across its layers, or rod, or the steels of turned shafts."""
        make = self.spec.make
        printed = polymer(make.material or "", make.strength, across_layers=True)
        if self.pinions_on_shafts and printed:
            return [printed]
        names = (_ROD_STEEL,) if self.plain_rods else SHAFT_STEELS
        return [self.spec.catalog.material(name) for name in names]

    def pinion_shaft_material(self, of_pinion: Material, of_shaft: Material) -> Material:
        """A shaft is printed upright, so it is weaker than its pinion."""
        return of_shaft

    def rod_material(self, shaft: Shaft) -> Material:
        """A screw's steel, if screws are asked for and one serves as `shaft`."""
        if self._prefers_screws and screw_shafts.fits_a_screw(shaft):
            return self.spec.catalog.material(SCREW_STEEL)
        return shaft.material

    def rod_stock(self, shaft: Shaft) -> str:
        """Any screw that `shaft` is cut from."""
        return screw_shafts.cutting_words(shaft)

    def check_spec(self) -> None:
        """Refuses an unknown polymer, and steel where the parts are printed."""
        spec = self.spec
        if self.polymer is None:
            raise InputError(
                f'make.material = "{spec.make.material}" is not listed. '
                f"Use the nearest of {', '.join(polymer_names())}, and give its make.strength."
            )
        gears = spec.gears
        stated = spec.stated_gears
        steels = [gears.material, gears.pinion_material, gears.wheel_material, gears.stock]
        if any(steels) or any(gear.material or gear.stock for gear in stated):
            raise InputError(
                "gears: printed gears are of make.material. Remove their own material, and stock."
            )
        shaft_steel = spec.shafts.material or any(shaft.material for shaft in spec.shaft)
        if self.pinions_on_shafts and shaft_steel:
            raise InputError(
                "shafts: printed shafts are of make.material. "
                'Remove theirs, or set make.shafts = "turned".'
            )
        if not self.pinions_on_shafts and any(gear.mounting == "integral" for gear in stated):
            raise InputError(
                'mounting = "integral": a printed pinion cannot be cut on a steel shaft. Remove it.'
            )

    def checks(self, design: Design) -> Iterator[Check]:
        """Teeth and walls against the nozzle, the dry speed, and large parts against the bed."""
        for index, stage in enumerate(design.stages):
            parts = design.stage_parts(stage)
            form = stage.pinion.form
            where = stage_label(index)
            yield Check(
                "module for the nozzle", parts, form.module, self.min_module, "mm", where=where
            )
            speed = design.operating_point.mesh_speeds[index][PINION]
            yield Check(
                "pitch-line speed without oil",
                parts,
                pitch_line_speed(2 * form.pitch_radius, speed),
                self.max_pitch_line_speed,
                "m/s",
                upper=True,
                where=where,
            )
        if design.housing:
            shell = design.housing_kind.part_names
            yield Check("wall for the nozzle", shell, design.housing.wall, self.min_wall, "mm")
        yield from screw_shafts.shank_checks(design)
        for name, size in self._sizes_on_the_bed(design).items():
            for axis, side, limit in zip("XYZ", size, self.bed, strict=True):
                yield Check(_ON_THE_BED, (name,), side, limit, "mm", upper=True, where=axis)

    def unverified(self) -> Iterator[str]:
        """Its allowable stresses."""
        if self.polymer:
            yield (
                f"The allowable stresses of printed {self.polymer.name}, "
                "its temperature limit, and what screws hold in it: our own estimates"
            )

    def remarks(self, design: Design) -> Iterator[str]:
        """That the rating is rough, and whether `design` needs a large printer."""
        if self.polymer:
            yield (
                "The rating of printed parts is rough, and may be out by a factor of two or more. "
                f"It applies methods made for steel to solid {self.polymer.name} of "
                f"{self.polymer.tensile:g} MPa, with a life curve from tests of PLA bars, "
                "and knows nothing of your printer or of wear. Test before you rely on it"
            )
        if self._prefers_screws:
            yield from screw_shafts.shank_remarks(design)
        needed = self.bed_needed(design)
        if any(side > usual for side, usual in zip(needed, USUAL_BED, strict=False)):
            sides = " x ".join(str(math.ceil(side)) for side in needed)
            yield (
                f"Its parts need a printer's bed of {sides} mm, "
                "which is more than many printers have"
            )

    def bed_needed(self, design: Design) -> tuple[float, ...]:
        """The largest X, Y and Z in mm among the printed parts of `design`."""
        return tuple(map(max, zip(*self._sizes_on_the_bed(design).values(), strict=True)))

    def on_larger_equipment(
        self, failed: Iterable[tuple[Design, Sequence[Check]]]
    ) -> Design | None:
        """With no stated bed, the smallest design that fails only the usual one, with its own."""
        sound = [
            design
            for design, failures in failed
            if all(check.name == _ON_THE_BED for check in failures)
        ]
        if not sound or "bed" in self.spec.make.model_fields_set:
            return None
        design = min(sound, key=lambda design: max(self.bed_needed(design)))
        needed = self.bed_needed(design)
        if max(needed) > _LARGEST_BED:
            return None
        bed = tuple(
            max(_BED_STEP * math.ceil(side / _BED_STEP), usual)
            for side, usual in zip(needed, self.bed, strict=True)
        )
        make = design.spec.make.model_copy(update={"bed": bed})
        return replace(design, spec=design.spec.model_copy(update={"make": make}))

    def _sizes_on_the_bed(self, design: Design) -> dict[str, tuple[float, ...]]:
        """The housing's parts, and printed shafts and gears upright, turned to suit the bed."""
        sizes: dict[str, tuple[float, ...]] = {**design.housing_kind.part_sizes(design)}
        for shaft in design.shafts:
            if shaft.material.polymer:
                diameter = max(step.diameter for step in shaft.steps)
                sizes[shaft.name] = (diameter, diameter, shaft.end - shaft.start)
        for gear in (gear for gear in design.gears if gear.material.polymer):
            name = design.part_name(gear)  # it may be that of a shaft, or of a compound gear
            diameter = 2 * gear.outer_radius
            height = gear.face_width
            if gear.hub:
                height = max(gear.end, gear.hub.end) - min(gear.start, gear.hub.start)
            own = (diameter, diameter, height)
            sizes[name] = tuple(map(max, own, sizes.get(name, own)))
        scale = 1 / (1 - (self.spec.make.shrinkage or 0))
        longer_in_x = self.bed[0] >= self.bed[1]
        return {
            name: tuple(scale * side for side in (*sorted((x, y), reverse=longer_in_x), z))
            for name, (x, y, z) in sizes.items()
        }
