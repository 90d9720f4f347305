"""The process in which rows are solved and built.

Jobs and outcomes pass pickled, on standard input and output.
"""

import gc
import os
import pickle
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, NamedTuple

from gearbox_cad import api
from gearbox_cad.batch.outcome import Outcome
from gearbox_cad.cores import own_threads
from gearbox_cad.errors import GearboxError
from gearbox_cad.export.design_file import design_toml
from gearbox_cad.export.results import Results, as_json, results_of
from gearbox_cad.own_process import prepare_process
from gearbox_cad.rating import rate
from gearbox_cad.spec.model import Spec

_STDIN = 0
_STDOUT = 1
_STDERR = 2
_HEARTBEAT_SECONDS = 0.2


class Job(NamedTuple):
    """Make `spec` in the empty `folder`; with `solve_only`, without CAD."""

    spec: Spec
    folder: Path
    solve_only: bool


def serve() -> None:
    """Does each job that comes on standard input, until that is closed.

    Nothing reads standard input while a job runs. On Windows, a library that loads during such a
    read, as SciPy does, waits for it for ever.
    """
    incoming = os.fdopen(os.dup(_STDIN), "rb")
    outgoing = os.fdopen(os.dup(_STDOUT), "wb")
    os.dup2(_STDERR, _STDOUT)  # the kernel prints, and that must not mix with the outcomes
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the batch answers it
    prepare_process()
    while True:
        try:
            job = pickle.load(incoming)
        except EOFError:
            os._exit(0)  # at once: tidying up the kernel takes seconds
        with own_threads(), _heartbeat(outgoing):
            outcome = _run(job)
        _send(outcome, outgoing)
        gc.collect()


@contextmanager
def _heartbeat(outgoing: BinaryIO) -> Iterator[None]:
    """Sends None now and then, to notice if the batch has gone."""
    ended = threading.Event()

    def beat() -> None:
        while not ended.wait(_HEARTBEAT_SECONDS):
            _send(None, outgoing)

    thread = threading.Thread(target=beat, daemon=True)
    thread.start()
    try:
        yield
    finally:
        ended.set()
        thread.join()


def _send(outcome: Outcome | None, outgoing: BinaryIO) -> None:
    """When the batch has gone, however that was, this process goes too."""
    try:
        pickle.dump(outcome, outgoing)
        outgoing.flush()
    except OSError:
        os._exit(0)


def _run(job: Job) -> Outcome:
    make = _solve_into if job.solve_only else api.build
    try:
        return Outcome.of_results(make(job.spec, job.folder))
    except GearboxError as error:
        return Outcome.of_error(error)
    except OSError as error:
        return Outcome("error", f"The output could not be written ({error.strerror}).")
    except Exception as error:
        return Outcome("error", f"A fault in gearbox-cad: {type(error).__name__}: {error}.")


def _solve_into(spec: Spec, folder: Path) -> Results:
    design = api.solve(spec)
    results = results_of(design, rate(design)) | {"files": ["design.toml", "results.json"]}
    (folder / "design.toml").write_text(design_toml(design), "utf-8")
    (folder / "results.json").write_text(as_json(results), "utf-8")
    return results
