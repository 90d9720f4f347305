"""The box as it is solved: folded statics, oil, heat, motors and saved files. No solids."""

import cmath
import math
import tomllib
from dataclasses import replace
from functools import cache
from itertools import pairwise

import pytest
from pytest import approx
from support import document, failed, solved

import gearbox_cad
from gearbox_cad import InputError
from gearbox_cad.export.design_file import design_toml
from gearbox_cad.export.results import results_of
from gearbox_cad.machines.parallel.box_housing.warmth import growths
from gearbox_cad.rating.caveats import notices
from gearbox_cad.rating.mass import estimated_mass
from gearbox_cad.rating.shafts.shaft import load_cases

BOX = {"kind": "box"}
SPUR = {
    "duty": {"power": "500 W", "input_speed": 1450, "ratio": 9, "life": "5000 h"},
    "gears": {"kind": "spur"},
    "stage": [
        {"teeth": [20, 60], "module": 1.5, "face_width": 18, "profile_shift": [0, 0]},
        {"teeth": [20, 60], "module": 2, "face_width": 28, "profile_shift": [0, 0]},
    ],
    "housing": BOX,
}
PRINTED = {
    "duty": {"output_torque": "1 N*m", "input_speed": 300, "ratio": 6, "life": "100 h"},
    "make": {"process": "printed"},
    "gears": {"stages": 2},
    "housing": BOX,
}


def housed(file, **keys):
    return file | {"housing": BOX | keys}


def folded(first, second):
    stages = zip(SPUR["stage"], (first, second), strict=True)
    return SPUR | {"stage": [stage | {"direction": angle} for stage, angle in stages]}


FILES = {
    "milled": SPUR,
    "bent": folded(90, 0),
    "steel, inch": {
        "units": "inch",
        "duty": {"power": "1 hp", "input_speed": 1750, "ratio": 3},
        "housing": BOX | {"material": "steel"},
    },
    "flange": housed(SPUR, mounting="flange"),
    "torque arm": housed(SPUR, mounting="torque_arm"),
    "coupled motor": housed(SPUR, motor_drive="coupling") | {"motor": {"frame": "IEC 80 B14"}},
    "base, in inches": {
        "units": "inch",
        "duty": SPUR["duty"],
        "housing": BOX | {"mounting": "base"},
    },
    "hollow output beside a motor": {
        "duty": {"output_torque": "179 N*m", "input_speed": 717, "ratio": 19.8, "life": "10000 h"},
        "gears": {"kind": "helical"},
        "housing": BOX | {"mounting": "torque_arm"},
        "motor": {"frame": "IEC 100 B5"},
    },
    "hollow output under a deep keyseat": {
        "units": "inch",
        "duty": {"output_torque": "152 N*m", "input_speed": 840, "ratio": 14.9, "life": "10000 h"},
        "gears": {"finish": "ground"},
        "housing": BOX | {"mounting": "torque_arm"},
    },
    "round motor shaft": housed(PRINTED, motor_drive="direct")
    | {"motor": {"frame": "NEMA 23", "shaft_diameter": 8, "flat": 0}},
    "thick motor shaft": {
        "duty": {"output_torque": "80 N*m", "input_speed": 2200, "ratio": 3.4, "life": "10000 h"},
        "housing": BOX | {"motor_drive": "coupling"},
        "motor": {"frame": "IEC 132 B14"},
    },
    "heavy motor": {
        "duty": {"output_torque": "33 N*m", "input_speed": 2250, "ratio": 2.26, "life": "10000 h"},
        "housing": BOX | {"motor_drive": "coupling"},
        "motor": {"frame": "IEC 90 B14"},
    },
    "short motor shaft": {
        "duty": {"power": "60 W", "input_speed": 1350, "ratio": 3},
        "housing": BOX | {"motor_drive": "coupling"},
        "motor": {"frame": "IEC 56 B14"},
    },
    "long motor shaft": {
        "duty": {"output_torque": "236 N*m", "input_speed": 1617, "ratio": 5.7, "life": "10000 h"},
        "gears": {"kind": "helical", "stages": 1},
        "housing": BOX | {"motor_drive": "direct"},
        "motor": {"frame": "IEC 160 B14"},
    },
    "hub deep in the lid": {
        "duty": {"output_torque": "0.727 N*m", "input_speed": 588, "ratio": 11.12, "life": "200 h"},
        "gears": {"kind": "helical"},
        "search": {"objective": "size"},
        "make": {"process": "printed", "bearing_allowance": "0 mm", "shafts": "screws"},
        "housing": BOX | {"mounting": "flange", "motor_drive": "direct"},
        "motor": {"frame": "NEMA 17"},
    },
    "printed": PRINTED,
    "nuts": housed(PRINTED, fasteners="nuts"),
    "screws": PRINTED | {"make": {"process": "printed", "shafts": "screws"}},
    "direct motor": housed(PRINTED, motor_drive="direct") | {"motor": {"frame": "NEMA 23"}},
}


