"""A formula alone is a non-linear stack."""

import json
import math
import random
import subprocess
import sys
from contextlib import suppress

import pytest

from cadcheck.checks.model import Model
from cadcheck.checks.options import Options
from cadcheck.checks.run import run_entry
from cadcheck.checks.stack import Stack
from cadcheck.errors import InputError

NO_CAD = Options(cad=False)
CLUTCH = {"hub": "41.6 ±0.02", "roller": "10 ±0.005", "ring": "62 ±0.02"}
ANGLE = "degrees(acos((hub + roller) / (ring - roller)))"


def checked(formula, dims=None, **keys):
    return run_entry(Model(formula=formula, dims=dims or {"a": "3 ±1", "b": "4 ±1"}, **keys), NO_CAD).result


@pytest.mark.parametrize(
    ("formula", "nominal"),
    [
        ("a + b * 2", 11),
        ("-a^2", -9),
        ("2^a^2 / b", 128),
        ("gap = √(a² + b²)", 5),
        ("a × b − 1", 11),
        ("SQRT(b)\n + Hypot(a, b, 12)", 15),
        ("min(a, b, 3.5) + max(a, b)", 7),
        ("degrees(atan2(a, b))", math.degrees(math.atan2(3, 4))),
        ("pi * ln(a) + log10(b)", math.pi * math.log(3) + math.log10(4)),
        ("+".join(["a"] * 300), 900),
    ],
)
def test_arithmetic(formula, nominal):
    assert checked(formula).values["nominal"] == pytest.approx(nominal)


@pytest.mark.parametrize(
    ("formula", "says"),
    [
        ("a * len('ab')", "len"),
        ("a.real", "not arithmetic"),
        ("a if b else 1", "not arithmetic"),
        ("a // b", "not arithmetic"),
        ("a # + b", "not arithmetic"),
        ("a * 'b'", "not a number"),
        ("a * 1,5", "comma"),
        ("2a", "cannot be read"),
        ("a + c", '"c" is not a dimension'),
        ("sin(a, b)", "2 arguments"),
        ("a * 1e999", "too large"),
        ("-" * 150 + "a", "nesting"),
        ("a+" * 3000 + "a", "characters"),
        (" ", "empty"),
    ],
)
def test_what_is_not_arithmetic_is_refused(formula, says):
    with pytest.raises(InputError, match=says):
        checked(formula)


@pytest.mark.parametrize(
    ("formula", "says"),
    [
        ("sqrt(b - a)", "no value at a = 4, b = 3"),
        ("9^9^9^9 * a", "no value"),
        ("a^20", "it reaches 1.1e+12"),
        ("1 / (a - 3.123)", "divides by zero"),
        ("1 / (a - 3.123)^2", "divides by zero"),
        ("tan(a / 2.1)", "divides by zero"),
    ],
)
def test_a_formula_with_no_value_inside_the_limits_is_an_error(formula, says):
    result = checked(formula)
    assert result.exit_status == 2
    assert says in result.summary


def test_any_text_gives_a_result_or_an_input_error():
    words = [
        "a",
        "b",
        "pi",
        "2",
        "0",
        ".5",
        "1e9",
        "+",
        "-",
        "*",
        "/",
        "^",
        "**",
        "(",
        ")",
        "(",
        ")",
        ",",
        "sqrt(",
        "acos(",
        "min(",
        "tan(",
        "=",
        "²",
        ".",
        "[",
        "'",
        "\\",
        "\x00",
        ":",
        "é",
        "�",
        "if",
    ]
    draw, finished = random.Random(8), 0
    for _ in range(1000):
        with suppress(InputError):
            result = checked("".join(draw.choices(words, k=draw.randint(1, 7))))
            assert result.error is None or isinstance(result.error, InputError)
            json.dumps(result.to_dict(), allow_nan=False)
            finished += 1
    assert finished > 5


def test_an_extreme_inside_the_limits_is_found_and_said():
    result = checked("arm * cos(tilt)", {"arm": "100 ±0.1", "tilt": "1 ±5 deg"})
    assert result.values["worst_case"]["max"] == pytest.approx(100.1, abs=1e-9)
    assert result.values["worst_case"]["min"] == pytest.approx(99.9 * math.cos(math.radians(6)), abs=1e-9)
    assert result.measured == {}
    assert any('inside the limits of "tilt"' in note for note in result.notes)
    assert any("not a guarantee" in note for note in result.notes)


