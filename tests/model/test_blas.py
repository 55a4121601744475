"""The limit on BLAS threads leaves the host's process as it was found, whichever threads come and go."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from threadpoolctl import threadpool_limits

from robust_coloring.model.blas import one_blas_thread


def threads():
    return {each["num_threads"] for each in one_blas_thread.controller.select(user_api="blas").info()}


def limit_to(count):
    """For good, but without keeping other threads from changing it."""
    threadpool_limits(count, "blas")
    with threadpool_limits():
        pass


@pytest.fixture(autouse=True)
def three_threads():
    original = max(threads(), default=None)
    limit_to(3)
    if threads() != {3}:
        pytest.skip("this BLAS takes no limit")
    yield
    limit_to(original)


def on(worker, function, *arguments):
    return worker.submit(function, *arguments).result()


def test_solves_that_overlap_keep_the_limit_until_the_last_ends():
    running = threading.active_count()
    with ThreadPoolExecutor(1) as one, ThreadPoolExecutor(1) as other:
        first, second, before = one_blas_thread(), one_blas_thread(), on(other, threads)
        on(one, first.__enter__)
        on(other, second.__enter__)
        on(one, first.__exit__, None, None, None)
        during = on(other, threads)
        on(other, second.__exit__, None, None, None)
        assert (during, on(other, threads), threads()) == ({1}, before, {3})
    assert threading.active_count() == running


def test_the_hosts_own_limits_still_work_in_its_workers():
    def limited():
        with threadpool_limits(2, "blas"):
            return threads()

    with one_blas_thread():
        assert threads() == {1}
    with ThreadPoolExecutor(1) as worker:
        assert (on(worker, limited), threads()) == ({2}, {3})


def test_a_limit_of_the_hosts_that_ends_meanwhile_is_not_brought_back():
    with ThreadPoolExecutor(1) as worker:
        solving = one_blas_thread()
        with threadpool_limits(2, "blas"):
            on(worker, solving.__enter__)
        on(worker, solving.__exit__, None, None, None)
    assert threads() == {3}
