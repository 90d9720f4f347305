"""Format 2 states every dimension: it comes back as it was, whatever the rules are by then."""

import copy
import math
import tomllib

import pytest
from measure import cylinders
from pytest import approx
from support import ROOT, SMALL_DUTY, failed, solved

import gearbox_cad
from gearbox_cad import InputError
from gearbox_cad.export.design_file import design_toml
from gearbox_cad.export.results import results_of
from gearbox_cad.machines.parallel.split_housing import covers, oil, sizing

RELEASED = ROOT / "tests" / "data" / "release-0.1.0" / "designs"
SMALL = {"duty": SMALL_DUTY, "gears": {"stages": 1, "kind": "spur"}}


def saved(design):
    return tomllib.loads(design_toml(design))


def mm(length):
    return f"{length:.9g} mm"


@pytest.fixture(scope="module")
def design():
    return gearbox_cad.solve(SMALL)


@pytest.fixture
def file(design):
    """The saved file, to edit. Its first cover is the input's at the front, which has a seal."""
    return saved(design)


@pytest.mark.parametrize("path", sorted(RELEASED.glob("*.toml")), ids=lambda path: path.stem)
def test_a_design_comes_back_from_its_file_and_writes_the_same_file(path):
    design = gearbox_cad.solve(path)
    file = saved(design)
    again = gearbox_cad.solve(file)
    assert file["format"] == 2
    assert again == design
    assert saved(again) == file


def test_a_design_that_was_solved_today_comes_back_from_its_file(design, file):
    assert gearbox_cad.solve(file) == design
    assert {"cover", "lug", "rib", "plug", "flange_screw", "dowel"} <= set(file["housing"])


def change_the_rules(monkeypatch):
    monkeypatch.setattr(covers, "_SHIM", 1.5)
    monkeypatch.setattr(covers, "_SPIGOT_WALL", 0.09)
    monkeypatch.setattr(sizing, "_FOOT_OVER_HOLE", 4.0)
    monkeypatch.setattr(sizing, "_RIB_SHORT_OF_FACE", 6.0)
    monkeypatch.setattr(oil, "_PAD_OVER_HEAD", 7.0)


def test_a_changed_rule_changes_a_new_design_and_no_saved_one(design, file, monkeypatch):
    released = gearbox_cad.solve(RELEASED / "small.toml")
    assert gearbox_cad.load(RELEASED / "small.toml").format == 1
    change_the_rules(monkeypatch)
    fresh = gearbox_cad.solve(SMALL).housing
    for field in ("seats", "foot_width", "ribs", "ports"):
        assert getattr(fresh, field) != getattr(design.housing, field), field
    assert gearbox_cad.solve(file) == design
    assert gearbox_cad.solve(RELEASED / "small.toml") == released


def test_a_duty_in_format_1_is_solved_by_todays_rules(monkeypatch):
    change_the_rules(monkeypatch)
    design = gearbox_cad.solve(SMALL | {"format": 1})
    assert design == gearbox_cad.solve(SMALL)
    assert {seat.cover.shim for seat in design.housing.seats} == {0, 1.5}


def test_a_deleted_key_is_solved_again(design, file):
    del file["housing"]["rib"]
    del file["housing"]["cover"][0]["spigot_length"]
    assert gearbox_cad.solve(file) == design


