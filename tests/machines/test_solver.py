"""What the solver promises, for the examples and for duties of other kinds."""

import math
import tomllib

import pytest
from support import IN, SMALL_DUTY, document, failed, solved

import gearbox_cad
from gearbox_cad.export.design_file import design_toml
from gearbox_cad.rating.gears.mesh import Mesh
from gearbox_cad.rating.mass import estimated_mass

MODULES = (0.5, 0.6, 0.8, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16, 20, 25)
PITCHES = (1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16, 20, 24, 32, 40, 48)

DUTIES = {
    **{name: document(name) for name in ("two-stage", "compressor", "helical", "fan-shaft")},
    "tiny": {"duty": {"power": "10 W", "input_speed": 3000, "ratio": 4}},
    "one to one": {"duty": {"power": "3 kW", "input_speed": 960, "ratio": 1}},
    "exact ratio": {
        "duty": {"power": "2 kW", "input_speed": 1400, "ratio": 12.5, "speed_tolerance": 0}
    },
    "three helical": {
        "duty": {"power": "15 kW", "input_speed": 2900, "ratio": 100},
        "gears": {"kind": "helical"},
    },
    "slow inch": {
        "units": "inch",
        "duty": {"output_torque": "900 lb-ft", "output_speed": 12, "ratio": 5},
    },
    "fast": {
        "duty": {"power": "300 kW", "input_speed": 6000, "ratio": 2},
        "gears": {"kind": "helical"},
    },
    "stock": {"duty": SMALL_DUTY, "gears": {"stock": True}},
    "loaded ends": {
        "duty": SMALL_DUTY | {"on_off": True, "driven_shock": "heavy"},
        "shaft": [
            {"name": "input", "load": [{"kind": "coupling"}]},
            {
                "name": "output",
                "load": [{"kind": "pulley", "diameter": 120}, {"kind": "force", "thrust": "300 N"}],
            },
        ],
    },
}


@pytest.mark.parametrize("name", DUTIES)
def test_a_solved_design_passes_and_rebuilds_from_its_file(name):
    design, rating = solved(DUTIES[name])
    assert [str(check) for check in rating.failures] == []
    duty = design.spec.duty
    ratio = math.prod(stage.wheel.form.teeth / stage.pinion.form.teeth for stage in design.stages)
    assert abs(duty.speed_in / ratio - duty.speed_out) <= duty.tolerance_rpm + 1e-9
    for stage in design.stages:
        for form in (stage.pinion.form, stage.wheel.form):
            assert (
                round(IN / form.module, 6) in PITCHES
                if design.spec.units == "inch"
                else form.module in MODULES
            )
            transverse = math.atan(math.tan(form.pressure_angle) / math.cos(form.helix_angle))
            assert (
                form.teeth
                >= 2
                * (0.9999 - form.profile_shift)
                * math.cos(form.helix_angle)
                / math.sin(transverse) ** 2
            )
    again, again_rating = solved(tomllib.loads(design_toml(design)))
    assert again == design
    assert [c.value for c in again_rating.checks] == pytest.approx([c.value for c in rating.checks])
    assert design_toml(again) == design_toml(design)


def with_the_hand_designs_steels(name, **gears):
    file, drawn = document(name), document(f"as-drawn/{name}")
    steels = {key: value for key, value in drawn["gears"].items() if key.endswith("material")}
    file["gears"] |= steels | gears
    return file | {"catalog": {"materials": drawn["catalog"]["materials"]}}


@pytest.mark.parametrize(
    ("name", "by_hand", "gears"),
    [
        ("compressor", 177.8, {}),
        ("helical", 136.4, {}),
        ("two-stage", 410, {"load_distribution": "textbook"}),
        ("two-stage", 410, {"iso_grade": 6}),
    ],
)
def test_with_the_same_steels_the_solver_is_no_larger_than_the_hand_design(name, by_hand, gears):
    design, rating = solved(with_the_hand_designs_steels(name, **gears))
    assert rating.ok
    assert sum(stage.center_distance for stage in design.stages) <= by_hand


def test_hobbed_teeth_pass_on_the_two_stage_hand_designs_centres_but_longer_ones_are_lighter():
    file = with_the_hand_designs_steels("two-stage")
    free, _ = solved(file)
    held, rating = solved(file | {"stage": [{"center_distance": 165}, {"center_distance": 245}]})
    assert rating.ok
    assert estimated_mass(free) < estimated_mass(held)


