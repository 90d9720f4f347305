"""The factors of ISO 6336-3 on the root's stress and strength."""

import math

from gearbox_cad.catalog.materials import Material
from gearbox_cad.rating.calculation import Derived
from gearbox_cad.rating.gears import agma
from gearbox_cad.rating.gears.iso6336.geometry import RatedPair
from gearbox_cad.rating.gears.iso6336.root_section import RootSection
from gearbox_cad.rating.numeric import interpolate

_SOURCE = "ISO 6336-3"
_MAX_HELIX = math.radians(30)  # a larger angle earns no more
_MAX_SHARING = 2.0  # εαn: we take no credit for a third pair of teeth
_FULL_RING_RIM = 3.5  # modules
_NO_RIM = 0.01  # modules, taken for a ring whose outside does not clear its roots
_HARD_SLIP_LAYER = 0.003  # mm
# The slip layer of a through-hardened steel in mm, by its yield strength in MPa.
_YIELD_STRENGTHS = (300, 400, 500, 600, 800, 1000)
_SLIP_LAYERS = (0.0833, 0.0445, 0.0281, 0.0194, 0.0064, 0.0014)


def load_sharing_factor(pair: RatedPair) -> Derived:
    """fε of `pair`, which the 2019 edition puts into YF."""
    overlap = min(pair.overlap_ratio, 1.0)
    virtual = min(max(pair.virtual_contact_ratio, 1.0), _MAX_SHARING)
    return Derived(
        math.sqrt(1 - overlap + overlap / virtual),
        f"{_SOURCE}:2019; εβ counts up to 1",
        "sqrt(1 - εβ + εβ / εαn)",
        εβ=overlap,
        εαn=virtual,
    )


def form_factor(section: RootSection, pressure_angle: float, sharing: float) -> Derived:
    """YF of a `section`, for the normal `pressure_angle` in radians and the `sharing` fε."""
    cos_load = math.cos(section.load_angle)
    cos_normal = math.cos(pressure_angle)
    return Derived(
        6 * section.arm * cos_load / (section.thickness**2 * cos_normal) * sharing,
        f"{_SOURCE}, method B; hFe and sFn in modules",
        "6 * hFe * cosαFen * fε / (sFn**2 * cosαn)",
        hFe=section.arm,
        sFn=section.thickness,
        cosαFen=cos_load,
        cosαn=cos_normal,
        fε=sharing,
    )


def stress_correction_factor(section: RootSection) -> Derived:
    """YS of a `section`. It holds for a notch parameter from 1 to 8."""
    L = section.thickness / section.arm
    return Derived(
        (1.2 + 0.13 * L) * section.notch ** (1 / (1.21 + 2.3 / L)),
        f"{_SOURCE}; L is sFn / hFe",
        "(1.2 + 0.13 * L) * qs**(1 / (1.21 + 2.3 / L))",
        L=L,
        qs=section.notch,
    )


def helix_factor(pair: RatedPair, *, edition: int = 2019) -> Derived:
    """Yβ of `pair`. The `edition` of 2019 divides it by cos³β."""
    helix = min(pair.helix_angle, _MAX_HELIX)
    overlap = min(pair.overlap_ratio, 1.0)
    degrees = math.degrees(helix)
    factor = 1 - overlap * degrees / 120
    source = f"{_SOURCE}:{edition}; β in degrees"
    if edition < 2019:
        return Derived(factor, source, "1 - εβ * β / 120", εβ=overlap, β=degrees)
    cosine = math.cos(helix)
    formula = "(1 - εβ * β / 120) / cosβ**3"
    return Derived(factor / cosine**3, source, formula, εβ=overlap, β=degrees, cosβ=cosine)


def rim_factor(pair: RatedPair, side: int) -> Derived:
    """YB of the gear on `side` of `pair`. For external teeth it is AGMA's KB.

    A ring's holds down to a rim of 1.75 modules.
    """
    gear = pair.gears[side]
    if gear.teeth > 0:
        KB = agma.rim_factor(gear.rim / pair.depth(side))
        return Derived(KB, _SOURCE, KB.formula, **KB.inputs)
    rim = max(gear.rim / pair.module, _NO_RIM)
    if rim >= _FULL_RING_RIM:
        return Derived(1.0, _SOURCE)
    source = f"{_SOURCE}; sR in modules"
    return Derived(1.15 * math.log(8.324 / rim), source, "1.15 * ln(8.324 / sR)", sR=rim)


def notch_sensitivity_factor(material: Material, section: RootSection) -> Derived:
    """YδrelT of `material` at a `section`, for endurance."""
    slip_layer = _HARD_SLIP_LAYER
    if not material.surface_hardened:
        slip_layer = interpolate(material.yield_strength, _YIELD_STRENGTHS, _SLIP_LAYERS)
    return Derived(
        (1 + math.sqrt(slip_layer * (1 + 2 * section.notch) / 5))
        / (1 + math.sqrt(1.2 * slip_layer)),
        f"{_SOURCE}; ρ is the slip layer in mm",
        "(1 + sqrt(ρ * (1 + 2 * qs) / 5)) / (1 + sqrt(1.2 * ρ))",
        ρ=slip_layer,
        qs=section.notch,
    )


def static_notch_factor(material: Material, YS: float) -> Derived:
    """YδrelT of `material` for a static load, at a root of stress correction factor `YS`."""
    if material.surface_hardened:
        return Derived(0.44 * YS + 0.12, _SOURCE, "0.44 * YS + 0.12", YS=YS)
    k = 0.82 * (300 / material.yield_strength) ** 0.25
    source = f"{_SOURCE}; k is 0.82 (300 MPa / Sy)^0.25"
    return Derived((1 + k * (YS - 1)) / (1 + k), source, "(1 + k * (YS - 1)) / (1 + k)", k=k, YS=YS)


def surface_factor(roughness: float) -> Derived:
    """YRrelT of a root with a `roughness` Rz of 1 to 40 µm."""
    return Derived(
        1.674 - 0.529 * (roughness + 1) ** 0.1,
        f"{_SOURCE}; Rz in µm",
        "1.674 - 0.529 * (Rz + 1)**0.1",
        Rz=roughness,
    )


def size_factor(material: Material, module: float) -> Derived:
    """YX of `material`, for a normal `module` in mm."""
    start, slope, floor = (1.05, 0.01, 0.8) if material.surface_hardened else (1.03, 0.006, 0.85)
    return Derived(
        min(max(start - slope * module, floor), 1.0),
        f"{_SOURCE}; mn in mm",
        f"min(max({start} - {slope} * mn, {floor}), 1)",
        mn=module,
    )
