"""What a report shows of processes and of measured samples."""

from collections.abc import Iterator, Mapping, Sequence

from markupsafe import Markup

from cadcheck.checks.production.control_chart import control_figures
from cadcheck.checks.production.results import ProcessValues, ProductionValues, SampleValues
from cadcheck.drawing.numbers import show
from cadcheck.drawing.standards.processes import SOURCE
from cadcheck.figures.badges import mark
from cadcheck.figures.topics import Table, Topic
from cadcheck.values.block import Limits
from cadcheck.values.text import show_ppm

_MOST_PROCESSES = 5


def production_topics(
    sizes: Mapping[str, ProcessValues], limits: Mapping[str, Limits], assembly: ProductionValues | None
) -> Iterator[Topic]:
    """`sizes` and `limits` are those of an entry's features or links, by name."""
    yield Topic("Manufacturability", tables=[_manufacturability(sizes, limits)])
    sampled = {name: size.samples for name, size in sizes.items() if size.samples}
    yield Topic(
        "Production data",
        figures=[figure for name, each in sampled.items() for figure in control_figures(name, each.chart)],
        tables=[_capability(sampled), _prediction(assembly)],
    )


def _manufacturability(sizes: Mapping[str, ProcessValues], limits: Mapping[str, Limits]) -> Table:
    rows = [
        [
            name,
            show(float(limits[name][1]) - float(limits[name][0])),
            block.it_grade or "",
            "" if block.processes is None else _processes(block.processes),
            _stated_process(block),
        ]
        for name, block in sizes.items()
        if block.it_grade or block.process
    ]
    header = ("Size", ">Band", "Grade", "Processes that hold it, coarsest first", "Stated process")
    return Table(
        header, rows, f"Grades are those of ISO 286-1. Processes follow {SOURCE}."
    ).without_empty_columns()


def _processes(finest_first: Sequence[str]) -> str:
    more = ", and finer ones" * (len(finest_first) > _MOST_PROCESSES)
    return ", ".join(finest_first[::-1][:_MOST_PROCESSES]) + more or "none in ordinary use"


def _stated_process(block: ProcessValues) -> str:
    if block.process_holds is None:
        return block.process or ""
    return Markup("{} {}").format(block.process, mark(block.process_holds, "holds it", "CANNOT"))


def _capability(sampled: Mapping[str, SampleValues]) -> Table:
    rows = [
        [
            name,
            f"{block.count:,}",
            *(show(each, 5) for each in (block.mean, block.sigma_within, block.sigma_overall)),
            *("" if index is None else f"{index:.2f}" for index in block.indices.values()),
            f"{block.out_of_tolerance:,}",
            mark(not block.drifting, "no drift found", "DRIFTS"),
        ]
        for name, block in sampled.items()
    ]
    numbers = ("Count", "Mean", "σ within", "σ overall", "Cp", "Cpk", "Pp", "Ppk", "Out")
    return Table(("Size", *(f">{name}" for name in numbers), "Process"), rows)


def _prediction(assembly: ProductionValues | None) -> Table:
    if assembly is None:
        return Table((), ())
    rows = [
        [
            words,
            show(block.mean, 5),
            show(block.sigma, 5),
            "" if block.cpk is None else f"{block.cpk:.2f}",
            "" if block.ppm is None else show_ppm(block.ppm),
        ]
        for words, block in (
            ("As designed", assembly.designed),
            ("Predicted from the samples", assembly.predicted),
        )
    ]
    caption = "A drifting process voids RSS and both reject rates." * bool(assembly.drifting)
    return Table(("Assembly", ">Mean", ">σ", ">Cpk", ">Rejects"), rows, caption).without_empty_columns()
