"""The examples, built by the command, with their STEP measured against closed forms."""

import csv
import json
import math
import re
from dataclasses import replace
from functools import cache

import cadquery as cq
import pytest
import trimesh
from measure import cylinder_radii, cylinders, named_solids, surface_distances
from OCP.BRepAdaptor import BRepAdaptor_Surface
from support import ASSEMBLIES, SMALL_DUTY, command

import gearbox_cad
from gearbox_cad.assembly import assemble
from gearbox_cad.checks import check_bodies
from gearbox_cad.checks.body import bodies_of
from gearbox_cad.machines.parallel.split_housing.cad.solids import lower_solid
from gearbox_cad.parts.covers import cover_solid
from gearbox_cad.parts.meshing import mesh_of

EXAMPLES = ["two-stage", pytest.param("compressor", marks=pytest.mark.slow), "helical", "fan-shaft"]
Y = (0, 1, 0)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    @cache
    def build(name):
        folder = tmp_path_factory.mktemp(name) / "out"
        run = command("build", ASSEMBLIES / f"{name}.toml", "-o", folder)
        assert run.returncode == 0, run.stdout + run.stderr
        assert (
            "Checking" in run.stderr
            and "Lowest margins" in run.stdout
            and str(folder) in run.stdout
        )
        return folder, json.loads((folder / "results.json").read_text())

    return build


@pytest.fixture(scope="module")
def two_stage(built):
    folder, results = built("two-stage")
    return results, named_solids(folder / "assembly.step")


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_builds_with_every_file_and_rebuilds_from_its_design_file(built, name):
    folder, results = built(name)
    assert results["ok"] and results["format"] == 1
    names = [part["name"] for part in results["parts"]]
    expected = {
        "assembly.step",
        "assembly.glb",
        "design.toml",
        "results.json",
        "bom.csv",
        "report.html",
    }
    expected |= {f"parts/{part}.{ending}" for part in names for ending in ("step", "stl")}
    assert {
        path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()
    } == expected
    with (folder / "bom.csv").open(encoding="utf-8-sig") as file:
        assert [(row["name"], int(row["quantity"])) for row in csv.DictReader(file)] == [
            *((part["name"], part["quantity"]) for part in results["parts"]),
            *((supply["name"], supply["quantity"]) for supply in results["supplies"]),
        ]
    for part in results["parts"]:
        mesh = trimesh.load_mesh(folder / "parts" / f"{part['name']}.stl")
        assert mesh.is_watertight and mesh.volume == pytest.approx(part["volume_mm3"], rel=0.005)
    assert gearbox_cad.solve(folder / "design.toml") == gearbox_cad.solve(
        ASSEMBLIES / f"{name}.toml"
    )


def test_results_hold_the_contracts_keys_with_closed_form_values(built):
    results = built("two-stage")[1]
    torque, speed = 70e3 / (2600 * math.pi / 30), 2600
    for stage, shaft in zip(results["stages"], results["shafts"], strict=False):
        (z1, z2), module = stage["teeth"], stage["module_mm"]
        assert (shaft["torque_Nm"], shaft["speed_rpm"]) == pytest.approx((torque, speed))
        assert stage["center_distance_mm"] == pytest.approx(module * (z1 + z2) / 2)
        assert stage["tangential_force_N"] == pytest.approx(2e3 * torque / (module * z1))
        assert {
            "profile_shift",
            "J",
            "I",
            "helix_angle_deg",
            "pressure_angle_deg",
            "backlash_mm",
            "contact_ratio",
        } <= set(stage)
        torque, speed = torque * z2 / z1, speed * z1 / z2
    assert abs(speed - 400) <= 3
    assert all(
        {"name", "parts", "value", "limit", "unit", "passed"} <= set(check)
        for check in results["checks"]
    )
    assert {"gear", "shaft", "key", "bearing", "housing"} <= {
        part["kind"] for part in results["parts"]
    }


def test_the_assembly_has_every_part_named_coloured_and_of_its_volume(two_stage):
    results, solids = two_stage
    assert len(solids) == sum(part["quantity"] for part in results["parts"])
    for part in results["parts"]:
        solid, colour = solids[part["name"] + ("_1" if part["quantity"] > 1 else "")]
        assert colour is not None
        assert solid.Volume(tol=1e-8) == pytest.approx(part["volume_mm3"], rel=1e-5)


