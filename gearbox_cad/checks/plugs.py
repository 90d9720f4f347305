"""Whether each plug sits in a wall of its housing, and its hole goes through. Lengths are in mm."""

from collections.abc import Iterator, Sequence

import numpy as np

from gearbox_cad.checks.body import Body
from gearbox_cad.checks.rays import facets, first_hits
from gearbox_cad.design import Check
from gearbox_cad.design.housing import Port
from gearbox_cad.parts.meshing.patches import Points

_UNDER_COLLAR = 1.0  # where the thread is looked for
_ON_FACE = 0.1  # a hit this near to a face of the hole is on it, whatever the mesh
_SIDES = 8


def plug_checks(ports: Sequence[Port], shells: Sequence[Body]) -> Iterator[Check]:
    """Each of the `ports`, by rays from its hole into the housing's `shells`."""
    if not (ports and shells):
        return
    meshes = [facets(shell) for shell in shells]
    # Each triangle is turned over, so that a ray hits where it enters the metal.
    corners = np.concatenate([mesh.corners[:, ::-1] for mesh in meshes])
    into_metal = -np.concatenate([mesh.normals for mesh in meshes])
    for port in ports:
        parts = (port.name,)
        inwards = -np.array(port.outward, float)
        origins = np.tile(port.point + _UNDER_COLLAR * inwards, (_SIDES + 1, 1))
        directions = np.vstack([inwards, _spokes(inwards)])
        along, *across = first_hits(origins, directions, corners, into_metal)
        walled = sum(abs(hit - port.plug.body.thread / 2) < _ON_FACE for hit in across)
        yield Check("open sides of a plug", parts, int(_SIDES - walled), 0, upper=True)
        is_blind = _UNDER_COLLAR + along < port.depth + _ON_FACE
        yield Check("plug's hole goes through", parts, float(not is_blind), 1)


def _spokes(axis: Points) -> Points:
    """Unit vectors evenly round that unit `axis`."""
    first = np.cross(axis, np.eye(3)[np.argmin(np.abs(axis))])
    first /= np.linalg.norm(first)
    angles = np.linspace(0, 2 * np.pi, _SIDES, endpoint=False)
    second = np.cross(axis, first)
    return np.asarray(np.outer(np.cos(angles), first) + np.outer(np.sin(angles), second))
