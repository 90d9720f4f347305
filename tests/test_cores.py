"""Jobs shared among forked helpers."""

import os
import sys
import threading
import time
from contextlib import contextmanager
from functools import partial

import pytest

import gearbox_cad
from gearbox_cad import InputError, KernelError, NoDesignError, cores
from gearbox_cad.cores import own_threads, shared_out
from gearbox_cad.machines.parallel.search import designer

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="helpers are forked on Linux alone")


@pytest.fixture(autouse=True)
def two_cores(monkeypatch):
    monkeypatch.setenv("GEARBOX_CAD_CORES", "2")
    others = threading.active_count() - 1  # idle ones, which earlier tests may have left
    count = threading.active_count
    monkeypatch.setattr(cores.threading, "active_count", lambda: max(count() - others, 1))


def by_the_helper(tmp_path, job):
    """The job's result, once the helper has surely taken it."""

    def marked():
        (tmp_path / "taken").touch()
        return job()

    with shared_out([marked]) as results:
        while not (tmp_path / "taken").exists():
            time.sleep(0.01)
        return results()[0]


def test_results_come_in_order_from_both_processes():
    def job(number):
        time.sleep(0.05)
        return number, os.getpid()

    with shared_out([partial(job, number) for number in range(20)]) as results:
        numbers, workers = zip(*results(), strict=True)
    assert numbers == tuple(range(20)) and len(set(workers)) == 2


def test_a_helpers_error_or_crash_reaches_the_caller(tmp_path):
    def refuse():
        raise InputError("too small")

    with pytest.raises(InputError, match="too small"):
        by_the_helper(tmp_path, refuse)
    (tmp_path / "taken").unlink()
    with pytest.raises(KernelError, match="crashed"):
        by_the_helper(tmp_path, lambda: os._exit(1))


def test_a_helper_can_cut_after_the_kernel_has_started_its_threads(tmp_path):
    from gearbox_cad.parts import kernel

    block = kernel.box((0, 9), (0, 9), (0, 9))
    holes = [kernel.box((x, x + 1), (1, 2), (-1, 10)) for x in (1, 3, 5)]
    block.cut(*holes)
    assert by_the_helper(
        tmp_path, lambda: kernel.cut(block, holes, "block").Volume()
    ) == pytest.approx(729 - 27)


@contextmanager
def thread_holding(lock):
    """Another thread has the `lock` when the block starts, and lets go of it soon after."""
    lock.acquire()
    thread = threading.Timer(0.5, lock.release)
    thread.start()
    yield
    thread.join()


def test_a_job_gets_a_lock_that_another_thread_held_when_it_was_shared_out():
    lock = threading.Lock()
    with thread_holding(lock), own_threads(), shared_out([lambda: lock.acquire(timeout=5)]) as got:
        time.sleep(0.2)
        assert got() == [True]


def test_our_own_threads_do_not_keep_helpers_away(tmp_path):
    with own_threads(), thread_holding(threading.Lock()):
        assert by_the_helper(tmp_path, os.getpid) != os.getpid()


def test_numpy_has_one_thread_beside_a_helper_and_gets_its_own_back():
    def threads():
        pools = cores._thread_pools().select(user_api="blas").info()
        return {pool["num_threads"] for pool in pools}

    with cores._thread_pools().limit(limits=2, user_api="blas"):
        with shared_out([threads]) as results:
            assert results() == [{1}]
        assert threads() == {2}


@pytest.mark.parametrize(
    "file",
    [
        {
            "duty": {"power": "100 W", "input_speed": 1450, "ratio": 4},
            "gears": {"method": "iso6336"},
        },
        {"duty": {"power": "11 kW", "input_speed": 150, "ratio": 54}, "housing": {"kind": "box"}},
        {"duty": {"power": "69 kW", "input_speed": 50, "ratio": 4.8}},
    ],
    ids=["found late", "every train fails", "no train can be laid out"],
)
def test_a_long_search_ends_alike_on_one_core_and_on_two(file, monkeypatch):
    shared = []

    def counted(jobs):
        shared.append(len(jobs))
        return shared_out(jobs)

    def outcome():
        try:
            return gearbox_cad.solve(file)
        except NoDesignError as error:
            return str(error)

    monkeypatch.setattr(designer, "shared_out", counted)
    on_two = outcome()
    assert shared
    shared.clear()
    monkeypatch.setenv("GEARBOX_CAD_CORES", "1")
    assert outcome() == on_two
    assert not shared
