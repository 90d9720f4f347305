"""Printed designs: their rating, their allowances, their files, and `check` on the folder."""

import json
import math
import re
import shutil
import subprocess
import tomllib
import zipfile

import cadquery as cq
import pytest
import trimesh
from measure import cylinder_radii
from support import command, document, failed, program, solved

import gearbox_cad
from gearbox_cad import InputError
from gearbox_cad.export.design_file import design_toml
from gearbox_cad.export.printing import bed_checks, on_the_bed
from gearbox_cad.rating.caveats import remarks


def with_make(**changes):
    """The example, in a split housing."""
    file = document("printed") | {"housing": {"kind": "split"}}
    return file | {"make": file["make"] | changes}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("printed")
    file = tmp_path_factory.mktemp("file") / "printed.toml"
    file.write_text(design_toml(gearbox_cad.solve(with_make())), encoding="utf-8")
    run = command("build", file, "-o", folder)
    assert run.returncode == 0, run.stdout + run.stderr
    return folder, json.loads((folder / "results.json").read_text())


@pytest.mark.parametrize("shafts", ["printed", "rod", "turned"])
def test_each_kind_of_shaft_is_rated_as_polymer_and_rebuilds(shafts):
    design, rating = solved(with_make(shafts=shafts, material="PETG"))
    assert rating.ok
    assert [gear.value("St") for gear in rating.stages[0].gears] == pytest.approx([47 / 5] * 2)
    assert {shaft.material.polymer for shaft in design.shafts} == {shafts == "printed"}
    assert all(
        "2RS" in mount.bearing.designation for shaft in design.shafts for mount in shaft.bearings
    )
    assert gearbox_cad.solve(tomllib.loads(design_toml(design))) == design


def test_strength_and_nozzle_are_the_users_to_set():
    design, rating = solved(with_make(strength="20 MPa", nozzle=0.8))
    assert rating.stages[0].gears[0].value("St") == 4
    assert design.stages[0].pinion.form.module >= 2 and design.housing.wall >= 4.8
    assert "module for the nozzle" in failed(
        solved(with_make(nozzle=0.8) | {"stage": [{"module": 1}]})[1]
    )


def test_a_steel_cannot_be_named_for_a_printed_gear():
    with pytest.raises(InputError, match=r"make\.material"):
        gearbox_cad.load(document("printed") | {"gears": {"material": "carburised grade 2"}})


def test_a_printed_gearbox_has_inserts_and_no_oil_fittings(built):
    results = built[1]
    kinds = {part["kind"] for part in results["parts"]}
    assert "insert" in kinds and not {"plug", "seal", "key"} & kinds
    assert all(part["printed"] != part["bought"] for part in results["parts"])
    assert "rough" in (built[0] / "report.html").read_text()


def test_the_allowances_are_in_the_solids(built):
    def radii(name, direction):
        return cylinder_radii(
            cq.importers.importStep(str(built[0] / "parts" / f"{name}.step")).val(),
            (0, 0, 0),
            direction,
        )

    bore, outside, _ = built[1]["shafts"][0]["bearings"][0]["size_mm"]
    assert (bore + 0.2) / 2 in radii("stage1_pinion", (0, 0, 1))
    assert (outside + 0.1) / 2 in radii("housing_lower", (0, 1, 0))


def test_printed_parts_lie_flat_on_the_bed_and_are_all_in_the_3mf(built):
    folder, results = built
    printed = [part for part in results["parts"] if part["printed"]]
    for part in printed:
        mesh = trimesh.load_mesh(folder / "parts" / f"{part['name']}.stl")
        on_bed = mesh.area_faces[mesh.triangles_center[:, 2] < 1e-4].sum()
        assert mesh.bounds[0][2] == pytest.approx(0, abs=1e-4) and on_bed > 20
        if part["kind"] in ("gear", "cover"):  # on the large face, and not on the hub or spigot
            assert on_bed > 0.6 * math.pi / 4 * mesh.extents[:2].min() ** 2
    assert zipfile.is_zipfile(folder / "printed.3mf")
    plate = trimesh.load(folder / "printed.3mf")
    assert sum(mesh.volume for mesh in plate.dump()) == pytest.approx(
        sum(p["volume_mm3"] * p["quantity"] for p in printed), rel=0.005
    )


def test_shrinkage_enlarges_a_part_and_the_bed_limits_it():
    make = gearbox_cad.load(with_make(shrinkage="2 %", bed=[120, 100, 50])).make
    placed = on_the_bed(trimesh.creation.box((49, 118, 9.8)), make)
    assert placed.extents == pytest.approx((118 / 0.98, 50, 10))
    assert [check.where for check in bed_checks(placed, "box", make) if not check.passed] == ["X"]


def printed_files(folder, results):
    return [
        folder / "coupon.stl",
        *(folder / "parts" / f"{p['name']}.stl" for p in results["parts"] if p["printed"]),
    ]


def test_prusa_slicer_finds_every_printed_stl_manifold(built):
    slicer = program("prusa-slicer")
    paths = printed_files(*built)
    info = subprocess.run(
        [slicer, "--info", *paths], capture_output=True, text=True, check=True
    ).stdout
    assert re.findall(r"manifold = (\w+)", info) == ["yes"] * len(paths)


