"""What a report shows of processes and of measured samples."""

from collections.abc import Iterator

from markupsafe import Markup

from cadcheck.checks.production.control_chart import control_figures
from cadcheck.checks.result import Result
from cadcheck.drawing.numbers import show
from cadcheck.drawing.standards.processes import SOURCE
from cadcheck.figures.badges import mark
from cadcheck.figures.topics import Table, Topic
from cadcheck.values.plain import Tree
from cadcheck.values.text import show_ppm

_MOST_PROCESSES = 5
_INDICES = ("cp", "cpk", "pp", "ppk")


def production_topics(result: Result) -> Iterator[Topic]:
    values = result.values if result.values.keys() & {"links", "min_play"} else result.measured
    features = {
        name: block for name, block in values.items() if isinstance(block, dict) and "limits" in block
    }
    sizes = values.get("links") or features
    yield Topic("Manufacturability", tables=[_manufacturability(sizes)])
    sampled = {name: block["samples"] for name, block in sizes.items() if "samples" in block}
    yield Topic(
        "Production data",
        figures=[
            figure for name, block in sampled.items() for figure in control_figures(name, block["chart"])
        ],
        tables=[_capability(sampled), _prediction(values.get("production", {}))],
    )


def _manufacturability(sizes: Tree) -> Table:
    rows = [
        [
            name,
            show(block["limits"][1] - block["limits"][0]),
            block.get("it_grade", ""),
            _processes(block["processes"]) if "processes" in block else "",
            _stated_process(block),
        ]
        for name, block in sizes.items()
        if "it_grade" in block or "process" in block
    ]
    header = ("Size", ">Band", "Grade", "Processes that hold it, coarsest first", "Stated process")
    return Table(
        header, rows, f"Grades are those of ISO 286-1. Processes follow {SOURCE}."
    ).without_empty_columns()


def _processes(finest_first: list[str]) -> str:
    more = ", and finer ones" * (len(finest_first) > _MOST_PROCESSES)
    return ", ".join(finest_first[::-1][:_MOST_PROCESSES]) + more or "none in ordinary use"


def _stated_process(block: Tree) -> str:
    if "process_holds" not in block:
        return str(block.get("process", ""))
    return Markup("{} {}").format(block["process"], mark(block["process_holds"], "holds it", "CANNOT"))


def _capability(sampled: Tree) -> Table:
    rows = [
        [
            name,
            f"{block['count']:,}",
            *(show(block[key], 5) for key in ("mean", "sigma_within", "sigma_overall")),
            *(f"{block[key]:.2f}" if key in block else "" for key in _INDICES),
            f"{block['out_of_tolerance']:,}",
            mark(not block["drifting"], "no drift found", "DRIFTS"),
        ]
        for name, block in sampled.items()
    ]
    numbers = ("Count", "Mean", "σ within", "σ overall", *map(str.capitalize, _INDICES), "Out")
    return Table(("Size", *(f">{name}" for name in numbers), "Process"), rows)


def _prediction(production: Tree) -> Table:
    rows = [
        [
            words,
            *(show(block[key], 5) for key in ("mean", "sigma")),
            f"{block['cpk']:.2f}" if "cpk" in block else "",
            show_ppm(block["ppm"]) if "ppm" in block else "",
        ]
        for key, words in (("designed", "As designed"), ("predicted", "Predicted from the samples"))
        if (block := production.get(key))
    ]
    caption = "A drifting process voids RSS and both reject rates." * bool(production.get("drifting"))
    return Table(("Assembly", ">Mean", ">σ", ">Cpk", ">Rejects"), rows, caption).without_empty_columns()
