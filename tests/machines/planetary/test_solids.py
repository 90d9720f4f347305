"""The checks on a gearhead's solids, each with a fault planted for it."""

import math
import subprocess
from dataclasses import replace
from functools import cache

import cadquery as cq
import pytest
from OCP.BRepAdaptor import BRepAdaptor_Surface
from OCP.GeomAbs import GeomAbs_Torus
from pytest import approx
from support import ASSEMBLIES, command, program, require_library

import gearbox_cad
from gearbox_cad.assembly import assemble
from gearbox_cad.checks import check_bodies
from gearbox_cad.checks.body import Body, bodies_of
from gearbox_cad.checks.files import part_file_checks
from gearbox_cad.checks.overhang import overhang_check
from gearbox_cad.export.step.part import NamedSolid, without_locations, write_solid
from gearbox_cad.machines.planetary.cad import orbit, sliding
from gearbox_cad.machines.planetary.cad.solids import blank_solid
from gearbox_cad.machines.planetary.order import steps_of
from gearbox_cad.machines.planetary.parts.pieces import estimated_mass, made_parts, pieces_of
from gearbox_cad.parts import kernel
from gearbox_cad.parts.meshing.solid import Mesher
from gearbox_cad.rating.shafts import notch

STAGE = {"teeth": [15, 22, 60], "planets": 3, "module": 1, "face_width": 12}
SOURCES = {
    "machined": {"duty": {"output_torque": "15 N*m", "input_speed": 500, "ratio": 5}},
    "printed": {
        "duty": {"output_torque": "0.2 N*m", "input_speed": 100, "ratio": 5, "life": "50 h"},
        "make": {"process": "printed"},
        "motor": {"frame": "NEMA 17"},
        "gears": {"kind": "herringbone"},
    },
    "printed, on a keyed shaft": {
        "duty": {"output_torque": "0.2 N*m", "input_speed": 100, "ratio": 5, "life": "50 h"},
        "make": {"process": "printed"},
        "motor": {"frame": "IEC 56 B14"},
    },
}


def is_supported(stl, layer):
    """Whether PrusaSlicer's automatic supports hold any of it, in layers of that height."""
    code = stl.with_suffix(".gcode")
    flags = ["-g", "--support-material", "--fill-density", "0", "--layer-height", str(layer)]
    slicer = program("prusa-slicer")
    subprocess.run([slicer, *flags, "-o", code, stl], check=True, capture_output=True)
    return ";TYPE:Support" in code.read_text()


@cache
def built(kind):
    model = assemble(gearbox_cad.solve({"machine": "planetary", "stage": [STAGE], **SOURCES[kind]}))
    return model, bodies_of(model)


def adapter_for(file, **motor):
    motor |= {"tapped": False, "keyed": True}
    design = gearbox_cad.solve({"machine": "planetary", "motor": motor, **file})
    return next(own for own in made_parts(design) if own.name == "motor_adapter")


def test_the_hole_to_the_set_screw_never_just_touches_the_adapters_cone(tmp_path):
    duty = {"output_torque": "129 N*m", "input_speed": 2234, "ratio": 11.18, "life": "10000 h"}
    adapter = adapter_for(
        {"duty": duty, "gears": {"kind": "helical"}, "units": "inch"},
        shaft_diameter="14 mm",
        shaft_length="49 mm",
        pilot_diameter="72 mm",
        bolt_circle="116 mm",
        thread="M5",
    )
    # The usual hole, of 4 mm for an M3 screw, would end on the edge between flange and cone.
    assert adapter.cross_holes[0].z - 4 / 2 in [corner.z for corner in adapter.profile]
    path = tmp_path / "adapter.step"
    solid = without_locations(blank_solid(adapter))
    write_solid(NamedSolid("adapter", solid), path)
    checks = part_file_checks("adapter", solid.Volume(), path)
    assert [check.passed for check in checks] == [True] * 3


