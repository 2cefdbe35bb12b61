"""The statistical block of a stack, against closed forms and SciPy's distributions."""

import pytest
from pytest import approx
from scipy import stats

from cadcheck import Stack, check

SHAPES = {"uniform": stats.uniform(-1, 2), "triangular": stats.triang(0.5, -1, 2)}


def checked(link, **require):
    return check(Stack(links=[link], require=require), cad=False)


@pytest.mark.parametrize(
    "require", [{"min": 9.8, "max": 10.5}, {"min": 9.5, "max": 10.2}, {"min": 9.8}, {"max": 10.2}]
)
def test_cpk_is_taken_to_the_nearer_bound(require):
    """Sigma is 0.1, and the nearer bound is 0.2 from the mean."""
    assert checked({"size": "10 ±0.3"}, **require).values["statistical"]["cpk"] == approx(2 / 3)


@pytest.mark.parametrize("shape", SHAPES)
def test_a_link_that_fills_its_limits_has_the_sigma_of_its_shape(shape):
    block = checked({"size": "10 ±1", "distribution": shape}, max=10.5).values["statistical"]
    assert (block["sigma"], block["ppm"]) == approx((SHAPES[shape].std(), 1e6 * SHAPES[shape].sf(0.5)))


@pytest.mark.parametrize("shape", SHAPES)
def test_a_link_with_its_own_sigma_is_as_wide_as_its_shape_needs(shape):
    link = {"size": "10 ±5", "distribution": shape, "sigma": 1}
    expected = 1e6 * SHAPES[shape].sf(SHAPES[shape].std())
    assert checked(link, max=11).values["statistical"]["ppm"] == approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("shape", "step"), [("uniform", "1 / √3 = 0.57735"), ("triangular", "1 / √6 = 0.408248")]
)
def test_the_working_divides_by_the_root_that_belongs_to_the_shape(shape, step):
    result = checked({"size": "10 ±1", "distribution": shape}, max=11, method="statistical", ppm=100)
    assert step in " ".join(result.working)
