"""Deflection, slope and first critical speed of a stepped shaft on two rigid supports."""

import math
from bisect import bisect
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from gearbox_cad.design import Gear, Shaft
from gearbox_cad.rating.statics import Load, cut


@dataclass(frozen=True)
class Bending:
    """The deflection, and the rotation of the cross-section, as x + i z."""

    deflection: complex
    slope: complex


def dead_length(small: float, large: float, fillet: float) -> float:
    """How far a shoulder's larger side bends as if it were the smaller, since its corner carries no stress.

    A very large step is a punch on a half-space, which gives 3 π (1 - ν²) d / 32. The rest is our own fit to the
    finite elements of `benchmarks/shoulder_factors.py`.
    """
    return max(0.268 * small * (1 - (small / large) ** 2.5) - 0.6 * fillet, 0.0)


def _working_steps(shaft: Shaft, gears: Sequence[Gear]) -> tuple[list[float], list[float]]:
    """Each step's diameter, and the positions at which the bending stiffness changes."""
    diameters, shoulders = [step.diameter for step in shaft.steps], list(shaft.edges[1:-1])
    for gear in gears:
        if gear.hub is None:
            diameters[bisect(shoulders, gear.position)] += gear.form.tip_radius - gear.form.root_radius
    for n, (before, after) in enumerate(pairwise(diameters)):
        dead = dead_length(min(before, after), max(before, after), shaft.steps[n + 1].fillet)
        shoulders[n] += math.copysign(min(dead, shaft.steps[n + (after > before)].length / 2), after - before)
    return diameters, shoulders


def _lengths(shaft: Shaft, gears: Sequence[Gear], places: Iterable[float]) -> list[tuple[float, float, float, float]]:
    """Lengths of one section, with no place inside any: start, end, E I and κ G A, with Cowper's κ.

    A keyseat lies in the plane of bending, as it does twice in each turn.
    """
    E, poisson = shaft.material.elastic_modulus, shaft.material.poisson
    shear_modulus = E / (2 * (1 + poisson)) * 6 * (1 + poisson) / (7 + 6 * poisson)
    diameters, shoulders = _working_steps(shaft, gears)
    nodes, lengths = (
        {*shaft.edges, *shoulders, *places, *(y for seat in shaft.keyseats for y in (seat.start, seat.end))},
        [],
    )
    for start, end in pairwise(sorted(nodes)):
        middle = (start + end) / 2
        diameter = diameters[bisect(shaft.edges, middle, 1, len(diameters)) - 1]
        area, inertia = math.pi * diameter**2 / 4, math.pi * diameters[bisect(shoulders, middle)] ** 4 / 64
        for seat in shaft.keyseats:
            if seat.start < middle < seat.end:
                depth = seat.size.shaft_depth - seat.size.width**2 / (12 * diameter)  # its mean, under the round top
                slot, arm = seat.size.width * depth, diameter / 2 - seat.size.shaft_depth + depth / 2
                inertia *= 1 - slot * (depth**2 / 12 + arm**2 * area / (area - slot)) / (area * diameter**2 / 16)
                area -= slot
                break
        lengths.append((start, end, E * inertia, shear_modulus * area))
    return lengths


def bend(
    shaft: Shaft,
    loads: Sequence[Load],
    supports: tuple[float, float],
    places: Iterable[float] = (),
    gears: Sequence[Gear] = (),
) -> dict[float, Bending]:
    """Timoshenko's beam, integrated exactly from node to node. `loads` includes the reactions.

    The result has every support, load and one of `places`. Teeth cut on the shaft count as solid to half their depth.
    """
    lengths = _lengths(shaft, gears, (*supports, *places, *(load.position for load in loads)))
    deflection, slope = 0j, 0j
    line = {lengths[0][0]: (deflection, slope)}
    for start, end, in_bending, in_shear in lengths:
        length, section = end - start, cut(loads, start, behind=True)
        deflection += slope * length + (section.moment / 2 + section.shear * length / 6) * length**2 / in_bending
        deflection -= section.shear * length / in_shear
        slope += (section.moment + section.shear * length / 2) * length / in_bending
        line[end] = deflection, slope
    front, back = supports
    tilt = (line[back][0] - line[front][0]) / (back - front)
    return {y: Bending(v - line[front][0] - tilt * (y - front), angle - tilt) for y, (v, angle) in line.items()}


def critical_speed(
    shaft: Shaft, supports: tuple[float, float], masses: Sequence[tuple[float, float]], gears: Sequence[Gear] = ()
) -> float:
    """The first whirling speed in rpm, from influence coefficients (Shigley equation 7-26) by the unit-load method.

    `masses` are (position, kg). The shaft's own mass is lumped at twelve points; gyroscopic effects are left out.
    """
    bounds = np.linspace(shaft.start, shaft.end, 13)
    volumes = np.cumsum([0, *(math.pi / 4 * step.diameter**2 * step.length for step in shaft.steps)])
    own = np.diff(np.interp(bounds, shaft.edges, volumes)) * shaft.material.density
    places, lumps = np.array([*masses, *zip((bounds[1:] + bounds[:-1]) / 2, own, strict=True)]).T
    start, end, in_bending, in_shear = np.array(_lengths(shaft, gears, (*supports, *places.tolist()))).T
    middle, length, (front, back) = (start + end) / 2, end - start, supports
    at_back = ((front - places) / (back - front))[:, None]
    shear, moment = np.zeros((2, len(places), len(middle)))
    for position, force in ((places[:, None], 1.0), (front, -1 - at_back), (back, at_back)):
        shear += force * (middle > position)
        moment += force * np.maximum(middle - position, 0)
    influence = moment * length / in_bending @ moment.T
    influence += shear * (length**3 / (12 * in_bending) + length / in_shear) @ shear.T
    weights = np.sqrt(lumps)
    largest = np.linalg.eigvalsh(weights[:, None] * influence * weights)[-1]  # kg mm/N, or 1e-3 s²
    return 30 / math.pi / math.sqrt(largest * 1e-3)
