"""Gearboxes with modified flanks and herringbones: sound ones pass, and faults are found."""

from dataclasses import replace

import numpy as np
import pytest
from support import SMALL_DUTY

import gearbox_cad
from gearbox_cad.assembly import Instance, Part, assemble
from gearbox_cad.assembly.motion import along_y
from gearbox_cad.assembly.order import Move, assembly_order
from gearbox_cad.assembly.reading import read_step
from gearbox_cad.checks import check_bodies, gear_checks, rolling
from gearbox_cad.checks.body import Body, bodies_of, by_name
from gearbox_cad.checks.files import deviation_check, part_file_checks
from gearbox_cad.checks.fitting import path_checks
from gearbox_cad.checks.teeth import teeth_checks
from gearbox_cad.design import Axis, Hub, Web
from gearbox_cad.design.gears import Modifications
from gearbox_cad.export.faces import face_names
from gearbox_cad.export.solids import write_part
from gearbox_cad.parts.gears import gear_solid
from gearbox_cad.parts.shafts import shaft_solid

STAGES = [
    {"teeth": [17, 35], "module": 2, "helix_angle": 25, "face_width": [26, 22]},
    {"teeth": [22, 32], "module": 2.5, "helix_angle": 20, "face_width": 24},
]
STAGES[0] |= {"profile_shift": [0.4, 0.2], "pinion": {"mounting": "integral"}}
PINION = Modifications(lead_correction=0.03, crowning=0.012, tip_relief=0.04, tip_relief_length=2)
WHEEL = Modifications(lead_correction=-0.015, crowning=0.02, tip_relief=0.03, tip_relief_length=3.5)


def with_form(gear, **changes):
    return replace(gear, form=replace(gear.form, **changes))


def with_features(design, features):
    stages = [
        replace(
            stage,
            pinion=with_form(stage.pinion, modifications=PINION, **own),
            wheel=with_form(stage.wheel, modifications=WHEEL, **own),
        )
        for stage, own in zip(design.stages, features, strict=True)
    ]
    return replace(design, stages=tuple(stages))


@pytest.fixture(scope="module")
def plain():
    return gearbox_cad.solve({"duty": SMALL_DUTY, "stage": STAGES})


@pytest.fixture(scope="module")
def sound(plain):
    model = assemble(with_features(plain, [{"herringbone": True, "gap": 4}, {}]))
    return model, by_name(bodies_of(model))


def failures(checks):
    return [str(check) for check in checks if not check.passed]


def test_a_sound_gearbox_passes_every_check(sound):
    model, bodies = sound
    checks = list(check_bodies(model, list(bodies.values())))
    assert failures(checks) == []
    assert sum(check.name == "flank modification" for check in checks) == 4
    assert sum(check.name == "herringbone gap" for check in checks) == 2


@pytest.mark.slow
@pytest.mark.parametrize("gaps", [(0, 3), (4, 0)])
def test_other_herringbones_pass_every_check(plain, gaps):
    model = assemble(with_features(plain, [{"herringbone": True, "gap": gap} for gap in gaps]))
    assert failures(check_bodies(model, bodies_of(model))) == []


@pytest.mark.parametrize("name", ["input_shaft", "stage2_wheel"])
def test_the_features_survive_step_and_stl(sound, name, tmp_path):
    model, bodies = sound
    instance = bodies[name].instance
    part = instance.part
    path = tmp_path / "part.step"
    assert failures(write_part(part.solid, name, path)) == []
    assert failures(part_file_checks(name, part.solid.Volume(), path, mend=False)) == []
    assert deviation_check(part.mesh, part.solid, name).passed
    (solid,) = read_step(path)[0][1].Solids()
    read = Body(replace(instance, part=replace(part, solid=solid)))
    assert failures(gear_checks(model.design, {name: read})) == []


def planted(sound, gear, **changes):
    """The failed checks of a gear whose solid alone has a changed form."""
    model, bodies = sound
    design = model.design
    instance = bodies[design.part_name(gear)].instance
    shaft = design.shafts[instance.shaft]
    wrong = with_form(gear, **changes)
    if gear.hub:
        solid = gear_solid(wrong.form, gear.start, gear.face_width, gear.hub, "", gear.web)
    else:
        solid = shaft_solid(shaft, [wrong])
    body = Body(replace(instance, part=replace(instance.part, solid=solid)))
    checks = teeth_checks(gear, shaft.axis, body)
    return {check.name: check.value for check in checks if not check.passed}


