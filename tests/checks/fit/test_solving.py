import pytest
from hypothesis import given
from hypothesis import strategies as st

from cadcheck import Fit, check


def solved(least, most, **keys):
    return check(Fit(require={"min": least, "max": most}, **keys), cad=False)


@pytest.mark.parametrize(
    ("keys", "hole", "pin"),
    [
        ({}, [25, 25.1], [24.85, 24.95]),
        ({"basis": "shaft"}, [25.05, 25.15], [24.9, 25]),
        ({"split": 0.6}, [25, 25.12], [24.87, 24.95]),
        ({"split": 0.6, "basis": "Shaft"}, [25.05, 25.17], [24.92, 25]),
    ],
)
def test_both_unknown(keys, hole, pin):
    values = solved(0.05, 0.25, hole="?", pin="?", nominal=25, **keys).values
    assert (values["hole"]["limits"], values["pin"]["limits"]) == (hole, pin)


def test_the_internal_feature_from_the_external():
    assert solved(1, 5, hole="?", pin="18-19 perp 1 M").values["hole"]["limits"] == [21, 23]


def test_a_given_tolerance_gets_the_nominal_that_just_meets_one_bound():
    assert solved(0.1, None, hole="10-10.1", pin="? ±0.02").values["pin"]["limits"] == [9.86, 9.9]
    assert solved(None, 0.3, hole="10-10.1", pin="? +0/-0.02").values["pin"]["limits"] == [9.8, 9.82]


@pytest.mark.parametrize(("most", "missing"), [(0.3, 0.1), (0.4, 0)])
def test_an_impossible_requirement_says_what_is_missing(most, missing):
    result = check(Fit(slot="25.5-25.8 perp 0.1 M", rail="?", require={"min": 0, "max": most}))
    assert (result.verdict, result.values["missing_tolerance"], result.measured) == ("fail", missing, {})


frames = st.sampled_from(
    ["", "perp 0.02 M", "perp 0.03", "pos 0.02 L", "straightness Ø0.01 M", "circularity 0.01"]
)


@given(frames, frames, st.booleans(), st.booleans(), st.integers(-50, 50))
def test_solved_limits_use_the_whole_requirement(known, unknown, hole_known, envelope, hundredths):
    least, most = hundredths / 100, (hundredths + 40) / 100
    sizes = (f"20-20.05 {known}", f"? {unknown}")
    hole, pin = sizes if hole_known else reversed(sizes)
    values = solved(least, most, hole=hole, pin=pin, envelope=envelope).values
    assert (values["min_play"], values["max_play"]) == (least, most)
