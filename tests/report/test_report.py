"""The report's working and diagrams, the page in a browser, the GLB and the parts list."""

import csv
import math
import re

import numpy as np
import pytest
import trimesh
from browser import hues, visited
from support import IN, KPSI, LBF, LBF_IN, SMALL_DUTY, document, solved

from gearbox_cad.assembly import Model, assemble
from gearbox_cad.export.bom import write_bom
from gearbox_cad.export.display import Display, check_groups
from gearbox_cad.export.results import results_of
from gearbox_cad.export.scene import skins_of, write_glb
from gearbox_cad.report.calculations import lines_of, stage_lines
from gearbox_cad.report.diagrams import shaft_curves
from gearbox_cad.report.page import model_pictures, report_html

NAME = "</title><script>document.title = 'run'</script>../x"
STEEL = '=1+1;=2 <img src="x"></body>'
# In mm, N and minutes.
UNITS = {
    "mm": 1,
    "in": IN,
    "N": 1,
    "lbf": LBF,
    "N·m": 1e3,
    "lbf·in": LBF_IN,
    "MPa": 1,
    "kpsi": KPSI,
    "rpm": 1,
    "h": 60,
}
UNITS |= {"√MPa": 1, "√psi": (KPSI / 1e3) ** 0.5, "m/s": 6e4, "ft/min": 12 * IN}


def by_hand(text):
    """What a reader with a calculator makes of the printed text."""
    text = re.sub(
        r"([\d.]+(?:e[+-]\d+)?)\s([^\s\d,()×−+/][^\s,)]*)",
        lambda m: f"({m[1]}*{UNITS[m[2]]})",
        text,
    )
    for printed, python in {
        "×": "*",
        "−": "-",
        "²": "**2",
        "³": "**3",
        "^": "**",
        "√(": "sqrt(",
    }.items():
        text = text.replace(printed, python)
    text = re.sub(r"√([\d.]+)", r"sqrt(\1)", text)
    return eval(text, {"sqrt": math.sqrt, "ln": math.log, "π": math.pi})


def all_lines(design, rating):
    show = Display({"units": design.spec.units})
    for stage, rated in zip(design.stages, rating.stages, strict=True):
        for lines in stage_lines(stage, rated, show).values():
            yield from lines
    for shaft in rating.shafts:
        for rated in (*shaft.stations, *shaft.bearings, *shaft.keys):
            yield from lines_of(rated.calculation, show)


OTHER_METHODS = {
    "duty": SMALL_DUTY | {"on_off": True, "driven_shock": "heavy"},
    "gears": {"crowned": True, "adjusted": True, "life_curves": "upper", "enclosure": "precision"},
    "shafts": {"criterion": "asme_elliptic", "yield_criterion": "langer"},
    "bearings": {"kinds": ["tapered"], "set_reliability": 0.9},
}


@pytest.mark.parametrize(
    "name",
    [
        "as-drawn/two-stage",
        "as-drawn/compressor",
        "as-drawn/helical",
        "as-drawn/fan-shaft",
        "printed",
        None,
    ],
)
def test_the_printed_numbers_give_the_printed_value(name):
    lines = list(all_lines(*solved(document(name) if name else OTHER_METHODS)))
    worked = [line for line in lines if line.formula]
    assert {"nf", "ny", "L10"} <= {line.symbol for line in worked}
    for line in worked:
        assert by_hand(line.numbers) == pytest.approx(by_hand(line.value), rel=0.005, abs=1e-6), (
            line
        )
    assert [line for line in lines if not (line.source or line.stated)] == []


def test_the_diagrams_of_a_plain_beam_match_its_closed_forms():
    drive = [
        {"kind": "coupling", "drive": way, "position": y} for way, y in (("in", -40), ("out", 440))
    ]
    shaft = {
        "start": -60,
        "steps": [{"diameter": 20, "length": 520}],
        "bearings": [{"designation": "6204", "position": y} for y in (0, 400)],
        "load": [{"kind": "force", "force": "1000 N", "direction": -90, "position": 200}, *drive],
    }
    design, rating = solved(
        {"machine": "line_shaft", "duty": {"power": "1 kW", "input_speed": 955}, "shaft": [shaft]}
    )
    peaks = {
        curve.title: max(curve.largest)
        for curve in shaft_curves(design.shafts[0], rating.shafts[0])
    }
    sag = 1000 * 400**3 / (48 * 207e3 * math.pi * 20**4 / 64)
    assert peaks == pytest.approx(
        {"Shear": 500, "Moment": 100, "Torque": 10, "Deflection": 1e3 * sag}, rel=0.01
    )


def test_a_group_of_checks_is_headed_by_its_worst():
    def check(name, value, relation, limit, passed=True):
        return {
            "name": name,
            "value": value,
            "relation": relation,
            "limit": limit,
            "passed": passed,
        }

    checks = [check("a", v, ">=", 1) for v in (3, 2, None)] + [
        check("b", v, "<=", 0, not v) for v in (0, 5, 1)
    ]
    assert [(c["name"], c["value"], len(all_)) for c, all_ in check_groups({"checks": checks})] == [
        ("b", 5, 3),
        ("a", 2, 3),
    ]


