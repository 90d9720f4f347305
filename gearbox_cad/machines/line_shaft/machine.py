"""The line shaft as a kind of machine."""

from gearbox_cad.design import Axis, Design, Drivetrain
from gearbox_cad.design.drivetrain import Member
from gearbox_cad.errors import InputError, NoDesignError
from gearbox_cad.export.design_file import stated_elements
from gearbox_cad.kinds import Machine
from gearbox_cad.machines.line_shaft.layout import LineShaftPlan
from gearbox_cad.machines.outcome import refusal, shortfall_error, states_dimensions
from gearbox_cad.rating import Rating
from gearbox_cad.rating.shafts.mounting import mounting_checks
from gearbox_cad.rating.shafts.shaft import rate_shaft
from gearbox_cad.rating.thermal.machine import rate_heat
from gearbox_cad.rating.tolerances import tolerance_checks
from gearbox_cad.sizing.bearings import BearingOffer, on_offer
from gearbox_cad.sizing.drawn_shaft import drawn_shaft
from gearbox_cad.sizing.keys import require_room_for_keys
from gearbox_cad.sizing.lubrication import lubricated
from gearbox_cad.sizing.shaft import size_shaft
from gearbox_cad.spec.consistency import require_grease
from gearbox_cad.spec.model import Spec
from gearbox_cad.spec.shafts import ShaftSpec

_DRIVETRAIN = Drivetrain((Member("line_shaft", Axis(0.0)),), meshes=(), input=0, output=0)


class LineShaft(Machine):
    """One shaft, whose bearings and loads are where the file puts them."""

    cad_address = "gearbox_cad.machines.line_shaft.cad:LineShaftCad"
    unused_settings = frozenset(
        {
            "gears",
            "housing",
            "search",
            "safety.bending",
            "safety.contact",
            "safety.scuffing",
            "duty.speed_tolerance",
            "lubrication.max_temperature",
        }
    )

    def check_spec(self, spec: Spec) -> None:
        """It has one speed and one shaft, on which power comes in and goes out."""
        duty = spec.duty
        if spec.process.polymer:
            raise InputError(
                'make.process = "printed" is for a gearbox. Remove it from a line shaft.'
            )
        if duty.input_speed is None or duty.output_speed or duty.ratio:
            raise InputError(
                "duty: a line shaft has one speed. "
                "Give input_speed, and neither output_speed nor ratio."
            )
        for key in ("stage", "housing"):
            if key in spec.model_fields_set:
                raise InputError(
                    f"{key}: a line shaft has no gear stages and no housing. Remove the table."
                )
        require_grease(spec, "a line shaft has no housing")
        mounts = [mount for shaft in spec.shaft for mount in shaft.bearings]
        if len(spec.shaft) != 1 or sum(mount.position is not None for mount in mounts) != 2:
            raise InputError(
                "shaft: a line shaft needs one [[shaft]] with two bearings. "
                "Give each bearing a position."
            )
        shaft = spec.shaft[0]
        if shaft.bore or shaft.bore_key_length:
            raise InputError("shaft[1].bore is for the output of a gearbox. Remove it.")
        if shaft.name or shaft.end_diameter or duty.input_ends != 1:
            raise InputError(
                "shaft[1]: name, end_diameter and duty.input_ends are for a gearbox. Remove them."
            )
        _check_loads(shaft)

    def solve(self, spec: Spec, runners_up: int = 0) -> list[Design]:
        """The one design: there is nothing to search, and so no runner-up."""
        bare = Design(spec, (), (), None)
        stated = spec.shaft[0]
        offer = BearingOffer(on_offer(spec), lubricated(bare).viscosities)
        try:
            if stated.steps:
                design = drawn_shaft(bare, 0, stated, {}, offer)
            else:
                design = size_shaft(bare, 0, LineShaftPlan(bare, stated), offer)
                require_room_for_keys(design.shafts[0])
        except NoDesignError as error:
            raise refusal(error) from None
        design = lubricated(design).design
        failures = self.rate(design).failures
        if failures and not states_dimensions(spec):
            raise shortfall_error(failures)
        return [design]

    def drivetrain(self, design: Design) -> Drivetrain:
        """One member, which is both input and output."""
        return _DRIVETRAIN

    def rate(self, design: Design) -> Rating:
        """The shaft with its keys and bearings, their mounting and their fits."""
        heat = rate_heat(design, design.lubrication or lubricated(design).lubrication, ())
        shaft = rate_shaft(design, 0, heat.viscosities)
        checks = (*shaft.checks, *mounting_checks(design, 0), *tolerance_checks(design))
        return Rating((), (shaft,), checks + heat.checks, heat)

    def stated(self, design: Design) -> Spec:
        """The shaft's table has no name."""
        return stated_elements(design, roles=[None])


def _check_loads(shaft: ShaftSpec) -> None:
    for n, load in enumerate(shaft.load, 1):
        if load.position is None or load.overhang or load.end:
            raise InputError(f"shaft[1].load[{n}]: give it a position, and no overhang or end.")
        if load.carries_torque and load.drive is None:
            raise InputError(
                f'shaft[1].load[{n}]: say where the power goes. Add drive = "in" or drive = "out".'
            )
    for drive in ("in", "out"):
        if not any(load.drive == drive for load in shaft.load):
            raise InputError(
                f'shaft[1].load: no load has drive = "{drive}". '
                "Add one, so that the torques balance."
            )
