import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from cadcheck.checks.model import Model
from cadcheck.checks.run import run_entry
from cadcheck.exporting import build, export_studies
from cadcheck.study.load import load_studies
from cadcheck.study.template import Study
from tests.exporting.reading import manifest_of, snapshot, states
from tests.exporting.studies import FIT, STACK

SECOND = STACK.replace("clip", "second")
FAILING = STACK + "require = { min = 0.1 }\n"
SCRIPT = """
import cadquery as cq
def build(gap):
    first, second = cq.Solid.makeBox(1, 1, 1), cq.Solid.makeBox(1, 1, 1, (1 + gap, 0, 0))
    return cq.Assembly().add(first, name="a").add(second, name="b")
"""


def test_the_same_study_gives_the_same_bytes_in_workers_and_on_an_executor(write, tmp_path):
    studies = load_studies([write(FIT + STACK)])
    seen = []
    export_studies(studies, tmp_path / "a", progress=lambda *counts: seen.append(counts))
    with ThreadPoolExecutor(1) as executor:
        export_studies(studies, tmp_path / "b", executor=executor)
    assert snapshot(tmp_path / "a") == snapshot(tmp_path / "b")
    assert seen == [(0, 2), (1, 2), (2, 2)]


def test_a_run_with_nothing_to_do_says_the_same_without_the_kernel(cli, write, tmp_path):
    arguments = ["export", str(write(FAILING + FIT)), "-o", str(tmp_path / "out"), "--json"]
    first = cli(*arguments)
    times = {path: path.stat().st_mtime_ns for path in (tmp_path / "out").rglob("*")}
    barred = "import sys; sys.modules['OCP'] = None; from cadcheck.cli import main; main()"
    again = subprocess.run([sys.executable, "-c", barred, *arguments], capture_output=True, text=True)
    assert (first.status, again.returncode) == (1, 1)
    assert again.stdout == first.out.replace('"written"', '"fresh"')
    assert first.json["results"] == cli("check", arguments[1], "--json").json["results"]
    assert times == {path: path.stat().st_mtime_ns for path in (tmp_path / "out").rglob("*")}
    assert cli(*arguments, "--check").status == 0


def test_only_what_is_stale_is_rebuilt_and_check_writes_nothing(cli, write, tmp_path):
    out, study = tmp_path / "out", write(STACK + SECOND)
    arguments = ("export", study, "-o", out, "--json")
    assert (cli(*arguments, "--check").status, out.exists()) == (1, False)
    cli(*arguments)
    for change in (
        lambda: write(STACK + SECOND.replace("0.10", "0.11")),
        lambda: (out / "study/second/min.step").write_text("edited"),
        lambda: (out / "study/second/max.step").unlink(),
    ):
        change()
        before = snapshot(out)
        checked = cli(*arguments, "--check")
        assert (checked.status, states(checked)) == (1, {"clip": "fresh", "second": "stale"})
        assert snapshot(out) == before
        assert states(cli(*arguments)) == {"clip": "fresh", "second": "written"}
        assert cli(*arguments, "--check").status == 0
    assert cli(*arguments, "--check", "--schema", "ap214").status == 1

    (out / "study/second/notes.txt").write_text("mine")
    write(STACK)
    assert cli(*arguments, "--check").status == 1
    assert states(cli(*arguments)) == {"clip": "fresh", "second": "removed"}
    assert snapshot(out / "study/second") == {"notes.txt": b"mine"}


def test_a_model_is_stale_when_its_script_changes(cli, write, tmp_path):
    write(SCRIPT, "pair.py")
    study = write('[[model]]\nscript = "pair.py"\ndims = { gap = "1 ±0.1" }\nmeasure = { gap = ["a", "b"] }')
    run = cli("export", study, "-o", tmp_path / "out")
    assert run.status == 0, run.err
    assert manifest_of(tmp_path / "out/study")["entries"][0]["files"]
    assert cli("export", study, "-o", tmp_path / "out", "--check").status == 0
    write(SCRIPT.replace("1 + gap", "2 + gap"), "pair.py")
    assert cli("export", study, "-o", tmp_path / "out", "--check").status == 1


