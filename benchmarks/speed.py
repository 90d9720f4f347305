"""Times the product against its speed targets, each beside its yardstick. Use an idle machine.

    python3 -m venv ../gearworks && ../gearworks/bin/pip install py-gearworks
    python benchmarks/speed.py --gearworks ../gearworks/bin/python [NAME ...]

py-gearworks needs an environment of its own, since its kernel clashes with ours. This script needs
the extra `test`. A time is wall time, and the median of a few runs unless it is long.
"""

import argparse
import compileall
import gc
import os
import shutil
import socket
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import combinations
from pathlib import Path

import psutil
from duties import write_table
from timing import (
    at_most,
    beside_imports,
    faster,
    in_imports,
    peak_memory,
    run,
    timed,
    wait_for_idle_children,
)

import gearbox_cad

ASSEMBLIES = Path(__file__).parents[1] / "assemblies"
TWO_STAGE = ASSEMBLIES / "two-stage.toml"
PLANETARY = ASSEMBLIES / "planetary.toml"
COMMAND = [sys.executable, "-m", "gearbox_cad"]
SPUR = {"module": 5, "teeth": 71, "face_width": 60}
HELICAL = {"module": 2.54, "teeth": 82, "face_width": 38.1, "helix_angle": 30}
SHAPES = {
    "ring": {"internal": True},
    "herringbone with a gap": {"herringbone": True, "gap": 4},
    "herringbone ring": {"internal": True, "herringbone": True},
}
# Power, input speed and output speed.
NO_DESIGN = {
    "far beyond the bearing tables": ("500 kW", 50, 0.5),
    "at their edge": ("100 kW", 1000, 17),
    "too fast for its seals": ("500 kW", 20000, 10000),
}
WATCHED_EDITS = (('"70 kW"', '"75 kW"'), ('"5 years"', '"4 years"'), ("shaft = 1.1", "shaft = 1.5"))
BROWSER_FLAGS = [
    "--use-angle=swiftshader",
    "--enable-unsafe-swiftshader",
    "--disable-background-networking",
]
IN_GEARWORKS = """
import math, statistics, timeit, py_gearworks as gw
spur = lambda: gw.SpurGear(71, module=5, height=60)
helical = lambda: gw.HelicalGear(82, module=2.54, height=38.1, helix_angle=math.radians(30))
for make in (spur, helical):
    work = lambda: make().build_part()
    print(statistics.median(timeit.repeat(work, "import gc; gc.enable()", number=1, repeat=7)))
"""


def solve(scratch: Path) -> None:
    """The command `solve`."""
    command = (*COMMAND, "solve", TWO_STAGE)
    beside_imports("solve", partial(run, *command), target=0.5)
    at_most("solve", "peak", peak_memory(*command), 200, "MB")


def refusal(scratch: Path) -> None:
    """Duties that have no design."""
    seconds = {}
    for name, (power, speed_in, speed_out) in NO_DESIGN.items():
        flags = ("--power", power, "--input-speed", speed_in, "--output-speed", speed_out)
        work = partial(run, *COMMAND, "solve", *flags, status=1)
        seconds[f"refusal, {name}"] = timed(work, runs=1)
    in_imports(seconds, target=1.5)


def build(scratch: Path) -> None:
    """The command `build`, and the size of what it writes in `scratch`."""
    command = (*COMMAND, "build", TWO_STAGE, "-o", scratch)
    beside_imports("build", partial(run, *command), target=3)
    at_most("build", "peak", peak_memory(*command) / 1e3, 1.5, "GB")

    def megabytes(pattern: str) -> float:
        return sum(path.stat().st_size for path in scratch.rglob(pattern) if path.is_file()) / 1e6

    detail = f"STEP {megabytes('*.step'):.1f}, STL {megabytes('*.stl'):.1f}"
    at_most("its folder", detail, megabytes("*"), 25, "MB")


def planetary(scratch: Path) -> None:
    """The commands `solve` and `build` on a two-stage gearhead, which is written in `scratch`."""
    beside_imports("planetary solve", partial(run, *COMMAND, "solve", PLANETARY), target=0.5)
    command = (*COMMAND, "build", PLANETARY, "-o", scratch)
    beside_imports("planetary build", partial(run, *command), target=4)


def watch(scratch: Path) -> None:
    """From saving a file in `scratch` until the real viewer has the preview."""
    from playwright.sync_api import sync_playwright

    text = TWO_STAGE.read_text()
    file = scratch / "watched.toml"
    file.write_text(text)
    seconds = {}
    with _watching(file) as show, sync_playwright() as driver:

        def until(words: str) -> str:
            return next(line for line in show.stdout if words in line)

        address = until("in a browser").split()[1]
        browser = driver.chromium.launch(
            executable_path=shutil.which("chromium"), args=BROWSER_FLAGS
        )
        page = browser.new_page()
        # With no GPU, drawing takes both cores.
        page.add_init_script("window.requestAnimationFrame = () => {}")
        page.goto(address)
        until("Watching")
        for old, new in WATCHED_EDITS:
            wait_for_idle_children()  # the browser is still taking in the last model
            assert old in text
            text = text.replace(old, new)
            file.write_text(text)
            preview = timed(partial(until, "as a preview"), runs=1)
            rest = timed(partial(until, "Sent to the viewer"), runs=1)
            work = f"watch, {old} to {new}; checked and drawn in full {rest:.1f} s later"
            seconds[work] = preview
    in_imports(seconds, target=1)


