import errno
import json
import shutil
from pathlib import Path

import pytest

from cadcheck.exporting import export_studies
from cadcheck.exporting.folder import StudyFolder
from cadcheck.study.load import load_studies
from tests.exporting.reading import manifest_of, snapshot, states
from tests.exporting.studies import STACK

CHANGED = STACK.replace("0.10", "0.12").replace("plate", "washer")


class Killed(BaseException):
    pass


@pytest.fixture
def export(cli, write, tmp_path):
    return lambda text, *flags: cli("export", write(text), "-o", tmp_path / "out", "--json", *flags)


def failing_at(monkeypatch, method, count, error):
    """Makes the `count`th call of a method of Path raise."""
    original, calls = getattr(Path, method), []

    def patched(*arguments):
        calls.append(arguments)
        if len(calls) == count:
            raise error
        return original(*arguments)

    monkeypatch.setattr(Path, method, patched)


def test_names_neither_escape_nor_collide(export, tmp_path):
    names = ["../x", "CON", "軸", "=1+1", "a", "A", "manifest.json", ".cadcheck-staging"]
    text = "".join(STACK.replace("clip", name) for name in names)
    assert export(text, "--parts-only").status == 0
    folders = [entry["folder"] for entry in manifest_of(tmp_path / "out/study")["entries"]]
    assert len({folder.casefold() for folder in folders} - {"con"}) == len(names)
    assert {path.parent for path in tmp_path.rglob("*.step")} == {tmp_path / "out/study" / f for f in folders}
    assert export(text, "--parts-only", "--check").status == 0


@pytest.mark.parametrize("name", ["clip/min.step", "clip", "manifest.json"])
def test_a_file_in_the_way_is_named_and_left(export, write, tmp_path, name):
    mine = write("mine", f"out/study/{name}")
    run = export(STACK)
    assert (run.status, str(mine) in run.err) == (2, True)
    assert snapshot(tmp_path / "out/study") == {name: b"mine"}


@pytest.mark.parametrize("key", ["folder", "name"])
@pytest.mark.parametrize("value", ["..", "../../../kept.step", "{root}", "..\\..", "C:x", ""])
def test_a_doctored_manifest_is_refused(export, write, tmp_path, key, value):
    kept = write("mine", "kept.step")
    result = dict.fromkeys(("name", "kind", "summary", "advice"), "") | {"units": "mm", "verdict": "none"}
    result |= {"values": {}, "measured": {}, "notes": [], "working": [], "comparisons": []}
    file = {"name": "kept.step", "sha256": "", "case": ""}
    entry = {"name": "x", "folder": "x", "fingerprint": "", "files": [file], "result": result}
    (entry if key == "folder" else file)[key] = value.format(root=tmp_path)
    document = {"format": 1, "study": "study", "source": "../study.toml", "entries": [entry]}
    write(json.dumps(document), "out/study/manifest.json")
    run = export(STACK)
    assert (run.status, "not a plain name" in run.err, kept.read_text()) == (2, True, "mine")


@pytest.mark.parametrize("linked", ["study", "study/clip"])
def test_a_link_does_not_lead_outside(export, tmp_path, linked):
    export(STACK)
    elsewhere = (tmp_path / "out" / linked).rename(tmp_path / "elsewhere")
    (tmp_path / "out" / linked).symlink_to(elsewhere)
    before = snapshot(elsewhere)
    for text in (CHANGED, STACK.replace("clip", "renamed")):
        run = export(text)
        assert (run.status, "link" in run.err, snapshot(elsewhere)) == (2, True, before)


def test_a_listed_file_that_became_a_link_is_replaced_not_followed(export, write, tmp_path):
    export(STACK)
    mine, path = write("mine", "mine.txt"), tmp_path / "out/study/clip/min.step"
    path.unlink()
    path.symlink_to(mine)
    assert (export(STACK).status, mine.read_text(), path.is_symlink()) == (0, "mine", False)


@pytest.mark.parametrize("count", [1, 5, 13])  # The thirteenth is the manifest.
def test_a_full_disk_leaves_the_earlier_export_whole(export, write, tmp_path, monkeypatch, count):
    export(STACK)
    before, studies = snapshot(tmp_path / "out"), load_studies([write(CHANGED.replace("20.2", "20.3"))])
    failing_at(monkeypatch, "write_bytes", count, OSError(errno.ENOSPC, "No space left on device"))
    with pytest.raises(ValueError, match="No space left"):
        export_studies(studies, tmp_path / "out")
    assert snapshot(tmp_path / "out") == before


@pytest.mark.parametrize(
    ("method", "count"), [("write_bytes", 3), ("replace", 2), ("replace", 6), ("unlink", 3)]
)
def test_the_run_after_a_killed_one_recovers(export, write, tmp_path, monkeypatch, method, count):
    export(STACK)
    before, studies = snapshot(tmp_path / "out"), load_studies([write(CHANGED)])
    export_studies(studies, tmp_path / "clean")
    with monkeypatch.context() as patch, pytest.raises(Killed):
        patch.setattr(shutil, "rmtree", lambda *_, **__: None)  # A killed run tidies nothing.
        failing_at(patch, method, count, Killed())
        export_studies(studies, tmp_path / "out")
    if method == "write_bytes":
        assert before.items() <= snapshot(tmp_path / "out").items()
    assert export(CHANGED, "--check").status == 1
    assert export(CHANGED).status == 0
    assert snapshot(tmp_path / "out") == snapshot(tmp_path / "clean")


def test_ctrl_c_while_files_are_moved_finishes_the_move(export, write, tmp_path, monkeypatch):
    export(STACK)
    studies = load_studies([write(CHANGED)])
    failing_at(monkeypatch, "replace", 4, KeyboardInterrupt())
    with pytest.raises(KeyboardInterrupt):
        export_studies(studies, tmp_path / "out")
    assert states(export(CHANGED, "--check")) == {"clip": "fresh"}


def test_a_run_whose_files_another_run_cleared_away_says_so(write, tmp_path):
    def another_run(done, total):
        StudyFolder(tmp_path / "out/study").recover()

    studies = load_studies([write(STACK + STACK.replace("clip", "second"))])
    with pytest.raises(ValueError, match="one run at a time"):
        export_studies(studies, tmp_path / "out", progress=another_run)