def test_edited_parts_are_kept_and_show_in_the_solids(design, file):
    before = design.housing
    seat = before.seats[0]
    lug = before.lugs[0]
    rib = before.ribs[0]
    drain = before.ports[0]
    table = file["housing"]
    blind = next(n for n, seat in enumerate(before.seats) if not seat.cover.hole)
    thickness = before.seats[blind].cover.thickness + 2
    table["cover"][blind]["thickness"] = mm(thickness)
    table["cover"][0]["screw"] = f"M{seat.cover.screw.thread:g} x 9"
    table["lug"][0]["height"] = mm(lug.height + 3)
    table["rib"][0]["thickness"] = mm(rib.thickness + 4)
    table["plug"][0]["z"] = mm(drain.point[2] + 3)
    table["flange_screw"] = f"M{before.flange_screw.thread:g} x 47"

    edited = gearbox_cad.solve(file)
    assert gearbox_cad.solve(saved(edited)) == edited != design
    children = gearbox_cad.to_cadquery(edited).children
    solids = {child.name: child.obj.moved(child.loc) for child in children}

    cover = solids[before.seats[blind].cover_name].BoundingBox()
    assert cover.ylen == approx(thickness + before.seats[blind].cover.spigot_length)
    in_lug = (lug.x + lug.half_width - 0.2, lug.y, lug.height + 2.9)
    assert solids["housing_upper"].isInside(in_lug)
    assert not solids["housing_upper"].isInside(
        (lug.x + lug.half_width - 0.2, lug.y, lug.height + 3.1)
    )
    for beside, is_inside in ((1.9, True), (2.1, False)):
        point = (rib.x + rib.thickness / 2 + beside, rib.y[1] + 0.5, before.floor + 1)
        assert solids["housing_lower"].isInside(point) == is_inside
    moved = (*drain.point[:2], drain.point[2] + 3)
    for name in ("housing_lower", drain.name):
        radii = [radius for _, radius in cylinders(solids[name], moved, drain.outward)]
        assert approx(drain.plug.body.thread / 2) in radii
    boxes = [solid.BoundingBox() for name, solid in solids.items() if name.startswith("screw")]
    long_screws = [
        box
        for box in boxes
        if math.isclose(box.zlen, 47 + before.flange_screw.head_height, abs_tol=1e-3)
    ]
    short_screws = [
        box
        for box in boxes
        if math.isclose(box.ylen, 9 + seat.cover.screw.head_height, abs_tol=1e-3)
    ]
    assert (len(long_screws), len(short_screws)) == (len(before.flange_screws), 4)


def wrong_seal(table, housing):
    seal = housing.seats[0].cover.seal
    table["cover"][0]["seal"] = f"{seal.shaft + 1:g} x {seal.outside:g} x {seal.width:g}"


def short_spigot(table, housing):
    table["cover"][0]["spigot_length"] = mm(housing.seats[0].cover.spigot_length - 0.2)


def thin_spigot(table, housing):
    table["cover"][0]["spigot_bore"] = mm(housing.seats[0].bore - 0.5)


def screws_at_the_bore(table, housing):
    seat = housing.seats[0]
    table["cover"][0]["screw_radius"] = mm((seat.bore + seat.cover.screw.thread) / 2 + 0.5)


def tight_hole(table, housing):
    table["cover"][0]["hole"] = mm(housing.seats[0].cover.seal.shaft + 0.5)


def high_floor(table, housing):
    table["floor"] = mm(-max(radius for _, radius in housing.cavity) + housing.clearance / 2)


def flat_across_the_bore(table, housing):
    table["cover"][0]["flats"][0] = mm(housing.seats[0].bore / 2 - 1)


def narrow_lug(table, housing):
    table["lug"][0]["half_width"] = mm(housing.lugs[0].screw.clearance_hole / 2 + 0.5)


def dowel_at_the_cavity(table, housing):
    x = housing.cavity_x[0] - housing.dowel.diameter / 2 - 0.5
    table["dowels"][0] = [mm(x), mm(sum(housing.inside) / 2)]


@pytest.mark.parametrize(
    ("plant", "name"),
    [
        (wrong_seal, "seal against land"),
        (short_spigot, "spigot length error"),
        (thin_spigot, "spigot bore"),
        (screws_at_the_bore, "wall beside the cover screws"),
        (flat_across_the_bore, "cover over its bore"),
        (narrow_lug, "wall beside the joint's holes"),
        (tight_hole, "hole for the shaft"),
        (high_floor, "room between gear and cavity"),
        (dowel_at_the_cavity, "wall beside the joint's holes"),
    ],
)
def test_a_planted_fault_fails_its_check(design, file, plant, name):
    assert not failed(solved(file)[1])
    plant(file["housing"], design.housing)
    assert name in failed(solved(file)[1])


def test_a_lugs_screw_holds_by_no_more_thread_than_the_lug_is_deep(file):
    def screws_with_2_mm_of(key):
        thin = copy.deepcopy(file)
        for lug in thin["housing"]["lug"]:
            lug[key] = mm(2)
        return results_of(*solved(thin))["screws"]

    assert screws_with_2_mm_of("depth") == screws_with_2_mm_of("hole_depth")
    assert screws_with_2_mm_of("depth") != results_of(*solved(file))["screws"]


