"""Three designs' sheets, drawn once for all the tests that read them back."""

import pytest
import tomli_w
from dxf_reading import Sheet
from support import document, solved
from typer.testing import CliRunner

from gearbox_cad.assembly import assemble
from gearbox_cad.cli import app
from gearbox_cad.drawings.package import sheets_of
from gearbox_cad.drawings.paper.dxf import document_of
from gearbox_cad.export.results import results_of

NAME = r"../<script> =1+1 %%c %<\AcVar Login>% \U+0041 {\P} ^J $x$ ü"
DUTY = {"power": "5 kW", "input_speed": 1450, "ratio": 4}


def drawn(file, folder):
    design, rating = solved(file)
    model = assemble(design)
    sheets = {}
    for sheet in sheets_of(model, results_of(design, rating)):
        document_of(sheet).saveas(folder / "sheet.dxf")
        sheets[sheet.name] = Sheet(folder / "sheet.dxf")
    return model, sheets


@pytest.fixture(scope="session")
def gearbox(tmp_path_factory):
    """A metric gearbox's model, and its sheets by name."""
    file = {"duty": DUTY, "gears": {"stages": 1, "kind": "spur"}}
    return drawn(file, tmp_path_factory.mktemp("gearbox"))


@pytest.fixture(scope="session")
def gearhead(tmp_path_factory):
    """A machined planetary's model, with an input shaft, and its sheets by name."""
    file = {
        "machine": "planetary",
        "duty": {"output_torque": "15 N*m", "input_speed": 500, "ratio": 5},
        "gears": {"finish": "ground"},
        "stage": [{"teeth": [15, 22, 60], "planets": 3, "module": 1, "face_width": 12}],
    }
    return drawn(file, tmp_path_factory.mktemp("gearhead"))


@pytest.fixture(scope="session")
def line_shaft(tmp_path_factory):
    """A grooved inch shaft that fails, drawn by the command into a folder with other files."""
    folder, source = (
        tmp_path_factory.mktemp("line_shaft"),
        document("as-drawn/fan-shaft") | {"name": NAME},
    )
    source["safety"]["shaft"] = 5
    source["shaft"][0]["grooves"] = [{"position": 4.5, "width": 0.06, "depth": 0.25}]
    (folder / "in.toml").write_text(tomli_w.dumps(source), "utf-8")
    (folder / "out").mkdir()
    for name in ("results.json", "design.toml"):
        (folder / "out" / name).write_text('{"files": ["design.toml"]}')
    run = CliRunner().invoke(app, ["draw", str(folder / "in.toml"), "-o", str(folder / "out")])
    sheets = {path.stem: Sheet(path) for path in (folder / "out" / "drawings").glob("*.dxf")}
    return solved(source)[0], sheets, run, folder
