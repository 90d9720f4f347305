"""A gear's sheet, and its data block."""

import math
from dataclasses import replace

from dxf_reading import figures
from measure import cylinder_radii
from pytest import approx

from gearbox_cad import rate
from gearbox_cad.design.gears import Modifications
from gearbox_cad.drawings.gear_data import data_blocks
from gearbox_cad.drawings.job import Job
from gearbox_cad.export.results import results_of


def test_a_gear_has_its_blank_and_its_data(gearbox):
    model, sheets = gearbox
    stage = model.design.stages[0]
    for gear in stage.gears:
        sheet, form = sheets[model.design.part_name(gear)], gear.form
        m, z, x, alpha = form.module, form.teeth, form.profile_shift, math.radians(20)
        assert (sheet.after("Teeth"), sheet.after("Normal module")) == (str(z), f"{m:g} mm")
        assert float(sheet.after("Profile shift").split()[0]) == approx(x)
        assert sheet.after("Material") == gear.material.name
        caption = next(text for text in sheet.texts if text.startswith("Span over"))
        span = (
            m
            * math.cos(alpha)
            * (math.pi * (int(caption.split()[2]) - 0.5) + z * (math.tan(alpha) - alpha))
        )
        span += 2 * x * m * math.sin(alpha) - form.thinning * math.cos(alpha)
        assert float(sheet.after(caption).split()[0]) == approx(span, abs=0.00051)
        over_pins = sheet.after(next(text for text in sheet.texts if text.startswith("Over two")))
        assert float(over_pins.split()[0]) > 2 * form.tip_radius
    sheet, gear, hub = sheets["stage1_wheel"], stage.wheel, stage.wheel.hub
    assert gear.web
    solid = next(part.solid for part in model.parts if part.name == gear.name)
    across = sheet.values("vertical", "diameter")
    for radius in set(cylinder_radii(solid, (0, 0, 0), (0, 0, 1))) - {
        round(gear.form.root_radius, 7)
    }:
        assert approx(2 * radius) in across
    for value in (hub.bore + hub.key.hub_depth, gear.web.hole_circle, gear.web.hole_diameter):
        assert approx(value) in across
    for value in (gear.face_width, hub.length, hub.key.width, hub.chamfer, gear.web.thickness):
        assert approx(value) in sheet.values("horizontal")


def test_a_gear_shop_gets_both_limits_of_the_span_and_the_hardness(gearbox):
    model, sheets = gearbox
    gear = model.design.stages[0].wheel
    sheet = sheets[gear.name]
    span, upper, lower = figures(
        sheet.after(next(text for text in sheet.texts if text.startswith("Span over")))
    )
    assert upper == approx(span, abs=0.0011)
    assert 0.02 < upper - lower < 0.2
    assert sheet.after("Treatment") in gear.material.name
    assert [(frame.characteristic, frame.datum) for frame in sheet.frames()] == [
        ("RUNOUT", "A")
    ] * 2
    one, other = (frame.tip[0] for frame in sheet.frames())
    assert other - one == approx(gear.hub.length)


def test_the_data_block_asks_for_each_flank_modification(gearbox):
    model, _ = gearbox
    design = model.design
    gear = design.stages[0].pinion
    removed = Modifications(
        lead_correction=-0.012, crowning=0.006, tip_relief=0.02, tip_relief_length=1.5
    )
    ground = replace(gear, form=replace(gear.form, modifications=removed))
    job = Job(model, results_of(design, rate(design)))
    texts = {getattr(mark, "text", "") for mark in data_blocks(job, ground)[0].marks}
    assert {
        "12 µm off at the front face",
        "6 µm off at each face",
        "20 µm over 1.5 mm of roll",
    } <= texts
