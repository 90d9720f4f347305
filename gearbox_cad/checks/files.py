"""The exported files, read back."""

import hashlib
import io
import math
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import cadquery as cq
import numpy as np
import trimesh
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.BRepClass import BRepClass_FaceClassifier
from OCP.gp import gp_Pnt2d
from OCP.TopAbs import TopAbs_IN

from gearbox_cad.assembly import Instance, Model, Part
from gearbox_cad.assembly.reading import read_step
from gearbox_cad.design import Check
from gearbox_cad.errors import InputError
from gearbox_cad.parts.meshing.measures import is_closed, volume_of
from gearbox_cad.parts.meshing.patches import Points, surface_kind
from gearbox_cad.parts.volume import solid_volume

STL_DEVIATION = 0.02  # mm
STL_VOLUME_ERROR = 0.5  # per cent
_STEP_VOLUME_ERROR = 0.001  # per cent
_PROBED_FACES = 30
_DRAWN_FACES = 4 * _PROBED_FACES  # of which the curved ones are probed first
_PROBES = 4  # on each face
_SEARCH_RADIUS = 5 * STL_DEVIATION


class Finding(NamedTuple):
    """Whether the kernel finds a solid `valid`, and its `volume` in mm³."""

    valid: bool
    volume: float


# By a digest of all of a solid's data. One that is read from two files is then examined once.
Findings = dict[bytes, Finding]


def read_model(expected: Model, path: Path, mend: bool = True) -> tuple[Model, list[Check]]:
    """The assembly at `path`, and whether each instance of the `expected` model is in it once.

    A solid of no known name takes part as one that stands still. See `read_step` for `mend`.
    """
    known = {instance.name: instance for instance in expected.instances}
    counts = dict.fromkeys(known, 0)
    parts = {}
    instances = []
    for names, shape, place in read_step(path, mend):
        # An instance's name is one step further out than that of the shape that it shares.
        name = next((name for name in (*names[1:2], *names) if name in known), None)
        for solid in shape.Solids():
            if name:
                counts[name] += 1
            if name and counts[name] == 1:
                key = (solid, known[name].part)
                if key not in parts:
                    parts[key] = replace(known[name].part, solid=solid)
                instances.append(replace(known[name], part=parts[key], location=place))
            else:
                label = f"unknown_{len(instances)}"
                instances.append(Instance(label, Part(label, "unknown", solid, "", ""), place))
    checks = [
        _count_check(known[name].part.name, count, f"{name} in {path.name}")
        for name, count in counts.items()
    ]
    return replace(expected, instances=tuple(instances)), checks


def _count_check(name: str, count: int, where: str) -> Check:
    return Check("solids too many or too few", (name,), abs(count - 1), 0, upper=True, where=where)


def assembly_file_checks(
    model: Model, path: Path, findings: Findings | None = None
) -> Iterator[Check]:
    """The STEP file at `path` holds each instance of `model` once, valid and whole.

    `findings` are those of other files.
    """
    read, present = read_model(model, path, mend=False)
    yield from present
    volumes = {part.name: part.volume for part in model.parts}
    for part in read.parts:
        finding = _examined(part.solid, findings)
        yield from _step_checks(finding, volumes.get(part.name, math.nan), part.name, path.name)


def part_file_checks(
    name: str, volume: float, path: Path, mend: bool = True, findings: Findings | None = None
) -> Iterator[Check]:
    """The STEP file at `path` holds one valid solid of that `name`, and of `volume` in mm³.

    What is found is added to any `findings`. See `read_step` for `mend`.
    """
    try:
        found = read_step(path, mend)
    except InputError:
        found = []
    solids = [solid for names, shape, _ in found if name in names for solid in shape.Solids()]
    where = f"parts/{path.name}"
    yield _count_check(name, len(solids), where)
    if len(solids) == 1:
        yield from _step_checks(_examined(solids[0], findings), volume, name, where)


