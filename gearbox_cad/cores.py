"""Shares jobs among the machine's cores, while the caller gets on with one of its own."""

import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import cache
from typing import TYPE_CHECKING, Any, TypeVar

from gearbox_cad.errors import GearboxError, KernelError

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

T = TypeVar("T")

CORES_VARIABLE = "GEARBOX_CAD_CORES"
_MAX_HELPERS = 3  # beyond these, the longest job sets the time
_JOB_NUMBER_BYTES = 2
_running_helpers: set[object] = set()
_only_own_threads = False


def core_count() -> int:
    """The cores that this process may use."""
    stated = os.environ.get(CORES_VARIABLE, "")
    if stated.isdecimal():
        return max(int(stated), 1)
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def free_helpers() -> int:
    """How many helpers `shared_out` could start now."""
    free_cores = core_count() - 1 - len(_running_helpers)
    return min(free_cores, _MAX_HELPERS) if free_cores > 0 and _can_fork() else 0


@contextmanager
def shared_out(jobs: Sequence[Callable[[], T]]) -> Iterator[Callable[[], list[T]]]:
    """Starts on the `jobs`, in helper processes.

    Solids cannot be handed to another process cheaply, so the helpers are forked. Where that is
    not safe, there are none: off Linux, and beside another thread, whose locks would stay held in
    a helper for ever. A job must not use the kernel's own threads, which a fork leaves behind.

    Yields:
        A function that does the jobs not yet taken, and returns every job's result, in order.

    Example:
        >>> with shared_out([lambda: 1 + 1, lambda: 2 + 2]) as results:
        ...     results()
        [2, 4]
    """
    helper_count = min(free_helpers(), len(jobs))
    if helper_count < 1:
        yield lambda: [job() for job in jobs]
        return
    with ExitStack() as stack:
        # After each product of matrices, numpy's own threads would spin on the helpers' cores.
        stack.enter_context(_thread_pools().limit(limits=1, user_api="blas"))
        queue = stack.enter_context(_job_queue(len(jobs)))

        def take_jobs() -> dict[int, T]:
            done = {}
            while taken := os.read(queue, _JOB_NUMBER_BYTES):
                number = int.from_bytes(taken)
                done[number] = jobs[number]()
            return done

        receivers = [stack.enter_context(_helper(take_jobs)) for _ in range(helper_count)]

        def results() -> list[T]:
            done = take_jobs()
            for receiver in receivers:
                done |= _receive(receiver)
            return [done[number] for number in range(len(jobs))]

        yield results


@contextmanager
def own_threads() -> Iterator[None]:
    """Marks a block whose threads take no lock that a job needs, so that helpers may be forked.

    It has no effect if a user's thread is running already.
    """
    global _only_own_threads
    before = _only_own_threads
    _only_own_threads = _has_no_foreign_thread()
    try:
        yield
    finally:
        _only_own_threads = before


def _has_no_foreign_thread() -> bool:
    return _only_own_threads or threading.active_count() == 1


def _can_fork() -> bool:
    import multiprocessing  # `solve` starts sooner without it

    is_helper = multiprocessing.current_process().daemon
    return sys.platform == "linux" and not is_helper and _has_no_foreign_thread()


@cache
def _thread_pools() -> Any:
    from threadpoolctl import ThreadpoolController  # `solve` starts sooner without it

    return ThreadpoolController()


@contextmanager
def _job_queue(count: int) -> Iterator[int]:
    """A pipe that holds each job's number. Unlike a lock, a crash cannot leave it held."""
    read_end, write_end = os.pipe()
    try:
        os.write(write_end, b"".join(number.to_bytes(_JOB_NUMBER_BYTES) for number in range(count)))
        os.close(write_end)
        yield read_end
    finally:
        os.close(read_end)


@contextmanager
def _helper(work: Callable[[], object]) -> Iterator["Connection"]:
    """Forks a process that does the `work`. Yields where its result will come."""
    import multiprocessing

    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_run_helper, args=(work, sender), daemon=True)
    with sender, warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)
        process.start()
    _running_helpers.add(process)
    try:
        yield receiver
    finally:
        _running_helpers.discard(process)
        process.kill()
        process.join()
        receiver.close()


def _receive(receiver: "Connection") -> Any:
    try:
        outcome = receiver.recv()
    except EOFError:
        raise KernelError("The CAD kernel crashed. Change a dimension slightly.") from None
    if isinstance(outcome, Exception):
        raise outcome
    return outcome


def _run_helper(work: Callable[[], object], sender: "Connection") -> None:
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