def narrowest_face(solid):
    return min(
        2 * face.Area() / sum(edge.Length() for edge in face.Edges()) for face in solid.Faces()
    )


def test_no_part_has_a_sliver_face(two_stage):
    results, solids = two_stage
    for part in results["parts"]:
        assert (
            narrowest_face(solids[part["name"] + ("_1" if part["quantity"] > 1 else "")][0]) > 0.05
        ), part["name"]


def test_a_lug_keeps_its_corners_off_the_bosses():
    """Its plain proportions would leave this housing faces of 0.001 mm."""
    duty = {
        "units": "metric",
        "duty": {"power": "38860 W", "input_speed": "1095", "ratio": "7.91"},
        "gears": {"kind": "spur"},
    }
    assert narrowest_face(lower_solid(gearbox_cad.solve(duty).housing)) > 0.05


def test_bosses_that_would_just_touch_leave_a_whole_housing():
    duty = {
        "units": "metric",
        "duty": {"power": "24.69 W", "input_speed": "114", "ratio": "27.98"},
        "gears": {"kind": "helical"},
    }
    assert mesh_of(lower_solid(gearbox_cad.solve(duty).housing), 0.1).is_watertight


def test_a_chamfer_that_a_flat_cuts_is_meshed_within_the_tolerance():
    cover = gearbox_cad.solve({"duty": SMALL_DUTY}).housing.seats[1].cover
    sizes = {
        "diameter": 106.3625,
        "thickness": 9.525,
        "height": 9.525,
        "flats": (53.18125, 52.1),
        "screw_radius": 46,
    }
    solid = cover_solid(replace(cover, spigot_bore=67.5, **sizes), 75, "cover")
    mesh = mesh_of(solid, 0.005)
    mesh.update_faces(abs(mesh.face_normals[:, 2] - math.sqrt(0.5)) < 0.1)
    assert surface_distances(mesh, solid, 300).max() < 0.0075


def test_a_cover_has_its_working_faces_named(built):
    text = (built("two-stage")[0] / "parts" / "output_shaft_cover_back.step").read_text()
    names = re.findall(r"ADVANCED_FACE\(\s*'(\w+)'", text)
    assert sorted(names) == ["bearing_stop", "flange", "seal_bore", "spigot"]


def test_gears_stand_at_their_centre_distance_with_their_diameters(two_stage):
    results, solids = two_stage
    x = 0
    for stage in results["stages"]:
        module = stage["module_mm"]
        for side, gear in enumerate(stage["gears"]):
            z, shift, axis = (
                stage["teeth"][side],
                stage["profile_shift"][side],
                x + side * module * sum(stage["teeth"]) / 2,
            )
            radii = cylinder_radii(solids[gear["part"]][0], (axis, 0, 0), Y)
            for radius in (module * (z / 2 + 1 + shift), module * (z / 2 - 1.25 + shift)):
                assert sum(abs(r - radius) < 1e-6 for r in radii) == z
        x = axis


def test_bearings_sit_on_their_seats_and_in_both_housing_halves(two_stage):
    results, solids = two_stage
    for shaft in results["shafts"]:
        axis = (shaft["x_mm"], 0, 0)
        for bearing in shaft["bearings"]:
            (bore, outside, width), y = bearing["size_mm"], bearing["position_mm"]
            for name, diameter in (
                (shaft["name"], bore),
                ("housing_lower", outside),
                ("housing_upper", outside),
            ):
                boxes = [
                    face.BoundingBox()
                    for face, radius in cylinders(solids[name][0], axis, Y)
                    if radius == diameter / 2
                ]
                assert any(
                    box.ymin < y - 0.4 * width and box.ymax > y + 0.4 * width for box in boxes
                )
    assert solids["housing_lower"][0].BoundingBox().zmax == pytest.approx(0, abs=1e-5)
    assert solids["housing_upper"][0].BoundingBox().zmin == pytest.approx(0, abs=1e-5)


def test_the_reported_size_is_the_housings(two_stage):
    results, solids = two_stage
    box = cq.Compound.makeCompound(
        [
            s
            for name, (s, _) in solids.items()
            if any(w in name for w in ("housing", "cover", "screw", "plug"))
        ]
    ).BoundingBox()
    assert (box.xlen, box.ylen, box.zlen) == pytest.approx(results["housing_size_mm"], abs=1e-3)


