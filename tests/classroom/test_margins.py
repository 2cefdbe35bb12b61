"""The margins within which an answer is right, in a study that is in inches."""

import pytest

from cadcheck import Fit, assign, grade, verify
from tests.clashes.assemblies import box, rod, save

TASK = """
units = "in"
[[fit]]
name = "pin"
hole = "1.000-1.002"
pin = "0.997-0.999"
ask = ["assembly.mmc"]
"""


@pytest.mark.parametrize(("within", "margin_mm"), [("", 0.0005), ("within = 0.001", 0.0254)])
def test_a_modelled_size_is_marked_within_the_margin_and_no_further(write, tmp_path, within, margin_mm):
    assign(write(TASK + within), write("Student\nnear\nfar", "roster.csv"), tmp_path / "out", jobs=1)
    (tmp_path / "in").mkdir()
    for student, error in (("near", 0.8 * margin_mm), ("far", 1.2 * margin_mm)):
        block = box(60, 60, 10, (-30, -30, 0)).cut(rod(25.4 + error))
        save(tmp_path / f"in/{student}.step", block=block, pin=rod(0.999 * 25.4))
    students = grade(tmp_path / "out", tmp_path / "in", jobs=1).students
    # The marks are for the hole, the pin and the play.
    assert {each.student: [mark.answer.right for mark in each.marks] for each in students} == {
        "near": [True, True, True],
        "far": [False, True, False],
    }


@pytest.mark.parametrize("within", [0.001, "0.0254 mm"])
@pytest.mark.parametrize(
    ("claim", "right"), [("0.0109", True), ("0.0111", False), ("0.279 mm", True), ("0.280 mm", False)]
)
def test_a_written_answer_has_the_same_margin_in_either_unit(within, claim, right):
    """The play is 0.01 in, so the greatest right answer is 0.011 in, or 0.2794 mm."""
    fit = Fit(hole="1.01-1.02", pin="0.99-1", units="in", within=within, answers={"min_play": claim})
    assert verify(fit, cad=False).answers["min_play"].right is right