def test_sensitivities_are_derivatives():
    values = checked(ANGLE, CLUTCH).values
    by_hub = -math.degrees(1 / math.sqrt(52**2 - 51.6**2))
    assert values["links"]["hub"]["sensitivity"] == pytest.approx(by_hub, rel=1e-6)
    assert values["unit"] == "deg"


def test_a_sum_gives_what_a_stack_gives():
    dims = {"a": {"size": "20.2 +0.1/0", "distribution": "uniform"}, "b": {"size": "20 ±0.05", "cost": 3}}
    keys = {"require": {"min": 0.2, "max": 0.32}, "allocate": {}}
    links = [{"name": "a", **dims["a"]}, {"name": "b", "direction": "-", **dims["b"]}]
    stack, model = run_entry(Stack(links=links, **keys), NO_CAD).result, checked("a - b", dims, **keys)
    for block in ("worst_case", "rss", "statistical"):
        assert model.values[block] == pytest.approx(stack.values[block])
    assert model.values["allocation"]["links"] == stack.values["allocation"]["links"]
    assert (model.verdict, model.advice) == ("fail", stack.advice)


def test_a_result_exactly_on_its_bound_passes():
    assert (
        checked("a - b", {"a": "25.5 ±0.1", "b": "25.2 ±0.2"}, require={"min": 0, "max": 0.6}).verdict
        == "pass"
    )


def test_an_allocation_holds_on_the_curved_model():
    result = checked(ANGLE, CLUTCH, require={"min": 5.5, "max": 9}, allocate={})
    limits = {name: link["limits"] for name, link in result.values["allocation"]["links"].items()}
    hub, roller, ring = limits["hub"][1], limits["roller"][1], limits["ring"][0]
    assert 5.5 <= math.degrees(math.acos((hub + roller) / (ring - roller))) < 5.6


def test_monte_carlo_follows_the_curve_and_judges_it():
    dims = {"a": {"size": "0 ±3", "sigma": 1}}
    require = {"max": 4, "method": "statistical", "ppm": 1000}
    result = checked("a^2", dims, require=require, monte_carlo={"draws": 100_000})
    assert result.values["monte_carlo"]["mean"] == pytest.approx(1, abs=0.02)
    assert result.values["monte_carlo"]["ppm"] == pytest.approx(1e6 * math.erfc(math.sqrt(2)), rel=0.05)
    assert result.verdict == "fail"
    assert checked("a^2", dims, require=require).verdict == "fail"  # A slope of zero must not clear it.


def test_a_draw_with_no_value_is_a_reject():
    dims = {"a": {"size": "2 ±1", "sigma": 1}}
    block = checked("sqrt(a)", dims, require={"min": 0}, monte_carlo={"draws": 100_000}).values["monte_carlo"]
    assert block["undefined"] == block["rejects"] == pytest.approx(2275, rel=0.1)


def test_samples_and_processes_are_reviewed(write, tmp_path):
    sizes = [3.02, 3.04, 3.03, 3.05, 3.01] * 8
    samples = write("a\n" + "\n".join(map(str, sizes)), "a.csv")
    dims = {"a": {"size": "3 ±0.1", "samples": "a.csv"}, "b": {"size": "4 ±0.0001", "process": "turning"}}
    values = checked("a * b", dims, folder=tmp_path).values
    assert values["production"]["predicted"]["mean"] == pytest.approx(3.03 * 4)
    assert values["links"]["b"]["process_holds"] is False
    assert Model(formula="a", dims=dims, folder=tmp_path).input_files() == (samples,)


def test_an_angle_in_radians_is_refused():
    with pytest.raises(InputError, match="radians"):
        checked("acos(a / 9)", result="angle")


def test_analysis_never_loads_the_kernel(write):
    write("raise SystemExit(9)", "part.py")
    study = write('[[model]]\nscript = "part.py"\ndims.a = "1 ±1"\nformula = "a"\nmeasure.gap = ["x", "y"]')
    code = (
        "import sys\nfrom cadcheck.cli import main\n"
        "try: main(sys.argv[1:])\nfinally: assert 'OCP' not in sys.modules"
    )
    run = subprocess.run([sys.executable, "-c", code, "check", study, "--no-cad"], capture_output=True)
    assert run.returncode == 0, run.stderr
