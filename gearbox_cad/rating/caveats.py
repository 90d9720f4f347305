"""What a reader must know beside the checks: unverified figures, remarks, and what is not rated."""

import math
from collections.abc import Iterator

from gearbox_cad.catalog import keys
from gearbox_cad.catalog.materials import STOCK_GEAR_STEEL
from gearbox_cad.design import Design, Gear, Shaft
from gearbox_cad.design.gears import PINION, USUAL_WEB_SHARE, stage_label
from gearbox_cad.rating import polymers
from gearbox_cad.rating.gears import tooth
from gearbox_cad.rating.gears.load_distribution import MIN_LINE_LOAD, is_computed
from gearbox_cad.rating.machine import Rating
from gearbox_cad.rating.motors import stall_notices, unverified_of_motor
from gearbox_cad.spec.model import Spec

_ROUNDING = 1e-6  # mm
_THIN_FILM = 0.5  # of the roughness
_VERY_UNEVEN = 2.5  # a face load factor, above that of usual cut teeth
_MUCH_WEAKER = 0.5  # a polymer's life factor, below which a shorter life would help much
_SHORT_LIFE = 0.1  # of the stated one, to show what it would change

# What is not rated: in a word or two, and in full.
_NEVER_RATED = {
    "vibration": (
        "Torsional vibration; the flexibility of bearings and housing in the critical speed"
    ),
    "fretting": "Fretting under fitted hubs and bearings",
    "axial stress in shafts": (
        "Axial stress in shafts, and the weight of shafts and gears as a load"
    ),
}
_NOT_RATED_IN_A_GEARBOX = {
    "wear and micropitting": "Wear and micropitting of the teeth",
    "noise": "Noise",
    "housing stiffness and fatigue": (
        "The housing's stiffness and fatigue, the give of the bearings, and the base under the feet"
    ),
}
_NOT_RATED_WITHOUT_HOUSING = {
    "heat": "The bearings' temperature, their housings and their end play",
    "the teeth and belts on it": "The teeth, belts and fans that the shaft carries",
}


def not_rated(design: Design) -> dict[str, str]:
    """What the rating of `design` leaves out: each in a word or two, and then in full."""
    own = _NOT_RATED_IN_A_GEARBOX if design.housing else _NOT_RATED_WITHOUT_HOUSING
    return own | _NEVER_RATED


def notices(design: Design, rating: Rating) -> Iterator[str]:
    """The remarks on `design` with its `rating` that nobody should miss."""
    duty = design.spec.duty
    if duty.reversing:
        yield "It is rated for a torque that reverses often; duty.reversing = false ends that"
    if design.stages and design.spec.gears.load_distribution == "textbook":
        yield (
            "The load across the face is the textbook's, which ignores how these shafts bend. "
            "The real peak can be twice as high; remove gears.load_distribution to compute it"
        )
    face_load = max((rated.face_load_factor for rated in rating.stages), default=1.0)
    if face_load > _VERY_UNEVEN and design.spec.gears.finish != "ground":
        yield (
            f"Its teeth are rated with a face load factor of up to {face_load:.1f}, which makes "
            'them large. A finer gears.iso_grade, or gears.finish = "ground", would lower it'
        )
    for gear in design.gears:
        usual = USUAL_WEB_SHARE * gear.face_width
        if gear.web and gear.web.thickness < usual - _ROUNDING:
            size = design.spec.sizes.text(usual)
            yield (
                f"The web of {gear.name} is thinner than the usual {size}, "
                "and a web's strength is not rated. Remove its web_thickness, or check it by FEA"
            )
    yield from stall_notices(design, rating.max_input_torque)
    yield from design.housing_kind.notices(design)
    polymer = design.spec.process.polymer
    if polymer and polymer.St and design.stages:
        cycles = max(rated.load.cycles[PINION] for rated in rating.stages)
        share = polymer.St / polymer.tensile
        left = polymers.life_factor(cycles, share)
        if left < _MUCH_WEAKER:
            gain = polymers.life_factor(_SHORT_LIFE * cycles, share) / left
            yield (
                f"Its life of {duty.life:g} h is what makes it this large: that leaves the teeth "
                f"{100 * left:.0f}% of their short-life strength. A tenth of the life would let "
                f"them carry {gain:.1f} times as much"
            )


def running_remarks(design: Design, rating: Rating) -> Iterator[str]:
    """What the `rating` of `design` shows, though it fails no check."""
    flanks = rating.heat.flanks if rating.heat else ()
    for index, lines in enumerate(flanks):
        if lines and lines.value("λ") < _THIN_FILM:
            yield (
                f"The oil film of {stage_label(index)} is {lines.value('λ'):.2g} of its roughness, "
                "so its flanks rely on the oil's additives. Run it in, and change the oil early"
            )
    for shaft, rated in zip(design.shafts, rating.shafts, strict=True):
        if any(own.lightest_load < own.min_load for own in rated.bearings):
            yield f"A bearing of {shaft.name} has less than its least load, so avoid sudden starts"