@cache
def case(name):
    return solved(FILES[name])


def named(rating, name):
    return [check for check in rating.checks if check.name == name]


@pytest.mark.parametrize("name", FILES)
def test_each_kind_of_box_passes_and_comes_back_from_its_file(name):
    design, rating = case(name)
    assert not failed(rating)
    text = design_toml(design)
    again = gearbox_cad.solve(tomllib.loads(text))
    assert again == design
    assert design_toml(again) == text


def test_a_motor_over_the_hollow_output_fails():
    stages = [stage | {"direction": 0} for stage in SPUR["stage"]]
    file = housed(SPUR, mounting="torque_arm", motor_drive="direct") | {"stage": stages}
    design, rating = solved(file | {"motor": {"frame": "IEC 80 B5", "flange_size": 270}})
    seal = design.housing.pockets_in(0)[-1].seal
    (check,) = (own for own in rating.failures if own.name == "motor beside the output")
    assert check.value == approx(60 + 80 - 270 / 2 - seal.outside / 2)


def test_the_far_wall_stays_clear_of_a_long_motor_shaft():
    design, _ = case("long motor shaft")
    box = design.housing
    tip = box.outside[0] + 110  # IEC 60072-1, for frame 160
    assert tip > design.stages[0].pinion.hub.end
    assert box.inside[1] >= tip + box.clearance - 1e-9
    narrower = replace(design, housing=replace(box, inside=(box.inside[0], tip - 3)))
    (check,) = named(gearbox_cad.rate(narrower), "room for the motor's shaft")
    assert check.value == approx(-3) and not check.passed


@pytest.mark.parametrize("name", ["long motor shaft", "hub deep in the lid", "printed"])
def test_the_parts_list_has_an_adhesive_just_where_a_bond_is_rated(name):
    design, rating = case(name)
    names = [supply["name"] for supply in results_of(design, rating)["supplies"]]
    assert names.count("adhesive") == len(named(rating, "bond on the motor's shaft"))
    assert ("adhesive" in names) == (name == "long motor shaft")


def with_seat(design, **sizes):
    seat = replace(design.housing.motor_seat, **sizes)
    return gearbox_cad.rate(replace(design, housing=replace(design.housing, motor_seat=seat)))


@pytest.mark.parametrize("key", ["pilot", "opening"])
def test_a_loose_pilot_must_not_let_the_pinion_use_up_the_backlash(key):
    design, _ = case("long motor shaft")
    # Centres that are shorter by e take 2 e tan(20°) of the backlash, and e is half the play.
    closing = design.motor.pilot_diameter + design.stages[0].backlash / math.tan(math.radians(20))
    name = "play of the motor's pilot"
    assert name not in failed(with_seat(design, **{key: closing - 0.01}))
    assert name in failed(with_seat(design, **{key: closing + 0.01}))


def test_a_recess_must_leave_the_motor_a_face_to_sit_on():
    design, _ = solved(housed(PRINTED, motor_drive="direct") | {"motor": {"frame": "NEMA 17"}})
    assert design.housing.motor_seat.recess
    through = with_seat(design, recess_depth=design.housing.plate(0))
    (check,) = named(through, "wall beside the motor's seat")
    assert check.value == approx(0) and not check.passed


