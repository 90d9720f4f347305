"""A modelled gearbox: each distinct part once, and every place where it is used."""

import re
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Any, NamedTuple, ParamSpec

import cadquery as cq
import numpy as np
import trimesh
from numpy.typing import NDArray
from OCP.BRep import BRep_Tool
from OCP.TopAbs import TopAbs_VERTEX
from OCP.TopExp import TopExp
from OCP.TopoDS import TopoDS
from OCP.TopTools import TopTools_IndexedMapOfShape

from gearbox_cad.cores import shared_out
from gearbox_cad.design import Design
from gearbox_cad.parts.meshing import MESH_TOLERANCE
from gearbox_cad.parts.meshing.measures import is_solid, volume_of
from gearbox_cad.parts.meshing.solid import Mesher
from gearbox_cad.parts.volume import solid_volume

P = ParamSpec("P")

_MIN_HEAVY_MESH = 2500  # triangles: a smaller mesh is not worth making again
_MAX_LIGHT_VOLUME_ERROR = 0.003  # as a share, of the 0.005 that an STL is held to
_LEVEL_DIGITS = 4  # of a mm: heights that agree so far are one

COLOURS = {
    "gear": (0.80, 0.62, 0.25),
    "shaft": (0.66, 0.69, 0.73),
    "key": (0.72, 0.25, 0.20),
    "bearing": (0.22, 0.42, 0.68),
    "spacer": (0.35, 0.60, 0.42),
    "housing": (0.42, 0.52, 0.56),
    "cover": (0.30, 0.38, 0.43),
    "screw": (0.15, 0.15, 0.17),
    "retaining_ring": (0.15, 0.15, 0.17),
    "seal": (0.10, 0.10, 0.10),
    "shim": (0.85, 0.45, 0.15),
    "dowel": (0.80, 0.82, 0.85),
    "plug": (0.75, 0.62, 0.20),
    "insert": (0.85, 0.70, 0.25),
    "envelope": (0.58, 0.45, 0.66),
    "motor": (0.25, 0.27, 0.36),
    "carrier": (0.36, 0.56, 0.46),
    "pin": (0.80, 0.82, 0.85),
    "washer": (0.85, 0.45, 0.15),
    "nut": (0.45, 0.45, 0.48),
}
FOREIGN_KINDS = ("envelope", "motor")  # shown with the machine, but outside its mass and size


class MeshArrays(NamedTuple):
    """A mesh to send to another process: `vertices` in mm, `triangles`, and if it `is_solid`."""

    vertices: NDArray[np.float64]
    triangles: NDArray[np.int64]
    is_solid: bool


@dataclass(frozen=True, eq=False)
class Part:
    """One line of the parts list, with its solid.

    Attributes:
        name: Also that of its files.
        kind: A key of `COLOURS`.
        solid: In the part's own frame.
        designation: Its size or catalogue number.
        material: In words.
        bought: Whether it is bought, not made.
        density: In kg/mm³, if known.
        listed_mass: The catalogue's, in kg.
        toothed: Whether it has teeth.
        printed: Whether it is printed.
        tooth_chamfer: At the ends of its teeth, in mm.
    """

    name: str
    kind: str
    solid: cq.Solid
    designation: str
    material: str
    bought: bool = False
    density: float | None = None
    listed_mass: float | None = None
    toothed: bool = False
    printed: bool = False
    tooth_chamfer: float = 0.0

    @cached_property
    def volume(self) -> float:
        """In mm³."""
        return solid_volume(self.solid)

    @cached_property
    def mesher(self) -> Mesher:
        """Meshes `solid` at any tolerance."""
        return Mesher(self.solid)

    @cached_property
    def mesh(self) -> trimesh.Trimesh:
        """Within `MESH_TOLERANCE`. It is shared, so copy it before changing it."""
        return self.mesher.mesh(MESH_TOLERANCE)

    @cached_property
    def light_mesh(self) -> trimesh.Trimesh:
        """For an STL: within 0.02 mm. It is `mesh` if that is small, or the volume needs it."""
        if len(self.mesh.faces) < _MIN_HEAVY_MESH:
            return self.mesh
        light = self.mesher.light_mesh()
        true_to_volume = abs(volume_of(light) / self.volume - 1) < _MAX_LIGHT_VOLUME_ERROR
        return light if true_to_volume and is_solid(light) else self.mesh

    @cached_property
    def corners(self) -> NDArray[np.float64]:
        """The solid's vertices in mm, one a row."""
        vertices = TopTools_IndexedMapOfShape()
        TopExp.MapShapes_s(self.solid.wrapped, TopAbs_VERTEX, vertices)
        numbers = range(1, vertices.Extent() + 1)
        return np.array(
            [BRep_Tool.Pnt_s(TopoDS.Vertex(vertices.FindKey(n))).Coord() for n in numbers]
        )

    @cached_property
    def is_meshed_whole(self) -> bool:
        """Whether `mesh` is closed and the right way out."""
        return is_solid(self.mesh)

    @cached_property
    def wrapping(self) -> NDArray[np.float64]:
        """The starts, ends and radii in mm of a stack of discs about Z that holds the mesh."""
        points = np.asarray(self.mesh.vertices)
        corners = np.asarray(self.mesh.faces).T
        heights = points[:, 2][corners]
        radii = np.hypot(points[:, 0], points[:, 1])[corners].max(axis=0)
        low = heights.min(axis=0)
        high = heights.max(axis=0)
        levels = np.round([*self.corners[:, 2], low.min(), high.max()], _LEVEL_DIGITS)
        margin = 10.0**-_LEVEL_DIGITS
        discs = [
            (start, end, radii[(low < end - margin) & (high > start + margin)].max(initial=0))
            for start, end in pairwise(np.unique(levels).tolist())
        ]
        return np.array(discs).T

    def adopt(self, mesh: MeshArrays, volume: float | None = None) -> None:
        """Takes its `mesh_arrays`, and any `volume` in mm³, from the process that made them."""
        vars(self).setdefault("mesh", trimesh.Trimesh(mesh.vertices, mesh.triangles, process=False))
        vars(self).setdefault("is_meshed_whole", mesh.is_solid)
        if volume is not None:
            vars(self).setdefault("volume", volume)

    def mesh_arrays(self) -> MeshArrays:
        """Its `mesh`, to send to another process."""
        mesh = self.mesh
        return MeshArrays(np.asarray(mesh.vertices), np.asarray(mesh.faces), self.is_meshed_whole)

    @property
    def mass(self) -> float | None:
        """In kg: the catalogue's, or else from the density. None if neither is known."""
        return self.listed_mass or (self.density and self.density * self.volume)


