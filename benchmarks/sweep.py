"""Solves seeded random duties with `gearbox-cad batch`, builds some, and says how each ended.

    python benchmarks/sweep.py DIR [--solve 1000] [--build 150] [--first 0] [--only KEY=WORD]
        [flags for batch]

A duty must end with a design that passes every check, or with a reason why none exists. Those that
are built are the first that have a design, and each must pass every check on its solids too. Each
core has one process, which loads CAD once. Run it again to resume; changed code starts afresh.
"""

import argparse
import csv
import statistics
import subprocess
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from duties import Row, output_torque, random_duty, write_table

MAX_LIGHT_TORQUE = 2000  # N·m
MIN_LIGHT_SHARE_SOLVED = 0.9
MAX_SEEDS = 100_000
GROUPED_BY = ("machine", "housing.kind", "process", "gears.kind", "gears.method", "finish")

Ended = list[tuple[Row, Row]]  # each duty, with its line of the summary


def sweep(folder: Path, duties: list[Row], build_count: int, flags: list[str]) -> bool:
    """Solves the `duties` in `folder` and builds `build_count`, with batch's `flags`.

    Returns:
        Whether all is well.
    """
    solved = _batch(duties, folder / "solved", ["--solve-only", *flags])
    designed = [duty for duty, line in solved if line["status"] == "ok"]
    built = _batch(designed[:build_count], folder / "built", flags)
    _report("Solved", solved)
    _report("Built", built)
    light = [line["status"] for duty, line in solved if _is_light(duty)]
    return (
        light.count("ok") >= MIN_LIGHT_SHARE_SOLVED * len(light)
        and all(line["status"] in ("ok", "no design") for _, line in solved)
        and all(line["status"] == "ok" for _, line in built)
    )


def _duties(first_seed: int, only: str | None) -> Iterator[Row]:
    key, _, word = (only or "").partition("=")
    duties = map(random_duty, range(first_seed, first_seed + MAX_SEEDS))
    return (duty for duty in duties if not only or duty.get(key) == word)


def _batch(duties: list[Row], folder: Path, flags: list[str]) -> Ended:
    if not duties:
        return []
    table = write_table(duties, folder / "duties.csv")
    subprocess.run([sys.executable, "-m", "gearbox_cad", "batch", table, "-o", folder, *flags])
    with (folder / "summary.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(zip(duties, csv.DictReader(file), strict=True))


def _is_light(duty: Row) -> bool:
    return output_torque(duty) < MAX_LIGHT_TORQUE


def _report(title: str, ended: Ended) -> None:
    if not ended:
        return
    print(f"\n{title}")
    groups = defaultdict(Counter)
    for duty, line in ended:
        status = line["status"]
        names = ["all", *(f"{key} = {duty[key]}" for key in GROUPED_BY if key in duty)]
        if _is_light(duty):
            names.append(f"below {MAX_LIGHT_TORQUE} N*m")
        for name in names:
            groups[name][status] += 1
        if status != "ok":
            words = " ".join(cell for key, cell in duty.items() if not key.startswith("shaft."))
            print(f"  {words}, {output_torque(duty):.3g} N*m: {status}. {line['message']}")
    for name, counts in sorted(groups.items()):
        print(f"{name}: {', '.join(f'{count} {status}' for status, count in counts.most_common())}")
    seconds = [float(line["seconds"]) for _, line in ended]
    print(f"A row took {statistics.median(seconds):.1f} s, and the slowest {max(seconds):.0f} s.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(
        description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("folder", type=Path)
    parser.add_argument("--solve", type=int, default=1000, help="how many duties to solve")
    parser.add_argument("--build", type=int, default=150, help="how many of them to build")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--only", help="the duties with this cell, such as housing.kind=box")
    options, batch_flags = parser.parse_known_args()
    all_duties = list(islice(_duties(options.first, options.only), options.solve))
    sys.exit(0 if sweep(options.folder, all_duties, options.build, batch_flags) else 1)
