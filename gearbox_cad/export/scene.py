"""The model as light meshes to look at, its tree of parts, and `assembly.glb`."""

import math
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import trimesh
from numpy.typing import NDArray
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from gearbox_cad.assembly import Instance, Model, Part
from gearbox_cad.assembly.model import COLOURS
from gearbox_cad.design import Design
from gearbox_cad.parts.meshing.patches import matrix_of

_TOLERANCE = 1 / 2000  # of the longest shaft: under a pixel when the whole gearbox fills a screen
_CREASE_ANGLE = math.radians(40)  # between the facets of a small radius and the 45° of a chamfer
_SEE_THROUGH_KINDS = ("housing", "cover")
_SEE_THROUGH_OPACITY = 0.25
_GREY = (0.5, 0.5, 0.5)
_GAMMA = 2.2  # from a screen's colours to the linear ones of glTF
_METALLIC = 0.3
_ROUGHNESS = 0.6
_TO_METRES_WITH_Y_UP = np.array([[1e-3, 0, 0, 0], [0, 0, 1e-3, 0], [0, -1e-3, 0, 0], [0, 0, 0, 1]])


@dataclass(frozen=True)
class Skin:
    """A part's display mesh. Its vertices are doubled along each crease, so that it shades well.

    Attributes:
        vertices: In mm, in the part's own frame.
        normals: A unit vector for each vertex.
        triangles: Three indices of vertices each.
        creases: The two ends of each sharp edge's segments, in mm.
    """

    vertices: NDArray[np.float64]
    normals: NDArray[np.float64]
    triangles: NDArray[np.int64]
    creases: NDArray[np.float64]


Skins = dict[Part, Skin]


def skins_of(model: Model) -> Skins:
    """The display mesh of each part of `model`."""
    return {part: display_mesh(model.design, part) for part in model.parts}


def display_mesh(design: Design, part: Part) -> Skin:
    """A mesh of that `part` of `design`, fine enough for a picture of the whole."""
    tolerance = _TOLERANCE * design.length
    return _with_creases(part.mesher.mesh(tolerance))


def groups_of(model: Model) -> dict[str, list[Instance]]:
    """The tree of `model` in a viewer: each shaft with what sits on it, then the rest by kind."""
    groups = defaultdict(list)
    for instance in model.instances:
        if instance.shaft is not None:
            group = model.design.turning[instance.shaft][0].name
        elif instance.part.kind == "housing":
            group = "housing"
        else:
            group = f"{instance.part.kind}s"
        groups[group].append(instance)
    return dict(groups)


def colour_of(part: Part) -> tuple[float, float, float]:
    """The red, green and blue of `part`, each from 0 to 1."""
    return COLOURS.get(part.kind, _GREY)


def hex_colour(part: Part) -> str:
    """The colour of `part` as CSS writes it."""
    return "#" + bytes(round(255 * channel) for channel in colour_of(part)).hex()


def opacity_of(part: Part) -> float:
    """How opaque a viewer shows `part`, from 0 to 1."""
    return _SEE_THROUGH_OPACITY if part.kind in _SEE_THROUGH_KINDS else 1.0


def write_glb(model: Model, display_meshes: Skins, path: Path) -> None:
    """Writes `model` to `path`, with each of its `display_meshes` once, in mm.

    The top node turns that into the metres and the upward Y that glTF demands.
    """
    scene = trimesh.Scene()
    scene.graph.update("gearbox", matrix=_TO_METRES_WITH_Y_UP)
    for part, mesh in display_meshes.items():
        linear = [channel**_GAMMA for channel in colour_of(part)]
        material = trimesh.visual.material.PBRMaterial(
            name=part.kind,
            baseColorFactor=[*linear, 1.0],
            metallicFactor=_METALLIC,
            roughnessFactor=_ROUGHNESS,
        )
        scene.geometry[part.name] = trimesh.Trimesh(
            mesh.vertices,
            mesh.triangles,
            vertex_normals=mesh.normals,
            visual=trimesh.visual.TextureVisuals(material=material),
            process=False,
        )
    for name, instances in groups_of(model).items():
        group = f"{name}_group"
        scene.graph.update(group, "gearbox")
        for instance in instances:
            matrix = matrix_of(instance.location.wrapped)
            scene.graph.update(instance.name, group, matrix=matrix, geometry=instance.part.name)
    path.write_bytes(trimesh.exchange.gltf.export_glb(scene, include_normals=True))


def _with_creases(mesh: trimesh.Trimesh) -> Skin:
    vertices = np.asarray(mesh.vertices)
    triangles = np.asarray(mesh.faces)
    is_smooth = mesh.face_adjacency_angles < _CREASE_ANGLE
    # Triangles share their corners only across a smooth edge. Triangle n has corners 3n to 3n + 2.
    neighbours = np.repeat(mesh.face_adjacency[is_smooth], 2, axis=0)
    edge_ends = mesh.face_adjacency_edges[is_smooth].ravel()
    corners = 3 * neighbours + (triangles[neighbours] == edge_ends[:, None, None]).argmax(axis=2)
    links = coo_array((np.ones(len(corners)), tuple(corners.T)), shape=(triangles.size,) * 2)
    count, vertex_of_corner = connected_components(links, directed=False)
    points = np.zeros((count, 3))
    points[vertex_of_corner] = vertices[triangles.ravel()]
    normals = np.zeros((count, 3))
    np.add.at(normals, vertex_of_corner, np.repeat(mesh.triangles_cross, 3, axis=0))
    normals[~normals.any(axis=1)] = (0, 0, 1)
    normals /= np.linalg.norm(normals, axis=1, keepdims=True)
    creases = vertices[mesh.face_adjacency_edges[~is_smooth]]
    return Skin(points, normals, vertex_of_corner.reshape(-1, 3), creases)
