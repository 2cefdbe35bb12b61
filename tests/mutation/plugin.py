"""Keeps each run of the tests against a mutant short."""

import signal
import sys

import pytest
from hypothesis import Phase, settings

# A mutant that loops for ever is ended by processor time, which a busy machine does not inflate.
SECONDS_FOR_A_TEST = 10


class NoKernel:
    def find_spec(self, name, path=None, target=None):
        if name in ("cadquery", "OCP"):
            pytest.skip("loading the kernel is too slow for a mutation run", allow_module_level=True)


sys.meta_path.insert(0, NoKernel())


def pytest_sessionstart():
    settings.register_profile("unshrunk", settings.default, phases=[Phase.explicit, Phase.generate])
    settings.load_profile("unshrunk")


def pytest_runtest_setup():
    signal.setitimer(signal.ITIMER_PROF, SECONDS_FOR_A_TEST)


def pytest_runtest_teardown():
    signal.setitimer(signal.ITIMER_PROF, 0)
