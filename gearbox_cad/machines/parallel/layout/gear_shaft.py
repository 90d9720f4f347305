"""The layout of a turned gearbox shaft.

Diameters rise from each end to a body in the middle, so every part slides on from its own end:
shaft end, land under the cover, bearing seat, gear seat. A keyed gear is clamped between the body's
shoulder and a spacer that reaches the bearing. The bearings are an opposed pair, each between its
shoulder or spacer and a cover.
"""

import math
from dataclasses import replace

from gearbox_cad.catalog.materials import Material
from gearbox_cad.catalog.rows import tidy
from gearbox_cad.design import Design, Gear, Hub, Mount, Spacer
from gearbox_cad.design.axis import BACK, FRONT, outward
from gearbox_cad.design.gears import PINION
from gearbox_cad.design.shafts import TOUCH
from gearbox_cad.errors import InputError
from gearbox_cad.machines.parallel.housing_kind import housing_kind
from gearbox_cad.machines.parallel.layout.frame import Frame
from gearbox_cad.machines.parallel.layout.shaft_ends import ShaftEnds
from gearbox_cad.rating.duty import load_factor
from gearbox_cad.rating.gears.stage import FULL_BACKUP_RATIO, backup_ratio
from gearbox_cad.rating.shafts.hollow import MIN_WALL, wall_under_keyseat
from gearbox_cad.sizing import keys
from gearbox_cad.sizing.bearings import MIN_JOURNAL, Bearings, BearingSpace, end_play, mount_specs
from gearbox_cad.sizing.hubs import gear_spec, mounted
from gearbox_cad.sizing.materials import shaft_material
from gearbox_cad.sizing.shaft import torsion_diameter
from gearbox_cad.sizing.shaft_outline import (
    BODY,
    GEAR_SEAT,
    JOURNAL,
    MIN_FILLET,
    PINION_ROOT,
    SHAFT_END,
    Draft,
    Layout,
    bearing_shoulder,
    hub_fillet,
    seat_shortfall,
    size_above,
    size_from,
    tidy_length,
)
from gearbox_cad.spec.shafts import ShaftSpec

# A hub's length, in bores.
_MIN_HUB = 0.7  # a shorter one lets a wheel wobble
_USUAL_MAX_HUB = 1.5  # a key that needs more gets a larger seat
_MAX_HUB = 3.0
_MAX_SEAT_GROWTH = 1.6  # for the sake of its key
_MAX_BODY_OVER_SEAT = 1.25
_MAX_BODY_OVER_JOURNAL = 1.6  # beyond this, the journals are what bends
# How far a shaft grows for an even contact.
_HUB_IN_WHEEL = 0.6  # of its root diameter
_SPARE_BODY_OVER_JOURNAL = 1.4
_JOURNAL_OF_DISTANCE = 0.36  # to the nearest shaft, which leaves room for both bearings
_MAX_SPARE_DN = 150_000  # mm·rpm: a faster bearing that is larger than its load needs would skid
_BEARING_BORES = (10, 12, 15, 17, *range(20, 111, 5), *range(120, 201, 10))
_INNER_JOURNAL = 0.8  # of the diameter that the torque needs, which does not pass through it
_BELOW_ROOTS = 1.0  # mm on the diameter, so that the cutter runs out clear of the shaft
_BELOW_STATED_BORE = 0.5  # mm
_CENTERED = 1.0  # mm from the middle of the box
_MAX_SHOULDER_LENGTH = 0.25  # body diameters


