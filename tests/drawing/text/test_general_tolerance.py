import pytest

from cadcheck.drawing.text.general_tolerance import tolerance_class
from cadcheck.errors import InputError


@pytest.mark.parametrize(
    ("name", "letter"),
    [
        ("ISO 2768-mK", "m"),
        ("iso2768–M", "m"),
        ("ISO 2768-1 m", "m"),
        ("ISO 2768-1:1989-c", "c"),
        ("DIN ISO 2768 medium", "m"),
        ("DIN EN ISO 2768 - fH - E", "f"),
        ("ISO 2768 very coarse", "v"),
        ("ISO 2768-cL", "c"),
        (" F ", "f"),
    ],
)
def test_names(name, letter):
    assert tolerance_class(name) == letter


@pytest.mark.parametrize(
    "name", ["", "ISO 2768", "ISO 2768-K", "ISO 2768-x", "DIN 7168-m", "mm", "ISO 2768-mf"]
)
def test_other_names_are_refused(name):
    with pytest.raises(InputError, match="f \\(fine\\)"):
        tolerance_class(name)
