"""The layout of a plain rod: one diameter, a set screw for each gear, and sleeves between."""

import math
from dataclasses import replace

from gearbox_cad.catalog.rows import tidy
from gearbox_cad.design import Flat, Spacer
from gearbox_cad.design.axis import BACK, FRONT
from gearbox_cad.design.shafts import TOUCH
from gearbox_cad.machines.parallel.layout.gear_shaft import GearShaftPlan
from gearbox_cad.sizing import hubs
from gearbox_cad.sizing.bearings import Bearings, BearingSpace
from gearbox_cad.sizing.shaft_outline import JOURNAL, Draft, Layout, bearing_shoulder, tidy_length

MIN_ROD = 8.0  # mm
_THINNEST_ROD = 5.0  # mm
_THIN_RODS = (5.0, 6.0, 8.0, 10.0)  # mm: there are bearings of 7 and 9, but little rod
_MIN_RIM = 0.7  # whole depths
_BORE_CHAMFER = 0.4  # mm
_FLAT_OVER_SCREW = 2.0  # mm of length
_SLEEVE_OVER_ROD = 5.0  # mm on the diameter


class RodShaftPlan(GearShaftPlan):
    """A `ShaftPlan` for a rod of its bearings' bore."""

    def bearing_space(self) -> BearingSpace:
        """Any stated bore or end is the rod's size; else it is the largest that a role needs."""
        bores = [hubs.gear_spec(self.spec, gear).bore for gear in self.gears]
        ends = [self.ends.stated_end(side) for side in self.ends.sides]
        if stated := next(filter(None, bores + ends), None):
            return BearingSpace(stated, stated)
        needed = max(self._usual_rod(), *self.min_diameters.values())
        return BearingSpace(
            min_bore=next((rod for rod in _THIN_RODS if rod >= needed - TOUCH), needed),
            max_shoulder=self.max_diameter - self.sizes.step,
            compact=self.index in self.frame.crowded,
        )

    def _usual_rod(self) -> float:
        """A thinner one, if the usual rod would leave a small pinion too little rim."""
        if self.pinion is None:
            return MIN_ROD
        form = self.pinion.form
        max_bore = 2 * (form.root_radius - _MIN_RIM * form.whole_depth)
        return min(max(math.floor(max_bore), _THINNEST_ROD), MIN_ROD)

    def stiffening_roles(self, layout: Layout, whirls: bool) -> list[str]:
        """A rod has one diameter to grow."""
        return [JOURNAL]

    def lay_out(self, bearings: Bearings) -> Layout:
        """The rod through `bearings`, with a sleeve in each gap between its parts."""
        rod = bearings[FRONT].bore
        draft = Draft()
        gears = []
        faces = [self.frame.bearing_faces[FRONT]]
        for gear in self.gears:
            extent = self.frame.hubs[gear.name]
            if gear.compound or not any(other.compound for other in self.gears):
                self.hub_lengths[gear.name] = hubs.set_screw_hub_length(self.spec, gear, rod)
            mounted = hubs.mounted(self.spec, gear, rod, extent, _BORE_CHAMFER, key=None)
            if screw := mounted.hub and mounted.hub.set_screw:
                length = screw.insert.thread + _FLAT_OVER_SCREW
                draft.flats.append(Flat(screw.position, length, hubs.flat_depth(rod)))
            gears.append(mounted)
            faces += extent
        faces.append(self.frame.bearing_faces[BACK])
        min_sleeve = max(bearing_shoulder(self.spec, bearing) for bearing in bearings)
        max_sleeve = min(math.floor(bearing.shoulder_max) for bearing in bearings)
        sleeve = max(min_sleeve, min(rod + _SLEEVE_OVER_ROD, max_sleeve))
        allowance = self.spec.process.bore_allowance
        for start, end in zip(faces[::2], faces[1::2], strict=True):
            length = tidy_length(end - start)
            if length:  # the gears of a compound have nothing between them
                draft.spacers.append(Spacer(tidy(start), length, rod, (sleeve, sleeve), allowance))
        draft.add(faces[0], faces[-1], rod, JOURNAL)
        layout = self._finished(draft, self.place(bearings), self.material, tuple(gears))
        if self.stated.material or self.spec.shafts.material:
            return layout
        material = self.spec.process.rod_material(layout.shaft)
        return replace(layout, shaft=replace(layout.shaft, material=material))
