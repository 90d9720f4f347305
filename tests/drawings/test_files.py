"""The files that `draw` writes."""

import json
import os
import re
import shutil
import subprocess

import numpy as np
import pytest
import tomli_w
from dxf_reading import Sheet
from pytest import approx
from support import IN, document
from typer.testing import CliRunner

from gearbox_cad import InputError
from gearbox_cad.cli import app


def test_a_users_text_stays_text(line_shaft):
    sheet = line_shaft[1]["line_shaft"]
    shown = sheet.texts[sheet.texts.index("Design") + 1 : sheet.texts.index("Checks")]
    assert "".join(shown).replace(" ", "") == line_shaft[0].spec.name.replace(" ", "")
    assert not re.search(
        r"%<|%%c |\\U\+0041", (line_shaft[3] / "out/drawings/line_shaft.dxf").read_text("utf-8")
    )


def test_the_pdf_prints_at_the_scale_that_it_states(line_shaft):
    if not shutil.which("pdftoppm") and not os.environ.get("CI"):
        pytest.skip("needs pdftoppm, from poppler-utils")
    design, sheets, _, folder = line_shaft
    sheet, pdf = sheets["line_shaft"], folder / "out/drawings/line_shaft.pdf"
    image = subprocess.run(
        ["pdftoppm", "-gray", "-r", "127", pdf], capture_output=True, check=True
    ).stdout
    _, size, _, pixels = image.split(b"\n", 3)
    ink = np.frombuffer(pixels, np.uint8).reshape(*map(int, size.split()[::-1]))[::-1] < 160
    paper = {"ANSI B": (11, 17), "ANSI C": (17, 22), "ANSI D": (22, 34)}[sheet.after("Paper")]
    assert np.array(ink.shape) / 127 == approx(paper, abs=0.01)
    times, over = map(float, sheet.after("Scale").split(":"))
    length = design.shafts[0].end - design.shafts[0].start
    overall = next(
        d for d in sheet.space.query("DIMENSION") if d.get_measurement() * IN == approx(length)
    )
    row = round(overall.dxf.defpoint.y * times / over * 127)
    edges = np.flatnonzero(np.diff(ink[row - 1 : row + 2].any(axis=0)))
    assert (edges[1::2] - edges[::2]).max() / 127 * IN == approx(length * times / over, abs=0.6)
    text = subprocess.run(
        ["pdftotext", pdf, "-"], capture_output=True, encoding="utf-8", check=True
    ).stdout
    assert "DO NOT MAKE" in text and "$x$" in text


def test_draw_replaces_its_own_files_and_no_others(line_shaft, tmp_path):
    _, _, run, folder = line_shaft
    assert "differs from the design that was drawn" in run.stderr
    assert sorted(path.name for path in folder.iterdir()) == ["in.toml", "out"]
    assert {(folder / "out" / name).read_text() for name in ("results.json", "design.toml")} == {
        '{"files": ["design.toml"]}'
    }
    drawings = shutil.copytree(folder / "out", tmp_path / "out") / "drawings"
    (drawings / "mine.dxf").write_text("mine")
    (tmp_path / "in.toml").write_text(tomli_w.dumps(document("as-drawn/fan-shaft")))
    arguments = ["draw", str(tmp_path / "in.toml"), "-o", str(tmp_path / "out")]
    assert CliRunner().invoke(app, arguments).exit_code == 0
    assert json.loads((drawings / "results.json").read_text())["ok"]
    assert Sheet(drawings / "assembly.dxf").after("Checks") == "All pass"
    (drawings / "results.json").unlink()
    before = {path: path.read_bytes() for path in drawings.iterdir()}
    assert isinstance(CliRunner().invoke(app, arguments).exception, InputError)
    assert {
        path: path.read_bytes() for path in drawings.iterdir()
    } == before and b"mine" in before.values()
