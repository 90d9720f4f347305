"""The visible edges of solids without teeth, by the kernel's hidden-line removal."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from itertools import pairwise
from typing import Self

import cadquery as cq
import shapely
from OCP.BRepAdaptor import BRepAdaptor_Curve
from OCP.GCPnts import GCPnts_QuasiUniformDeflection
from OCP.gp import gp_Ax2, gp_Dir, gp_Pnt
from OCP.HLRAlgo import HLRAlgo_Projector
from OCP.HLRBRep import HLRBRep_Algo, HLRBRep_HLRToShape

from gearbox_cad.drawings.paper.marks import Box, xy
from gearbox_cad.drawings.paper.view import View
from gearbox_cad.errors import KernelError
from gearbox_cad.rating.numeric import root

# The way to the eye, and the way that runs to the right on the paper.
_EYES = {
    "front": ((0, -1, 0), (1, 0, 0)),
    "back": ((0, 1, 0), (-1, 0, 0)),
    "top": ((0, 0, 1), (1, 0, 0)),
}
_CHORD_TOLERANCE = 0.02  # mm
_LEVEL = 1e-12  # a smaller product of two slopes is noise
_HALVINGS = 16
_GRID = 1e-4  # mm: ends that are nearer than this meet


def points_along(edge: cq.Edge, tolerance: float) -> list[complex]:
    """Points of `edge` as x + i y, whose chords stay within `tolerance` mm of it.

    Its extremes in x and y are among them, so that an overall size is true.
    """
    curve = BRepAdaptor_Curve(edge.wrapped)
    points = GCPnts_QuasiUniformDeflection(curve, tolerance)
    even = [points.Parameter(n) for n in range(1, points.NbPoints() + 1)]
    extremes = [at for span in pairwise(even) for at in _extremes(curve, *span)]
    return [complex(point.X(), point.Y()) for point in map(curve.Value, sorted(even + extremes))]


def _extremes(curve: BRepAdaptor_Curve, low: float, high: float) -> Iterator[float]:
    """The parameters between `low` and `high` at which `curve` turns back in x or in y."""

    def slope(axis: int, sign: float, at: float) -> float:
        return float(sign * curve.DN(at, 1).Coord(axis))

    for axis in (1, 2):
        at_end = slope(axis, 1, high)
        if slope(axis, 1, low) * at_end < -_LEVEL:
            yield root(partial(slope, axis, at_end), low, high, _HALVINGS)


@dataclass(frozen=True)
class Projection:
    """Polylines as they are seen, in the part's mm."""

    lines: tuple[tuple[complex, ...], ...]

    @classmethod
    def of(cls, solids: Sequence[cq.Solid], eye: str) -> Self:
        """What is seen of `solids` from the `eye`: "front", "back" or "top"."""
        towards, right = _EYES[eye]
        hider = HLRBRep_Algo()
        hider.Add(cq.Compound.makeCompound(solids).wrapped)
        hider.Projector(HLRAlgo_Projector(gp_Ax2(gp_Pnt(), gp_Dir(*towards), gp_Dir(*right))))
        hider.Update()
        hider.Hide()
        found = HLRBRep_HLRToShape(hider)
        shapes = [
            cq.Shape.cast(shape)
            for shape in (found.VCompound(), found.OutLineVCompound())
            if not shape.IsNull()
        ]
        if not shapes:
            raise KernelError(
                f"The kernel found no edges in the view from the {eye}. "
                "Change a dimension slightly."
            )
        runs = [points_along(edge, _CHORD_TOLERANCE) for shape in shapes for edge in shape.Edges()]
        lines = [shapely.linestrings([xy(point) for point in run]) for run in runs]
        # Edges that lie behind one another are drawn once, and those that meet are joined.
        merged = shapely.line_merge(shapely.union_all(lines, grid_size=_GRID))
        joined = [
            tuple(complex(*point) for point in line.coords) for line in shapely.get_parts(merged)
        ]
        return cls(tuple(joined))

    @cached_property
    def bounds(self) -> Box:
        """What holds every line."""
        return Box.around(
            [shapely.multipoints([xy(point) for line in self.lines for point in line])]
        )

    def draw(self, view: View) -> None:
        """Add the lines to `view`."""
        for line in self.lines:
            view.line(line)
