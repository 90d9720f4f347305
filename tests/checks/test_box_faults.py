"""A box's solids pass as they are built, and each planted fault is found at its size."""

import json
import math
import subprocess
from dataclasses import replace

import cadquery as cq
import pytest
from pytest import approx
from support import ASSEMBLIES, command, document, program

import gearbox_cad
from gearbox_cad.assembly import assemble
from gearbox_cad.assembly.order import assembly_order
from gearbox_cad.checks.body import Body, bodies_of
from gearbox_cad.checks.fitting import path_checks
from gearbox_cad.checks.milling import cutter_checks
from gearbox_cad.checks.overhang import overhang_check
from gearbox_cad.checks.slivers import sliver_check
from gearbox_cad.machines.parallel.box_housing.cad.kind import BoxHousingCad
from gearbox_cad.machines.parallel.box_housing.cad.solids import body_in_place, stood_up

BODY = "housing_body"
MILLED = {
    "duty": {"power": "300 W", "input_speed": 1450, "ratio": 3},
    "gears": {"kind": "spur"},
    "stage": [{"teeth": [20, 60], "module": 1.5, "face_width": 20, "direction": 0}],
    "housing": {"kind": "box"},
}
TWO_STAGES = {
    "duty": {"output_torque": "1 N*m", "input_speed": 300, "ratio": 6, "life": "100 h"},
    "make": {"process": "printed"},
    "gears": {"stages": 2},
}


def block(x, y, z):
    corner = (x[0], y[0], z[0])
    return cq.Solid.makeBox(x[1] - x[0], y[1] - y[0], z[1] - z[0], corner)


class Bench:
    """A sound box, whose body can be exchanged."""

    def __init__(self, file):
        self.model = assemble(gearbox_cad.solve(file))
        self.design = self.model.design
        self.box = self.design.housing
        self.bodies = {body.instance.name: body for body in bodies_of(self.model)}
        self.solid = body_in_place(self.box)

    def body(self, solid):
        instance = self.bodies[BODY].instance
        part = replace(instance.part, solid=stood_up(solid.clean().Solids()[0]))
        return Body(replace(instance, part=part))

    def failures(self, solid):
        cad = BoxHousingCad()
        bodies = {BODY: self.body(solid)}
        checks = [*cad.wall_checks(self.design, bodies), *cad.dimension_checks(self.design, bodies)]
        return {check.name: check for check in checks if not check.passed}


@pytest.fixture(scope="module")
def milled():
    return Bench(MILLED)


@pytest.fixture(scope="module")
def printed():
    return Bench(document("printed"))


def test_sound_bodies_pass(milled, printed):
    assert not milled.failures(milled.solid)
    assert not printed.failures(printed.solid)


def test_an_undercut_is_out_of_the_tools_reach(milled):
    box = milled.box
    x, y, z = sum(box.cavity_x) / 2 + 25, sum(box.inside) / 2, box.cavity_z[0]
    groove = block((x - 5, x + 5), (y - 3, y + 3), (z - 1, z + 1))
    found = milled.failures(milled.solid.cut(groove))
    assert 10 * 6 <= found["out of the tool's reach"].value <= 10 * 6 + 2 * (10 + 6) + 1


def test_a_corner_that_is_tighter_than_the_cutter_is_left(milled):
    box = milled.box
    found = milled.failures(body_in_place(replace(box, corner_radius=1.0)))
    expected = (4 - math.pi) * (box.cutter_radius**2 - 1)
    assert found["left by the cutter"].value == approx(expected, rel=0.25)


def test_a_thin_rim_is_measured(milled):
    box = milled.box
    x, y, top = sum(box.cavity_x) / 2 + 25, box.inside[1] - 3, box.outer_z[1]
    dent = block((x - 4, x + 4), (y - 2, y + 2), (top - box.rim + 1, top + 1))
    assert milled.failures(milled.solid.cut(dent))["least wall"].value == approx(1, abs=0.02)


def test_a_shallow_pocket_is_measured(milled):
    *others, last = milled.box.pockets
    box = replace(milled.box, pockets=(*others, replace(last, depth=last.depth - 0.4)))
    assert milled.failures(body_in_place(box))["pocket depth"].value == approx(0.4, abs=0.02)


