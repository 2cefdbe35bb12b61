"""A projected tolerance zone in an exported file, whose lengths are always millimetres."""

import re

import pytest

from cadcheck import Pattern, export


@pytest.mark.parametrize(("units", "height_mm"), [("mm", 0.75), ("in", 19.05)])
def test_the_projected_height_is_written_in_millimetres(tmp_path, units, height_mm):
    studs = Pattern(
        joint="fixed",
        circle={"diameter": 6, "count": 2},
        hole="1.05-1.06 pos 0.01 M A",
        fastener="0.99-1 pos 0.01 M P 0.75 A",
        units=units,
    )
    export(studs, tmp_path, assemblies=False)
    (path,) = tmp_path.rglob("nominal-mate.step")
    text = path.read_text()
    (height,) = re.findall(r"PROJECTED_ZONE_DEFINITION\(.*,(#\d+)\);", text)
    written = re.search(rf"{height}=LENGTH_MEASURE_WITH_UNIT\(LENGTH_MEASURE\((.*?)\)", text)[1]
    assert float(written) == height_mm
