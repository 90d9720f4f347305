"""The section and the end view of a gearhead's part. Both have the part's +X at the top."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import cadquery as cq
import shapely

from gearbox_cad.assembly import Part
from gearbox_cad.catalog.tolerances import LARGEST_SIZE
from gearbox_cad.drawings import limits
from gearbox_cad.drawings.family import axial_section
from gearbox_cad.drawings.paper.marks import xy
from gearbox_cad.drawings.paper.projection import Projection
from gearbox_cad.drawings.paper.symbols import Callout, Frame
from gearbox_cad.drawings.paper.units import Units
from gearbox_cad.drawings.paper.view import FIRST_ROW, ROW, View, side_by_side
from gearbox_cad.machines.planetary.cad.solids import blank_solid
from gearbox_cad.machines.planetary.parts.blank import Blank
from gearbox_cad.machines.planetary.rating.meshes import pin_position_zone
from gearbox_cad.parts import kernel
from gearbox_cad.rating.joints.fits import Limits

_DATUM = "A"
_RUNOUT_GRADE = 6  # IT
_SCREW_POSITION = 0.2  # mm
_RACEWAY = 0.2  # Ra in µm
_TIP_CLASS = "H8/h8"  # a general tolerance would use up the tip clearance of small teeth
_DIGITS = 7
_BESIDE = 1e-3  # mm
_SAME_LINE = 0.05  # mm
_SEGMENTS = 64  # in a quarter of a circle
_UP = 1j  # turns +X to the top of the end view


class Cylinder(NamedTuple):
    """One of `diameter`, from `start` to `end` behind the left face, in mm."""

    diameter: float
    start: float
    end: float
    is_outside: bool


def with_limits(units: Units, size: float, tolerance_class: str) -> str:
    """What follows a `size` in mm, in `units`: any `tolerance_class`, and its limits."""
    if not tolerance_class or size > LARGEST_SIZE:
        return f" {tolerance_class}".rstrip()
    return units.fit(size, Limits.iso("", size, tolerance_class))


class PartViews:
    """The views of one part, whose lines are found once for all scales."""

    def __init__(self, units: Units, blank: Blank, part: Part) -> None:
        """For the `blank` of `part`, in `units`."""
        self.units = units
        self.blank = blank
        self.profile = shapely.Polygon([(at.z - blank.start, at.radius) for at in blank.profile])
        self.has_fits = not blank.stock.printed
        plain = part.solid
        if blank.teeth:
            plain = blank_solid(replace(blank, teeth=None, turn=0.0))
        self.area = axial_section(replace(part, solid=plain))
        reach = 2 * max(blank.size)
        far_half = kernel.box((-reach, reach), (-reach, 0), (-reach, reach))
        half = cq.Compound.makeCompound(plain.intersect(far_half).Solids())
        self.section = Projection.of(half.rotate((0, 0, 0), (1, 1, 1), 120).Solids(), "top")
        self.end = None
        if blank.holes or blank.pockets:
            self.end = Projection.of([plain.rotate((0, 0, 0), (0, 0, 1), 90)], "top")

    def at_scale(self, scale: float) -> list[View]:
        """The section and any end view, at `scale`."""
        view = View(self.units, scale)
        self.section.draw(view)
        view.hatch(self.area, spacing=1.5)
        view.axis(0, complex(self.blank.size[2]))
        self._draw_teeth(view)
        self._dimension_diameters(view)
        self._dimension_faces(view)
        view.finish("Section through the axis")
        if self.end is None:
            return [view]
        return side_by_side(view, self._end_view(View(self.units, scale), self.end))

    def _draw_teeth(self, view: View) -> None:
        """Whole and unhatched, with the pitch line."""
        if teeth := self.blank.teeth:
            form = teeth.form
            start = teeth.start - self.blank.start
            for first, last in form.toothed_stretches(teeth.width):
                for sign in (1, -1):
                    radii = (sign * form.root_radius, sign * form.tip_radius)
                    view.outline(shapely.box(start + first, radii[0], start + last, radii[1]))
                    pitch = sign * form.pitch_radius * 1j
                    view.line((start + first + pitch, start + last + pitch), "CENTER")

    def _cylinders(self) -> list[Cylinder]:
        """The smallest first. The teeth count by their tips: their table has the roots."""
        blank = self.blank
        teeth = blank.teeth
        found = []
        for one, other in zip(blank.profile, blank.profile[1:] + blank.profile[:1], strict=True):
            is_root = teeth and abs(one.radius - teeth.form.root_radius) < _BESIDE
            if one.radius == other.radius > 0 and not is_root:
                start, end = sorted((one.z - blank.start, other.z - blank.start))
                beyond = shapely.Point((start + end) / 2, one.radius + _BESIDE)
                diameter = round(2 * one.radius, _DIGITS)
                found.append(Cylinder(diameter, start, end, not self.profile.contains(beyond)))
        if teeth:
            start = teeth.start - blank.start
            tips = round(2 * teeth.form.tip_radius, _DIGITS)
            found.append(Cylinder(tips, start, start + teeth.width, not teeth.form.internal))
        return sorted(found)

    def _classes(self) -> dict[float, str]:
        """By diameter. The first is the datum's."""
        if not self.has_fits:
            return {}
        classes = {round(size, _DIGITS): own for size, own in self.blank.fits}
        if teeth := self.blank.teeth:
            classes[round(2 * teeth.form.tip_radius, _DIGITS)] = _TIP_CLASS
        return classes

    def _side_for(self, cylinder: Cylinder, rows: list[int]) -> int | None:
        """The nearer end that its extension lines reach through air; None if it is far off."""
        length = self.blank.size[2]
        radius = cylinder.diameter / 2 + (_BESIDE if cylinder.is_outside else -_BESIDE)
        ways = []
        for side, (near, far) in enumerate(((cylinder.start, 0.0), (cylinder.end, length))):
            line = shapely.LineString([(near, radius), (far, radius)])
            if self.profile.intersection(line).length < _BESIDE:
                ways.append((round(abs(far - near), _DIGITS), rows[side], side))
        if not ways:
            return None
        distance, _, side = min(ways)
        return None if cylinder.is_outside and distance > cylinder.diameter else side

    def _dimension_diameters(self, view: View) -> None:
        """Each stands at an end, or else in its own place. The datum is the first with a fit."""
        blank = self.blank
        classes = self._classes()
        cylinders = self._cylinders()
        by_length = sorted(cylinders, key=lambda own: own.start - own.end)
        datum = next((own for size in classes for own in by_length if own.diameter == size), None)
        fitted = {round(size, _DIGITS) for size, _ in blank.fits} & set(classes)
        rows = [0, 0]
        for cylinder in cylinders:
            diameter, start, end, is_outside = cylinder
            longest = next(own for own in by_length if own.diameter == diameter)
            if is_outside and longest.is_outside and cylinder != longest:
                continue  # a groove or the planets' gap parts it from its other half
            side = self._side_for(cylinder, rows)
            y = (start + end) / 2
            level = y * view.scale
            if side is not None:
                away = FIRST_ROW + rows[side] * ROW
                rows[side] += 1
                y = end if side else start
                level = blank.size[2] * view.scale + away if side else -away
            for_bore, _, for_spigot = classes.get(diameter, "").partition("/")
            own_class = for_spigot if for_spigot and is_outside else for_bore
            ends = (complex(y, -diameter / 2), complex(y, diameter / 2))
            view.vertical(*ends, level, f"Ø<>{with_limits(self.units, diameter, own_class)}")
            if cylinder == datum and (len(fitted) > 1 or blank.holes or blank.teeth):
                view.datum(_DATUM, complex(level / view.scale, diameter / 2), 1j)
            if diameter in fitted:
                self._mark_fit(view, cylinder, is_datum=cylinder == datum)

    def _mark_fit(self, view: View, cylinder: Cylinder, *, is_datum: bool) -> None:
        diameter, start, end, is_outside = cylinder
        is_ground = is_outside and self.blank.kind not in ("housing", "cover")
        finish = limits.GROUND if is_ground else limits.BORED
        if abs(diameter - self.blank.raceway) < _BESIDE:
            finish = _RACEWAY
        runout = Frame("RUNOUT", limits.grade(diameter, _RUNOUT_GRADE), _DATUM)
        points = [
            complex(start + share * (end - start), diameter / 2)
            for share in (0.65, 0.3, 0.8, 0.08, 0.92)
        ]
        on_material = [
            at for at in points if self.area.distance(shapely.Point(xy(at))) < _SAME_LINE
        ]
        callout = Callout(() if is_datum else (runout,), finish=finish)
        outward = 1j if is_outside else -1j
        if on_material:
            view.on_cylinder(callout, on_material, outward)
        else:  # a keyseat or a keyway lies at the top
            view.on_cylinder(callout, [at.conjugate() for at in points], -outward)

    def _dimension_faces(self, view: View) -> None:
        """Each from the left one."""
        blank = self.blank
        faces: dict[float, float] = {}
        for corner in blank.profile:
            z = round(corner.z - blank.start, _DIGITS)
            faces[z] = max(faces.get(z, 0.0), corner.radius)
        origin = complex(0, -faces.pop(0.0))
        below = -blank.size[0] / 2 * view.scale - FIRST_ROW
        for row, (z, radius) in enumerate(sorted(faces.items())):
            view.horizontal(origin, complex(z, -radius), below - row * ROW)

    def _material_at(self, z: float) -> shapely.Geometry:
        """What is turned, across the axis at `z`."""
        y = z - self.blank.start
        across = self.profile.intersection(shapely.LineString([(y, 0), (y, self.blank.size[0])]))
        _, inner, _, outer = across.bounds
        return _disc(0, 2 * outer) - _disc(0, 2 * inner)

    def _features(self) -> Iterator[shapely.Geometry]:
        """The edges of every hole and pocket in the end view, hidden or not."""
        for pockets in self.blank.pockets:
            areas = [shapely.Polygon([xy(at * _UP) for at in own]) for own in pockets.outlines]
            material = self._material_at((pockets.start + pockets.end) / 2)
            yield (material - shapely.union_all(areas)).boundary
        for holes in self.blank.holes:
            for center in holes.centers:
                yield _disc(center * _UP, holes.diameter).boundary & _disc(0, self.blank.size[0])

    def _end_view(self, view: View, seen: Projection) -> View:
        blank = self.blank
        seen.draw(view)
        view.cross(0, blank.size[0])
        if blank.teeth:
            view.circle(0, 2 * blank.teeth.form.tip_radius)
            view.circle(0, 2 * blank.teeth.form.pitch_radius, "CENTER")
        drawn = shapely.MultiLineString([[xy(at) for at in line] for line in seen.lines])
        hidden = shapely.union_all(list(self._features())) - drawn.buffer(_SAME_LINE)
        for line in shapely.get_parts(shapely.line_merge(hidden)):
            view.line((complex(*point) for point in line.coords), "HIDDEN")
        classes = self._classes()
        first_on_circle = {holes.circle: holes for holes in reversed(blank.holes)}
        for circle, holes in first_on_circle.items():
            view.circle(0, circle, "CENTER")
            own_class = "" if holes.thread else classes.get(holes.diameter, "")
            callout = None
            if classes:
                zone = pin_position_zone(circle) if own_class else _SCREW_POSITION
                callout = Callout((Frame("POSITION", zone, _DATUM, "Ø<>"),))
            size = f"Ø<> {own_class}".strip()
            if holes.thread:
                size = f"M{holes.diameter:g} (Ø<>)" if self.units.inch else "M<>"
            text = f"{holes.count_} x {size}"
            view.diameter(holes.centers[-1] * _UP, holes.diameter, text, callout)
        return view.finish("From the right")


def _disc(center: complex, diameter: float) -> shapely.Geometry:
    return shapely.Point(xy(center)).buffer(diameter / 2, quad_segs=_SEGMENTS)
