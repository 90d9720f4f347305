"""What a design file must meet to have a box. Each error names the key."""

from gearbox_cad.errors import InputError
from gearbox_cad.machines.parallel.box_housing.proportions import proportions, threads_from
from gearbox_cad.spec.housing import ARM_KEYS, MOTOR_KEYS, SPLIT_KEYS
from gearbox_cad.spec.loads import LoadSpec
from gearbox_cad.spec.model import Spec
from gearbox_cad.spec.shafts import ShaftSpec

_FOR_MILLING = ("material", "cutter_radius")


def check_box_spec(spec: Spec) -> None:
    """Raises an `InputError` if `spec` asks a box for what it cannot have."""
    housing = spec.housing
    for key in housing.stated_among(SPLIT_KEYS):
        raise InputError(f'housing.{key} is for kind = "split". Remove it.')
    if spec.process.polymer:
        _check_printed(spec)
    elif housing.fasteners:
        raise InputError(
            "housing.fasteners is for a printed box; a milled one has tapped holes. Remove it."
        )
    if housing.nut_depth and housing.fasteners != "nuts":
        raise InputError('housing.nut_depth is for fasteners = "nuts". Remove it.')
    if proportions(spec).mounting == "base":
        _check_base(spec)
    _check_hollow(spec)
    _check_motor(spec)
    if housing.spigot and housing.mounting != "flange":
        raise InputError('housing.spigot is for mounting = "flange". Remove it.')


def _check_printed(spec: Spec) -> None:
    for key in spec.housing.stated_among(_FOR_MILLING):
        raise InputError(
            f"housing.{key} is for a milled box; a printed one is of make.material. Remove it."
        )
    if spec.process.pinions_on_shafts:
        raise InputError(
            'make.shafts = "printed": a printed shaft needs support, and a box has none. '
            'Use "rod", "screws" or "turned", or housing.kind = "split".'
        )


def _check_base(spec: Spec) -> None:
    housing = spec.housing
    if housing.foot_width or housing.fasteners == "nuts":
        key = "foot_width" if housing.foot_width else 'fasteners = "nuts"'
        raise InputError(f'housing.{key} does not suit threads in the base. Set mounting = "feet".')
    threads = threads_from(spec, 0)
    if housing.foot_hole and housing.foot_hole not in threads:
        raise InputError(
            f"housing.foot_hole = {housing.foot_hole:g} mm: in a base, it is the thread's size. "
            f'Use one of {", ".join(f"{size:g}" for size in threads)} mm, or mounting = "feet".'
        )


def _check_hollow(spec: Spec) -> None:
    has_arm = spec.housing.mounting == "torque_arm"
    for key in () if has_arm else spec.housing.stated_among(ARM_KEYS):
        raise InputError(f'housing.{key} is for mounting = "torque_arm". Remove it.')
    *others, output = spec.shaft_specs(spec.stage_counts()[-1])
    if any(shaft.bore or shaft.bore_key_length for shaft in others):
        raise InputError('shaft.bore: only the output can be hollow. Give it name = "output".')
    if not (has_arm or output.bore):
        if output.bore_key_length:
            raise InputError("shaft.bore_key_length is for a hollow shaft. Add its bore.")
        return
    key = 'housing.mounting = "torque_arm"' if has_arm else "shaft.bore"
    if spec.process.polymer:
        raise InputError(f"{key}: a hollow shaft is for a milled box. Remove it.")
    if output.load or output.end_diameter:
        raise InputError(
            f"{key}: a hollow output has no end to carry anything. "
            "Remove its loads and end_diameter."
        )


def _input_table(spec: Spec) -> ShaftSpec:
    return spec.shaft_specs(spec.stage_counts()[-1])[0]


def _why_not_direct(spec: Spec) -> str:
    """What keeps the first gear off the motor's shaft; empty if nothing does."""
    if _input_table(spec).model_fields_set - {"name"}:
        return "the input shaft is then the motor's own, so its table must go"
    if spec.gears.kind == "herringbone":
        return "a herringbone cannot slide into mesh"
    if spec.increases_speed or spec.duty.input_ends > 1:
        return "it is for a reducer with one input end"
    return "the adapter's table is for a coupling" if spec.housing.adapter else ""


def _check_motor(spec: Spec) -> None:
    if spec.motor is None:
        for key in spec.housing.stated_among(MOTOR_KEYS):
            raise InputError(f"housing.{key} is for a gearbox with a [motor]. Add one.")
        return
    if spec.housing.is_direct and (reason := _why_not_direct(spec)):
        raise InputError(f'housing.motor_drive = "direct": {reason}. Use "coupling".')
    loads = _input_table(spec).load
    if [load.kind for load in loads] not in ([], ["coupling"]) or spec.duty.input_ends > 1:
        raise InputError(
            "motor: it drives the input shaft alone, through a coupling. "
            "Remove that shaft's other loads, and duty.input_ends."
        )


def arrangements(spec: Spec) -> list[Spec]:
    """`spec` with its first gear on the motor's shaft, and with a coupling; or as it states."""
    if spec.motor is None or spec.housing.is_direct:
        return [spec]

    def driven(way: str) -> Spec:
        housing = spec.housing.model_copy(update={"motor_drive": way})
        return spec.model_copy(update={"housing": housing})

    coupled = driven("coupling")
    table = _input_table(spec)
    if not table.load:
        if table.steps:
            raise InputError(
                "motor: the drawn input shaft needs a coupling. Give it one as a load."
            )
        load = (LoadSpec(kind="coupling"),)
        tables = [own for own in spec.shaft if own is not table]
        shafts = (table.model_copy(update={"name": "input", "load": load}), *tables)
        coupled = coupled.model_copy(update={"shaft": shafts})
    may_be_direct = not (spec.housing.motor_drive or _why_not_direct(spec))
    return [driven("direct"), coupled] if may_be_direct else [coupled]