@pytest.mark.parametrize(
    ("table", "key", "value", "words"),
    [
        ("cover", "shaft", "intermediate", "input, output"),
        ("cover", "side", "top", "'front' or 'back'"),
        ("cover", "thicknes", "5 mm", "Did you mean thickness?"),
        ("cover", "thickness", "-5 mm", "out of range"),
        ("cover", "screw", "M7 x 20", "M6, M8"),
        ("cover", "screw", "big", 'like "M8 x 25"'),
        ("cover", "seal", "20 x 10 x 7", "the larger outside one"),
        ("cover", "flats", ["5 mm"], "two values"),
        ("lug", "screw", "M99 x 5", "not listed"),
        ("rib", "top", "deep", "mm"),
        ("plug", "size", "M11 x 1", "M10 x 1, M12 x 1.5"),
        ("plug", "facing", "down", "'left', 'right' or 'up'"),
    ],
)
def test_a_bad_value_is_named_with_what_to_write(file, table, key, value, words):
    file["housing"][table][0][key] = value
    with pytest.raises(InputError) as error:
        gearbox_cad.solve(file)
    assert f"housing.{table}[1].{key}" in str(error.value)
    assert words in str(error.value)


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (lambda table: table["lug"][0].pop("x"), "housing.lug[1].x is missing"),
        (lambda table: table["cavity"].pop(), "one radius for each of the 2 shafts"),
        (lambda table: table["cover"].append(table["cover"][0]), "front cover of input twice"),
        (lambda table: table["plug"].append(table["plug"][0]), "drain_plug twice"),
        (lambda table: table.update(cover=table["cover"][0]), "housing.cover: It must be a list"),
    ],
)
def test_a_bad_table_is_named(file, edit, words):
    edit(file["housing"])
    with pytest.raises(InputError) as error:
        gearbox_cad.solve(file)
    assert words in str(error.value)


def test_a_placed_part_needs_placed_gears(file):
    with pytest.raises(InputError, match=r"housing\.rib: it is not known where the gears lie"):
        gearbox_cad.solve(SMALL | {"housing": {"rib": file["housing"]["rib"]}})


WITH_STOCK_GEARS = {
    "a pinion on a motor": {
        "duty": {"output_torque": "9.74 N*m", "input_speed": 845, "ratio": 3.76, "life": "10000 h"},
        "motor": {"frame": "IEC 90 B5"},
        "housing": {"kind": "box", "mounting": "base"},
        "safety": {"bending": 1.0},
        "lubrication": {"method": "grease", "cooling": "fan"},
    },
    "a short hub on a thick shaft": {
        "units": "inch",
        "duty": {
            **{"output_torque": "20 N*m", "input_speed": 1921, "ratio": 11.25, "life": "10000 h"},
            "spectrum": [
                {"load": "120 %", "time": "10 %"},
                {"load": "50 %", "speed": "60 %", "time": "90 %"},
            ],
            "on_off": True,
        },
        "shaft": [{"name": "output", "load": [{"kind": "pulley", "diameter": "139 mm"}]}],
        "bearings": {"shielded": True},
    },
}


@pytest.mark.parametrize("name", WITH_STOCK_GEARS)
def test_a_stock_gear_keeps_its_listed_hub_and_its_design_opens_again(name):
    design, rating = solved(WITH_STOCK_GEARS[name] | {"gears": {"kind": "spur", "stock": True}})
    assert rating.ok
    for gear in design.gears:
        assert not gear.stock or gear.hub.length == approx(gear.stock.hub_length)
    assert gearbox_cad.solve(saved(design)) == design


@pytest.mark.parametrize("shift", [0.016, -0.016, 0.004, -0.004])
def test_a_pinion_that_just_misses_a_drawn_shoulder_opens_again(design, file, shift):
    roots = 2 * design.stages[0].pinion.form.root_radius
    diameters = [step.diameter for step in design.shafts[0].steps]
    file["shaft"][0]["steps"][diameters.index(approx(roots))]["diameter"] = mm(roots - 0.3)
    file["stage"][0]["position"] = mm(design.stages[0].position + shift)
    edited = gearbox_cad.solve(file)
    assert min(step.length for step in edited.shafts[0].steps) == approx(abs(shift))
    assert gearbox_cad.solve(saved(edited)) == edited


def test_a_hub_that_no_key_fits_is_refused_and_not_saved():
    loads = [
        {"kind": "pulley", "drive": "in", "position": -80, "diameter": 150, "width": 3},
        {"kind": "fan", "drive": "out", "position": 300},
    ]
    shaft = {"bearings": [{"position": 0}, {"position": 600}], "load": loads}
    duty = {"power": "1 kW", "input_speed": 1450}
    with pytest.raises(gearbox_cad.NoDesignError, match="too short for any key"):
        gearbox_cad.solve({"machine": "line_shaft", "duty": duty, "shaft": [shaft]})
