"""Capability indices of measured parts, against their definitions."""

import pytest
from pytest import approx

from cadcheck import Stack, check


@pytest.mark.parametrize("values", [(9.8, 9.9, 10.0), (10.0, 10.1, 10.2)], ids=["low", "high"])
def test_cpk_and_ppk_are_taken_to_the_nearer_limit(write, values):
    """The mean is 0.2 from one limit and 0.4 from the other. Each moving range is 0.1, and so is s."""
    samples = write("\n".join(map(str, ("value", *values))), "samples.csv")
    stack = Stack(links=[{"name": "shaft", "size": "10 ±0.3", "samples": str(samples)}])
    found = check(stack, cad=False).values["links"]["shaft"]["samples"]
    within = 0.1 / 1.128379  # d2 of two values is 2/√π.
    assert (found["cp"], found["cpk"]) == approx((0.3 / (3 * within), 0.2 / (3 * within)), rel=1e-4)
    assert (found["pp"], found["ppk"]) == approx((1, 2 / 3))
