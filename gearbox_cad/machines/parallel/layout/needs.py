"""What a round of the layout asks of the next. Needs only grow, so the rounds come to an end."""

from gearbox_cad.catalog.bearings import Bearing
from gearbox_cad.design import Design
from gearbox_cad.design.axis import BACK, FRONT
from gearbox_cad.machines.parallel.herringbones import floating_shafts
from gearbox_cad.machines.parallel.housing_kind import housing_kind, housing_of
from gearbox_cad.machines.parallel.layout.frame import Needs
from gearbox_cad.machines.parallel.layout.nesting import nests_hubs
from gearbox_cad.machines.parallel.locating import (
    bearings_last,
    can_locate,
    side_to_locate,
)
from gearbox_cad.rating.bearings.end_play import play_range
from gearbox_cad.rating.bearings.film import Viscosities
from gearbox_cad.sizing.bearings import BearingOffer

_VISCOSITY_RESERVE = 0.93


def grown_needs(
    needs: Needs,
    design: Design,
    hub_lengths: dict[str, float],
    viscosities: Viscosities,
    offered: list[Bearing],
) -> Needs:
    """The `needs` that a `design` was laid out for, with what it has shown besides.

    Args:
        needs: Those so far.
        design: With its housing's outline and its lubrication.
        hub_lengths: What each gear's key needs, in mm.
        viscosities: Of its lubricant when warm.
        offered: The bearings to choose from.
    """
    housing = housing_of(design)
    front = housing.inside[FRONT] - housing.reach[FRONT]
    back = housing.reach[BACK] - housing.inside[BACK]
    too_warm = _too_warm(design)
    return Needs(
        hub_lengths=hub_lengths,
        overhang=(max(needs.overhang[FRONT], front), max(needs.overhang[BACK], back)),
        crowded=needs.crowded | housing_kind(design.spec).crowded_shafts(design),
        viscosities=_for_sizing(viscosities, needs.viscosities),
        too_warm=needs.too_warm | too_warm,
        located=_located(design, needs, needs.too_warm & too_warm, offered),
        directions=_directions(design, needs),
        hub_diameters=_hub_diameters(design, needs),
        front_wall=housing.inside[FRONT] - housing.outside[FRONT] if design.motor else 0.0,
    )


def _directions(design: Design, needs: Needs) -> tuple[float, ...]:
    """How the housing folds the train; none while it stays in a row."""
    directions = housing_kind(design.spec).directions(design, settled=bool(needs.directions))
    return directions if needs.directions or any(directions) else ()


def _hub_diameters(design: Design, needs: Needs) -> dict[str, float]:
    if not nests_hubs(design):
        return {}
    hubs = {gear.name: gear.hub for gear in design.gears if gear.hub}
    return {name: max(hub.diameter, needs.hub_diameters.get(name, 0)) for name, hub in hubs.items()}


def _for_sizing(found: Viscosities, so_far: Viscosities | None) -> Viscosities:
    """A little under those found, so that a small change of temperature needs no further round."""
    if so_far and found.oil >= so_far.oil and found.grease >= so_far.grease:
        return so_far
    lowest = map(min, found, so_far or found)
    return Viscosities(*(_VISCOSITY_RESERVE * viscosity for viscosity in lowest))


def _too_warm(design: Design) -> set[int]:
    return {
        index for index, shaft in enumerate(design.shafts) if shaft.end_play > play_range(shaft)[1]
    }


def _located(
    design: Design, needs: Needs, still_too_warm: frozenset[int], offered: list[Bearing]
) -> dict[int, int]:
    """Adds each shaft whose opposed pair fails or stays too warm, if a locating bearing lasts."""
    located = dict(needs.located)
    spec = design.spec
    if needs.viscosities is None or not can_locate(spec):
        return located
    offer = BearingOffer(offered, needs.viscosities)
    floating = floating_shafts(design)
    for index, table in enumerate(spec.shaft_specs(len(design.stages))):
        if table.steps or table.bearings or index in located or index in floating:
            continue
        if index in still_too_warm or not bearings_last(design, index, offer):
            side = side_to_locate(design, index, offer)
            if side is not None:
                located[index] = side
    return located