@pytest.mark.slow
def test_prusa_slicer_slices_every_printed_stl(built, tmp_path):
    slicer = program("prusa-slicer")
    paths = printed_files(*built)
    coarse = [
        "--layer-height",
        "0.35",
        "--fill-density",
        "0",
        "--bed-shape",
        "0x0,250x0,250x210,0x210",
    ]
    subprocess.run(
        [slicer, "--export-gcode", *coarse, "--output", tmp_path, *paths],
        capture_output=True,
        check=True,
    )
    assert sorted(
        path.stem for path in tmp_path.glob("*.gcode") if path.stat().st_size > 5000
    ) == sorted(p.stem for p in paths)


@pytest.mark.slow
def test_check_names_what_was_edited_in_other_cad_and_nothing_else(built, tmp_path):
    folder = tmp_path / "edited"
    shutil.copytree(built[0], folder, ignore=shutil.ignore_patterns("parts"))
    edited = cq.Assembly(name="saved again")
    for child in cq.Assembly.importStep(str(folder / "assembly.step")).children:
        solid = child.toCompound().Solids()[0]
        if child.name == "input_shaft":
            solid = solid.translate((0, 0, 0.05))
        if child.name != "output_shaft_spacer_2":
            edited.add(solid, name=child.name)
    edited.export(str(folder / "assembly.step"))
    run = command("check", folder, "--json")
    faults = [check for check in json.loads(run.stdout)["checks"] if not check["passed"]]
    assert run.returncode == 1
    assert {(c["name"], c["parts"][0]) for c in faults} >= {
        ("shaft axis", "input_shaft"),
        ("overlap", "input_shaft"),
        ("solids too many or too few", "output_shaft_spacer_2"),
        ("axial play", "stage1_wheel"),
    }
    assert all(
        "input_shaft" in c["parts"] or c["name"] in ("axial play", "solids too many or too few")
        for c in faults
    )


def test_check_refuses_a_folder_that_is_not_a_build(built, tmp_path):
    with pytest.raises(InputError, match=r"design\.toml"):
        gearbox_cad.check(tmp_path)
    shutil.copy(built[0] / "design.toml", tmp_path)
    (tmp_path / "assembly.step").write_text("ISO-10303-21;")
    with pytest.raises(InputError, match="not a whole STEP file"):
        gearbox_cad.check(tmp_path)


def test_a_stated_bed_binds_the_solver_and_an_open_one_is_solved():
    file = {
        "duty": {"power": "97 W", "input_speed": 316, "ratio": 3},
        "make": {"process": "printed"},
    }
    design, rating = solved(file)
    assert rating.ok and 220 < design.housing.size[0] <= design.spec.make.bed[0]
    assert any("need a printer's bed of" in remark for remark in remarks(design))
    assert gearbox_cad.solve(tomllib.loads(design_toml(design))) == design
    file["make"]["bed"] = [220, 220, 250]
    with pytest.raises(
        gearbox_cad.NoDesignError,
        match=r"part fits the bed .* at most 220 mm. State a larger make.bed",
    ):
        gearbox_cad.solve(file)


def test_the_calculated_room_on_the_bed_is_what_the_meshes_take(built):
    checks = built[1]["checks"]
    calculated, measured = (
        {
            (*check["parts"], check["where"]): check["value"]
            for check in checks
            if check["name"] == name
        }
        for name in ("room on the bed", "size on the bed")
    )
    halves = {key: size for key, size in calculated.items() if key[0].startswith("housing")}
    assert len(halves) == 6
    assert halves == pytest.approx({key: measured[key] for key in halves}, abs=0.02)
    # A gear is taken as its tip circle, which its teeth need not reach along X and Y.
    gears = calculated.keys() - halves.keys()
    assert len(gears) == 6
    assert all(0.97 * calculated[key] < measured[key] < calculated[key] + 0.02 for key in gears)


def test_a_wheel_that_is_wider_than_its_housing_counts_for_the_bed():
    duty = {"output_torque": "0.5 N*m", "input_speed": 100, "ratio": 6, "life": "50 h"}
    stage = [{"teeth": [20, 120], "module": 2, "profile_shift": [0, 0], "face_width": 12}]
    file = {"duty": duty, "stage": stage, "make": {"process": "printed", "bed": [500, 230, 250]}}
    (failure,) = gearbox_cad.rate(gearbox_cad.solve(file)).failures
    assert (failure.name, failure.parts) == ("room on the bed", ("stage1_wheel",))
    assert failure.value == pytest.approx(2 * (120 + 2))


def test_a_split_housing_clears_a_collar_that_is_larger_than_its_pinion():
    duty = {"output_torque": "1 N*m", "input_speed": 260, "ratio": 3.5, "life": "200 h"}
    stage = {"teeth": [20, 70], "module": 1.5, "pinion": {"bore": 12, "hub_diameter": 50}}
    make = {"process": "printed", "shafts": "rod"}
    design, _ = solved({"duty": duty, "stage": [stage], "make": make})
    (_, radius), _ = design.housing.cavity
    assert radius >= 50 / 2 + design.housing.clearance
