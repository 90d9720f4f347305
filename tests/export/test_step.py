"""STEP files as other programs read them, and `check` on files that other programs wrote."""

import json
import lzma
import os
import re
import subprocess
from dataclasses import replace

import cadquery as cq
import pytest
from measure import named_solids, surface_points
from OCP.Interface import Interface_Static
from support import ROOT, SMALL_DUTY, program

import gearbox_cad
from gearbox_cad import parts
from gearbox_cad.assembly import assemble
from gearbox_cad.checks.files import part_file_checks
from gearbox_cad.export.faces import named_part
from gearbox_cad.export.solids import write_part
from gearbox_cad.export.step.assembly import write_assembly
from gearbox_cad.export.step.matching import read_assembly
from gearbox_cad.export.step.part import write_solid
from gearbox_cad.machines.parallel.split_housing.cad.solids import upper_solid

RELEASE = ROOT / "tests" / "data" / "release-0.1.0"
SMALL = RELEASE / "designs" / "small.toml"
IN_FREECAD = """
import FreeCAD, Import, Part, json
part_file, assembly_file = json.load(open("paths.json"))
document = FreeCAD.newDocument()
Import.insert(part_file, document.Name)
solids = Part.read(assembly_file).Solids
with open("found.json", "w") as file:
    json.dump([[item.Label for item in document.Objects], [s.Volume for s in solids]], file)
"""


@pytest.fixture(scope="module")
def model():
    return assemble(gearbox_cad.solve(SMALL))


@pytest.fixture(scope="module")
def folder(model, tmp_path_factory):
    """With the STEP files of `model`."""
    folder = tmp_path_factory.mktemp("step")
    paths = {part: folder / f"{part.name}.step" for part in model.parts}
    for part, path in paths.items():
        write_solid(named_part(model.design, part), path)
    write_assembly(model, paths, folder / "assembly.step")
    return folder


def products(path):
    return re.findall(r"=\s*PRODUCT\('([^']*)'", path.read_text())


def without_instance_names(text):
    """As SolidWorks saves an assembly."""
    occurrence = r"(NEXT_ASSEMBLY_USAGE_OCCURRENCE\(\s*)'(\d+)',\s*'[^']*'"
    text, count = re.subn(occurrence, r"\1'NAUO\2',' '", text)
    assert count > 20
    return text


def failures(checks):
    return [(check.where, check.value) for check in checks if not check.passed]


def test_a_part_file_is_one_product_with_the_parts_name(folder, model):
    for part in model.parts:
        path = folder / f"{part.name}.step"
        assert products(path) == [part.name]
        assert "NEXT_ASSEMBLY" not in path.read_text()


def test_the_assembly_has_each_part_once_without_a_number_and_in_its_places(folder, model):
    assert len(model.parts) < len(model.instances)
    assert products(folder / "assembly.step")[:-1] == [part.name for part in model.parts]
    solids = named_solids(folder / "assembly.step")
    assert list(solids) == [instance.name for instance in model.instances]
    for instance in model.instances:
        read = sorted(rounded(vertex) for vertex in solids[instance.name][0].Vertices())
        assert read == sorted(rounded(vertex) for vertex in instance.solid.Vertices())


def test_a_plugs_hole_through_a_curved_wall_is_read_back_whole(tmp_path):
    duty = {"power": "5756 W", "input_speed": 4174, "ratio": 10.2, "reversing": True}
    design = gearbox_cad.solve({"duty": duty, "gears": {"method": "iso6336"}})
    solid = upper_solid(design.housing)
    path = tmp_path / "upper.step"
    assert failures(write_part(solid, "upper", path)) == []
    assert failures(part_file_checks("upper", solid.Volume(), path, mend=False)) == []


def rounded(vertex):
    return tuple(round(value + 1.234e-5, 4) for value in vertex.toTuple())


def test_a_file_holds_the_same_solid_as_the_kernels_own_in_under_half_the_bytes(tmp_path):
    gear = parts.gear(module=2, teeth=19, face_width=12, bore=12, keyway="din")
    gear = gear.moved(cq.Location((5, 6, 7), (1, 0, 0), 30))
    write_part(gear, "gear", tmp_path / "ours.step")
    gear.exportStep(str(tmp_path / "kernel.step"))
    ours, kernels = (
        cq.importers.importStep(str(tmp_path / name)).solids().val()
        for name in ("ours.step", "kernel.step")
    )
    assert products(tmp_path / "ours.step") == ["gear"]
    assert ours.isValid()
    assert len(ours.Edges()) == len(kernels.Edges())
    for face, other in zip(ours.Faces(), kernels.Faces(), strict=True):
        assert surface_points(face, 3, 3) == pytest.approx(surface_points(other, 3, 3), abs=1e-6)
    assert (tmp_path / "ours.step").stat().st_size < (tmp_path / "kernel.step").stat().st_size / 2