def test_an_entry_that_holds_a_function_is_always_built(write, tmp_path):
    script = write(SCRIPT, "pair.py")
    model = Model(name="m", script=script, dims={"gap": "1 ±0.1"}, measure=lambda assembly: 1.0)
    study = Study("made", (model, *load_studies([write(STACK)])[0].entries))
    runs = [export_studies([study], tmp_path / "out") for _ in range(2)]
    assert [[each.state for each in run.entries] for run in runs] == [["written"] * 2, ["written", "fresh"]]


@pytest.mark.skipif(sys.platform != "linux", reason="Only forked workers share the patch.")
def test_an_entry_that_crashes_or_disagrees_keeps_its_files_and_loses_no_other(
    cli, write, tmp_path, monkeypatch
):
    text = STACK + SECOND + STACK.replace("clip", "third")
    arguments = ("export", write(text), "-o", tmp_path / "out", "--json")
    cli(*arguments)
    before = snapshot(tmp_path / "out/study")

    def faulty(entry, options):
        if entry.name == "clip":
            os._exit(9)
        checked = run_entry(entry, options)
        verdict = build.Verdict.DISAGREE if entry.name == "second" else checked.result.verdict
        return replace(checked, result=replace(checked.result, verdict=verdict))

    monkeypatch.setattr(build, "run_entry", faulty)
    write(text.replace("0.10", "0.12"))
    run = cli(*arguments)
    assert (run.status, states(run)) == (
        3,
        {"clip": "not-exported", "second": "not-exported", "third": "written"},
    )
    assert "crashed" in run.err
    changed = {name for name, content in snapshot(tmp_path / "out/study").items() if content != before[name]}
    assert {name.partition("/")[0] for name in changed} == {"third", "manifest.json"}
    assert cli(*arguments, "--check").status == 1


def test_studies_of_one_name_keep_their_own_folders(cli, write, tmp_path):
    first, second, out = write(STACK, "a/x.toml"), write(SECOND, "b/x.toml"), tmp_path / "out"
    cli("export", first, "-o", out)
    cli("export", second, "-o", out)
    assert {path.parent.relative_to(out).as_posix() for path in out.rglob("*.step")} == {
        "x/clip",
        "x~2/second",
    }
    assert set(states(cli("export", second, first, "-o", out, "--json")).values()) == {"fresh"}
    moved = first.rename(tmp_path / "x.toml")
    assert states(cli("export", moved, "-o", out, "--json")) == {"clip": "fresh"}
    assert manifest_of(out / "x")["source"] == "../x.toml"


def test_a_manifest_of_format_1_opens(cli, write, tmp_path):
    write("old", "out/study/gone/mmc.step")
    write(
        """{"format": 1, "study": "study", "source": "../study.toml", "added_later": 0, "entries": [
        {"name": "gone", "folder": "gone", "fingerprint": "0",
         "files": [{"name": "mmc.step", "sha256": "0", "case": "mmc", "part": null, "contact": false,
                    "sizes": {"hole": 22.0}, "measured": {"play": 3.0}, "slide": null, "chord_error": null}],
         "result": {"name": "gone", "kind": "fit", "units": "mm", "verdict": "none", "summary": "",
                    "advice": "", "notes": [], "values": {}, "measured": {}, "working": [], "comparisons": [
                    {"quantity": "min_play", "analysis": 1.0, "measured": 1.0, "margin": 1e-06}]}}]}""",
        "out/study/manifest.json",
    )
    run = cli("export", write(STACK), "-o", tmp_path / "out", "--json")
    assert states(run) == {"clip": "written", "gone": "removed"}
    assert not (tmp_path / "out/study/gone").exists()