class Placement(NamedTuple):
    """A `part` at a `location`. `shaft` is the index of the shaft that it turns with, if any."""

    part: Part
    location: cq.Location
    shaft: int | None = None


Solids = dict[tuple[Hashable, ...], cq.Solid]  # by builder and dimensions


def solid_key(
    builder: Hashable, dimensions: Sequence[Any], named: Mapping[str, Any]
) -> tuple[Hashable, ...]:
    """The key in `Solids` of what `builder` makes of its `dimensions` and `named` arguments."""
    return (builder, *dimensions, *named.items())


class Store(dict[str, Part]):
    """Bought parts by name, so that each is modelled once however often it is used.

    `solid` takes over those that were built `earlier`, on other cores or for another model. A first
    pass over the placements only lists what to build, so they must not look into its solids.
    """

    def __init__(self, earlier: Solids, screw_class: str = "8.8") -> None:
        """An empty store, which may draw on the `earlier` solids, for screws of `screw_class`."""
        self.earlier = earlier
        self.screw_class = screw_class
        self.solids: Solids = {}

    def solid(
        self, builder: Callable[P, cq.Solid], *dimensions: P.args, **named: P.kwargs
    ) -> cq.Solid:
        """What `builder` makes of its `dimensions` and `named` arguments."""
        key = solid_key(builder, dimensions, named)
        if key in self.solids:  # a second part of the same shape gets a solid of its own
            return self.solids[key].copy()
        if key in self.earlier:
            self.solids[key] = self.earlier.pop(key)
        else:
            self.solids[key] = builder(*dimensions, **named)
        return self.solids[key]


@dataclass(frozen=True, eq=False)
class Instance:
    """A `part` at a `location`, under its own `name`. `shaft` is the index of its shaft, if any."""

    name: str
    part: Part
    location: cq.Location
    shaft: int | None = None

    @property
    def origin(self) -> tuple[float, float, float]:
        """The X, Y and Z in mm of the origin of its part."""
        return self.location.toTuple()[0]

    @cached_property
    def solid(self) -> cq.Solid:
        """The part's solid, in its place."""
        return self.part.solid.moved(self.location)


@dataclass(frozen=True)
class Model:
    """The `instances` of the parts of `design`, and the `solids` that a later model may reuse."""

    design: Design
    instances: tuple[Instance, ...]
    solids: Solids = field(default_factory=dict, compare=False, repr=False)

    @property
    def parts(self) -> list[Part]:
        """Each distinct part once, in the order of first use."""
        return list(dict.fromkeys(instance.part for instance in self.instances))

    def quantity(self, part: Part) -> int:
        """How many times `part` is used."""
        return sum(instance.part is part for instance in self.instances)

    def mesh_parts(self) -> None:
        """Has every part's mesh made now, on whatever cores are free."""
        parts = sorted(
            (part for part in self.parts if "mesh" not in vars(part)),
            key=lambda part: -len(part.corners),
        )
        with shared_out([part.mesh_arrays for part in parts]) as meshes:
            for part, arrays in zip(parts, meshes(), strict=True):
                part.adopt(arrays)

    def to_cadquery(self) -> cq.Assembly:
        """The instances as a flat assembly, named and coloured."""
        title = re.sub(r"[^A-Za-z0-9_-]+", "_", self.design.spec.name).strip("_")
        taken = not title or any(title == instance.name for instance in self.instances)
        assembly = cq.Assembly(name="gearbox" if taken else title)
        for instance in self.instances:
            colour = cq.Color(*COLOURS[instance.part.kind])
            assembly.add(
                instance.part.solid, name=instance.name, loc=instance.location, color=colour
            )
        return assembly
