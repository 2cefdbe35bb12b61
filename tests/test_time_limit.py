"""A worker's limit counts processor time."""

import time

import pytest

from cadcheck.time_limit import TIME_UP
from cadcheck.workers import Workers


def work(task):
    """As on a busy machine: short turns on the processor, and waits between them."""
    seconds, wait = task
    end = time.process_time() + seconds
    while time.process_time() < end:
        turn = time.process_time() + 0.01
        while time.process_time() < turn:
            pass
        time.sleep(wait)
    return "done"


@pytest.mark.skipif(TIME_UP is None, reason="This system has no timer for processor time.")
def test_waiting_for_the_processor_is_free_and_using_it_is_not():
    with Workers(2) as workers:
        starved, endless = workers.map(work, [(0.1, 0.25), (60, 0)], 0.5)
    assert (starved.value, str(endless.error)) == ("done", "it did not finish within 0.5 s")