def test_a_carrier_plate_that_crashes_the_kernels_quick_mesher_is_meshed():
    file = {
        "machine": "planetary",
        "units": "inch",
        "duty": {"output_torque": "1.06 N*m", "input_speed": 589, "ratio": 16.95, "life": "200 h"},
        "gears": {"kind": "spur"},
        "make": {"process": "printed", "nozzle": "0.6 mm", "bearing_allowance": "0 mm"},
        "motor": {"frame": "IEC 56 B5"},
        "shaft": [{"name": "output", "load": [{"kind": "pulley", "diameter": "71 mm"}]}],
    }
    parts = made_parts(gearbox_cad.solve(file))
    solid = blank_solid(next(own for own in parts if own.name == "stage1_carrier_plate"))
    mesh = Mesher(solid).mesh(0.005)
    assert mesh.is_watertight
    assert mesh.volume == approx(solid.Volume(), rel=1e-3)


def test_a_coupling_that_is_wider_than_the_motors_screws_starts_beyond_their_heads():
    file = {"machine": "planetary", "stage": [STAGE], **SOURCES["printed"]}
    design = gearbox_cad.solve(file | {"gearhead": {"adapter": {"coupling_diameter": 42}}})
    assert gearbox_cad.rate(design).ok
    model = assemble(design)
    assert [str(own) for own in check_bodies(model, bodies_of(model)) if not own.passed] == []


def test_the_hole_to_the_set_screw_passes_between_the_motors_screws():
    duty = {"output_torque": "3.45 N*m", "input_speed": 489, "ratio": 5.54, "life": "200 h"}
    adapter = adapter_for(
        {"duty": duty, "make": {"process": "printed"}},
        shaft_diameter=10,
        shaft_length=36,
        pilot_diameter=32,
        bolt_circle=53,
        thread="M4",
        bolt_count=6,
        bolt_angle=0,
    )
    solid = blank_solid(replace(adapter, cross_holes=()))
    drilled = blank_solid(adapter)
    assert drilled.isValid()
    # It takes nothing from within 0.9 mm of a screw's hole.
    for center in adapter.holes[0].centers:
        start = (center.real, center.imag, adapter.holes[0].start)
        end = (center.real, center.imag, adapter.holes[0].end + 0.9)
        round_screw = kernel.rod(adapter.holes[0].diameter + 1.8, start, end)
        assert drilled.intersect(round_screw).Volume() == approx(
            solid.intersect(round_screw).Volume()
        )


@pytest.mark.parametrize("units", ["metric", "inch"])
def test_each_fillet_of_the_output_shaft_is_rated_as_it_is_cut(units, monkeypatch):
    file = {"machine": "planetary", "units": units, "stage": [STAGE], **SOURCES["machined"]}
    design = gearbox_cad.solve(file | {"motor": {"frame": "NEMA 34"}})
    rated = set()

    def noting_the_radius(formula, place):
        def noted(*sizes):
            rated.add(round(sizes[place], 6))
            return formula(*sizes)

        return noted

    monkeypatch.setattr(notch, "shoulder", noting_the_radius(notch.shoulder, 2))
    monkeypatch.setattr(notch, "groove", noting_the_radius(notch.groove, 3))
    gearbox_cad.rate(design)
    carrier = next(own for own in made_parts(design) if own.name == "stage1_carrier")
    faces = (BRepAdaptor_Surface(face.wrapped) for face in blank_solid(carrier).Faces())
    tori = (face.Torus() for face in faces if face.GetType() == GeomAbs_Torus)
    cut = {round(own.MinorRadius(), 6) for own in tori if abs(own.Axis().Direction().Z()) > 0.5}
    assert len(rated) == 3
    assert rated == cut


def test_the_notches_of_a_printed_carrier_stay_clear_of_a_large_hub():
    duty = {"output_torque": "0.2 N*m", "input_speed": 100, "ratio": 3.36, "life": "50 h"}
    stage = {"teeth": [25, 16, 59], "planets": 3, "module": 1, "face_width": 10}
    file = {"machine": "planetary", "duty": duty, "stage": [stage], "make": {"process": "printed"}}
    design = gearbox_cad.solve(file | {"gearhead": {"output": {"bearing": "6805-2Z"}}})
    carrier = next(own for own in assemble(design).instances if own.name == "stage1_carrier")
    assert overhang_check(Body(carrier)).passed


def solids_with(kind, name, change):
    """Those of the gearhead, with the instance `name` changed; or gone, if that gives None."""
    model, bodies = built(kind)
    assert name in [own.name for own in model.instances]
    solids = []
    for body, piece in zip(bodies, pieces_of(model.design), strict=True):
        if body.instance.name != name:
            solids.append(sliding.Solid(body, piece))
        elif changed := change(body.instance):
            solids.append(sliding.Solid(Body(changed), piece))
    return model.design, solids


