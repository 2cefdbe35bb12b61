"""A model's formula against its solids."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from cadcheck.checks.measurement import Measurement
from cadcheck.checks.model.equation import Equation
from cadcheck.checks.model.rebuilding.job import Rebuilt
from cadcheck.checks.model.search import DERIVED_AGREEMENT, SearchedModel
from cadcheck.checks.monte_carlo.table import draw_notes
from cadcheck.drawing.numbers import show
from cadcheck.precision import AGREEMENT_MM
from cadcheck.values.plain import Tree, leaves

# A reject rate is steep in sigma, so it gets this share.
PPM_AGREEMENT = 0.05


# A fitted response is checked in the body of the distribution, so it cannot vouch for the formula's tails.
_BODY = ("draws", "seed", "mean", "sigma", "response")


def against_formula(
    measurement: Measurement,
    searched: SearchedModel,
    equation: Equation,
    built: Mapping[tuple[float, ...], Rebuilt],
) -> Measurement:
    """Compare the two at every rebuild, and allow for the noise in figures that come from slopes."""
    problem = searched.problem
    sizes = np.array(list(built))
    solids = np.array([rebuilt.value for rebuilt in built.values()]) / problem.result_scale
    formula = equation.where_defined(sizes)
    differences = np.nan_to_num(np.abs(formula - solids), nan=np.inf)
    worst, margin = int(differences.argmax()), AGREEMENT_MM / problem.result_scale
    wrong = int((differences > margin).sum())
    note = f"The formula agrees with the solids at all {len(sizes):,} sets of sizes that were built."
    if wrong:
        given = "no value" if np.isnan(formula[worst]) else show(formula[worst])
        note = (
            f"The formula differs from the solids at {wrong:,} of {len(sizes):,} sets of sizes. At "
            f"{problem.sizes_text(sizes[worst])} it gives {given}, and the solids {show(solids[worst])}."
        )
    measured = _comparable(measurement.measured)
    measured["rebuilds"] |= {"formula_difference": float(differences[worst])}
    margins = dict(_margins(measured, searched, margin))
    said = draw_notes(measurement.measured.get("monte_carlo", {}))  # By the analysis too.
    notes = (note, *(other for other in measurement.notes if other not in said))
    return replace(measurement, measured=measured, notes=notes, margins=margins, consistent=not wrong)


def _comparable(measured: Tree) -> Tree:
    """Without what noise alone can change: the order of equal shares, and the tails of a response."""
    kept = {key: value for key, value in measured.items() if key != "ranking"}
    kept["links"] = {
        name: {key: link[key] for key in ("sensitivity", "share", "worst_case_share")}
        for name, link in measured["links"].items()
    }
    if "response" in (draws := measured.get("monte_carlo", {})):
        kept["monte_carlo"] = {key: draws[key] for key in _BODY if key in draws}
    return kept


def _margins(measured: Tree, searched: SearchedModel, margin: float) -> Iterator[tuple[str, float]]:
    # What a slope, times its half-band, may be out by.
    effect = DERIVED_AGREEMENT * searched.found.range / 2 + margin
    linear = float(searched.chain.worst_case)
    relative = max(DERIVED_AGREEMENT, margin / linear) if linear else 1.0
    for key in ("nominal", "mean", "worst_case.min", "worst_case.max", "worst_case.tolerance"):
        yield key, margin
    for block in ("linear_worst_case", "rss", "bender", "mrss", "statistical"):
        yield from ((path, effect) for path, _ in leaves(measured[block], f"{block}."))
    for term in searched.chain.terms:
        slack = DERIVED_AGREEMENT * abs(term.sensitivity) + margin / term.size.half_band
        yield f"links.{term.name}.sensitivity", float(slack)
        yield from ((f"links.{term.name}.{key}", 100 * relative) for key in ("share", "worst_case_share"))
    block = measured["statistical"]
    yield from (
        (f"statistical.{key}", relative * (1 + abs(block[key]))) for key in ("cp", "cpk") if key in block
    )
    if "ppm" in block:
        yield "statistical.ppm", PPM_AGREEMENT * (1 + block["ppm"])
    if response := measured.get("monte_carlo", {}).get("response"):
        # Its error on a few draws is only a guide to its error on all of them.
        slack = response["max_error"] + (0 if searched.is_linear else searched.found.off_line) + effect
        yield from ((f"monte_carlo.{key}", slack) for key in ("mean", "sigma"))
