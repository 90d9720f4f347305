"""A planetary gearhead's sheets, compared with the solids and the ISO tables."""

import cadquery as cq
from dxf_reading import figures
from pytest import approx


def test_a_rings_recess_and_spigot_have_their_own_limits_and_run_true(gearhead):
    model, sheets = gearhead
    sheet = next(sheet for name, sheet in sheets.items() if name.endswith("ring"))
    size = model.design.body.spigot
    assert 50 < size <= 80
    limits = sorted(own.limits for own in sheet.sizes if own.value == approx(size))
    assert limits == [approx((size - 0.019, size)), approx((size, size + 0.03))]
    assert "RUNOUT" in [frame.characteristic for frame in sheet.frames()]


def test_both_bearing_bores_of_a_housing_are_dimensioned(gearhead):
    model, sheets = gearhead
    bore = model.design.output.bearing.outside
    sizes = [own for own in sheets["output_housing"].sizes if own.value == approx(bore)]
    assert len([own for own in sizes if own.kind == "vertical" and own.limits]) == 2


def test_a_raceway_has_one_finish(gearhead):
    model, sheets = gearhead
    assert model.design.sets[0].has_needles
    for name in ("stage1_pin", "stage1_planet"):
        assert [text for text, _ in sheets[name].signs("FINISH")] == ["Ra 0.2", "Ra 3.2"]


def test_a_gear_cutter_gets_the_mate_the_tolerances_and_the_case(gearhead):
    _, sheets = gearhead
    sheet = sheets["stage1_planet"]
    assert sheet.after("Mate") == "stage1_sun, 15 teeth"
    assert figures(sheet.after("Reference diameter")) == [22]
    tip = figures(sheet.after("Tip diameter"))[0]
    assert any(own.limits and own.value == approx(tip, abs=6e-4) for own in sheet.sizes)
    assert {"Single, total pitch deviation", "Finished case depth, to 550 HV"} <= set(sheet.texts)


def test_the_installation_sheet_gives_the_overall_size_and_the_fits_of_both_ends(gearhead):
    model, sheets = gearhead
    sheet = sheets["installation"]
    turned = [one.solid for one in model.instances if not (one.part.bought or one.part.toothed)]
    box = cq.Compound.makeCompound(turned).BoundingBox()
    assert max(sheet.values("horizontal")) == approx(box.ylen, abs=0.05)
    assert max(sheet.values("vertical")) == approx(box.zlen, abs=0.05)
    design = model.design
    fitted = [design.input.sizes.end_diameter, design.output.sizes.end_diameter]
    fitted.append(design.output.sizes.nose)
    assert sorted(own.value for own in sheet.sizes if own.limits) == approx(sorted(fitted))
