"""The geometry factors I and J of AGMA 908-B89, from the actual teeth and the rack that cuts them."""

import math
from dataclasses import replace
from functools import lru_cache
from typing import cast

from gearbox_cad.design import ToothForm
from gearbox_cad.rating import tooth
from gearbox_cad.rating.mesh import Mesh
from gearbox_cad.rating.numeric import peak


def pitting_factor(mesh: Mesh) -> float:
    """I, at the lowest point of single-tooth contact; for a wide helical gear, at the middle of the working depth."""
    return pitting_factor_at(mesh, _mean_curvature(mesh) if mesh.overlap_ratio > 1 else _lowest_single_contact(mesh))


def pitting_factor_at(mesh: Mesh, radius: float) -> float:
    """I = cos φr Cψ² / ((1/ρ1 + 1/ρ2) d mN), where the pinion's flank has the radius of curvature ρ1."""
    curvature = 1 / radius + 1 / (mesh.line - radius)
    diameter = 2 * mesh.working_radii[0]
    return math.cos(mesh.pressure_angle) * _overlap_factor(mesh) ** 2 / (curvature * diameter * load_sharing(mesh))


def bending_factors(mesh: Mesh) -> tuple[float, float]:
    """J = Y Cψ / (Kf mN), of the pinion and of the wheel."""
    factors = _bending_factor(mesh, wheel=False), _bending_factor(mesh, wheel=True)
    if not 0 < mesh.overlap_ratio <= 1:
        return factors
    # A narrow helical gear gets no more credit than one with a face just over an axial pitch.
    wide = bending_factors(replace(mesh, face_width=mesh.face_width / mesh.overlap_ratio * 1.0001))
    return min(factors[0], wide[0]), min(factors[1], wide[1])


def load_sharing(mesh: Mesh) -> float:
    """mN: the face width over the least total length of the contact lines."""
    transverse, axial = mesh.contact_ratio, mesh.overlap_ratio
    if axial <= 1:
        return 1.0
    nr, na = transverse % 1, axial % 1
    lost = na * nr if na <= 1 - nr else (1 - na) * (1 - nr)
    return math.cos(tooth.base_helix_angle(mesh.pinion)) / (transverse - lost / axial)


def _lowest_single_contact(mesh: Mesh) -> float:
    start, end = mesh.contact
    return max(end - mesh.base_pitch, start, 1e-6 * mesh.line)


def _mean_curvature(mesh: Mesh) -> float:
    mean_radius = (mesh.pinion.tip_radius + mesh.center_distance - mesh.wheel.tip_radius) / 2
    return max(mesh.pinion.base_radius * tooth.roll_at(mesh.pinion, mean_radius), 1e-6 * mesh.line)


def _overlap_factor(mesh: Mesh) -> float:
    """Cψ, which carries a narrow helical gear from the spur case to the helical one."""
    if not 0 < mesh.overlap_ratio <= 1:
        return 1.0
    mean, lowest = _mean_curvature(mesh), _lowest_single_contact(mesh)
    radii = mean * (mesh.line - mean) / (lowest * (mesh.line - lowest))
    helical = radii * mesh.contact_ratio / math.cos(tooth.base_helix_angle(mesh.pinion))
    return math.sqrt(1 - mesh.overlap_ratio * (1 - helical))


def _virtual_spur(form: ToothForm) -> ToothForm:
    """The spur gear, of a fractional number of teeth, that has the helical gear's normal section."""
    cos_helix = math.cos(form.helix_angle)
    teeth = cast(int, form.teeth / cos_helix**3)
    return replace(form, teeth=teeth, helix_angle=0.0, thinning=form.thinning * cos_helix)


def _bending_factor(mesh: Mesh, wheel: bool) -> float:
    form, mate = (mesh.wheel, mesh.pinion) if wheel else (mesh.pinion, mesh.wheel)
    virtual, helix, base_helix = _virtual_spur(form), abs(form.helix_angle), tooth.base_helix_angle(form)
    normal_angle = math.asin(math.cos(base_helix) * math.sin(mesh.pressure_angle))
    roll, Ch, K_psi = tooth.roll_at(virtual, virtual.tip_radius), 1.0, 1.0
    if mesh.overlap_ratio > 1:
        inclination = math.degrees(math.atan(math.tan(helix) * math.sin(form.pressure_angle))) / 100
        Ch = 1 / (1 - math.sqrt(inclination * (1 - inclination)))
        K_psi = math.cos(math.atan(math.tan(base_helix) / math.cos(mesh.pressure_angle))) * math.cos(helix)
    else:  # the load is at the highest point of single-tooth contact
        other = _virtual_spur(mate)
        line = (virtual.base_radius + other.base_radius) * math.tan(normal_angle)
        start = line - other.base_radius * tooth.roll_at(other, other.tip_radius)
        start = max(start, virtual.base_radius * tooth.fillet_end(virtual)[1])
        roll = min(roll, (start + math.pi * form.module * math.cos(form.pressure_angle)) / virtual.base_radius)
    load_angle, thickness, height, Kf = _critical_section(virtual, roll)
    bending = 6 * height / (thickness**2 * Ch) - math.tan(load_angle) / thickness
    Y = K_psi / (math.cos(load_angle) / math.cos(normal_angle) * bending)
    return Y * _overlap_factor(mesh) / (Kf * load_sharing(mesh))


@lru_cache(maxsize=512)
def _critical_section(form: ToothForm, roll: float) -> tuple[float, float, float, float]:
    """Where Lewis's parabola touches the fillet: the load angle, sF and hF in modules, and Dolan and Broghamer's Kf."""
    load_angle = roll - tooth.flank_point(form, 0)[1]
    vertex = form.base_radius / math.cos(load_angle)

    def section(angle: float) -> tuple[float, float]:
        radius, half_angle = tooth.fillet_point(form, angle)
        return 2 * radius * math.sin(half_angle) / form.module, (vertex - radius * math.cos(half_angle)) / form.module

    def stress(angle: float) -> float:
        thickness, height = section(angle)
        return height / thickness**2

    thickness, height = section(peak(stress, 0, tooth.fillet_end(form)[0]))
    depth = form.dedendum - form.profile_shift - form.tool_tip_radius
    least_radius = form.tool_tip_radius + depth**2 / (form.teeth / 2 + depth)
    phi = form.pressure_angle
    H, L, M = 0.331 - 0.436 * phi, 0.324 - 0.492 * phi, 0.261 + 0.545 * phi
    return load_angle, thickness, height, H + (thickness / least_radius) ** L * (thickness / height) ** M
