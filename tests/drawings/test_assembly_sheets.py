"""The installation and the assembly sheet."""

import csv
import math

import cadquery as cq
import numpy as np
import shapely
from dxf_reading import figures
from pytest import approx

from gearbox_cad import rate
from gearbox_cad.export.bom import write_bom
from gearbox_cad.export.results import results_of


def test_the_installation_sheet_gives_the_size_ends_holes_and_mass_of_the_solids(gearbox):
    model, sheets = gearbox
    sheet = sheets["installation"]
    design = model.design
    whole = cq.Compound.makeCompound(
        [instance.solid for instance in model.instances if instance.part.kind != "gear"]
    ).BoundingBox()
    assert approx(whole.xlen, abs=0.05) in sheet.values("horizontal")
    for size in (whole.ylen, whole.zlen, -whole.zmin):
        assert approx(size, abs=0.05) in sheet.values("vertical")
    xs, ys = zip(*design.housing.foot_holes, strict=True)
    for size in (max(xs) - min(xs), abs(min(xs)), design.stages[0].center_distance):
        assert approx(size, abs=1e-3) in sheet.values("horizontal")
    for size in (max(ys) - min(ys), min(ys) - whole.ymin, whole.ymax - max(ys)):
        assert approx(size, abs=1e-3) in sheet.values("vertical")
    assert sheet.values("diameter") == approx([design.housing.foot_hole])
    first, last = design.shafts
    assert sheet.after("Side", 2) == ["front", "back"]
    ends = (first.steps[0], last.steps[-1])
    assert [figures(cell)[0] for cell in sheet.after("Diameter", 2)] == [
        end.diameter for end in ends
    ]
    assert [float(cell) for cell in sheet.after("Length", 2)] == [end.length for end in ends]
    assert sheet.after("Turns", 2)[1] == "against the input"
    assert figures(sheet.after("Torque, without losses"))[0] == approx(
        5000 / (1450 * math.pi / 30), rel=1e-3
    )
    mass = sum(model.quantity(part) * (part.mass or 0) for part in model.parts)
    assert figures(sheet.after("Mass, dry")) == approx([mass], rel=5e-3)


def test_the_sheets_give_the_rated_oil_end_loads_and_tightening(gearbox):
    model, sheets = gearbox
    results = results_of(model.design, rate(model.design))
    sheet = sheets["installation"]
    used = results["lubrication"]
    assert f"{used['oil_volume_l']:.2g} l" in sheet.after("Oil")
    assert used["oil"] in sheet.after("Oil")
    for caption, key in (("side", "radial_N"), ("axial", "axial_N")):
        shown = [
            float(cell.removesuffix(" N")) for cell in sheet.after(f"Permissible {caption} load", 2)
        ]
        assert shown == approx([end[key] for end in results["permissible_loads"]])
    texts = sheets["assembly"].texts
    assert results["screws"]
    for joint in results["screws"]:
        at = texts.index(joint["joint"], texts.index("Tightening"))
        assert figures(texts[at + 2]) == approx([joint["tightening_torque_Nm"]], rel=5e-3)
    for number, supply in enumerate(results["supplies"], len(model.parts) + 1):
        assert texts[texts.index(supply["name"]) - 2] == str(number)


def test_every_item_of_the_bill_has_one_balloon_and_a_leader_to_its_part(gearbox, tmp_path):
    model, sheets = gearbox
    keys = {"mass_kg": None, "bought": False, "designation": "", "material": ""}
    write_bom(
        [keys | {"name": part.name, "quantity": model.quantity(part)} for part in model.parts],
        tmp_path / "b",
    )
    bill = list(csv.DictReader((tmp_path / "b").read_text("utf-8-sig").splitlines()))
    sheet = sheets["assembly"]
    balloons = {
        text.dxf.text: text.get_placement()[1]
        for text in sheet.space.query('TEXT[layer=="BALLOON"]')
    }
    assert len(sheet.space.query('TEXT[layer=="BALLOON"]')) == len(bill)
    assert set(balloons) == {row["item"] for row in bill}
    # The input shaft's centre line is the leftmost long one, and it overruns both ends alike.
    first = model.design.shafts[0]
    axis = min(
        (line for line in sheet.lines("CENTER") if line.length > first.end - first.start),
        key=lambda a: a.bounds,
    )
    origin = np.array(axis.centroid.coords[0]) - (0, (first.start + first.end) / 2)
    for row, part in zip(bill, model.parts, strict=True):
        at = sheet.texts.index(row["name"])
        assert sheet.texts[at - 2 : at] == [row["item"], row["quantity"]]
        if part.name in sheets:
            assert sheets[part.name].after("Item") == row["item"]
        if part.kind in ("shaft", "gear", "bearing", "spacer", "cover", "seal", "shim", "dowel"):
            balloon = shapely.Point(balloons[row["item"]].vec2)
            leader = min(
                sheet.lines("BALLOON"),
                key=lambda line: balloon.distance(shapely.Point(line.coords[0])),
            )
            dot = (*(leader.coords[-1] - origin), 0)
            assert any(
                instance.solid.isInside(dot)
                for instance in model.instances
                if instance.part is part
            ), part.name
