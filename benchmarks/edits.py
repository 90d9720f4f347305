"""The designs of `preferences.py` as a user might edit them: some sizes changed, many removed.

python benchmarks/edits.py 0 100

Such a design may fail its checks. It must still give its results, and open again once it is saved.
"""

import re
import tomllib
from collections.abc import Iterator
from typing import Any

import preferences
from duties import Chance
from seeded import Document, run_seeds

import gearbox_cad
from gearbox_cad.errors import GearboxError
from gearbox_cad.export.design_file import design_toml

CHANGED_SIZES = 2
SCALES = (0.5, 1.8)
REMOVED_SHARES = (0.0, 0.5, 1.0)  # of the other sizes that stand alone
SIZED_TABLES = ("stage", "shaft", "housing", "gearhead")
LENGTH = re.compile(r"(-?[\d.]+) (mm|in)")
# These are of no use without their fellows.
KEPT_KEYS = ("module", "position")
KEPT_TABLES = ("set_screw", "shaft")

Path = tuple[str | int, ...]


def edited_document(seed: int) -> Document:
    """The saved design for that `seed` with its edits; or its duty, if that has no design."""
    document = preferences.random_document(seed)
    try:
        document = tomllib.loads(design_toml(gearbox_cad.solve(document)))
    except GearboxError:
        return document
    chance = Chance(f"edits {seed}")
    paths = [path for path in _lengths(document, ()) if path[0] in SIZED_TABLES]
    changed = chance.sample(paths, CHANGED_SIZES)
    removed_share = chance.choice(REMOVED_SHARES)
    for path in paths:
        table = _holder(document, path)
        if path in changed:
            number, unit = table[path[-1]].split()
            table[path[-1]] = f"{float(number) * chance.between(*SCALES):.3f} {unit}"
        elif _stands_alone(path) and chance.happens(removed_share):
            del table[path[-1]]
    return document


def _lengths(value: Any, path: Path) -> Iterator[Path]:
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _lengths(item, (*path, key))
    elif isinstance(value, str) and LENGTH.fullmatch(value):
        yield path


def _holder(document: Document, path: Path) -> Any:
    holder: Any = document
    for key in path[:-1]:
        holder = holder[key]
    return holder


def _stands_alone(path: Path) -> bool:
    is_in_a_list = any(isinstance(key, int) for key in path[2:])
    return not (is_in_a_list or path[-1] in KEPT_KEYS or set(path) & set(KEPT_TABLES))


if __name__ == "__main__":
    run_seeds(edited_document, __doc__)