def _examined(solid: cq.Solid, findings: Findings | None) -> Finding:
    if findings is None:
        return Finding(solid.isValid(), solid_volume(solid))
    data = io.BytesIO()
    solid.exportBin(data)
    digest = hashlib.sha256(data.getvalue()).digest()
    if digest not in findings:
        findings[digest] = _examined(solid, None)
    return findings[digest]


def _step_checks(finding: Finding, volume: float, name: str, where: str) -> Iterator[Check]:
    yield Check("STEP valid", (name,), float(finding.valid), 1, where=where)
    error = 100 * abs(finding.volume / volume - 1)
    yield Check(
        "STEP volume error", (name,), error, _STEP_VOLUME_ERROR, "%", upper=True, where=where
    )


def stl_file_checks(name: str, volume: float, path: Path) -> list[Check]:
    """The STL at `path`, of the part of that `name`, is closed and holds `volume` in mm³."""
    try:
        mesh = _read_stl(path)
        closed = is_closed(mesh)
        error = 100 * abs(volume_of(mesh) / volume - 1)
    except (OSError, ValueError, LookupError, AttributeError):
        closed = False
        error = math.nan
    return [
        Check("STL watertight", (name,), float(closed), 1),
        Check("STL volume error", (name,), error, STL_VOLUME_ERROR, "%", upper=True),
    ]


def _read_stl(path: Path) -> trimesh.Trimesh:
    """The file's triangles, joined where their corners are the very same."""
    with path.open("rb") as stream:
        corners = trimesh.exchange.stl.load_stl(stream)["vertices"]
    points = np.asarray(corners, np.float32) + np.float32(0)  # which turns -0 into 0
    x, y, z = points.view(np.uint32).astype(np.uint64).T
    plane = np.unique(x << 32 | y, return_inverse=True)[1].astype(np.uint64)
    joined = np.unique(plane << 32 | z, return_inverse=True)[1]
    vertices = np.zeros((joined.max() + 1, 3))
    vertices[joined] = points
    return trimesh.Trimesh(vertices, joined.reshape(-1, 3), process=False)


def deviation_check(mesh: trimesh.Trimesh, solid: cq.Solid, name: str) -> Check:
    """How far from `mesh` sampled points lie on the `solid` of the part of that `name`."""
    points = _probes(solid)
    vertices = np.asarray(mesh.vertices)
    triangles = np.asarray(mesh.faces)
    corners = vertices.T.astype(np.float32)[:, triangles.T]
    low = corners.min(axis=1) - _SEARCH_RADIUS
    high = corners.max(axis=1) + _SEARCH_RADIUS
    nearby = []
    for x, y, z in points.tolist():
        near = np.flatnonzero((low[0] < x) & (x < high[0]) & (low[1] < y) & (y < high[1]))
        nearby.append(near[(low[2, near] < z) & (z < high[2, near])])
    distances = np.full(len(points), math.inf)
    owner = np.repeat(np.arange(len(points)), [len(near) for near in nearby])
    if len(owner):
        candidates = vertices[triangles[np.concatenate(nearby)]]
        nearest = trimesh.triangles.closest_point(candidates, points[owner])
        np.fmin.at(distances, owner, np.linalg.norm(nearest - points[owner], axis=1))
    worst = float(distances.max(initial=0))
    return Check("STL deviation", (name,), worst, STL_DEVIATION, "mm", upper=True)


def _probes(solid: cq.Solid) -> Points:
    random = np.random.default_rng(0)
    faces = solid.Faces()
    drawn = (faces[n] for n in random.permutation(len(faces))[:_DRAWN_FACES])
    points = []
    for face in sorted(drawn, key=lambda face: surface_kind(face) == "PLANE")[:_PROBED_FACES]:
        surface = BRepAdaptor_Surface(face.wrapped)
        first = (surface.FirstUParameter(), surface.FirstVParameter())
        last = (surface.LastUParameter(), surface.LastVParameter())
        for u, v in random.uniform(first, last, (_PROBES, 2)):
            if BRepClass_FaceClassifier(face.wrapped, gp_Pnt2d(u, v), 1e-7).State() == TopAbs_IN:
                points.append(surface.Value(u, v).Coord())
    return np.array(points).reshape(-1, 3)