def unverified(design: Design) -> list[str]:
    """The figures that `design` uses and no opened source confirms, as sentences."""
    spec = design.spec
    sentences = [*spec.process.unverified(), *design.housing_kind.unverified(design)]
    sentences += _unverified_of_running(design)
    sentences += _unverified_of_teeth(design)
    sentences += unverified_of_motor(design)
    for gear in design.gears:
        sentences += _unverified_of_gear(spec, gear)
    for shaft in design.shafts:
        sentences += _unverified_of_shaft(spec, shaft)
    return list(dict.fromkeys(sentences))


def _unverified_of_running(design: Design) -> Iterator[str]:
    yield "The bearings' friction and least loads, and ISO 281's constants for a thin film"
    if design.lubrication and not design.lubrication.oil.verified:
        yield f"The viscosity at 100 °C and the density of {design.lubrication.oil.name}"
    if design.housing:
        yield "Churning, the heat transfer of the housing, and so the temperature: an estimate"
        yield "The limits of end play and of the seals, and the factors of tightening screws"
    if design.spec.duty.reversing:
        yield "The share of a key's strength that a reversing torque leaves"


def _unverified_of_teeth(design: Design) -> Iterator[str]:
    spec = design.spec
    if not design.stages or spec.process.polymer:
        return
    yield from spec.gear_method.unverified
    yield "The tolerances of tooth thickness, after DIN 3967"
    if is_computed(spec):
        yield f"That a line load under {MIN_LINE_LOAD:g} N/mm spreads as that one (DIN 3990-11)"
    if any(gear.material.surface_hardened for gear in design.gears):
        yield "The depth of the hardened case, and the hardness that the core reaches"


def _unverified_of_gear(spec: Spec, gear: Gear) -> Iterator[str]:
    material = gear.material
    if not material.polymer and material not in spec.catalog.materials:
        yield (
            "The gear steels' core yield strength, 482 HB - 32800 psi, "
            "used for keyways and integral pinions"
        )
    elif not material.verified:
        yield f"The strengths of {material.name}"
    if gear.stock and gear.stock.material == STOCK_GEAR_STEEL == material.name:
        yield (
            f"The stock gears' steel, taken as {STOCK_GEAR_STEEL}: "
            "the catalogue gives no hardness or quality"
        )


def _unverified_of_shaft(spec: Spec, shaft: Shaft) -> Iterator[str]:
    for steel in (shaft.material, *(keyseat.material for keyseat in shaft.keyseats)):
        if not steel.verified:
            yield f"The strengths of {steel.name}"
    for bearing in (mount.bearing for mount in shaft.bearings):
        if not bearing.verified:
            yield f"The ratings of bearing {bearing.designation}"
        if bearing.assumed:
            yield f"Bearing {bearing.designation}: assumed {', '.join(bearing.assumed)}"
        if bearing.speed_limit is None:
            yield f"Bearing {bearing.designation}: no speed limit is listed, so none was checked"
    inch = spec.sizes.inch
    for keyseat in shaft.keyseats:
        diameter = shaft.diameter_at(keyseat.position)
        is_standard = keyseat.size == keys.standard_key(diameter, inch)
        if is_standard and not keys.is_verified(diameter, keyseat.size, inch):
            yield f"The keyseat fillet of {shaft.key_name(keyseat)}"
    for groove in shaft.grooves:
        if groove.ring and not groove.ring.verified:
            yield f"The size of {groove.ring.designation}"
    if shaft.located_side is not None:
        yield "The thrust that a retaining ring holds"
    if any(item.set_screw for item in shaft.carried):
        yield "The holding power of set screws"


def remarks(design: Design) -> Iterator[str]:
    """Facts about `design` that fail no check, but that its maker should know."""
    yield from design.spec.process.remarks(design)
    yield from design.housing_kind.remarks(design)
    for index in range(len(design.stages)):
        yield from _stage_remarks(design, index)
    for shaft in design.shafts:
        yield from _shaft_remarks(design.spec, shaft)


def _stage_remarks(design: Design, index: int) -> Iterator[str]:
    stage = design.stages[index]
    label = stage_label(index)
    for gear in stage.gears:
        if tooth.is_undercut(gear.form):
            shift = math.ceil(tooth.min_shift(gear.form) * 100) / 100
            yield f"{gear.name} is undercut; a profile shift of {shift:g} would avoid it"
        if gear.hub is None:
            shaft = design.part_name(gear)
            yield f"{gear.name} is cut on {shaft}, which is therefore of the pinion's material"
    common = math.gcd(*stage.teeth)
    if common > 1:
        yield f"The tooth counts of {label} share the factor {common}, so they do not hunt"
    if design.spec.gears.stock and not stage.pinion.stock:
        yield f"No stock gears suit {label}, so its gears are made"


def _shaft_remarks(spec: Spec, shaft: Shaft) -> Iterator[str]:
    if shaft.front_play:
        yield f"{shaft.name} must be free to slide, so nothing on its ends may hold it"
    for keyseat in shaft.keyseats:
        standard = keys.standard_key(shaft.diameter_at(keyseat.position), spec.sizes.inch)
        if standard and not math.isclose(standard.width, keyseat.size.width):
            yield (
                f"{shaft.key_name(keyseat)} is {keyseat.size.width:g} mm wide; "
                f"the standard key for its seat is {standard.width:g} x {standard.height:g} mm"
            )
    for item in shaft.carried:
        if item.hub and not item.mass:
            yield f"{item.name} has no stated mass, so it is not in the critical speed"
