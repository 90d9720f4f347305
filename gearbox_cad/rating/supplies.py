"""What a machine needs that has no solid: its lubricant, its cooling, and its foot bolts."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from gearbox_cad.design import Design
from gearbox_cad.rating.thermal.balance import UNDER_FAN
from gearbox_cad.rating.thermal.flank import FZG_STAGE
from gearbox_cad.rating.thermal.machine import HeatRating

FAN_AIR_SPEED = 5.0  # m/s, which the heat transfer under a fan takes for granted
_OIL_HEAT = 1700.0  # J that warm a litre of oil by a kelvin
_JET_WARMING = 15.0  # K, as the oil passes through the gearbox
_MIN_JET_FLOW = 1.0  # litres a minute
_DWELL = 4.0  # minutes in the tank, for the air to leave the oil


class Supply(NamedTuple):
    """A line of the parts list: its `name`, `quantity`, and the `designation` to order it by."""

    name: str
    quantity: int
    designation: str


def supplies(design: Design, heat: HeatRating) -> Iterator[Supply]:
    """What the rating of `design` and of its `heat` takes credit for, beyond the solids."""
    yield from _lubricants(design, heat)
    watts = heat.balance.heat_to_remove
    if heat.lubrication.cooling == "fan":
        yield Supply(
            "fan",
            1,
            f"blows at {FAN_AIR_SPEED:g} m/s over the whole housing, for {UNDER_FAN:g} W/(m²·K); "
            f"takes {watts:.0f} W more than still air",
        )
    if heat.lubrication.cooling == "cooler":
        loop = "in the oil unit's circuit"
        if heat.lubrication.method != "forced":
            loop = f"with a pump of {_flow(watts):.2g} l/min, from the drain hole to the fill hole"
        warm = f"from oil at {heat.balance.temperature:.0f} °C"
        yield Supply("oil_cooler", 1, f"takes {watts:.0f} W {warm}, {loop}")
    for sealant in design.housing_kind.sealants(design):
        yield Supply("sealant", 1, sealant)
    for adhesive in design.housing_kind.adhesives(design):
        yield Supply("adhesive", 1, adhesive)
    for joint in design.housing_kind.screwed_joints(design):
        if not joint.modelled:
            each = joint.fastening
            size = f"M{each.screw.thread:g}, class {each.screw_class}"
            yield Supply(joint.part, joint.count, f"{size}, with an ISO 7089 washer")


def _flow(watts: float) -> float:
    """The litres a minute that carry off that many `watts`."""
    return max(60 * watts / (_OIL_HEAT * _JET_WARMING), _MIN_JET_FLOW)


def _lubricants(design: Design, heat: HeatRating) -> Iterator[Supply]:
    used = heat.lubrication
    enclosure = heat.enclosure
    if enclosure is None or enclosure.oil_level is None:
        kind = "safe for plastics, " if design.spec.process.polymer else ""
        yield Supply("grease", 1, f"NLGI 2, {kind}base oil ISO {used.oil.name}")
        return
    rated = f"ISO {used.oil.name}, FZG stage {FZG_STAGE} or better"
    if used.method == "grease":
        yield Supply(
            "grease", 1, f"{enclosure.litres:.2g} l of NLGI 00 gear grease, base oil {rated}"
        )
    elif used.method == "splash":
        yield Supply("oil", 1, f"{enclosure.litres:.2g} l of mineral gear oil CLP, {rated}")
    else:
        flow = max(_flow(heat.balance.losses.total), _MIN_JET_FLOW * len(design.stages))
        litres = math.ceil(_DWELL * flow + enclosure.litres)  # the tank's, and the housing's own
        yield Supply("oil", 1, f"{litres} l of mineral gear oil CLP, {rated}")
        yield Supply(
            "oil_unit",
            1,
            f"tank, filter and pump: {flow:.1f} l/min to the jets, drawn back from the outlet; "
            "it must run before the gears turn",
        )
        if enclosure.has_outlet and enclosure.level_over_overflow > 0:
            rise = design.spec.sizes.text(enclosure.level_over_overflow)
            yield Supply(
                "oil_riser",
                1,
                f"a vented rise in the outlet's pipe, which overflows {rise} above the lower edge "
                "of the outlet, and so keeps the oil at its level",
            )