def turned(degrees):
    return lambda own: replace(
        own, location=own.location * cq.Location((0, 0, 0), (0, 0, 1), degrees)
    )


def fused(addition):
    return lambda own: replace(
        own, part=replace(own.part, solid=kernel.fuse([own.part.solid, addition], ""))
    )


def failures(checks):
    return [check for check in checks if not check.passed]


@pytest.mark.parametrize("kind", SOURCES)
def test_a_sound_gearhead_passes_and_weighs_what_was_estimated(kind):
    model, bodies = built(kind)
    assert failures(check_bodies(model, bodies)) == []
    mass = sum(own.part.mass or 0 for own in model.instances)
    assert estimated_mass(model.design) == approx(mass, rel=0.1)
    moved = {group for step in steps_of(model.design) for group in step.groups}
    assert {piece.group for piece in pieces_of(model.design)} <= moved


def test_one_planet_out_of_phase_fails_both_its_meshes():
    design, solids = solids_with("machined", "stage1_planet_2", turned(1.5))
    found = failures(orbit.mesh_checks(design, 0, solids))
    phases = [check for check in found if check.name == "mesh phase"]
    assert [check.where for check in phases] == [
        "stage 1 sun mesh, planet 2",
        "stage 1 ring mesh, planet 2",
    ]
    assert phases[0].value == approx(11 * math.radians(1.5), rel=0.03)
    assert "clash while turning" in [check.name for check in found]


@pytest.mark.parametrize(
    ("kind", "ring"), [("machined", "stage1_ring"), ("printed", "stage1_ring_back")]
)
def test_a_ring_out_of_phase_fails_every_planet(kind, ring):
    design, solids = solids_with(kind, ring, turned(0.05))
    found = failures(orbit.mesh_checks(design, 0, solids))
    assert [check.where for check in found] == [f"stage 1 ring mesh, planet {n}" for n in (1, 2, 3)]


def test_a_herringbone_planet_that_is_fitted_backwards_fails():
    def backwards(own):
        return replace(own, location=own.location * cq.Location((0, 0, 12), (1, 0, 0), 180))

    design, solids = solids_with("printed", "stage1_planet_1", backwards)
    assert "mesh phase" in [check.name for check in failures(orbit.mesh_checks(design, 0, solids))]


def test_a_carrier_larger_than_its_ring_can_neither_go_in_nor_turn():
    design, solids = solids_with(
        "machined", "stage1_carrier", fused(kernel.tube(50, 60, 0.5, 1.5, ""))
    )
    (blocked,) = failures(sliding.fitting_checks(list(steps_of(design)), solids))
    assert blocked.parts == ("stage1_ring",) and "stage1_carrier" in blocked.where
    assert "orbit clearance" in [
        check.name for check in failures(orbit.orbit_checks(design, solids))
    ]


def test_a_pip_that_only_a_turning_carrier_would_meet_is_found():
    model, _ = built("machined")
    stage = model.design.sets[0]
    # It stands behind the input housing, in line with a pin, and within the carrier's sweep.
    length = (
        next(own for own in model.parts if own.name == "input_housing").solid.BoundingBox().zmax
    )
    radius = stage.gears.center_distance
    pip = kernel.rod(2, (radius, 0, length - 1), (radius, 0, length + 0.9))
    design, solids = solids_with("machined", "input_housing", fused(pip))
    found = failures(orbit.orbit_checks(design, solids))
    assert found and all(check.value == approx(0.1, abs=1e-3) for check in found)


@pytest.mark.parametrize(
    ("kind", "name", "loose"),
    [
        ("machined", "retaining_ring_10", "bearing_6000"),
        ("printed", "output_housing", "stage1_carrier"),
    ],
)
def test_what_nothing_retains_is_found(kind, name, loose):
    _, solids = solids_with(kind, name, lambda own: None)
    found = failures(sliding.retention_checks(solids, limit=1.8))
    assert loose in [check.parts[0] for check in found]


