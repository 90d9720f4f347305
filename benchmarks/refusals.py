"""Times the command `solve` on each duty that a sweep refused. Use an idle machine.

    python benchmarks/sweep.py DIR --build 0
    python benchmarks/refusals.py DIR

A batch gives each row one core, so its own times are not those that a user waits for.
"""

import argparse
import csv
import statistics
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import tomli_w
from timing import at_most, import_seconds, run, timed

from gearbox_cad.batch.table import Table

TARGET = 1.5  # imports
DUTIES_AN_IMPORT = 10


def refused_files(folder: Path, scratch: Path) -> Iterator[Path]:
    """A design file in `scratch` for each row of the batch in `folder` that has no design."""
    table = Table(folder / "duties.csv")
    with (folder / "summary.csv").open(encoding="utf-8-sig", newline="") as summary:
        for row, line in zip(table, csv.DictReader(summary), strict=True):
            if line["status"] == "no design":
                stated = table.spec(row).model_dump(exclude_unset=True, by_alias=True)
                path = scratch / f"{row.name}.toml"
                path.write_text(tomli_w.dumps(stated), "utf-8")
                yield path


def time_refusals(folder: Path) -> None:
    """Prints the median for the batch in `folder`, and each duty that is over the target."""
    seconds = {}
    imports = []
    with tempfile.TemporaryDirectory() as scratch:
        for number, path in enumerate(refused_files(folder, Path(scratch))):
            if number % DUTIES_AN_IMPORT == 0:
                imports.append(import_seconds())
            work = partial(run, sys.executable, "-m", "gearbox_cad", "solve", path, status=1)
            seconds[path.stem] = timed(work, runs=1)
    one_import = statistics.median(imports)
    slow = {name: taken for name, taken in seconds.items() if taken > TARGET * one_import}
    print(f"{len(slow)} of {len(seconds)} are over the target. An import took {one_import:.2f} s.")
    for name, taken in {"median": statistics.median(seconds.values()), **slow}.items():
        at_most(name, f"{taken:.2f} s", taken / one_import, TARGET, "imports")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("folder", type=Path, help="that of the sweep")
    time_refusals(parser.parse_args().folder / "solved")