@pytest.fixture(scope="module")
def gearbox():
    design, rating = solved(
        {
            "name": NAME,
            "duty": SMALL_DUTY,
            "gears": {"factors": {"Kv": 1.25}},
            "shafts": {"key_material": STEEL},
            "catalog": {"materials": [{"name": STEEL, "tensile_MPa": 600, "yield_MPa": 450}]},
        }
    )
    whole = assemble(design)
    # Without a graphics card, Chromium takes seconds over every further solid.
    model = Model(
        design,
        tuple(i for i in whole.instances if i.part.kind in ("gear", "shaft") or "lower" in i.name),
    )
    parts = [
        {
            "name": p.name,
            "quantity": whole.quantity(p),
            "mass_kg": p.listed_mass,
            "material": p.material,
        }
        | {"bought": p.bought, "printed": p.printed, "designation": p.designation}
        for p in whole.parts
    ]
    results = results_of(design, rating) | {
        "parts": parts,
        "assembly_order": ["Fit the <b>keys</b>"],
    }
    return model, skins_of(model), rating, results


def test_the_page_draws_the_model_offline_and_keeps_users_words_as_text(gearbox, tmp_path):
    model, skins, rating, results = gearbox
    text = report_html(model, model_pictures(model, skins), rating, results)
    assert text.count("</body>") == 1
    (tmp_path / "report.html").write_text(text, "utf-8")
    with visited((tmp_path / "report.html").as_uri()) as page:
        assert page.title() == f"{NAME}: design report" and page.inner_text("h1") == NAME
        words = page.inner_text("body")
        assert (
            STEEL in words
            and "Fit the <b>keys</b>." in words
            and "Wear and micropitting" in words
            and "Tightening" in words
        )
        assert re.search(r"Kv\s.*\s1\.25\s+\(stated\)", words)
        assert re.search(r"duty.life\s+20000 h", page.inner_text("#defaults"))
        assert re.search(r"duty.power\s+1 kW", page.inner_text("#stated"))
        assert page.locator("details.checks tbody tr").count() == len(gearbox[3]["checks"])
        assert [
            page.locator(f"svg.{kind}").count() for kind in ("section", "teeth", "diagrams")
        ] == [1, 1, 2]

        page.wait_for_selector("#viewer[data-drawn]")
        whole = hues(page)["gold"]
        assert whole > 1000
        page.click(".tcv_tab_clip")
        page.locator(".tcv_sld_value_plane3").evaluate(
            "(slider) => { slider.value = 0; slider.dispatchEvent(new Event('input')); }"
        )
        cut = hues(page)["gold"]
        page.click(".tcv_tab_tree")
        page.locator(".tv-tree-node[data-path='/gearbox/output_shaft'] .tv-icon0").first.click()
        assert abs(cut - whole) > 0.1 * whole and hues(page)["gold"] < whole / 3


def test_the_glb_holds_every_solid_in_metres_with_y_up(gearbox, tmp_path):
    model, skins, _, results = gearbox
    write_glb(model, skins, tmp_path / "assembly.glb")
    scene = trimesh.load_scene(tmp_path / "assembly.glb")
    assert sorted(scene.graph.nodes_geometry) == sorted(
        instance.name for instance in model.instances
    )
    place, name = scene.graph["stage1_wheel"]
    wheel, stage = scene.geometry[name].copy().apply_transform(place), results["stages"][0]
    tip = stage["gears"][1]["tip_diameter_mm"] / 1e3
    assert wheel.extents[:2] == pytest.approx((tip, tip), rel=0.005)
    centre = np.array([stage["center_distance_mm"], 0, -stage["position_mm"]]) / 1e3
    assert wheel.bounds.mean(axis=0) == pytest.approx(centre, abs=3e-4)
    place, name = scene.graph["housing_lower"]
    assert scene.geometry[name].copy().apply_transform(place).bounds[1][1] == pytest.approx(
        0, abs=1e-6
    )


@pytest.mark.parametrize("delimiter", [",", ";"])
def test_no_cell_of_the_parts_list_is_a_formula(gearbox, tmp_path, delimiter):
    parts = gearbox[3]["parts"] + [gearbox[3]["parts"][0] | {"designation": "\t@A1\n-1 Ø"}]
    write_bom(parts, tmp_path / "bom.csv")
    assert (tmp_path / "bom.csv").read_bytes().startswith(b"\xef\xbb\xbfitem,name,quantity,")
    with (tmp_path / "bom.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.reader(file, delimiter=delimiter))
    assert len(rows) == len(parts) + 1 and "=1+1" in str(rows) and "Ø" in str(rows)
    assert [cell for row in rows for cell in row if cell.strip().startswith(tuple("=+-@"))] == []
