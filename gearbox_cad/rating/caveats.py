"""What a reader must know beside the checks: unverified figures, remarks on the design, and what is not rated."""

import math
from collections.abc import Iterator

from gearbox_cad.catalog import keys
from gearbox_cad.catalog.materials import STOCK_GEAR_STEEL
from gearbox_cad.design import Design, Housing
from gearbox_cad.rating import tooth
from gearbox_cad.rating.printed import bed_needed
from gearbox_cad.rating.shaft import key_name
from gearbox_cad.spec.make import USUAL_BED

NOT_RATED = (
    "Heat, efficiency, lubrication, scuffing, micropitting and wear",
    "Starting and stall torques above the stated peak",
    "Side and axial loads on the shaft ends, other than those in the design file",
    "The weight of shafts and gears as a load; axial stress in shafts; fretting under fitted hubs and bearings",
    "Torsional vibration; the flexibility of bearings and housing in the critical speed",
    "The least load that a bearing needs, and the heat at an NJ bearing's flange",
    "The strength and stiffness of the housing, its covers and its screws, which are sized by proportion",
)


def unverified(design: Design) -> list[str]:
    """The figures in use that no opened source confirms."""
    return list(dict.fromkeys(_unverified(design)))


def _unverified(design: Design) -> Iterator[str]:
    if polymer := design.spec.polymer:
        yield f"The allowable stresses of printed {polymer.name}, and what a set screw holds in it: our own estimates"
    else:
        yield "The bearing rings' tolerances (ISO 492), and ISO 286 limits for sizes up to 3 mm"
    if housing := design.housing:
        bought = [seat.cover.seal for seat in housing.seats] + [seat.cover.screw.insert for seat in housing.seats]
        yield from (f"The size of {row.designation}" for row in bought if row and not row.verified)
        yield "The lengths of screws and the sizes of dowels, taken from the usual series"
        yield from (f"The size of plug {port.plug.thread}" for port in housing.ports if not port.plug.verified)
    for gear in (gear for stage in design.stages for gear in stage.gears):
        if not gear.material.polymer and gear.material not in design.spec.catalog.materials:
            yield "The gear steels' core yield strength, 482 HB - 32800 psi, used for keyways and integral pinions"
        elif not gear.material.verified:
            yield f"The strengths of {gear.material.name}"
        if gear.stock and gear.stock.material == STOCK_GEAR_STEEL == gear.material.name:
            yield f"The stock gears' steel, taken as {STOCK_GEAR_STEEL}: the catalogue gives no hardness or quality"
    for shaft in design.shafts:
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
        for keyseat in shaft.keyseats:
            diameter, inch = shaft.diameter_at(keyseat.position), design.spec.sizes.inch
            if keyseat.size == keys.standard_key(diameter, inch) and not keys.is_verified(diameter, keyseat.size, inch):
                yield f"The keyseat fillet of {key_name(shaft, keyseat)}"
        yield from (f"The size of {g.ring.designation}" for g in shaft.grooves if g.ring and not g.ring.verified)
        if any(item.set_screw for item in shaft.carried):
            yield "The holding power of set screws"


def remarks(design: Design) -> Iterator[str]:
    """Facts about this design that fail no check, but that its maker should know."""
    spec = design.spec
    if polymer := spec.polymer:
        yield (
            f"The rating of printed parts is rough, and may be out by a factor of two or more. It applies methods made "
            f"for steel to solid {polymer.name} of {polymer.tensile:g} MPa at room temperature, and knows nothing of "
            "your printer, of wear or of heat. Test before you rely on it"
        )
    needed = bed_needed(design)
    if any(side > usual for side, usual in zip(needed, USUAL_BED, strict=False)):
        sides = " x ".join(str(math.ceil(side)) for side in needed)
        yield f"Its parts need a printer's bed of {sides} mm, which is more than many printers have"
    if design.housing:
        yield from _oil_remarks(design, design.housing)
    for number, stage in enumerate(design.stages, 1):
        for gear in stage.gears:
            if tooth.is_undercut(gear.form):
                least = math.ceil(tooth.least_shift(gear.form) * 100) / 100
                yield f"{gear.name} is undercut; a profile shift of {least:g} would avoid it"
            if gear.hub is None:
                yield f"{gear.name} is cut on {design.part_name(gear)}, which is therefore of the pinion's material"
        if (common := math.gcd(stage.pinion.form.teeth, stage.wheel.form.teeth)) > 1:
            yield f"The tooth counts of stage {number} share the factor {common}, so they do not hunt"
        if spec.gears.stock and not stage.pinion.stock:
            yield f"No stock gears suit stage {number}, so its gears are made"
    for shaft in design.shafts:
        for keyseat in shaft.keyseats:
            standard = keys.standard_key(shaft.diameter_at(keyseat.position), spec.sizes.inch)
            if standard and not math.isclose(standard.width, keyseat.size.width):
                yield (
                    f"{key_name(shaft, keyseat)} is {keyseat.size.width:g} mm wide; "
                    f"the standard key for its seat is {standard.width:g} x {standard.height:g} mm"
                )
        for item in shaft.carried:
            if item.hub and not item.mass:
                yield f"{item.name} has no stated mass, so it is not in the critical speed"


def _oil_remarks(design: Design, housing: Housing) -> Iterator[str]:
    if housing.oil_level is None:
        return
    (left, right), (front, back) = housing.cavity_x, housing.inside
    litres = (right - left) * (back - front) * (housing.oil_level - housing.floor) / 1e6
    yield f"Fill with oil to the level plug: a little under {litres:.2g} litres"
    speeds = {shaft.name: design.speed(index) for index, shaft in enumerate(design.shafts)}
    for seat in housing.seats:
        seal = seat.cover.seal
        if seat.cover.hole and not seal:
            yield f"No listed seal suits {seat.shaft} where it comes out, so its cover has a plain gap and will leak"
        elif seal and (speed := math.pi * seal.shaft * speeds[seat.shaft] / 60e3) > 8:
            yield f"The seal on {seat.shaft} rubs at {speed:.0f} m/s; ask its maker whether that needs FKM, not NBR"
