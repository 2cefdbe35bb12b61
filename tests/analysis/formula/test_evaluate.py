"""Formulas, against Python's own arithmetic."""

import math

import numpy as np
import pytest
from pytest import approx

from cadcheck import input_limits
from cadcheck.analysis.formula.evaluate import evaluate_formula
from cadcheck.analysis.formula.parse import read_formula
from cadcheck.errors import InputError


def worked(text):
    return evaluate_formula(
        read_formula(text, ["a", "b", "µ"]), {"a": np.array([0.5]), "b": 4.0, "µ": 7.0}, 1
    )


@pytest.mark.parametrize(
    ("text", "value"),
    [
        *(
            (f"{name}(a)", getattr(math, name)(0.5))
            for name in ("sin", "cos", "tan", "asin", "acos", "atan", "sinh", "cosh", "tanh", "exp", "log10")
        ),
        ("ArcTan2(a, b) + LOG(b)", math.atan2(0.5, 4) + math.log(4)),
        ("degrees(PI) + radians(90) - π", 180 - math.pi / 2),
        ("hypot(3, b, 12) + min(a, b, 1) * max(a, b, 1)", 15),
        ("gap = b - -a", 4.5),
        ("b * (+a - 1)", -2),
        ("b² ÷ a − √(b) × µ", 18),
        ("abs(a - b)^2", 12.25),
        ("sqrt(0.3 - 0.1 - 0.2) + asin(1 + 1e-13) + acos(-1 - 1e-13)", 1.5 * math.pi),
        ("1000000000 * a", 5e8),
    ],
)
def test_values(text, value):
    assert worked(text).values == approx([value])


@pytest.mark.parametrize("text", ["sqrt(-1e-9)", "asin(1 + 1e-9)", "1 / (1 / (b - 4))", "min(exp(300), a)"])
def test_one_step_with_no_value_leaves_the_whole_formula_with_none(text):
    assert np.isnan(worked(text).values).all()


@pytest.mark.parametrize(
    ("text", "divisors"),
    [("a / b + b / 3", [4, 3]), ("tan(a)", [math.cos(0.5)]), ("b^-0.5", [4]), ("b^0 + b^a * sin(a)", [])],
)
def test_all_that_a_formula_divides_by_is_listed(text, divisors):
    assert [each.item() for each in worked(text).divisors] == approx(divisors)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("gap =", "empty"),
        ("a²3", "not arithmetic"),
        ("a # b", "not arithmetic"),
        ("a % b", "not arithmetic"),
        ("not a", "not arithmetic"),
        ("max(a, b, key=a)", "not arithmetic"),
        ("a + * b", r'read at "\* b"'),
        ("1,5 * a", "comma"),
        ("True + a", '"True" is not a number'),
        ("1000000001 * a", "too large"),
        ("sin(a, b)", r"sin is given 2 arguments\. Give it 1\."),
        ("max(a)", "Give it 2 or more"),
        ("sine(a)", "Did you mean 'sin"),
        ("c", '"c" is not a dimension. The dimensions are: a, b'),
    ],
)
def test_refusals(text, said):
    with pytest.raises(InputError, match=said):
        worked(text)


@pytest.mark.parametrize(("before", "after"), [("-", ""), ("abs(", ")"), ("a * (", ")")])
def test_nesting_is_allowed_up_to_its_limit(before, after):
    def nested(depth):
        return read_formula(before * (depth - 1) + "a" + after * (depth - 1), ["a"])

    assert nested(input_limits.FORMULA_DEPTH).names == {"a"}
    with pytest.raises(InputError, match="levels of nesting"):
        nested(input_limits.FORMULA_DEPTH + 1)


def test_a_long_sum_is_not_nested():
    assert worked("+".join(["a"] * 200)).values == [100]