def test_freecad_shows_a_part_under_its_name_and_reads_the_assembly(folder, model, tmp_path):
    paths = [str(folder / "stage1_wheel.step"), str(folder / "assembly.step")]
    (tmp_path / "paths.json").write_text(json.dumps(paths))
    (tmp_path / "read.py").write_text(IN_FREECAD)
    command = [program("freecadcmd"), "read.py"]
    environment = {"HOME": str(tmp_path), "PATH": os.defpath}  # it has a Python of its own
    subprocess.run(command, cwd=tmp_path, env=environment, check=True, capture_output=True)
    labels, volumes = json.loads((tmp_path / "found.json").read_text())
    assert labels == ["stage1_wheel"]
    assert volumes == pytest.approx([placed.part.volume for placed in model.instances], rel=1e-4)


@pytest.mark.parametrize("writer", ["today", "release"])
def test_solids_without_instance_names_are_found_by_part_and_place(
    folder, model, tmp_path, writer, inch_session
):
    if writer == "release":
        text = lzma.decompress((RELEASE / "folder" / "assembly.step.xz").read_bytes()).decode()
    else:
        text = (folder / "assembly.step").read_text()
    path = tmp_path / "assembly.step"
    path.write_text(without_instance_names(text))
    expected = replace(model, instances=model.instances[::-1])  # so that the order is no help
    read, checks = read_assembly(expected, path)
    assert failures(checks) == []
    for found, wanted in zip(read.instances, expected.instances, strict=True):
        assert found.name == wanted.name
        assert found.origin == pytest.approx(wanted.origin, abs=1e-6)


def test_a_missing_screw_a_spare_one_and_a_stranger_are_named(model, tmp_path):
    screws = [instance for instance in model.instances if instance.part.kind == "screw"]
    missing = screws[1]
    doubled = next(instance for instance in model.instances if instance.part.kind == "dowel")
    assembly = cq.Assembly(name="saved")
    for instance in (*screws, doubled):
        if instance is not missing:
            assembly.add(instance.part.solid, loc=instance.location, name=instance.name)
    beside = cq.Location((1, 0, 0)) * doubled.location
    assembly.add(doubled.part.solid, loc=beside, name="copy")
    assembly.add(cq.Solid.makeBox(1, 1, 1), name="bracket")
    assembly.export(str(tmp_path / "a.step"))
    read, checks = read_assembly(replace(model, instances=(*screws, doubled)), tmp_path / "a.step")
    assert failures(checks) == [(f"{missing.name} in a.step", 1), (f"{doubled.name} in a.step", 1)]
    assert [instance.part.kind for instance in read.instances].count("unknown") == 2


@pytest.fixture
def inch_session(tmp_path):
    cube = cq.Workplane().box(1, 1, 1)
    cube.export(str(tmp_path / "cube.step"), unit="INCH")
    yield
    cube.export(str(tmp_path / "cube.step"), unit="MM")


def kernel_units():
    return [Interface_Static.CVal_s(name) for name in ("xstep.cascade.unit", "write.step.unit")]


@pytest.mark.slow
def test_check_passes_without_instance_names_after_an_export_in_inches(tmp_path, inch_session):
    folder = tmp_path / "out"
    assert gearbox_cad.build({"duty": SMALL_DUTY}, folder)["ok"]
    path = folder / "assembly.step"
    path.write_text(without_instance_names(path.read_text()))
    assert [check for check in gearbox_cad.check(folder)["checks"] if not check["passed"]] == []
    assert kernel_units() == ["INCH", "INCH"]


def test_files_are_in_mm_after_an_export_in_inches(tmp_path, inch_session):
    write_part(cq.Solid.makeBox(10, 20, 30), "block", tmp_path / "block.step")
    assert kernel_units() == ["INCH", "INCH"]
    text = (tmp_path / "block.step").read_text()
    assert "SI_UNIT(.MILLI.,.METRE.)" in text
    assert "INCH" not in text
    assert "(10.,20.,30.)" in text
