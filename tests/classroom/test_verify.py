import pytest

from cadcheck import Fit, InputError, Stack, verify
from tests.paths import MODELS

TEXTBOOK = MODELS / "textbook"
SEATED = {"hole": "30.2-30.5 perp 0.07 M", "pin": "29.8-29.92 perp 0.02 M"}  # The play is 0.19 to 0.7.
SPREADS = {"hole": {"size": "10.02 ±0.02", "sigma": 0.01}, "pin": {"size": "10 ±0.015", "sigma": 0.0075}}
UNEQUAL = [{"name": "a", "size": "40 +0.4/-0"}, {"name": "b", "size": "15 ±0.15", "direction": "-"}]


def judged(keys, path, claim, **more):
    entry = (Stack if "links" in keys else Fit)(**keys, **more, answers={path: claim})
    return verify(entry, cad=False).answers[path]


@pytest.mark.parametrize(
    ("keys", "path", "claim"),
    [
        (SEATED, "min_play", "0,190"),
        (SEATED, "min_play", "190 µm"),
        (SEATED, "min_play", ".00748 in"),
        (SEATED, "Min Play", 0.19),
        (SEATED, "fit", "A clearance fit"),
        (SEATED, "hole.zgt", "Ø30.5/30.13"),
        (SEATED, "hole.zgt", [30.13, 30.5]),
        (SEATED, "hole.zgt", "30.13 +0.37/-0"),
        (SEATED, "pin", "29.86 ±0.06"),
        ({"fit": "25 H7/g6"}, "pin.deviations", "-7/-20 µm"),
        ({"fit": "25 H7/g6"}, "pin.deviations", "−0.007 −0.020"),
        ({"fit": "25 H7/g6"}, "hole.limits", "25,000 - 25,021"),
        (SPREADS, "statistical.sigma", "0.012"),
        (SPREADS, "statistical.sigma", "0.013"),
        ({"links": UNEQUAL}, "worst_case", "24.85 to 25.55"),
        ({"links": UNEQUAL}, "rss.tolerance", "±0.25"),
        ({"links": UNEQUAL}, "links.a.share", "64 %"),
    ],
)
def test_right_claims(keys, path, claim):
    answer = judged(keys, path, claim)
    assert (answer.right, answer.mistake) == (True, None)


@pytest.mark.parametrize(
    ("keys", "path", "claim", "slip"),
    [
        (SEATED, "min_play", "0.7", "min-max-swapped"),
        (SEATED, "pin.mmc", "29.8", "mmc-lmc-swapped"),
        (SEATED, "hole.virtual", "30.43", "mmc-lmc-swapped"),
        (SEATED, "min_play", "-0.19", "sign"),
        (SEATED, "hole.zgt", "30.27-30.5", "sign"),
        (SEATED, "max_play", "0.35", "half-play"),
        (SEATED, "min_play", "0.28", "geometric-tolerance-ignored"),
        (SEATED, "min_play", "0.21", "geometric-tolerance-ignored"),
        (SEATED, "max_play", "1.21", "resultant-for-lmc"),
        (SEATED, "min_play", "190", "unit"),
        (SEATED, "min_play", "0.0075", "unit"),
        (SEATED, "hole.zgt", "30.13-38.5", "one-digit"),
        (SEATED, "min_play", "0.555", "unknown"),
        (SEATED, "fit", "transition", "unknown"),
        (SPREADS, "statistical.sigma", "0.0175", "linear-sum-for-rss"),
        ({"links": UNEQUAL}, "rss.max", "25.25", "off-midpoint"),
        ({"fit": "18 H7/g6"}, "hole.limits", "18-18.021", "wrong-size-range"),
        ({"fit": "45 H11/c11"}, "min_play", "0.12", "wrong-size-range"),
        (
            {"links": [{"name": "a", "size": "30"}], "general_tolerance": "m"},
            "worst_case.max",
            "30.3",
            "wrong-size-range",
        ),
        (
            {"slot": "25.5-25.8 perp 0.1 M", "rail": "?", "require": {"min": 0, "max": 0.8}},
            "rail.limits",
            "25-25.5",
            "geometric-tolerance-ignored",
        ),
    ],
)
def test_slips(keys, path, claim, slip):
    answer = judged(keys, path, claim)
    assert (answer.right, answer.mistake) == (False, slip)


def test_only_roots_and_statistics_may_be_rounded_and_not_too_far():
    assert "exact" in judged(SEATED, "hole.virtual", "30.1").remark
    assert "two significant" in judged(SPREADS, "statistical.sigma", "0.01").remark
    assert not judged(SPREADS, "statistical.sigma", "0.0120").right


def test_within_is_an_absolute_margin():
    assert [judged(SEATED, "min_play", claim, within=0.01).right for claim in ("0.2", "0.201")] == [
        True,
        False,
    ]


@pytest.mark.parametrize(
    ("path", "claim", "said"),
    [
        ("minplay", "1", "Did you mean 'min_play'.*hole.zgt"),
        ("min_play", "plenty", "not a number"),
        ("min_play", " ", "blank"),
        ("hole.zgt", "30", "two limits"),
    ],
)
def test_claims_that_cannot_be_judged(path, claim, said):
    with pytest.raises(InputError, match=said):
        judged(SEATED, path, claim)


def test_a_study_with_no_claims_is_not_verified(cli, write):
    run = cli("verify", write('[[fit]]\nfit = "25 H7/g6"'), "--no-cad")
    assert (run.status, "nothing to verify" in run.err) == (2, True)


def test_the_misprinted_slot_gets_a_tutors_remark(cli):
    run = cli("verify", TEXTBOOK / "misprinted-slot.toml")
    said = " ".join(run.out.split())
    assert run.status == 1
    assert "The slot's ZGT limits are 25.4 to 25.8, and the solids measure the same." in said
    assert "25.4 is right, and 28.8 differs from 25.8 in just one digit" in said
    assert "25.5 − 0.1 = 25.4" in said


WRONG_ON_PURPOSE = {
    "clip-by-rss": ["linear-sum-for-rss"],
    "distance-between-centres": ["half-play"] * 2,
    "largest-hole": ["mmc-lmc-swapped"] * 2,
    "misprinted-slot": ["one-digit"],
    "resultant-condition": ["resultant-for-lmc"],
    "rounded-too-early": ["one-digit"],
    "size-on-a-boundary": ["wrong-size-range"],
    "sizes-alone": ["geometric-tolerance-ignored"],
}


@pytest.mark.parametrize("path", sorted(TEXTBOOK.glob("*.toml")), ids=lambda path: path.stem)
def test_the_textbook(path, cli):
    run = cli("verify", path, "--json")
    (result,) = run.json["results"]
    slips = [answer["mistake"] for answer in result["answers"].values() if not answer["right"]]
    assert slips == WRONG_ON_PURPOSE.get(path.stem, [])
    assert (run.status, bool(result["measured"])) == (1 if slips else 0, True)