@contextmanager
def _watching(file: Path) -> Iterator[psutil.Popen]:
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    command = [*COMMAND, "show", str(file), "--watch", "--port", str(port)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    with psutil.Popen(command, env=os.environ | {"HOME": str(file.parent)}, **pipes) as show:
        try:
            yield show
        finally:
            for process in (*show.children(recursive=True), show):
                process.kill()


def gear_files(scratch: Path) -> None:
    """The command `gear`, for each format that needs no solid."""
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in HELICAL.items()]
    seconds = {
        name: timed(partial(run, *COMMAND, "gear", *flags, "-o", scratch / name))
        for name in ("gear.stl", "gear.dxf", "gear.svg")
    }
    in_imports(seconds, target=0.3)


def shapes(scratch: Path) -> None:
    """The solids of a ring and of herringbones of 80 teeth, against a helical gear's."""
    from gearbox_cad import parts

    def seconds(**shape: object) -> float:
        return timed(partial(parts.gear, **HELICAL | {"teeth": 80}, **shape), runs=7)

    helical = seconds()
    for name, shape in SHAPES.items():
        own = seconds(**shape)
        at_most(name, f"{own:.3f} s; helical {helical:.3f} s", own / helical, 3, "times")


def gear(scratch: Path) -> None:
    """A gear's solid, against py-gearworks."""
    from gearbox_cad import parts

    if not options.gearworks:
        print("gear: not measured; give --gearworks")
        return
    command = [options.gearworks, "-c", IN_GEARWORKS]
    theirs = subprocess.run(command, check=True, capture_output=True).stdout.split()
    for name, sizes, seconds in zip(("spur", "helical"), (SPUR, HELICAL), theirs, strict=True):
        ours = timed(partial(parts.gear, **sizes), runs=7)
        faster(f"{name} gear", ours, float(seconds), target=5)


def stl(scratch: Path) -> None:
    """A gear's STL as a build writes it, with its checks, against the kernel's at 0.02 mm."""
    from gearbox_cad import parts
    from gearbox_cad.export.solids import write_part

    solid = parts.gear(**HELICAL)
    path = scratch / "gear.stl"
    ours = timed(partial(write_part, solid, "gear", path))
    theirs = timed(partial(solid.exportStl, str(scratch / "kernel.stl"), 0.02, relative=False), 1)
    faster("STL", ours, theirs, target=10)
    at_most("STL", "file", path.stat().st_size / 1e6, 5, "MB")


def overlap(scratch: Path) -> None:
    """The overlap check, against the kernel's booleans.

    A build makes the meshes anyway, for its STL files. `show` makes them for this check alone.
    """
    from gearbox_cad.assembly import assemble
    from gearbox_cad.checks.body import bodies_of
    from gearbox_cad.checks.overlap import boxes_meet, overlap_checks

    design = gearbox_cad.solve(ASSEMBLIES / "helical.toml")
    unmeshed = [assemble(design) for _ in range(3)]
    from_solids = timed(lambda: list(overlap_checks(bodies_of(unmeshed.pop()))), len(unmeshed))
    model = assemble(design)
    pairs = [
        (one.instance.solid, other.instance.solid)
        for one, other in combinations(bodies_of(model), 2)
        if boxes_meet(one, other)
    ]
    from_meshes = timed(lambda: list(overlap_checks(bodies_of(model))))
    theirs = timed(lambda: [one.intersect(other).Volume() for one, other in pairs], runs=1)
    faster(f"overlap of {len(pairs)} pairs, from the solids", from_solids, theirs, target=10)
    faster("overlap, from the meshes", from_meshes, theirs, target=10)


def teeth(scratch: Path) -> None:
    """Ten times the teeth, as a solid and as each checked file."""
    from gearbox_cad import parts
    from gearbox_cad.export.solids import write_part

    def make(count: int, ending: str) -> None:
        solid = parts.gear(**HELICAL | {"teeth": count})
        if ending:
            write_part(solid, "gear", scratch / f"gear{ending}")

    for ending in ("", ".stl", ".step"):
        few = timed(partial(make, 40, ending))
        many = timed(partial(make, 400, ending))
        detail = f"{many:.2f} s; 40 in {few:.2f} s"
        at_most(f"400 teeth, {ending or 'solid'}", detail, many / few, 12, "times")


def rows(scratch: Path) -> None:
    """Ten times the rows of a batch."""
    seconds = {}
    memory = {}
    few = 5
    many = 50
    for count in (few, many):
        duties = [
            {"power": f"{1000 + 100 * index // count} W", "input_speed": "1450", "ratio": "3"}
            for index in range(count)
        ]
        table = write_table(duties, scratch / "rows.csv")
        command = (*COMMAND, "batch", table, "--solve-only", "-o")
        seconds[count] = timed(partial(run, *command, scratch / f"timed{count}"), runs=1)
        memory[count] = peak_memory(*command, scratch / f"watched{count}")
    detail = f"{seconds[many]:.1f} s; {few} in {seconds[few]:.1f} s"
    at_most(f"{many} rows", detail, seconds[many] / seconds[few], 12, "times")
    detail = f"{memory[many]:.0f} MB; {few} in {memory[few]:.0f} MB"
    at_most(f"{many} rows", detail, memory[many] / memory[few], 1.1, "times")


BENCHMARKS = {
    work.__name__: work
    for work in (
        solve,
        refusal,
        build,
        planetary,
        watch,
        gear_files,
        shapes,
        gear,
        stl,
        overlap,
        teeth,
        rows,
    )
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("names", nargs="*", help=", ".join(BENCHMARKS))
    parser.add_argument("--gearworks", help="the Python of an environment that has py-gearworks")
    options = parser.parse_args()
    gc.set_threshold(100_000)  # as the command does
    # As pip has done for CadQuery.
    compileall.compile_dir(Path(gearbox_cad.__file__).parent, quiet=1)
    for name in options.names or BENCHMARKS:
        with tempfile.TemporaryDirectory() as folder:
            BENCHMARKS[name](Path(folder))
