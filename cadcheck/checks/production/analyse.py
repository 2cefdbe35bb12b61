"""Whether the shop can hold each tolerance, and what its samples predict."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path

from cadcheck.analysis.statistics.sums import statistical
from cadcheck.analysis.statistics.term import Term
from cadcheck.checks.entry import Entry
from cadcheck.checks.production.explain import review_samples, samples_of
from cadcheck.checks.variation import Variation
from cadcheck.drawing.numbers import exact, show
from cadcheck.drawing.size import Bounds
from cadcheck.drawing.standards import iso286, processes
from cadcheck.drawing.units import Units
from cadcheck.errors import InputError, at, quoted
from cadcheck.values.plain import Tree
from cadcheck.values.text import show_ppm


@dataclass(frozen=True)
class Production:
    per_term: dict[str, Tree]
    values: Tree
    notes: tuple[str, ...]
    drifting: tuple[str, ...]


def review_production(
    entry: Entry,
    varying: Sequence[tuple[Variation, Term]],
    bounds: Bounds | None,
    offset: Fraction = Fraction(0),
) -> Production:
    """`bounds` apply to `offset` plus the sum of the terms."""
    per_term: dict[str, Tree] = {}
    notes: list[str] = []
    as_made, sampled = [], {}
    for variation, term in varying:
        figures = per_term[term.name] = _manufacturability(variation, term, entry.units)
        if figures.get("process_holds") is False:
            notes.append(_cannot_hold(term, figures))
        if variation.samples is None:
            as_made.append(term)
            continue
        block, remarks = review_samples(samples_of(entry, variation.samples, term), term)
        figures["samples"] = sampled[term.name] = block
        notes += remarks
        shift = exact(block["mean"]) - term.size.midpoint
        as_made.append(replace(term, cp=None, own_sigma=exact(block["sigma_overall"]), shift=shift))
    drifting = tuple(name for name, block in sampled.items() if block["drifting"])
    values: Tree = {}
    if sampled:
        predicted = statistical(as_made, bounds, offset)
        designed = statistical([term for _, term in varying], bounds, offset)
        values["production"] = {"designed": designed, "predicted": predicted, "drifting": drifting}
        if "ppm" in predicted:
            notes.append(
                f"The samples predict {show_ppm(predicted['ppm'])} of rejects, "
                f"against {show_ppm(designed['ppm'])} as designed."
            )
    return Production(per_term, values, tuple(notes), drifting)


def tightest_half_band(variation: Variation, term: Term, units: Units) -> Fraction | None:
    """Half the narrowest band that the stated process holds; None with no process or outside ISO 286."""
    if variation.process is None:
        return None
    with at("process"):
        process = processes.process_named(variation.process)
    if term.size.angular:
        return None
    try:
        return processes.tightest_tolerance(process, abs(term.size.nominal) * units.mm) / units.mm / 2
    except InputError:
        return None


def sample_files(entry: Entry, variations: Iterable[Variation]) -> tuple[Path, ...]:
    return tuple(dict.fromkeys(entry.path_of(each.samples) for each in variations if each.samples))


def validate_production(entry: Entry, varying: Sequence[tuple[Variation, Term]]) -> None:
    """Refuse an unknown process or samples that cannot be read."""
    for variation, term in varying:
        with at(quoted(term.name)):
            tightest_half_band(variation, term, entry.units)
            if variation.samples is not None:
                samples_of(entry, variation.samples, term)


def _manufacturability(variation: Variation, term: Term, units: Units) -> Tree:
    figures: Tree = {}
    size, band = abs(term.size.nominal) * units.mm, term.size.tolerance * units.mm
    if size and not term.size.angular and (grade := iso286.grade_of(size, band)):
        holding = [process.name for process in processes.processes_holding(size, band)]
        figures |= {"it_grade": f"IT{grade}", "processes": holding}
    if variation.process is not None:
        figures["process"] = processes.process_named(variation.process).name
    if (tightest := tightest_half_band(variation, term, units)) is not None:
        figures |= {"process_tolerance": 2 * tightest, "process_holds": term.size.half_band >= tightest}
    return figures


def _cannot_hold(term: Term, figures: Tree) -> str:
    able = ", ".join(reversed(figures.get("processes", [])[-3:]))
    return (
        f"{figures['process'].capitalize()} cannot normally hold {quoted(term.name)}: its band is "
        f"{show(term.size.tolerance)}, and the process needs {show(figures['process_tolerance'])}. "
        f"Widen the tolerance{f', or use one of: {able}' if able else ''}."
    )