class GearShaftPlan:
    """A `ShaftPlan` for a stepped shaft with one or two gears.

    Attributes:
        hub_lengths: What each keyed gear's hub needs, in mm, as of the last layout.
    """

    def __init__(
        self,
        design: Design,
        index: int,
        stated: ShaftSpec,
        frame: Frame,
        min_diameters: dict[str, float],
        grade: int,
    ) -> None:
        """Plans one shaft.

        Args:
            design: With its gears in their places.
            index: The shaft's.
            stated: Its table in the file.
            frame: Where the walls and bearings are.
            min_diameters: By role, in mm, from earlier rounds. It is changed in place.
            grade: Of its material, if that is open.
        """
        self.design = design
        self.spec = design.spec
        self.sizes = design.spec.sizes
        self.index = index
        self.stated = stated
        self.frame = frame
        self.min_diameters = min_diameters
        self.member = design.drivetrain.members[index]
        self.gears = sorted(design.gears_on(index), key=lambda gear: gear.position)
        self.pinion = next((gear for gear in self.gears if gear.side == PINION), None)
        self.ends = ShaftEnds(design, index, stated, frame)
        self.material = shaft_material(self.spec, stated.material, grade)
        self.hub_lengths: dict[str, float] = {}
        if self.ends.sides:
            min_diameters.setdefault(SHAFT_END, self.ends.min_diameter)
        else:
            twisted = torsion_diameter(self.spec, design.torque(index), self._with_pinion())
            min_diameters.setdefault(JOURNAL, _INNER_JOURNAL * twisted)

    @property
    def max_diameter(self) -> float:
        """In mm: everything between the bearings stays below the pinion's roots."""
        return 2 * self.pinion.form.root_radius - _BELOW_ROOTS if self.pinion else math.inf

    def bearing_space(self) -> BearingSpace:
        """Above the ends and the lands, and below any stated bore of a gear."""
        over_ends = self.ends.min_journal(self._min(SHAFT_END))
        bores = filter(None, (gear_spec(self.spec, gear).bore for gear in self.gears))
        return BearingSpace(
            min_bore=max(self._min(JOURNAL), over_ends, MIN_JOURNAL),
            max_bore=min(bores, default=math.inf) - _BELOW_STATED_BORE,
            max_shoulder=self.max_diameter - self.sizes.step,
            compact=self.index in self.frame.crowded,
        )

    def place(self, bearings: Bearings) -> tuple[Mount, Mount]:
        """The `bearings` with their inner faces at the frame's."""
        mounts = []
        for side, stated in enumerate(mount_specs(self.stated)):
            middle = self.frame.bearing_faces[side] + outward(side) * bearings[side].width / 2
            mounts.append(Mount(bearings[side], tidy(middle), stated.locating))
        return mounts[FRONT], mounts[BACK]

    def stiffening_roles(self, layout: Layout, whirls: bool) -> list[str]:
        """The body of `layout` while it has room, then the journals; a laden end if it whirls."""
        roles = []
        if whirls and any(item.mass for item in layout.shaft.carried):
            roles.append(SHAFT_END)
        body = max((span.diameter for span in layout.spans if span.role == BODY), default=math.inf)
        if body <= self.max_diameter:
            journal = min(mount.bearing.bore for mount in layout.shaft.bearings)
            max_body = min(self.max_diameter, _MAX_BODY_OVER_JOURNAL * journal)
            roles.append(BODY if body + self.sizes.step <= max_body else JOURNAL)
        return roles

    def spare_diameters(self, layout: Layout) -> dict[str, float]:
        """The body stays under its roots and clear of other gears; the bearings, of each other."""
        design = self.design
        axis = self.member.axis
        clearance = housing_kind(self.spec).usual_clearance(design)
        wheels = [gear for gear in self.gears if gear is not self.pinion]
        in_wheels = [_HUB_IN_WHEEL * 2 * wheel.form.root_radius for wheel in wheels]
        max_body = min([self.max_diameter, *in_wheels])
        nearest = math.inf
        for index, member in enumerate(design.drivetrain.members):
            if index == self.index:
                continue
            distance = axis.distance_to(member.axis)
            nearest = min(nearest, distance)
            for gear in design.gears_on(index):
                if not (self.pinion and gear.stage == self.pinion.stage):
                    max_body = min(max_body, 2 * (distance - gear.form.tip_radius - clearance))
        max_body -= self.sizes.step
        max_journal = min(max_body / _SPARE_BODY_OVER_JOURNAL, _JOURNAL_OF_DISTANCE * nearest)
        max_journal = min(max_journal, _MAX_SPARE_DN / abs(design.speed(self.index)))
        bores = [bore for bore in _BEARING_BORES if bore <= max_journal]
        if self.index in self.frame.crowded or not bores:
            return {BODY: max_body}
        return {BODY: min(max_body, _MAX_BODY_OVER_JOURNAL * max(bores)), JOURNAL: max(bores)}

    def lay_out(self, bearings: Bearings) -> Layout:
        """The shaft on `bearings`, from each of them inwards."""
        mounts = self.place(bearings)
        gears, material = self._mounted_gears(bearings)
        body = self._body_diameter(gears, bearings)
        draft = Draft()
        reached = {
            side: self._add_gear(draft, side, mounts[side], gears[side], body) for side in gears
        }
        if len(gears) == 2:
            draft.add(reached[FRONT], reached[BACK], body, BODY)
        else:
            ((side, edge),) = reached.items()
            self._add_shoulder(draft, 1 - side, mounts[1 - side], edge, body)
        return self._finished(draft, mounts, material, tuple(gears.values()))

    def _min(self, role: str) -> float:
        return self.min_diameters.get(role, 0)

    def _with_pinion(self) -> Material:
        """The shaft's material if its pinion is cut on it."""
        if self.pinion is None:
            return self.material
        return self.spec.process.pinion_shaft_material(self.pinion.material, self.material)

    def _finished(
        self, draft: Draft, mounts: tuple[Mount, Mount], material: Material, gears: tuple[Gear, ...]
    ) -> Layout:
        """Adds what lies beyond the bearings' inner faces."""
        for side in (FRONT, BACK):
            self.ends.lay_out(draft, side, mounts[side], self._min(SHAFT_END))
        names = [load.name for load in self.ends.loads]
        play = end_play(self.stated, mounts)
        layout = draft.finished(self.sizes, self.member, material, mounts, play, names, gears)
        shaft = replace(
            layout.shaft,
            hollow=self.ends.hollow,
            front_play=self.stated.front_play or 0.0,
            float_gap=self.stated.float_gap or 0.0,
        )
        return replace(layout, shaft=shaft)

    def _gears_by_side(self) -> dict[int, Gear]:
        """A gear goes on from the nearer end; one in the middle, from the end without torque."""
        if len(self.gears) == 2:
            return {FRONT: self.gears[0], BACK: self.gears[1]}
        off_center = self.gears[0].position - sum(self.frame.inside) / 2
        dividing = -_CENTERED if self.index == self.design.drivetrain.input else _CENTERED
        return {BACK if off_center > dividing else FRONT: self.gears[0]}

    def _body_diameter(self, gears: dict[int, Gear], bearings: Bearings) -> float:
        """It is the shoulder of each keyed gear, and of each bearing that has no spacer."""
        shoulders = []
        for side in (FRONT, BACK):
            hub = gears[side].hub if side in gears else None
            if hub:
                shoulders.append(self._collar(hub.bore))
            else:
                shoulders.append(bearing_shoulder(self.spec, bearings[side]))
        for_rating = self.sizes.up(self._min(BODY))
        if self.pinion:
            rounded_down = self.sizes.up(self.max_diameter - self.sizes.step + TOUCH)
            for_rating = min(for_rating, rounded_down)
        return max(*shoulders, for_rating)

    def _collar(self, bore: float) -> float:
        """The diameter that a hub sits against: past its chamfer, with a flat to bear on."""
        return self.sizes.up(bore + 2 * (hub_fillet(self.sizes, bore) + max(1.0, 0.035 * bore)))

    def _mounted_gears(self, bearings: Bearings) -> tuple[dict[int, Gear], Material]:
        """The gears with their hubs, by side, and the shaft's material, as its pinion's."""
        material = self.material
        gears = self._gears_by_side()
        for side in sorted(gears, key=lambda side: gears[side].side):
            gear = gears[side]
            keyed = self._keyed(gear, bearings[side].bore, material)
            if gear is self.pinion and self._is_cut_on_shaft(keyed):
                material = self._with_pinion()
                del self.hub_lengths[gear.name]
            else:
                gears[side] = keyed
        return gears, material

    def _is_cut_on_shaft(self, keyed: Gear) -> bool:
        """So is a pinion that, `keyed`, would have too little rim."""
        stated = gear_spec(self.spec, keyed)
        hub = keyed.hub
        if hub is None or stated.has_hub or keyed.stock or not self.spec.process.pinions_on_shafts:
            return False
        other_steel = self.stated.material is not None and self.material != keyed.material
        if stated.mounting == "integral":
            if other_steel:
                raise InputError(
                    f'{self.member.name}: material = "{self.stated.material}", but its pinion of '
                    f"{keyed.material.name} is cut on it. Remove the shaft's material."
                )
            return True
        too_large = max(self._collar(hub.bore), hub.diameter) > self.max_diameter
        return (too_large or backup_ratio(keyed) < FULL_BACKUP_RATIO) and not other_steel

    def _leaves_wall(self, seat: float) -> bool:
        """Whether the keyseat in a `seat` of that diameter leaves a hollow shaft its wall."""
        hollow = self.ends.hollow
        if hollow is None:
            return True
        wall = wall_under_keyseat(hollow.bore, seat, keys.key_for(self.spec, seat))
        return wall >= MIN_WALL * hollow.bore

    def _keyed(self, gear: Gear, journal: float, material: Material) -> Gear:
        """The gear on the least seat whose key fits a fair hub. The hub has the frame's length."""
        stated = gear_spec(self.spec, gear)
        seats = self.sizes.seats
        fixed_length = gear.stock.hub_length if gear.stock else stated.hub_length
        pilot_bore = gear.stock.pilot_bore if gear.stock else 0
        min_seat = max(self._min(GEAR_SEAT), self._min(BODY) / _MAX_BODY_OVER_SEAT, pilot_bore)
        bore = stated.bore or max(size_above(seats, journal), size_from(seats, min_seat))
        max_bore = min(_MAX_SEAT_GROWTH * bore, seats[-1] - 1)
        torque = self.design.torque(self.index) * load_factor(self.spec)
        seat_yield = min(material.yield_strength, gear.material.yield_strength)
        while True:
            needed = keys.hub_length_for_key(self.spec, bore, torque, seat_yield)
            fits = needed <= (fixed_length or max(gear.face_width, _USUAL_MAX_HUB * bore))
            if (fits and self._leaves_wall(bore)) or stated.bore or bore > max_bore:
                break
            bore = size_above(seats, bore)
        length = max(min(needed, _MAX_HUB * bore), _MIN_HUB * bore)
        self.hub_lengths[gear.name] = self.sizes.up(length, 2 * self.sizes.step)
        key = keys.key_for(self.spec, bore)
        return mounted(
            self.spec, gear, bore, self.frame.hubs[gear.name], hub_fillet(self.sizes, bore), key
        )

    def _add_gear(self, draft: Draft, side: int, mount: Mount, gear: Gear, body: float) -> float:
        """Lays out from a bearing to the far side of the gear next to it, and returns that Y."""
        if gear.hub:
            return self._add_gear_seat(draft, side, mount, gear.hub)
        faces = (gear.start, gear.end)
        self._add_shoulder(draft, side, mount, faces[side], body)
        draft.add(*faces, tidy(2 * gear.form.root_radius), PINION_ROOT)
        return faces[1 - side]

    def _add_gear_seat(self, draft: Draft, side: int, mount: Mount, hub: Hub) -> float:
        bearing = mount.bearing
        face = self.frame.bearing_faces[side]
        near, far = (hub.start, hub.end) if side == FRONT else (hub.end, hub.start)
        # The seat stops short of the hub's face, so that the spacer clamps it and a fillet fits.
        short = min(seat_shortfall(self.sizes, hub.bore), hub.length / 4)
        seat_edge = near - outward(side) * short
        draft.add(face, seat_edge, bearing.bore, JOURNAL, max_fillet=short)
        draft.add(seat_edge, far, hub.bore, GEAR_SEAT, max_fillet=max(hub.chamfer, MIN_FILLET))
        space = hub.length - 2 * keys.key_margin(self.sizes, hub.bore)
        draft.keyseats.append(keys.longest_keyseat(self.spec, hub.bore, hub.position, space))

        process = self.spec.process
        thinnest = self.sizes.up(bearing.bore + process.min_wall)
        at_bearing = max(bearing_shoulder(self.spec, bearing), thinnest)
        at_hub = self._collar(hub.bore)
        if at_hub <= bearing.shoulder_max:  # a plain sleeve will do
            at_bearing = at_hub = max(at_bearing, at_hub)
        spacer = Spacer(
            start=tidy(min(face, near)),
            length=tidy_length(abs(near - face)),
            bore=bearing.bore,
            diameters=(at_bearing, at_hub) if side == FRONT else (at_hub, at_bearing),
            clearance=process.bore_allowance,
        )
        draft.spacers.append(spacer)
        return far

    def _add_shoulder(
        self, draft: Draft, side: int, mount: Mount, until: float, body: float
    ) -> None:
        """The body, from a bearing to `until`. It steps down if it is too large for the ring."""
        start = self.frame.bearing_faces[side]
        if body > mount.bearing.shoulder_max:
            length = self.sizes.up(min(abs(until - start) / 2, _MAX_SHOULDER_LENGTH * body))
            edge = start - outward(side) * length
            draft.add(start, edge, bearing_shoulder(self.spec, mount.bearing), JOURNAL)
            start = edge
        draft.add(start, until, body, BODY)
