"""Measures time and memory, and prints each figure beside its target."""

import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress

import psutil

_PAIRS = 7
_IMPORTS = 3
_MEMORY_POLL_SECONDS = 0.1
_IDLE_POLL_SECONDS = 0.5
_IDLE_SHARE = 0.1  # of a core
_MAX_IDLE_POLLS = 60


def timed(work: Callable[[], object], runs: int = 3) -> float:
    """The median wall time in seconds of that many `runs` of `work`."""
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def run(*command: object, status: int = 0) -> None:
    """Runs the `command`, which must end with that `status`."""
    ended = subprocess.run(list(map(str, command)), capture_output=True, text=True)
    if ended.returncode != status:
        raise RuntimeError(f"{command} ended with status {ended.returncode}:\n{ended.stderr}")


def peak_memory(*command: object) -> float:
    """The peak in MB of all the processes of `command`. Pages that they share count once.

    It needs a run of its own, since looking takes time.
    """
    silent = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    process = psutil.Popen(list(map(str, command)), **silent)
    peak = 0
    while process.poll() is None:
        with suppress(psutil.Error):
            children = sum(each.memory_full_info().uss for each in process.children(recursive=True))
            peak = max(peak, process.memory_info().rss + children)
        time.sleep(_MEMORY_POLL_SECONDS)
    return peak / 1e6


def wait_for_idle_children() -> None:
    """Waits until the processes that this one started have next to nothing to do."""
    for _ in range(_MAX_IDLE_POLLS):
        before = _childrens_cpu_seconds()
        time.sleep(_IDLE_POLL_SECONDS)
        if abs(_childrens_cpu_seconds() - before) < _IDLE_SHARE * _IDLE_POLL_SECONDS:
            return


def _childrens_cpu_seconds() -> float:
    total = 0.0
    for child in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            times = child.cpu_times()
            total += times.user + times.system
    return total


def at_most(work: str, detail: str, value: float, target: float, unit: str) -> None:
    """Prints the `value` for `work`, with its `detail`, against an upper `target` in `unit`."""
    _print(f"{work}: {value:.3g} {unit} ({detail}); at most {target:g}", met=value <= target)


def import_seconds() -> float:
    """The yardstick: the wall time of a Python that only imports CadQuery."""
    return timed(lambda: run(sys.executable, "-c", "import cadquery"), runs=1)


def beside_imports(name: str, work: Callable[[], object], target: float) -> None:
    """Prints the time of the `work` of that `name`, against a `target` in imports.

    The two take turns, since a shared machine's speed drifts.
    """
    pairs = [(import_seconds(), timed(work, runs=1)) for _ in range(_PAIRS)]
    one_import, taken = map(statistics.median, zip(*pairs, strict=True))
    _print_in_imports(name, taken, one_import, target)


def in_imports(seconds: dict[str, float], target: float) -> None:
    """Prints the `seconds` that each work has just taken, against a `target` in imports."""
    one_import = statistics.median(import_seconds() for _ in range(_IMPORTS))
    for work, taken in seconds.items():
        _print_in_imports(work, taken, one_import, target)


def _print_in_imports(work: str, taken: float, one_import: float, target: float) -> None:
    detail = f"{taken:.2f} s; an import {one_import:.2f} s"
    at_most(work, detail, taken / one_import, target, "imports")


def faster(work: str, ours: float, theirs: float, target: float) -> None:
    """Prints how many times as fast `ours` is as `theirs`, both in seconds, against `target`."""
    factor = theirs / ours
    detail = f"{ours:.3f} s against {theirs:.3f} s"
    line = f"{work}: {factor:.3g} times as fast ({detail}); at least {target:g}"
    _print(line, met=factor >= target)


def _print(line: str, *, met: bool) -> None:
    print(f"{line}: {'met' if met else 'MISSED'}", flush=True)