def test_an_adapters_screws_must_lie_in_its_tube():
    design, _ = case("short motor shaft")
    box = design.housing
    seat = replace(box.motor_seat, bolt_circle=box.adapter.diameter)
    rating = gearbox_cad.rate(replace(design, housing=replace(box, motor_seat=seat)))
    (check,) = named(rating, "wall beside the adapter's screws")
    assert check.value == approx(-seat.screw.clearance_hole / 2) and not check.passed


def test_a_hub_in_the_lid_keeps_the_clearance_from_the_rim_of_the_pilots_hole():
    design, _ = case("hub deep in the lid")
    box = design.housing
    hub = design.stages[0].pinion.hub
    radial = (22 - hub.diameter) / 2  # NEMA 17's pilot
    assert radial < box.clearance
    shallower = replace(box.motor_seat, recess_depth=box.inside[0] - hub.start + 0.25)
    rating = gearbox_cad.rate(replace(design, housing=replace(box, motor_seat=shallower)))
    (check,) = named(rating, "room for the motor's hub")
    assert check.value == approx(math.hypot(radial, 0.25)) and not check.passed


def test_a_stated_direction_places_the_next_shaft():
    design, _ = case("bent")
    places = [shaft.axis.point for shaft in design.shafts]
    assert places == approx([0, 60j, 80 + 60j])


def test_the_solver_folds_the_train_into_less_room_than_a_straight_one_takes():
    straight = gearbox_cad.solve(folded(0, 0))
    assert math.prod(case("milled")[0].housing.size) < 0.95 * math.prod(straight.housing.size)


@pytest.mark.parametrize("turn", [0, -90, 60])
def test_the_tooth_forces_on_the_middle_shaft_add_as_the_fold_turns_them(turn):
    design = case("bent")[0] if turn == -90 else gearbox_cad.solve(folded(0, turn))
    torque = 3 * 500e3 / (1450 * math.pi / 30)
    radial = math.tan(math.radians(20))
    # Each mesh pushes the shaft away from its mate. In a straight train their tangential forces,
    # at pitch radii of 45 and 20 mm, point the same way. Either sense of rotation is a mirror.
    first, second = torque / 45, torque / 20
    expected = [
        abs(first * complex(radial, s) + second * complex(-radial, s) * cmath.rect(1, angle))
        for s, angle in ((1, math.radians(turn)), (-1, math.radians(turn)))
    ]
    total = sum(load.force for load in load_cases(design, 1)[0].applied)
    assert min(abs(abs(total) - one) for one in expected) < 0.01 * second


@pytest.mark.parametrize("name", ["milled", "bent"])
def test_every_gear_clears_the_cavity_and_every_mesh_dips_in_the_oil(name):
    design, _ = case(name)
    box = design.housing
    for index, stage in enumerate(design.stages):
        lowest = math.inf
        for gear, shaft in zip(stage.gears, design.shafts[index:], strict=False):
            module = gear.form.module
            reach = module * (gear.form.teeth / 2 + 1) + box.clearance - 1e-6
            assert box.cavity_x[0] + reach <= shaft.x <= box.cavity_x[1] - reach
            assert box.cavity_z[0] + reach <= shaft.z <= box.cavity_z[1] - reach
            lowest = min(lowest, shaft.z - module * gear.form.teeth / 2)
        assert lowest < box.oil_level


def test_a_mesh_that_the_oil_does_not_reach_fails():
    design, _ = case("bent")
    file = tomllib.loads(design_toml(design))
    file["housing"]["oil_level"] = -10  # the second stage's lowest tooth is at z = -2
    assert any("stage2_wheel" in check.parts for check in solved(file)[1].failures)


def test_the_bores_of_one_wall_leave_a_web():
    box = case("milled")[0].housing
    for side in (0, 1):
        for one, other in pairwise(box.pockets_in(side)):
            web = abs(one.axis.point - other.axis.point) - (one.bore + other.bore) / 2
            assert web >= box.wall - 1e-6


def test_aluminium_grows_away_from_its_steel_and_steel_does_not():
    cold, _ = growths(23e-6, -10, 80)
    assert cold.over_rings == approx((23 - 11.7) * 1e-6 * -30, rel=0.03)
    light, heavy = (
        max(check.value for check in named(solved(file)[1], "outer ring's play with heat"))
        for file in (FILES["bent"], housed(FILES["bent"], material="steel"))
    )
    assert light > heavy + 5