def test_stated_values_are_kept_and_a_check_says_when_they_fail():
    stage = {
        "teeth": [19, 57],
        "module": 1,
        "face_width": 6,
        "profile_shift": [0, 0],
        "backlash": 0.07,
    }
    design, rating = solved({"duty": SMALL_DUTY | {"power": "20 kW"}, "stage": [stage]})
    kept = design.stages[0]
    assert (
        kept.pinion.form.teeth,
        kept.pinion.form.module,
        kept.face_width,
        kept.backlash,
        kept.center_distance,
    ) == (
        19,
        1,
        6,
        0.07,
        38,
    )
    assert {"tooth bending", "tooth contact"} <= failed(rating)


@pytest.mark.parametrize(
    ("stage", "fault"),
    [
        ({"teeth": [20, 66]}, "output speed error"),
        ({"teeth": [10, 30], "module": 4, "profile_shift": [0, 0]}, "contact ratio"),  # undercut
        ({"teeth": [30, 90], "module": 2, "addendum": 1.12}, "tooth interference margin"),
        ({"teeth": [12, 36], "module": 4, "profile_shift": [0.7, 0.7]}, "contact ratio"),
        ({"teeth": [12, 36], "module": 4, "profile_shift": [0.7, -0.7]}, "tip thickness"),
        (
            {"teeth": [20, 60], "module": 2, "profile_shift": [0, 0], "center_distance": 80.3},
            "backlash error at the centre distance",
        ),
        ({"teeth": [20, 60], "module": 32, "quality": 5}, "pitch-line speed"),
        ({"teeth": [20, 60], "module": 0.6}, "wall between bearing bores"),
    ],
)
def test_a_bad_stage_fails_the_right_check(stage, fault):
    assert fault in failed(solved({"duty": SMALL_DUTY, "stage": [stage]})[1])


def test_the_rest_is_sized_around_stated_teeth():
    design, rating = solved({"duty": SMALL_DUTY | {"ratio": 9}, "stage": [{"teeth": [19, 47]}]})
    assert rating.ok
    assert (len(design.stages), design.stages[0].ratio) == (2, 47 / 19)


@pytest.mark.parametrize(
    "stage", [{"center_distance": 81}, {"center_distance": 81, "teeth": [20, 60], "module": 2}]
)
def test_profile_shift_meets_a_stated_centre_distance(stage):
    design, rating = solved({"duty": SMALL_DUTY, "gears": {"stages": 1}, "stage": [stage]})
    pinion, wheel = (gear.form for gear in design.stages[0].gears)
    alpha, teeth = math.radians(20), pinion.teeth + wheel.teeth
    working = math.acos(pinion.module * teeth / 2 * math.cos(alpha) / 81)
    total = (math.tan(working) - working - math.tan(alpha) + alpha) * teeth / (2 * math.tan(alpha))
    assert rating.ok
    assert pinion.profile_shift + wheel.profile_shift == pytest.approx(total, abs=1e-5)


def test_an_open_shift_balances_the_sliding():
    stage = gearbox_cad.solve(
        {"duty": SMALL_DUTY, "stage": [{"teeth": [20, 60], "module": 2}]}
    ).stages[0]
    on_pinion, on_wheel = Mesh.of(stage).specific_sliding
    assert on_pinion == pytest.approx(on_wheel, rel=0.03)
    # ISO/TR 4467's rule of thumb for reducers is 0.5 (u - 1) / (u + 1).
    assert stage.pinion.form.profile_shift == pytest.approx(0.25, abs=0.08)


def test_a_pinion_with_too_little_rim_is_cut_on_its_shaft():
    small, large = (
        gearbox_cad.solve(
            {"duty": SMALL_DUTY | {"power": "3 kW"}, "stage": [{"teeth": [z, 3 * z], "module": 2}]}
        )
        for z in (17, 35)
    )
    assert small.stages[0].pinion.hub is None
    assert small.shafts[0].material == small.stages[0].pinion.material
    assert large.stages[0].pinion.hub.key is not None


def test_rollers_replace_balls_that_would_not_last():
    file = {
        "duty": {"power": "30 kW", "input_speed": 1450, "ratio": 3},
        "stage": [{"teeth": [23, 70], "module": 5}],
    }
    short, long = (
        gearbox_cad.solve(file | {"duty": file["duty"] | {"life": life}})
        for life in ("500 h", "100000 h")
    )
    assert [design.shafts[0].bearings[0].bearing.kind for design in (short, long)] == ["ball", "NJ"]


