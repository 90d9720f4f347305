"""Stress concentration at shoulders, keyseats and grooves, from their dimensions."""

import math
from dataclasses import dataclass

from gearbox_cad.catalog.rows import INCH, PSI
from gearbox_cad.spec.shafts import NotchSpec


@dataclass(frozen=True)
class Notch:
    """Factors in bending and in torsion. Without a `radius`, the steel is taken as fully sensitive to the notch."""

    Kt: float = 1.0
    Kts: float = 1.0
    radius: float | None = None


def shoulder(small: float, large: float, radius: float) -> Notch:
    """In bending, the fit of Tipton, Sorem and Rolovic (1996), for D/d from 1.01 to 6 and held at those ends.

    In torsion, DIN 743-2's form factor, raised for fillets under 0.1 d, where it reads up to 8% low. The textbook
    charts read lower still in bending. `benchmarks/shoulder_factors.py` checks both against finite elements.
    """
    ratio, sharpness = min(max(large / small, 1.01), 6), radius / small
    rise = (-0.14 - 0.363 * ratio**2 + 0.503 * ratio**4) / (1 - 2.39 * ratio**2 + 3.368 * ratio**4)
    Kt = 0.632 + 0.377 * ratio**-4.4 + math.sqrt(rise / sharpness)
    step = radius / ((large - small) / 2)
    excess = 1 / math.sqrt(3.4 * step + 38 * sharpness * (1 + 2 * sharpness) ** 2 + step**2 * small / large)
    return Notch(max(Kt, 1.0), 1 + excess * (1 + 0.08 * max(math.log(0.1 / sharpness), 0)), radius)


def on_collar(plain: Notch, small: float, large: float, length: float) -> Notch:
    """A shoulder whose larger step is so short that the stress hardly spreads into it.

    Our own fit to the finite elements of `benchmarks/shoulder_factors.py`, for collars from 0.1 d long.
    """
    left = math.exp(-max(length / small, 0.1) / min(0.12 + 0.45 * (large / small - 1), 0.3))
    return Notch(1 + (plain.Kt - 1) * (1 - 0.65 * left), 1 + (plain.Kts - 1) * (1 - 0.65 * left**2), plain.radius)


def beside_keyseat(plain: Notch) -> Notch:
    """A shoulder within a third of a diameter of a keyseat's end, which leaves less of the section to carry the load.

    The factors are our own, from the finite elements of `benchmarks/keyway_factors.py`.
    """
    return Notch(1.08 * plain.Kt, 1.14 * plain.Kts, plain.radius)


def shear_arm(small: float, large: float) -> float:
    """A fillet feels the moment that acts this far inside the larger step. From `benchmarks/keyway_factors.py`."""
    return min(0.13 * (large - small), 0.07 * small)


def keyseat(diameter: float, radius: float) -> Notch:
    """An end-milled keyseat's floor fillet (Pilkey, Peterson's charts 5.1 and 5.2).

    The fits hold for r/d from 0.005; a sharper fillet scales as r^-0.5. Shigley's 2.14 and 3.0 (table 7-1, with the
    key in place) are the floor.
    """
    ratio = radius / diameter
    x, sharper = 0.1 / max(ratio, 0.005), math.sqrt(max(0.005 / ratio, 1))
    Kt, Kts = 1.426 + 0.1643 * x - 0.0019 * x**2, 1.953 + 0.1434 * x - 0.0021 * x**2
    return Notch(max(Kt * sharper, 2.14), max(Kts * sharper, 3.0), radius)


def groove(diameter: float, depth: float, width: float, radius: float, yield_strength: float) -> Notch:
    """DIN 743-2's fatigue factors for a rectangular groove, on its floor diameter. They include the sensitivity."""
    grain = 10 ** -(0.514 + 0.00152 * yield_strength)
    narrow = 1.08 * (width / depth) ** -0.2 if width / depth < 1.4 else 1.0
    bending = min(0.9 * (1.14 + 1.08 * math.sqrt(depth / (radius + 2.9 * grain))) * narrow, 4.0)
    torsion = min((1.48 + 0.45 * math.sqrt(depth / (radius + grain))) * narrow, 2.5)

    def at_size(beta: float) -> float:
        K3 = [1 - 0.2 * math.log10(beta) * math.log(min(max(d, 7.5), 150) / 7.5, 20) for d in (30, diameter)]
        return beta * K3[0] / K3[1]

    return Notch(at_size(bending), at_size(torsion))


# The gaps of a pinion cut on its shaft run along it, so they are taken as a sled-runner keyseat (Shigley table 7-1).
TOOTH_GAPS = Notch(1.7, 1.7)
# A filed flat is taken as an end-milled keyseat, on the size across it.
FLAT = Notch(2.14, 3.0)


def sensitivity(radius: float, tensile: float, torsion: bool = False) -> float:
    """q = 1 / (1 + √a / √r) (Shigley equations 6-34 and 6-35; the fit is held at its ends, 50 and 250 kpsi)."""
    S = min(max(tensile / (1e3 * PSI), 50), 250)
    a, b, c = (0.190, 2.51e-3, 1.35e-5) if torsion else (0.246, 3.08e-3, 1.51e-5)
    return 1 / (1 + max(a - b * S + c * S**2 - 2.67e-8 * S**3, 0) / math.sqrt(radius / INCH))


@dataclass(frozen=True)
class FatigueNotch:
    """Kf = 1 + q (Kt - 1), and likewise in torsion. `stated` names the factors that the file gave."""

    Kt: float
    Kts: float
    q: float
    qs: float
    Kf: float
    Kfs: float
    stated: tuple[str, ...] = ()


def fatigue_notch(notch: Notch, tensile: float, *overrides: NotchSpec | None) -> FatigueNotch:
    """Later overrides win over earlier ones."""
    stated = {key: value for override in overrides if override for key, value in override if value is not None}
    Kt, Kts = stated.get("Kt", notch.Kt), stated.get("Kts", notch.Kts)
    q = stated.get("q", sensitivity(notch.radius, tensile) if notch.radius else 1.0)
    qs = stated.get("qs", sensitivity(notch.radius, tensile, torsion=True) if notch.radius else 1.0)
    Kf, Kfs = stated.get("Kf", 1 + q * (Kt - 1)), stated.get("Kfs", 1 + qs * (Kts - 1))
    return FatigueNotch(Kt, Kts, q, qs, Kf, Kfs, tuple(stated))
