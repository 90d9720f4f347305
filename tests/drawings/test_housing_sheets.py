"""The sheets of the housing, and the tables of its covers, shims and spacers."""

import math
import re

import pytest
from dxf_reading import figures, it6
from measure import cylinder_radii, cylinders
from pytest import approx


def test_the_housing_sheets_give_the_holes_that_the_solids_have(gearbox):
    model, sheets = gearbox
    housing = model.design.housing
    distance = sheets["housing_bores"].one(model.design.stages[0].center_distance, "horizontal")
    half = next(
        half for most, half in ((80, 0.015), (120, 0.017), (180, 0.020)) if distance.value <= most
    )  # js7
    assert distance.limits == approx((distance.value - half, distance.value + half))
    circles = [size for seat in housing.seats for size in (seat.bore, 2 * seat.cover.screw_radius)]
    assert sheets["housing_bores"].values("diameter") == approx(sorted(circles))
    for part in (part for part in model.parts if part.kind == "housing"):
        sheet = sheets[part.name]
        starts = [n for n, text in enumerate(sheet.texts) if re.fullmatch(r"[A-Z]\d+", text)]
        starts.remove(sheet.texts.index("Paper") + 1)
        rows = [
            sheet.texts[n : n + 5] for n in starts if re.fullmatch(r"-?[\d.]+", sheet.texts[n + 1])
        ]
        assert sorted(sheet.texts[n] for n in starts) == sorted(2 * [row[0] for row in rows])
        screws = len(housing.flange_screws) + len(housing.lugs) + len(housing.dowels)
        ports = sum((port.point[2] > 0) == ("upper" in part.name) for port in housing.ports)
        assert len(rows) == screws + ports + len(housing.foot_holes) * ("lower" in part.name)
        for _, x, y, z, words in rows:
            mouth, along_x = (float(x), float(y) + housing.outside[0], float(z)), "along X" in words
            radius = float(re.match(r"[ØM]([\d.]+)", words)[1]) / 2
            faces = [
                f
                for f, r in cylinders(part.solid, mouth, (along_x, 0, not along_x))
                if r == approx(radius)
            ]
            assert faces, words
            if depth := re.search(r"([\d.]+) deep", words):
                assert min(face.BoundingBox().zmin for face in faces) == approx(
                    -float(depth[1]), abs=1e-3
                )


def test_the_lengths_that_set_the_end_play_are_held_closely_and_add_up(gearbox):
    model, sheets = gearbox
    for index, shaft in enumerate(model.design.shafts):
        names = [shaft.name, *(gear.name for gear in model.design.gears_on(index) if gear.hub)]
        held = [
            size.value
            for name in names
            for size in sheets[name].sizes
            if size.limits == approx((size.value - 0.05, size.value + 0.05))
        ]
        assert len(held) == len(names)
        assert sum(held) + sum(s.length for s in shaft.spacers) == approx(
            shaft.bearings[1].start - shaft.bearings[0].end
        )


def test_the_bores_are_held_in_line_and_parallel_and_the_covers_screws_pass(gearbox):
    model, sheets = gearbox
    design = model.design
    frames = sheets["housing_bores"].frames()
    in_line = [
        frame for frame in frames if frame.characteristic == "POSITION" and "-" in frame.datum
    ]
    assert sorted((frame.datum, frame.tolerance) for frame in in_line) == sorted(
        (datum, it6(mount.bearing.outside))
        for datum, shaft in zip(("A-B", "C-D"), design.shafts, strict=True)
        for mount in shaft.bearings
    )
    (parallel,) = (frame for frame in frames if frame.characteristic == "PARALLELISM")
    front, back = design.shafts[1].bearings
    across_face = parallel.tolerance * design.stages[0].face_width / (back.end - front.start)
    helix_slope = figures(
        sheets[design.part_name(design.stages[0].pinion)].after("Helix slope, form deviation")
    )[0]
    assert parallel.datum == "A-B"
    assert 0 < across_face <= helix_slope / 2e3
    (in_cover,) = (
        frame for frame in sheets["covers"].frames() if frame.characteristic == "POSITION"
    )
    for letter, seat in zip("ABCD", design.housing.seats, strict=True):
        (in_housing,) = (frame for frame in frames if frame.datum == letter)
        screw = seat.cover.screw
        assert (
            in_housing.tolerance + in_cover.tolerance <= screw.clearance_hole - screw.thread + 1e-9
        )


def tabled(model, sheet, kind):
    """Each part of that kind, with the figures of its column by their letter."""
    parts = {part.name: part for part in model.parts if part.kind == kind}
    names = sheet.after("Name", len(parts) + 1)[:-1]
    assert sorted(names) == sorted(parts)
    for n, name in enumerate(names):
        cells = {
            text[0]: sheet.after(text, len(parts) + 1)[n]
            for text in sheet.texts
            if re.match(r"[A-Z]: ", text)
        }
        yield parts[name], {letter: figures(cell) for letter, cell in cells.items() if cell != "–"}


@pytest.mark.parametrize(
    ("name", "kind", "diameters"),
    [("covers", "cover", "DSUHNK"), ("shims", "shim", "DU"), ("spacers", "spacer", "BDE")],
)
def test_a_table_sheet_gives_the_sizes_of_the_solids(gearbox, name, kind, diameters):
    model, sheets = gearbox
    for part, sizes in tabled(model, sheets[name], kind):
        measured = sorted(
            2 * radius for radius in set(cylinder_radii(part.solid, (0, 0, 0), (0, 0, 1)))
        )
        assert sorted({sizes[letter][0] for letter in diameters if letter in sizes}) == approx(
            measured, abs=6e-4
        )
        box = part.solid.BoundingBox()
        height = sum(
            sizes[letter][0] for letter in ("LM" if "M" in sizes else "LT") if letter in sizes
        )
        assert height == approx(box.zlen, abs=2e-3)
        if "P" in sizes:
            offset = sizes["P"][0] / 2 / math.sqrt(2)
            hole = cylinder_radii(part.solid, (offset, offset, 0), (0, 0, 1))
            assert list(set(hole)) == approx([sizes["E"][0] / 2])
            for letter, reach in (("F", -box.xmin), ("G", box.xmax)):
                assert sizes.get(letter, [sizes["D"][0] / 2])[0] == approx(reach, abs=2e-3)
        if "L" in sizes:
            length, upper, lower = sizes["L"]
            assert (upper, lower) == approx((length + 0.05, length - 0.05), abs=1.1e-3)
        if "S" in sizes:  # it slides into an H7 bore
            assert sizes["S"][2] < sizes["S"][1] < sizes["S"][0]
        if "B" in sizes:  # it slides over its seat
            assert sizes["B"][1] > sizes["B"][2] > sizes["B"][0] + 0.02
