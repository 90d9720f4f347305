"""A watertight triangle mesh of a solid, within an absolute tolerance of its surfaces.

The kernel's mesher is slow and wasteful on teeth and on turned faces. Those are sampled on regular
grids instead. The kernel meshes the other curved faces, and flat faces are filled in between.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    import cadquery as cq
    import trimesh

MESH_TOLERANCE = 0.005  # mm: fine enough to measure on


def mesh_of(solid: "cq.Shape", tolerance: float) -> "trimesh.Trimesh":
    """A mesh within `tolerance` in mm of `solid`."""
    from gearbox_cad.parts.meshing.solid import Mesher  # `rings` and `measures` need no CAD

    return Mesher(solid).mesh(tolerance)
