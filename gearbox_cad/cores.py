"""Shares jobs among the machine's cores, while the caller gets on with one of its own."""

import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING, Any, TypeVar

from gearbox_cad.errors import GearboxError, KernelError

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

T = TypeVar("T")

CORES_VARIABLE = "GEARBOX_CAD_CORES"
_MOST_HELPERS = 3  # beyond these, the longest job sets the time
_at_work: set[object] = set()  # this process's helpers


def core_count() -> int:
    """The cores that this process may use."""
    if (stated := os.environ.get(CORES_VARIABLE, "")).isdecimal():
        return max(int(stated), 1)
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


@contextmanager
def shared_out(jobs: Sequence[Callable[[], T]]) -> Iterator[Callable[[], list[T]]]:
    """Starts on the jobs. Yields a function that does those not yet taken, and returns every result, in order.

    Solids cannot be handed to another process cheaply, so the helpers are forked. Where that is not safe, or not
    allowed, there are none. A job must not use the kernel's own threads, which a fork leaves behind.
    """
    import multiprocessing  # `solve` starts sooner without it

    count = min(core_count() - 1 - len(_at_work), len(jobs), _MOST_HELPERS)
    if count < 1 or sys.platform != "linux" or multiprocessing.current_process().daemon:
        yield lambda: [job() for job in jobs]
        return
    context, receivers = multiprocessing.get_context("fork"), []
    with ExitStack() as stack:
        # Each job has a ticket in a pipe. Unlike a lock, that cannot be left held by a helper that crashes.
        tickets, office = os.pipe()
        stack.callback(os.close, tickets)
        os.write(office, b"".join(number.to_bytes(2) for number in range(len(jobs))))
        os.close(office)

        def take_jobs() -> dict[int, T]:
            numbers = map(int.from_bytes, iter(lambda: os.read(tickets, 2), b""))
            return {number: jobs[number]() for number in numbers}

        for _ in range(count):
            receiver, sender = context.Pipe(duplex=False)
            helper = context.Process(target=_help, args=(take_jobs, sender), daemon=True)
            with sender, warnings.catch_warnings():
                warnings.simplefilter("ignore", DeprecationWarning)
                helper.start()
            for step in (receiver.close, helper.join, helper.kill):
                stack.callback(step)
            receivers.append(receiver)
            _at_work.add(helper)
            stack.callback(_at_work.discard, helper)

        def results() -> list[T]:
            done = take_jobs()
            for receiver in receivers:
                done |= _received(receiver)
            return [done[number] for number in range(len(jobs))]

        yield results


def _received(receiver: "Connection") -> Any:
    try:
        outcome = receiver.recv()
    except EOFError:
        raise KernelError("The CAD kernel crashed. Change a dimension slightly.") from None
    if isinstance(outcome, Exception):
        raise outcome
    return outcome


def _help(work: Callable[[], object], sender: "Connection") -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent answers it
    threading.Thread(target=_end_with_parent, daemon=True).start()
    try:
        sender.send(work())
    except (GearboxError, OSError) as error:
        sender.send(error)
    except Exception as error:  # the kernel's own exceptions cannot be sent
        sender.send(KernelError(f"The CAD kernel failed: {type(error).__name__}: {error}"))


def _end_with_parent() -> None:
    """If the parent is killed, this helper leaves no work running."""
    from multiprocessing import parent_process

    if parent := parent_process():
        parent.join()
        os._exit(1)
