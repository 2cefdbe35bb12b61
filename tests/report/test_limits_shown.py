"""Each limit stands under its own name, in a drawing and in a table."""

import lxml.html
import pytest

from cadcheck import write_report
from tests.csv_rows import rows_of

FIT = '[[fit]]\nhole = "25.1-25.3 perp 0.02 M A"\npin = "24.6-25"\n'


@pytest.fixture
def page(write, tmp_path):
    write_report(write(FIT), tmp_path / "report.html", cad=False)
    return lxml.html.parse(tmp_path / "report.html")


def test_the_zone_diagram_puts_mmc_at_the_smallest_hole_and_the_largest_pin(page):
    heights = {text.text: float(text.get("y")) for text in page.iter("text") if "MC " in (text.text or "")}
    assert sorted(heights, key=heights.get) == ["LMC 25.3", "MMC 25.1", "MMC 25", "LMC 24.6"]


def test_the_table_of_callouts_does_the_same(page):
    (table,) = page.xpath("//table[.//th[normalize-space() = 'Mating boundary']]")
    header, *rows = ([cell.text_content().strip() for cell in row] for row in table.iter("tr"))
    shown = {row[0]: (row[header.index("MMC")], row[header.index("LMC")]) for row in rows}
    assert shown == {"hole": ("25.1", "25.3"), "pin": ("25", "24.6")}


def test_a_csv_has_the_lower_limit_under_lo_and_the_upper_under_hi(cli, write, tmp_path):
    cli("check", write(FIT), "--no-cad", "--csv", tmp_path / "results.csv")
    (row,) = rows_of(tmp_path / "results.csv")
    expected = {"hole.limits": [25.1, 25.3], "hole.zgt": [25.08, 25.3], "pin.limits": [24.6, 25]}
    assert {key: [float(row[f"values.{key}.{end}"]) for end in ("lo", "hi")] for key in expected} == expected