def test_a_lip_over_the_wheel_keeps_the_shafts_out(milled):
    box = milled.box
    x, front, top = milled.design.shafts[1].x, box.inside[0], box.cavity_z[1]
    lip = block((x - 5, x + 5), (front, front + 1), (top - 20, top + 1))
    moves = assembly_order(milled.model)

    def failures(bodies):
        return {
            check.name for check in path_checks(milled.design, moves, bodies) if not check.passed
        }

    assert not failures(milled.bodies)
    blocked = milled.bodies | {BODY: milled.body(milled.solid.fuse(lip))}
    assert failures(blocked) == {"in the way of lowering"}


def test_a_ledge_and_a_slots_flat_roof_overhang_but_a_small_closed_ceiling_does_not(printed):
    box = printed.box
    x, y, top = sum(box.cavity_x) / 2, sum(box.inside) / 2, box.outer_z[1]
    ledge = block((x - 4, x + 4), (y, y + 2), (top - 1, top + 5))
    assert overhang_check(printed.body(printed.solid.fuse(ledge))).value == approx(8 * 5)
    slot = block((x - 4, x + 4), (y, y + 2), (top - 1, top + 1))
    assert overhang_check(printed.body(printed.solid.cut(slot))).value == approx(8 * 1)
    bed = box.outside[1]
    dent = block((x - 4, x + 4), (bed - 1, bed + 1), (top - 3, top - 1))
    assert overhang_check(printed.body(printed.solid.cut(dent))).passed


@pytest.mark.parametrize(("corner", "is_sound"), [(81, True), (60, False)])
def test_a_large_cutter_leaves_only_a_corner_that_is_tighter_than_itself(milled, corner, is_sound):
    cavity = block((-600, 600), (-1, 300), (-400, 400))
    cavity = cavity.fillet(corner, cavity.edges("|Y").Edges())
    solid = block((-620, 620), (0, 320), (-420, 420)).cut(cavity)
    left, _ = cutter_checks(milled.body(solid), radius=80, max_depth=640)
    assert left.passed == is_sound
    assert left.value == approx((4 - math.pi) * max(80**2 - corner**2, 0), rel=0.01)


def test_a_step_of_half_a_micron_is_a_sliver(milled):
    part = milled.bodies[BODY].instance.part
    assert sliver_check(part).passed
    stepped = block((0, 10), (0, 10), (0, 10)).cut(block((5, 11), (-1, 11), (9.9995, 11)))
    check = sliver_check(replace(part, solid=stepped.Solids()[0]))
    assert not check.passed and check.value == approx(0.0005, rel=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("fasteners", ["inserts", "nuts"])
def test_two_printed_stages_need_few_fasteners_and_no_support(fasteners, tmp_path):
    slicer = program("prusa-slicer")
    file = TWO_STAGES | {"housing": {"kind": "box", "fasteners": fasteners}}
    results = gearbox_cad.build(file, tmp_path)
    assert results["ok"]
    small = [part for part in results["parts"] if part["kind"] in ("screw", "nut", "insert")]
    assert 8 <= sum(part["quantity"] for part in small) <= 30
    for name in (part["name"] for part in results["parts"] if part["printed"]):
        code = tmp_path / f"{name}.gcode"
        options = ["--support-material", "--fill-density", "0", "--output", code]
        bed = ["--bed-shape", "0x0,250x0,250x250,0x250"]
        stl = tmp_path / "parts" / f"{name}.stl"
        subprocess.run([slicer, "-g", *options, *bed, stl], capture_output=True, check=True)
        assert ";TYPE:Support" not in code.read_text(), name


@pytest.mark.slow
def test_the_milled_example_passes_and_every_made_part_has_a_sheet(tmp_path):
    run = command("draw", ASSEMBLIES / "milled.toml", "-o", tmp_path)
    assert run.returncode == 0, run.stdout + run.stderr
    folder = tmp_path / "drawings"
    sheets = {path.stem: path.read_text(encoding="utf-8") for path in folder.glob("*.dxf")}
    assert {BODY, "housing_lid", "shims", "spacers", "installation", "assembly"} <= set(sheets)
    assert "Stock" in sheets[BODY] and "TOLERANCE" in sheets[BODY]
    for words in ("ISO 1328-1 class", "Profile: form within", "Lead: form within", "case depth"):
        assert words in sheets["stage2_wheel"]
    assert json.loads((folder / "results.json").read_text())["ok"]


@pytest.mark.slow
def test_calculix_solves_a_milled_box(tmp_path):
    program("ccx")
    run = command("fea", ASSEMBLIES / "milled.toml", "--solve", "--part", "housing", "-o", tmp_path)
    assert run.returncode == 0, run.stdout + run.stderr
    assert "output_shaft_bore_back" in run.stdout
