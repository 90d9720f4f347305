"""The box as a kind of housing."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from gearbox_cad.catalog.rows import INCH
from gearbox_cad.design import Check, Design
from gearbox_cad.design.axis import BACK, FRONT, SIDES
from gearbox_cad.design.box_housing import BODY, LID, BoxHousing
from gearbox_cad.design.housing import LEVEL_PLUG, OIL_OUTLET
from gearbox_cad.errors import InputError
from gearbox_cad.machines.parallel.box_housing import (
    checks,
    folding,
    oil,
    proportions,
    sizing,
    strength,
)
from gearbox_cad.machines.parallel.box_housing.arm import arm_force
from gearbox_cad.machines.parallel.box_housing.estimate import estimated_housing
from gearbox_cad.machines.parallel.box_housing.motor_checks import motor_checks, pinion_adhesives
from gearbox_cad.machines.parallel.box_housing.spec_rules import arrangements, check_box_spec
from gearbox_cad.machines.parallel.box_housing.tables import housing_table
from gearbox_cad.machines.parallel.box_housing.warmth import warmth_checks
from gearbox_cad.machines.parallel.housing_kind import EstimatedHousing, ParallelHousingKind
from gearbox_cad.rating.joints.fits import Fit, FitKind, Limits
from gearbox_cad.rating.joints.housing_loads import HousingCase, ScrewedJoint, housing_cases
from gearbox_cad.rating.thermal.enclosure import Enclosure
from gearbox_cad.spec.housing import HousingSpec
from gearbox_cad.spec.lubrication import Method
from gearbox_cad.spec.model import Spec

if TYPE_CHECKING:
    from gearbox_cad.machines.parallel.search.candidates import Candidates

_USUAL_WEB = 5.0  # mm
_STOCK_ALLOWANCE = 2.0  # mm on each face
_STOCK_STEP = 5.0  # mm


def box_of(design: Design) -> BoxHousing:
    """The housing of `design`, which must be a box."""
    if not isinstance(design.housing, BoxHousing):
        raise InputError("This design has no box. Use the design that solve returned.")
    return design.housing


def finished_sizes(housing: BoxHousing) -> dict[str, tuple[float, float, float]]:
    """The length, height and thickness in mm of the body and the lid of `housing`."""
    height = housing.outer_z[1] - housing.outer_z[0]
    body = housing.outside[BACK] + housing.support.spigot[1] - housing.inside[FRONT]
    return {
        BODY: (housing.body_x[1] - housing.body_x[0], height, body),
        LID: (housing.outer_x[1] - housing.outer_x[0], height, housing.plate(FRONT)),
    }


def stock_size(design: Design, name: str) -> str:
    """The block that the part of that `name` of the box of `design` is milled from, in words."""
    sizes = design.spec.sizes
    step = sizes.either(_STOCK_STEP, 1 / 4)
    sides = [
        sizes.up(side + 2 * _STOCK_ALLOWANCE, step) for side in finished_sizes(box_of(design))[name]
    ]
    if sizes.inch:
        return " x ".join(f"{side / INCH:g}" for side in sides) + " in"
    return " x ".join(f"{side:g}" for side in sides) + " mm"


class BoxHousingKind(ParallelHousingKind):
    """The rules of the box. See `ParallelHousingKind` for the arguments."""

    cad_address = "gearbox_cad.machines.parallel.box_housing.cad.kind:BoxHousingCad"
    part_names = strength.PARTS
    takes_motor = True
    prints_without_support = True
    bearing_setback = 0.0

    def check_spec(self, spec: Spec) -> None:
        """It takes none of the split housing's keys, and no printed shafts."""
        check_box_spec(spec)

    def arrangements(self, spec: Spec) -> list[Spec]:
        """With a motor: the first gear on its shaft, or else a coupling."""
        return arrangements(spec)

    def estimated_wall(self, center_distance: ArrayLike) -> np.ndarray:
        """The web between two bores."""
        return self.estimated_web(center_distance)

    def estimated_web(self, center_distance: ArrayLike) -> np.ndarray:
        """One wall, since no screw passes between the bores."""
        return np.asarray(np.maximum(np.multiply(0.04, center_distance), _USUAL_WEB))

    def estimated_housing(self, spec: Spec, stages: Sequence["Candidates"]) -> EstimatedHousing:
        """The box round the folded train."""
        return estimated_housing(spec, stages)

    def usual_clearance(self, design: Design) -> float:
        """A few mm, since nothing is cast."""
        return proportions.usual_clearance(design)

    def directions(self, design: Design, *, settled: bool) -> tuple[float, ...]:
        """Those of the smallest box in which the oil reaches each mesh."""
        return folding.directions(design, settled=settled)

    def outlined(self, design: Design) -> BoxHousing:
        """Walls, pockets, joint and feet."""
        return sizing.outline_housing(design)

    def sized(self, design: Design) -> BoxHousing:
        """Walls, pockets, joint, feet and plugs."""
        return sizing.design_housing(design)

    def filled(self, design: Design, method: Method) -> BoxHousing:
        """With a level plug, or with jets in the top and an outlet."""
        return sizing.filled(design, box_of(design), method)

    def crowded_shafts(self, design: Design) -> set[int]:
        """Those of a stage with too thin a web. Any others are folded apart."""
        names = [shaft.name for shaft in design.shafts]
        thin = (check for check in checks.web_checks(box_of(design)) if not check.passed)
        pairs = ([names.index(name) for name in check.parts] for check in thin)
        return {index for pair in pairs if pair[1] == pair[0] + 1 for index in pair}

    def checks(self, design: Design) -> Iterable[Check]:
        """Webs, pockets, seals, cavity, joint and cutter; and their strength."""
        housing = box_of(design)
        yield from checks.housing_checks(design, housing)
        yield from motor_checks(design, housing)
        yield from strength.strength_checks(design, housing, housing_cases(design))

    def holds(self, design: Design, cases: Sequence[HousingCase]) -> bool:
        """Its walls, pockets, lid and feet."""
        own = strength.strength_checks(design, box_of(design), cases)
        return all(check.passed for check in own)

    def enclosure(self, design: Design) -> Enclosure:
        """Its five free faces."""
        return oil.enclosure_of(design, box_of(design))

    def screwed_joints(self, design: Design) -> Iterable[ScrewedJoint]:
        """The lid's, and the bolts that hold it."""
        return strength.screwed_joints(design, box_of(design))

    def sealants(self, design: Design) -> Iterable[str]:
        """One that leaves no film, since the joint's faces set the end play."""
        if box_of(design).oil_level is not None:
            yield "anaerobic flange sealant, for the lid; no gasket, which would add end play"

    def adhesives(self, design: Design) -> Iterable[str]:
        """That of a pinion on the motor's own shaft."""
        return pinion_adhesives(design)

    def tolerance_checks(self, design: Design, temperature: float) -> Iterator[Check]:
        """Each shaft's axial stack against its shim; and the bores and backlash, cold and warm."""
        if not self.has_axial_stacks(design):
            return
        housing = box_of(design)
        for index, shaft in enumerate(design.shafts):
            if shaft.of_motor:
                continue
            stack = strength.axial_stack(design, index)
            shim = sum(pocket.shim for pocket in housing.pockets if pocket.shaft == shaft.name)
            yield Check("axial stack within the shim", (shaft.name,), stack, shim, "mm", upper=True)
        yield from warmth_checks(design, housing, temperature)

    def stated(self, design: Design) -> HousingSpec:
        """With a table for each pocket and plug."""
        return housing_table(design, box_of(design))

    def has_axial_stacks(self, design: Design) -> bool:
        """It has, if its lengths can be held to limits."""
        return design.spec.process.has_fits

    def fits(self, design: Design) -> Iterator[Fit]:
        """Each seal's land and bore."""
        housing = box_of(design)
        for pocket in housing.pockets:
            seal = pocket.seal
            if seal is None:
                continue
            side = SIDES[pocket.side]
            rubber = Limits(seal.designation, "maker's", 0, 0)
            land = Limits.iso(pocket.shaft, seal.shaft, "h11")
            span = housing.seal_span(pocket)
            feature = f"{side} seal land"
            yield Fit(FitKind.SEAL_LAND, feature, seal.shaft, rubber, land, pocket.shaft, span)
            bore = Limits.iso(checks.part_at(pocket.side), seal.outside, "H8")
            feature = f"{side} seal bore of {pocket.shaft}"
            yield Fit(FitKind.SEAL_BORE, feature, seal.outside, bore, rubber, pocket.shaft)

    def mass(self, design: Design) -> float:
        """The block with its ledges, less the cavity and the pockets."""
        housing = box_of(design)
        support = housing.support
        length, height, _ = finished_sizes(housing)[LID]
        width = housing.outside[BACK] - housing.outside[FRONT]
        depth = housing.inside[BACK] - housing.inside[FRONT]
        rims = 2 * housing.rim
        volume = oil.section_area(length, height, housing.edge_radius) * width
        volume -= oil.section_area(length - rims, height - rims, housing.corner_radius) * depth
        ledge = width - housing.plate(FRONT) if support.is_underneath else height
        volume += (housing.body_x[1] - housing.body_x[0] - length) * support.thickness * ledge
        if arm := housing.arm:
            volume += (housing.outer_x[0] - arm.eye[0]) * (height / 2 + arm.radius) * arm.thickness
        for pocket in housing.pockets:
            squares = pocket.bore**2 * pocket.depth
            squares += pocket.relief**2 * (pocket.relief_depth - pocket.depth)
            squares += pocket.hole**2 * (housing.plate(pocket.side) - pocket.relief_depth)
            volume -= math.pi / 4 * squares
        if adapter := housing.adapter:
            squares = (adapter.diameter**2 - adapter.bore**2) * adapter.length
            squares += (adapter.plate_diameter**2 - adapter.diameter**2) * adapter.plate_thickness
            volume += math.pi / 4 * squares
        return volume * housing.material.density

    def part_sizes(self, design: Design) -> dict[str, tuple[float, float, float]]:
        """Each with its outer face on the bed."""
        return finished_sizes(box_of(design))

    def notices(self, design: Design) -> Iterator[str]:
        """How any motor drives it, and what that asks of the motor."""
        if design.motor is None:
            return
        shaft = design.shafts[design.drivetrain.input]
        if not shaft.of_motor:
            yield "The motor drives through a coupling, in an adapter on the lid"
            return
        bearing = shaft.bearings[BACK].bearing.designation
        yield (
            f"The pinion sits on the motor's shaft, which is rated as if it ran in {bearing} "
            "bearings. Compare their loads with what the motor's maker allows"
        )
        if box_of(design).oil_level is not None:
            yield "The motor's flange closes the box, so order it with an oil seal on its shaft"

    def remarks(self, design: Design) -> Iterator[str]:
        """Its stock, how to fill it, and any shaft that is not sealed."""
        housing = box_of(design)
        if housing.oil_level is None:
            return
        yield (
            f"Mill the body from {stock_size(design, BODY)} and the lid from "
            f"{stock_size(design, LID)} of {housing.material.name}"
        )
        if hollow := design.shafts[design.drivetrain.output].hollow:
            text = design.spec.sizes.text
            yield (
                f"The driven shaft, of {text(hollow.bore)}, enters from the back. It needs a key "
                f"of {text(hollow.key_length)} or more, and a shoulder and an end plate that hold "
                "the gearbox along it"
            )
        if housing.arm:
            force = arm_force(design, housing_cases(design))
            yield (
                "Anchor the torque arm by an upright link or a rubber bush that takes "
                f"{force:.0f} N either way, and no other force"
            )
        litres = self.enclosure(design).litres
        names = [port.name for port in housing.ports]
        if LEVEL_PLUG in names:
            yield f"Fill to the level plug: about {litres:.2g} litres"
        elif OIL_OUTLET not in names:
            depth = design.spec.sizes.text(housing.oil_level - housing.cavity_z[0])
            yield f"Fill by volume, with {litres:.3g} litres. It then stands {depth} deep"
        for pocket in housing.pockets:
            if pocket.hole and not pocket.seal:
                yield (
                    f"No listed seal suits {pocket.shaft} where it comes out, "
                    "so it has a plain gap and will leak"
                )

    def unverified(self, design: Design) -> Iterator[str]:
        """Its metal, and the sizes of its bought hardware."""
        housing = box_of(design)
        joint = housing.joint
        if not housing.material.verified:
            yield f"The strength and the expansion of {housing.material.name}"
        for row in (*(pocket.seal for pocket in housing.pockets), joint.screw.insert, joint.nut):
            if row and not row.verified:
                yield f"The size of {row.designation}"
        if joint.nut:
            yield "How far the lid's nuts bed into the roofs of their slots: our own estimate"
        if housing.adapter:
            yield "The gap between the hubs of the motor's coupling"
        elif design.motor:
            yield "The motor's bearings and steel, and the strength of a bond on its shaft"
        yield "The lengths of screws and the sizes of dowels, taken from the usual series"
        for port in housing.ports:
            if not port.plug.verified:
                yield f"The size of plug {port.plug.thread}"
