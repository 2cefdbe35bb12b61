"""Runs mutmut on a scratch copy of the project, and prints the share of mutants that the tests kill."""

import argparse
import ast
import json
import random
import shutil
import subprocess
from fnmatch import fnmatch
from pathlib import Path

ROOT = Path(__file__).parents[2]
MUTATED = [
    "cadcheck/analysis/*",
    "cadcheck/drawing/*",
    "cadcheck/checks/compare.py",
    "cadcheck/checks/result.py",
]
COMPARISON = ["cadcheck.checks.compare.*", "cadcheck.checks.result.*ǁComparisonǁ*"]
SAMPLED = {"analysis": ["cadcheck.analysis.*"], "drawing": ["cadcheck.drawing.*"]}
SURVIVED = (0, 33)  # mutmut's codes for "the tests passed" and "no test runs this function".
TESTS = [
    "tests/analysis",
    "tests/drawing",
    "tests/checks",
    "tests/validation",
    "tests/classroom/test_verify.py",
]
# Tests of random text only look for crashes, and tests of imports start another interpreter. Both are slow.
LEFT_OUT = "not any_text and not never_loads and not load_neither"
ARGUMENTS = ["-p", "tests.mutation.plugin", "-p", "no:xdist", "-p", "no:cacheprovider", "-k", LEFT_OUT]
SETTINGS = f"""
[tool.mutmut]
source_paths = ["cadcheck"]
also_copy = ["models", "docs"]
only_mutate = {MUTATED}
pytest_add_cli_args_test_selection = {TESTS}
pytest_add_cli_args = {ARGUMENTS}
disable_mutation_types = ["string.lower", "string.upper"]
timeout_constant = 30.0
track_dependencies = false
use_git_change_detection = false
"""


def undecorated(source):
    """mutmut skips decorated functions, and most formulas are properties. Write `f = property(f)` instead."""
    lines = source.split("\n")
    functions = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.FunctionDef)]
    for function in sorted(functions, key=lambda node: -node.lineno):
        decorators = [ast.unparse(node) for node in function.decorator_list]
        if decorators in (["property"], ["cached_property"], ["contextmanager"]):
            indent = " " * function.col_offset
            lines.insert(function.end_lineno, f"{indent}{function.name} = {decorators[0]}({function.name})")
            del lines[function.decorator_list[0].lineno - 1]
    return "\n".join(lines)


def prepare(folder):
    for name in ("cadcheck", "tests", "models", "docs"):
        shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
    project = (ROOT / "pyproject.toml").read_text(encoding="utf-8")
    (folder / "pyproject.toml").write_text(project + SETTINGS, encoding="utf-8")
    for path in folder.glob("cadcheck/**/*.py"):
        path.write_text(undecorated(path.read_text(encoding="utf-8")), encoding="utf-8")


def outcomes(folder, patterns):
    """The exit code of the tests for each mutant whose name matches."""
    found = {}
    for path in folder.glob("mutants/**/*.meta"):
        found |= json.loads(path.read_bytes())["exit_code_by_key"]
    return {name: found[name] for name in sorted(found) if any(fnmatch(name, each) for each in patterns)}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="a new folder for the copy")
    parser.add_argument("--share", type=float, default=1, help="of the mutants of analysis and drawing")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--jobs", default="1")
    options = parser.parse_args()
    folder, chance = options.folder, random.Random(options.seed)

    def mutmut(names):
        subprocess.run(["mutmut", "run", "--max-children", options.jobs, *names], cwd=folder, check=True)

    prepare(folder)
    mutmut(COMPARISON)  # This also makes all the other mutants, from which the sample is drawn.
    sample = []
    for patterns in SAMPLED.values():
        names = list(outcomes(folder, patterns))
        sample += chance.sample(names, round(options.share * len(names)))
    mutmut(sample if options.share < 1 else [])
    for area, patterns in (SAMPLED | {"comparison": COMPARISON}).items():
        codes = list(outcomes(folder, patterns).values())
        killed = [code not in SURVIVED for code in codes if code is not None]
        print(f"{area}: {sum(killed)} killed of {len(killed)} tried; {len(codes)} exist")


if __name__ == "__main__":
    main()