def test_a_window_too_narrow_for_its_planet_stops_it_going_in():
    sizes = built("machined")[0].design.sets[0].carrier
    levels = (sizes.front_cheek - 0.5, sizes.front_cheek + 15)
    bar = kernel.rod(
        1, (sizes.diameter / 2 - 3, 8, levels[0]), (sizes.diameter / 2 - 3, 8, levels[1])
    )
    design, solids = solids_with("machined", "stage1_carrier", fused(bar))
    found = failures(sliding.fitting_checks(list(steps_of(design)), solids))
    assert [check.where for check in found] == ["from the side, stage1_carrier"]


def test_the_viewer_has_each_planet_orbit_with_its_carrier():
    from gearbox_cad.view.tree import scene_of

    scene = scene_of(built("machined")[0])
    last = {path: angles[-1] for path, angles in scene.turns.items()}
    assert last["/gearbox/stage1_carrier"] == approx(last["/gearbox/input_shaft"] / 5)
    spin = last["/gearbox/stage1_carrier/stage1_planet_3"]
    assert spin == approx(-last["/gearbox/stage1_carrier"] * 60 / 22)
    assert "stage1_carrier/stage1_planet_3" in scene.shapes.objects


@pytest.mark.slow
def test_the_printed_example_builds_checks_and_slices_without_support(tmp_path):
    results = gearbox_cad.build(ASSEMBLIES / "planetary-printed.toml", tmp_path)
    assert results["ok"] and gearbox_cad.check(tmp_path)["ok"]
    assert {"carrier", "washer", "nut", "motor"} <= {part["kind"] for part in results["parts"]}
    assert "coupon.stl" in results["files"]
    for name in ("coupling", "motor_adapter", "stage1_carrier", "stage1_planet", "output_housing"):
        assert not is_supported(tmp_path / "parts" / f"{name}.stl", layer=0.2), name


@pytest.mark.slow
@pytest.mark.parametrize("frame", ["NEMA 23", "IEC 56 B14"])
def test_an_adapter_stands_with_its_roof_up_though_its_other_face_is_larger(frame, tmp_path):
    duty = {"output_torque": "3 N*m", "input_speed": 300, "ratio": 5, "life": "200 h"}
    file = {"machine": "planetary", "duty": duty, "make": {"process": "printed"}}
    assert gearbox_cad.build(file | {"motor": {"frame": frame}}, tmp_path)["ok"]
    for name in ("motor_adapter", "coupling"):
        assert not is_supported(tmp_path / "parts" / f"{name}.stl", layer=0.2), name


@pytest.mark.slow
def test_no_part_of_a_printed_herringbone_gets_support(tmp_path):
    file = {"machine": "planetary", "stage": [STAGE], **SOURCES["printed"]}
    assert gearbox_cad.build(file, tmp_path)["ok"]
    printed = [part for part in made_parts(built("printed")[0].design) if part.stock.printed]
    assert {"stage1_sun", "stage1_ring_front", "stage1_ring_back"} < {own.name for own in printed}
    for part in printed:
        assert not is_supported(tmp_path / "parts" / f"{part.name}.stl", layer=0.3), part.name


@pytest.mark.slow
def test_the_machined_example_has_a_sheet_for_every_made_part(tmp_path):
    assert command("draw", ASSEMBLIES / "planetary.toml", "-o", tmp_path).returncode == 0
    model = assemble(gearbox_cad.solve(ASSEMBLIES / "planetary.toml"))
    sheets = {path.stem for path in (tmp_path / "drawings").glob("*.pdf")}
    made = {part.name for part in model.parts if not part.bought}
    assert sheets == made | {"assembly", "installation"}


@pytest.mark.slow
def test_finite_elements_bear_out_the_roots_and_the_carrier(tmp_path):
    from gearbox_cad.fea.run import write_fea

    program("ccx")
    require_library("gmsh")
    source = {"machine": "planetary", "gears": {"method": "iso6336"}, **SOURCES["machined"]}
    design = gearbox_cad.solve(source | {"stage": [{"teeth": [20, 29, 80], "planets": 4}]})
    results, _ = write_fea(design, gearbox_cad.rate(design), tmp_path, [], True, 0.7, print)
    rows = {part["name"]: part["rows"][0] for part in results["parts"]}
    for role in ("sun", "planet", "ring"):
        assert rows[f"stage1_{role}"]["fea"] == approx(rows[f"stage1_{role}"]["hand"], rel=0.2)
    assert 0.25 < rows["stage1_carrier"]["fea"] / rows["stage1_carrier"]["hand"] < 1