def test_a_cutter_that_is_too_slender_for_the_cavity_fails():
    file = tomllib.loads(design_toml(case("milled")[0]))
    file["housing"]["cutter_radius"] = 3
    (check,) = solved(file)[1].failures
    front, back = case("milled")[0].housing.inside
    assert (check.value, check.limit) == approx((back - front, 4 * 6))


def test_a_torque_arm_pushes_back_with_the_torque_over_its_length():
    design, _ = case("torque arm")
    output = design.shafts[2]
    length = abs(complex(*design.housing.arm.eye) - output.axis.point)
    (load,) = (own for own in load_cases(design, 2)[0].applied if own.name == "driven shaft")
    torque = 500e3 / (1450 * math.pi / 30)
    assert abs(load.force - load.steady_force) == approx((9 - 1) * torque / length, rel=0.01)


def test_the_pinion_sits_on_the_motors_shaft_where_it_can():
    design, rating = case("direct motor")
    assert design.shafts[0].of_motor and design.housing.adapter is None
    assert design.stages[0].pinion.hub.bore == design.motor.shaft_diameter
    assert any("motor's shaft" in line for line in notices(design, rating))
    coupled, _ = case("coupled motor")
    assert coupled.housing.adapter and not coupled.shafts[0].of_motor
    over_base = coupled.shafts[0].z - coupled.housing.outer_z[0]
    assert over_base >= coupled.motor.body_diameter / 2


@pytest.mark.parametrize("material", ["ABS", "ASA"])
def test_abs_and_asa_are_rated_as_weaker_than_pla(material):
    file = tomllib.loads(design_toml(case("printed")[0]))
    file["make"]["material"] = material
    file["make"].pop("strength", None)
    strengths = [r.stages[0].gears[0].value("St") for r in (solved(file)[1], case("printed")[1])]
    assert strengths[0] < 0.9 * strengths[1]


def test_a_printed_duty_that_states_no_kind_is_split_and_hears_of_the_box():
    file = document("printed")
    del file["housing"]
    design, rating = solved(file)
    assert design.spec.housing.kind == "split"
    assert any('"box" is smaller' in line for line in notices(design, rating))
    assert not any('"box"' in line for line in notices(*case("printed")))


@pytest.mark.parametrize(
    ("file", "words"),
    [
        (housed(SPUR, flange_width=10), 'flange_width is for kind = "split"'),
        (SPUR | {"housing": {"rim": 8}}, "rim is for"),
        (housed(SPUR, fasteners="nuts"), "fasteners is for a printed box"),
        (housed(SPUR, spigot=[60, 3]), 'spigot is for mounting = "flange"'),
        (housed(SPUR, arm_length=200), "arm_length is for"),
        (housed(SPUR, motor_drive="direct"), r"with a \[motor\]"),
        (housed(SPUR, mounting="base", foot_hole=7.3), "it is the thread's size"),
        (housed(SPUR, material="oak"), "aluminium"),
        (housed(PRINTED, material="steel"), "is for a milled box"),
        (housed(PRINTED, mounting="torque_arm"), "is for a milled box"),
        (PRINTED | {"make": {"process": "printed", "shafts": "printed"}}, "needs support"),
        (SPUR | {"shaft": [{"name": "input", "bore": 10}]}, "only the output can be hollow"),
    ],
)
def test_what_a_box_cannot_have_is_refused_by_its_key(file, words):
    with pytest.raises(InputError, match=words):
        gearbox_cad.solve(file)


@pytest.mark.slow
def test_a_printed_box_takes_at_most_half_the_room_of_a_split_housing():
    duty = {"output_torque": "5 N*m", "input_speed": 600, "ratio": 20, "life": "500 h"}
    file = {"duty": duty, "make": {"process": "printed"}}
    (split, _), (box, rating) = solved(file), solved(housed(file))
    assert rating.ok
    assert math.prod(box.housing.size) <= 0.5 * math.prod(split.housing.size)


@pytest.mark.slow
def test_the_milled_example_is_as_light_as_a_commercial_unit():
    design, rating = solved(document("milled"))
    assert rating.ok and estimated_mass(design) <= 13
