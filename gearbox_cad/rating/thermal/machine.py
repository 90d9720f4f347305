"""The heat and lubrication of a whole machine."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from gearbox_cad.catalog.oils import Oil
from gearbox_cad.design import Check, Design
from gearbox_cad.design.gears import stage_label
from gearbox_cad.design.lubrication import Lubrication
from gearbox_cad.rating import polymers
from gearbox_cad.rating.bearings.film import Viscosities
from gearbox_cad.rating.calculation import Calculation, Derived
from gearbox_cad.rating.gears.stage import StageRating
from gearbox_cad.rating.thermal.balance import HeatBalance, hottest_balance, loss_models
from gearbox_cad.rating.thermal.enclosure import Enclosure
from gearbox_cad.rating.thermal.flank import rate_flanks
from gearbox_cad.rating.thermal.losses import Losses, LossModel, power_of
from gearbox_cad.rating.thermal.seals import seal_checks
from gearbox_cad.rating.thermal.supply import Feed, feeds, level_checks, mesh_speed

# The thickest that an oil may be at the ambient temperature, in mm²/s, to flow back to the teeth or
# to be pumped. These are of the order that AGMA 9005 advises, and unverified.
MAX_COLD_VISCOSITIES = {"splash": 1e5, "grease": 1e5, "forced": 5e3}


@dataclass(frozen=True)
class HeatRating:
    """The losses, the temperature and the lubrication of a design.

    Attributes:
        lubrication: What it is rated with.
        enclosure: Its housing; None if it has none.
        balance: In the hottest bin of its duty.
        losses: At the stated load and speed, and that temperature.
        input_power: In W.
        feeds: How each mesh and bearing gets its lubricant.
        flanks: Scuffing and film of each stage; empty for a polymer.
        checks: Of all these.
    """

    lubrication: Lubrication
    enclosure: Enclosure | None
    balance: HeatBalance
    losses: Losses
    input_power: float
    feeds: tuple[Feed, ...]
    flanks: tuple[Calculation, ...]
    checks: tuple[Check, ...]

    @property
    def output_power(self) -> float:
        """In W; zero if the losses take all that comes in."""
        return max(self.input_power - self.losses.total, 0.0)

    @property
    def efficiency(self) -> float:
        """A fraction."""
        return self.output_power / self.input_power

    @property
    def viscosities(self) -> Viscosities:
        """What the bearings run in."""
        return Viscosities.of(self.lubrication.oil, self.balance.temperature)

    def calculation(self, ambient: float) -> Calculation:
        """How the temperature was found, in air at `ambient` in °C."""
        balance = self.balance
        lines = Calculation()
        viscosity = Derived(self.viscosities.oil, "Walther's equation")
        lines.add("ν", viscosity, "viscosity when warm", "mm²/s")
        for symbol, loss, meaning, source in (
            (
                "Pm",
                balance.losses.mesh,
                "meshes",
                "Ohlendorf, with Niemann's or Schlenk's friction",
            ),
            ("Pb", balance.losses.bearings, "bearings", "Palmgren"),
            ("Ps", balance.losses.seals, "seals", "ISO/TR 14179-2"),
            ("Pc", balance.losses.churning, "churning", "Mauz, or Changenet and Velex"),
        ):
            lines.add(symbol, Derived(loss, source), f"loss in {meaning}", "W")
        if self.enclosure is None:
            return lines
        lines.add("A", Derived(self.enclosure.area, "The housing"), "area in the air", "m²")
        lines.add("k", Derived(balance.transfer, "Pu Lianggui"), "heat transfer", "W/(m²·K)")
        in_cooler = balance.heat_to_remove if self.lubrication.cooling == "cooler" else 0.0
        lines.add("Q", Derived(in_cooler, "Heat balance"), "taken by a cooler", "W")
        temperature = Derived(
            balance.temperature,
            "Heat balance, with the viscosity iterated; θa is the ambient",
            "θa + (Pm + Pb + Ps + Pc - Q) / (k * A)",
            θa=ambient,
            **{symbol: lines.value(symbol) for symbol in ("Pm", "Pb", "Ps", "Pc", "Q", "k", "A")},
        )
        lines.add("θo", temperature, "temperature inside, an estimate", "°C")
        return lines


def rate_heat(
    design: Design, lubrication: Lubrication, stages: Sequence[StageRating]
) -> HeatRating:
    """Rates `design` with that `lubrication`. `stages` are the ratings of its teeth."""
    duty = design.spec.duty
    enclosure = design.housing_kind.enclosure(design)
    models = loss_models(design)
    balance = hottest_balance(models, lubrication, enclosure)
    temperature = balance.temperature
    as_stated = LossModel(design) if duty.spectrum else models[0]
    losses = as_stated.at(lubrication, enclosure, temperature)
    power = power_of(duty.input_torque(design.ratio), duty.speed_in)
    supply = tuple(feeds(design, lubrication, enclosure))
    checks = [check for feed in supply for check in feed.checks]
    if duty.output_torque:
        power += losses.total
    else:
        driven = (design.shafts[design.drivetrain.input].name,)
        checks.append(
            Check("losses against the power", driven, losses.total, power, "W", upper=True)
        )
    if enclosure:
        checks += oil_checks(design, lubrication, temperature)
        checks += level_checks(design, enclosure)
        checks += seal_checks(design, lubrication, enclosure, temperature)
    flanks = []
    for index, rated in enumerate(stages):
        if design.stages[index].pinion.material.polymer:
            flanks.append(Calculation())
            checks.append(_polymer_check(design, index, models, lubrication, temperature))
        else:
            flanks.append(_worst_flanks(index, rated, models, lubrication, temperature))
            parts = design.stage_parts(design.stages[index])
            safety = flanks[-1].value("SB")
            limit = design.spec.safety.scuffing
            checks.append(Check("scuffing", parts, safety, limit, where=stage_label(index)))
    return HeatRating(
        lubrication, enclosure, balance, losses, power, supply, tuple(flanks), tuple(checks)
    )


def oil_checks(design: Design, lubrication: Lubrication, temperature: float) -> Iterator[Check]:
    """The `lubrication` of `design`: warm at `temperature` in °C, and cold."""
    parts = design.housing_kind.part_names[:1]
    limit = design.spec.lubrication.max_temperature
    yield Check("oil temperature", parts, temperature, limit, "°C", upper=True)
    if design.spec.process.holds_oil:
        cold = lubrication.oil.viscosity(design.spec.duty.ambient)
        limit = MAX_COLD_VISCOSITIES[lubrication.method]
        yield Check("oil at a cold start", parts, cold, limit, "mm²/s", upper=True)


def _worst_flanks(
    index: int,
    rated: StageRating,
    models: Sequence[LossModel],
    lubrication: Lubrication,
    temperature: float,
) -> Calculation:
    oil: Oil = lubrication.oil
    by_jet = lubrication.method == "forced"
    contacts = [replace(model.contacts[index], load_factor=rated.load_factor) for model in models]
    ratings = [
        rate_flanks(contact, oil, temperature, by_jet=by_jet)
        for contact in contacts
        if contact.torque
    ]
    return min(ratings, key=lambda lines: lines.value("SB"))


def _polymer_check(
    design: Design,
    index: int,
    models: Sequence[LossModel],
    lubrication: Lubrication,
    temperature: float,
) -> Check:
    stage = design.stages[index]
    rises = [
        polymers.flank_rise(
            loss=model.mesh_losses(lubrication, temperature)[index],
            face_width=stage.face_width,
            teeth=stage.pinion.form.teeth,
            module=stage.pinion.form.module,
            speed=model.speed * mesh_speed(design, index),
        )
        for model in models
    ]
    return Check(
        "polymer temperature",
        design.stage_parts(stage),
        temperature + max(rises),
        polymers.max_temperature(stage.pinion.material.name),
        "°C",
        upper=True,
        where=stage_label(index),
    )