def test_a_shaft_has_the_fillets_that_were_rated_and_pappus_volume(built):
    folder, results = built("two-stage")
    shaft, design = results["shafts"][2], gearbox_cad.solve(folder / "design.toml").shafts[2]
    solid = cq.importers.importStep(str(folder / "parts" / "output_shaft.step")).val()
    tori = [BRepAdaptor_Surface(face.wrapped).Torus() for face in solid.faces("%TORUS").Faces()]
    modelled = {
        (round(2 * (t.MajorRadius() - t.MinorRadius()), 6), round(t.MinorRadius(), 6)) for t in tori
    }
    rated = {
        (s["diameter_mm"], s["radius_mm"]) for s in shaft["stations"] if s["name"] == "shoulder"
    }
    assert len(rated) >= 3 and rated <= modelled
    volume = sum(math.pi / 4 * step.diameter**2 * step.length for step in design.steps)
    for before, step in zip(design.steps, design.steps[1:], strict=False):
        r = step.fillet
        volume += (
            (1 - math.pi / 4)
            * r**2
            * math.pi
            * (min(before.diameter, step.diameter) + 2 * 0.2234 * r)
        )
    volume -= sum(
        design.chamfer**2 / 2 * math.pi * (design.steps[n].diameter - 2 * design.chamfer / 3)
        for n in (0, -1)
    )
    for seat in design.keyseats:
        b, d, straight = (
            seat.size.width,
            design.diameter_at(seat.position),
            seat.length - seat.size.width,
        )
        volume -= straight * b * (seat.size.shaft_depth - b**2 / (12 * d)) + math.pi / 4 * b**2 * (
            seat.size.shaft_depth - b**2 / (16 * d)
        )
    assert solid.Volume() == pytest.approx(volume, rel=5e-5)


@pytest.mark.parametrize(
    "part", ["input_shaft", "output_shaft", "output_shaft_key_1", "housing_upper", "bearing"]
)
def test_an_stl_lies_within_two_hundredths_of_its_step(built, part):
    path = next((built("helical")[0] / "parts").glob(f"{part}{'*' * (part == 'bearing')}.stl"))
    solid = cq.importers.importStep(str(path.with_suffix(".step"))).val()
    assert solid.isValid()
    assert surface_distances(trimesh.load_mesh(path), solid, 200).max() < 0.02


def test_a_build_shares_out_every_check_on_the_solids(built):
    folder, results = built("helical")
    model = assemble(gearbox_cad.solve(folder / "design.toml"))
    expected = [(own.name, list(own.parts)) for own in check_bodies(model, bodies_of(model))]
    made = [(own["name"], own["parts"]) for own in results["checks"]]
    first = made.index(expected[0])
    assert made[first : first + len(expected)] == expected


def test_check_passes_a_folder_as_built_and_notices_a_changed_part_file(built):
    folder = built("fan-shaft")[0]
    assert gearbox_cad.check(folder)["ok"]
    cq.Assembly(cq.Solid.makeBox(1, 1, 1), name="line_shaft").export(
        str(folder / "parts" / "line_shaft.step")
    )
    (folder / "parts" / "gear_2.stl").write_bytes(
        (folder / "parts" / "gear_2.stl").read_bytes()[:-500]
    )
    faults = {
        (check["name"], *check["parts"])
        for check in gearbox_cad.check(folder)["checks"]
        if not check["passed"]
    }
    assert faults == {
        ("STEP volume error", "line_shaft"),
        ("STL watertight", "gear_2"),
        ("STL volume error", "gear_2"),
    }


def test_a_machined_gearbox_has_all_that_it_needs(built):
    results = built("two-stage")[1]
    count = {}
    for part in results["parts"]:
        count[part["kind"]] = count.get(part["kind"], 0) + part["quantity"]
        assert part["designation"] or part["kind"] == "housing"
    assert [count[kind] for kind in ("cover", "shim", "seal", "dowel")] == [6, 3, 3, 2]
    plugs = {part["name"] for part in results["parts"] if part["kind"] == "plug"}
    for_forced_oil = {"oil_outlet", "oil_jet_1", "oil_jet_2"}
    assert plugs == {"drain_plug", "fill_plug", "breather"} | for_forced_oil
    order = " ".join(results["assembly_order"])
    assert all(part["name"] in order for part in results["parts"])