@pytest.mark.parametrize(
    ("stage", "side", "change", "size"),
    [
        (0, 0, {"crowning": 0.010}, 0.002),
        (0, 0, {"lead_correction": -0.03}, 0.03),
        (0, 1, {"tip_relief": 0.033}, 0.003),
        (1, 1, {"lead_correction": -0.013}, 0.002),
        (1, 1, {"tip_relief_length": 3.0}, 0.03 * 0.5 / 3.5),
    ],
)
def test_a_wrong_modification_is_measured(sound, stage, side, change, size):
    gear = sound[0].design.stages[stage].gears[side]
    wrong = replace(gear.form.modifications, **change)
    found = planted(sound, gear, modifications=wrong)
    assert found["flank modification"] == pytest.approx(size, abs=6e-4)


def test_a_wrong_herringbone_is_found(sound):
    wheel = sound[0].design.stages[0].wheel
    assert planted(sound, wheel, gap=3) == pytest.approx({"herringbone gap": 1})
    single = planted(sound, wheel, herringbone=False, gap=0)
    assert single["helix angle and hand"] == pytest.approx(50, abs=0.1)


def test_a_herringbone_on_a_collar_is_measured_though_its_lands_cross_the_apex():
    duty = {"output_torque": "1.4 N*m", "input_speed": 259, "ratio": 3.5, "life": "200 h"}
    pinion = {"bore": 8, "hub_diameter": 28}
    design = gearbox_cad.solve(
        {
            "duty": duty,
            "gears": {"kind": "herringbone"},
            "stage": [{"teeth": [19, 67], "module": 1, "pinion": pinion}],
            "make": {"process": "printed", "shafts": "rod"},
            "housing": {"kind": "box"},
        }
    )
    gear = design.stages[0].pinion
    assert gear.hub.diameter > 2 * gear.form.tip_radius
    instance = next(own for own in assemble(design).instances if own.name == gear.name)
    assert failures(teeth_checks(gear, design.shafts[0].axis, Body(instance))) == []


def test_a_herringbone_may_not_slide_into_mesh(sound):
    model, _ = sound
    moves = [*assembly_order(model), Move(("input_shaft",), "front", "")]
    checks = [check for check in path_checks(model.design, moves, {}) if not check.passed]
    stage = model.design.stages[0]
    # Two addenda, less what the tips were shortened by.
    assert [check.value for check in checks] == pytest.approx([2 * 2], abs=0.2)
    assert checks[0].parts == tuple(model.design.part_name(gear) for gear in stage.gears)


def test_both_halves_of_a_relieved_herringbones_root_bear_its_name(sound):
    model, bodies = sound
    part = bodies["stage1_wheel"].instance.part
    centers = {}
    for face, name in face_names(model.design, part).items():
        if "_root_" in name:
            centers.setdefault(name, []).append(face.Center())
    assert len(centers) == 2 * 35
    for lower, upper in centers.values():
        assert (upper.x, upper.y) == pytest.approx((lower.x, lower.y), abs=0.2)


def test_teeth_are_found_on_a_rim_with_less_area_than_its_hub(plain):
    wheel = plain.stages[1].wheel
    form = replace(wheel.form, teeth=60, module=1.0, herringbone=True)
    hub = Hub(bore=10, start=wheel.start, end=wheel.end, diameter=44)
    web = Web(thickness=4, rim_bore=56, fillet=1, holes=0, hole_diameter=0, hole_circle=0)
    wheel = replace(wheel, form=form, hub=hub, web=web)
    solid = gear_solid(form, wheel.start, wheel.face_width, hub, wheel.name, web)
    part = Part(wheel.name, "gear", solid, "", "")
    body = Body(Instance(wheel.name, part, along_y(Axis(0), wheel.start)))
    assert failures(teeth_checks(wheel, Axis(0), body)) == []


@pytest.mark.parametrize("place", [180, 360])
def test_a_clash_is_measured_on_an_outline_that_doubles_back_by_a_hair(place):
    """As a section through a row of the mesh's points does."""
    circle = 10 * np.exp(2j * np.pi * (np.arange(721) % 720) / 720)
    tangled = np.insert(circle, place + 1, circle[place] * (1 - 1e-12j))
    lens = 2 * 10**2 * np.arccos(18 / 20) - 18 / 2 * np.sqrt(20**2 - 18**2)
    assert rolling._clash(circle, tangled + 18) == pytest.approx(lens, abs=0.01)