def test_inch_and_shielded_bearings_and_a_reliability_for_the_set():
    wanted = {"series": "inch", "shielded": True, "set_reliability": 0.95}
    design, rating = solved(
        {"units": "inch", "duty": SMALL_DUTY | {"power": "0.5 hp"}, "bearings": wanted}
    )
    assert rating.ok
    assert rating.bearing_set_reliability >= 0.95
    assert all(
        m.bearing.designation.startswith("R") and m.bearing.designation.endswith("2Z")
        for s in design.shafts
        for m in s.bearings
    )


def test_stock_gears_are_preferred_but_not_forced():
    stage = gearbox_cad.solve(DUTIES["stock"]).stages[0]
    assert [
        (gear.stock.maker, gear.stock.teeth, gear.form.profile_shift) for gear in stage.gears
    ] == [("SATI", g.form.teeth, 0) for g in stage.gears]
    design, rating = solved(
        {"duty": SMALL_DUTY | {"power": "400 kW"}, "gears": {"stock": True, "stages": 1}}
    )
    assert rating.ok
    assert design.stages[0].pinion.stock is None


def test_a_coupling_is_chosen_by_torque_and_checked_when_named():
    # 1 kW at 1450 rpm is 6.6 N*m, and heavy shock makes it 11.5: too much for the softest spider's
    # 10.
    assert (
        gearbox_cad.solve(DUTIES["loaded ends"]).shafts[0].carried[0].coupling.designation
        == "SG-M 19/24 94ShA"
    )
    named = {"name": "output", "load": [{"kind": "coupling", "designation": "SG-M 19/24 92ShA"}]}
    assert "coupling torque" in failed(solved({"duty": SMALL_DUTY, "shaft": [named]})[1])


def test_stiffness_and_whirling_size_a_long_shaft():
    loads = [
        {"kind": "pulley", "drive": "in", "position": -80, "diameter": 150},
        {"kind": "fan", "drive": "out", "position": 600, "mass": "20 kg"},
    ]
    file = {
        "machine": "line_shaft",
        "duty": {"power": "1 kW", "input_speed": 1450},
        "shaft": [{"bearings": [{"position": 0}, {"position": 1200}], "load": loads}],
    }
    design, rating = solved(file)
    # A plain shaft that carries 20 kg at mid-span of 1.2 m needs this diameter to whirl at twice
    # the speed.
    least = 1e3 * (20 * (2900 * math.pi / 30) ** 2 * 1.2**3 / (48 * 207e9) * 64 / math.pi) ** 0.25
    assert rating.ok
    assert least < max(step.diameter for step in design.shafts[0].steps) < 1.6 * least


def test_alternatives_differ_and_the_size_objective_is_no_larger():
    spec = gearbox_cad.load({"duty": SMALL_DUTY})
    designs = spec.machine_kind.solve(spec, runners_up=5)
    assert len(set(designs)) == 6
    assert designs[0] == gearbox_cad.solve(spec)
    assert all(gearbox_cad.rate(design).ok for design in designs)
    smallest = gearbox_cad.solve({"duty": SMALL_DUTY, "search": {"objective": "size"}})
    assert math.prod(smallest.housing.size) <= math.prod(designs[0].housing.size)


def test_a_large_wheel_has_a_web_whose_rim_needs_no_derating():
    design, rating = solved(DUTIES["slow inch"])
    wheel = design.stages[-1].wheel
    assert wheel.web.holes == 6
    assert wheel.form.root_radius - wheel.web.rim_bore / 2 >= 1.2 * 2.25 * wheel.form.module
    assert rating.stages[-1].gears[1].value("KB") == 1
    file = tomllib.loads(design_toml(design))
    file["stage"][-1]["wheel"]["rim_bore"] = (
        f"{2 * wheel.form.root_radius - 2.25 * wheel.form.module} mm"
    )
    assert solved(file)[1].stages[-1].gears[1].value("KB") == pytest.approx(
        1.6 * math.log(2.242 / 0.5)
    )


def test_a_foot_bolt_finds_room_between_the_ribs_of_a_small_input_end():
    _, rating = solved(
        {"duty": {"power": "434 W", "input_speed": 1450, "ratio": 120, "life": "200 h"}}
    )
    assert rating.ok


def test_a_printed_wheels_seat_grows_until_its_key_holds():
    duty = {"output_torque": "2.93 N*m", "input_speed": 1213, "ratio": 6.33}
    make = {"process": "printed", "shafts": "turned"}
    _, rating = solved({"duty": duty, "make": make, "gears": {"kind": "herringbone"}})
    assert rating.ok
