"""What makes an earlier export stale, apart from a change to the study."""

import pytest

from cadcheck import export
from cadcheck.exporting import fingerprint
from tests.exporting.studies import STACK


@pytest.mark.parametrize(
    ("name", "newer"), [("VERSION", "999.0"), ("_version", lambda package: "999.0")], ids=["own", "kernel"]
)
def test_another_version_makes_an_export_stale(write, tmp_path, monkeypatch, name, newer):
    study, out = write(STACK), tmp_path / "out"
    export(study, out)
    assert not export(study, out, check=True).stale
    monkeypatch.setattr(fingerprint, name, newer)
    assert export(study, out, check=True).stale
