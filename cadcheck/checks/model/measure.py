"""A model's figures from its solids."""

import pickle
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cadcheck.analysis.search.extremes import Effort, Findings, Search
from cadcheck.analysis.statistics.term import Term
from cadcheck.checks.model.analyse import account, formula_figures
from cadcheck.checks.model.comparing import against_formula
from cadcheck.checks.model.draws import fitted_values, rebuilt_values
from cadcheck.checks.model.equation import Equation
from cadcheck.checks.model.figures import Figures
from cadcheck.checks.model.job import Job
from cadcheck.checks.model.rebuilder import Rebuilder, rebuilding
from cadcheck.checks.model.stated import StatedModel, sizes_at
from cadcheck.checks.stages import Case, Measurement
from cadcheck.checks.tree import Tree
from cadcheck.precision import MEASURED_DECIMALS

# A formula's slope between the limits may differ from its true one by this share before the same is done.
SLOPE_ERROR = 5e-5
# The steps of the gradients that the search follows: above the kernel's noise, and above rounding.
GEOMETRY_STEP = 1e-4
# A change below these is noise.
GEOMETRY_NOISE_MM = 2e-7
# The same for solids, where each point is a rebuild.
GEOMETRY_SCATTER = 16
GEOMETRY_CLIMBS = 2
# The further search of solids stops after this many rebuilds for each dimension.
SEARCH_REBUILDS_PER_DIMENSION = 100


def measure_model(stated: StatedModel, job: Job, jobs: int | None) -> Measurement:
    equation = Equation(stated, stated.formula) if stated.formula else None
    with rebuilding(stated, job, jobs) as rebuilder:
        expected = formula_figures(stated, equation).found if equation else None
        # With a formula, allocating and reviewing production are the analysis's work.
        figures = _figures(
            replace(stated, allocate=None, review=None) if equation else stated, rebuilder, expected
        )
        cases = _cases(figures, rebuilder, str(job.measure))
        searched = rebuilder.rebuilds
        found = account(
            figures,
            "the solids",
            _draws(figures, rebuilder, jobs),
            lambda terms: _search(stated, terms, rebuilder),
        )
    # The two searches may end at different points that are equally bad, so these are not to be compared.
    measured = {key: value for key, value in found.values.items() if key != "search"}
    measured["rebuilds"] = found.values["search"] | {"count": searched, "total": rebuilder.rebuilds}
    notes = (
        f"The worst case is the worst of {searched:,} rebuilds: a search, not a guarantee.",
        *found.notes,
    )
    if equation:
        return against_formula(Measurement(measured, cases, notes), figures, equation, rebuilder.built)
    advised = (found.advice,) if found.advice else ()
    return Measurement(measured, cases, advised + notes, holds=found.holds, summary=found.summary)


def _figures(stated: StatedModel, rebuilder: Rebuilder, expected: Findings | None) -> Figures:
    found = _search(stated, stated.terms, rebuilder, expected)
    nominal = rebuilder(np.array([stated.nominal]), with_parts=True)[0]
    return Figures(stated, found, float(nominal), MEASURED_DECIMALS, _noise(stated))


def _search(
    stated: StatedModel, terms: Sequence[Term], rebuilder: Rebuilder, expected: Findings | None = None
) -> Findings:
    """A formula only adds places to look: its extremes, and the dimensions in which it is curved."""
    budget = SEARCH_REBUILDS_PER_DIMENSION * (len(terms) + 1)
    effort = Effort(_noise(stated), GEOMETRY_STEP, GEOMETRY_SCATTER, GEOMETRY_CLIMBS, budget)
    search = Search(lambda points: rebuilder(sizes_at(terms, points), with_parts=True), len(terms), effort)
    if expected is None:
        return search.run(moved=rebuilder.contact_moved)
    curved = np.abs(expected.slopes - expected.chords) > SLOPE_ERROR * np.abs(expected.slopes) + effort.noise
    hints = expected.least.point, expected.greatest.point
    return search.run(hints, np.flatnonzero(curved).tolist(), rebuilder.contact_moved)


def _draws(figures: Figures, rebuilder: Rebuilder, jobs: int | None) -> Tree | None:
    stated, table = figures.stated, figures.stated.monte_carlo
    if table is None:
        return None
    if table.rebuild:
        return rebuilt_values(stated, table, rebuilder)
    return fitted_values(stated, table, rebuilder, figures.found, figures.slack, jobs)


def _cases(figures: Figures, rebuilder: Rebuilder, measured: str) -> tuple[Case, ...]:
    stated, cases = figures.stated, []
    for name, description, sizes in (
        ("nominal", "Every dimension at its nominal.", stated.nominal),
        ("min", f"The sizes at which {measured} is least.", figures.sizes(figures.found.least)),
        ("max", f"The sizes at which {measured} is greatest.", figures.sizes(figures.found.greatest)),
    ):
        rebuilt = rebuilder.whole(tuple(sizes))
        cases.append(
            Case(name, description, pickle.loads(rebuilt.parts), stated.named(sizes), rebuilt.reading)
        )
    return tuple(cases)


def _noise(stated: StatedModel) -> float:
    return GEOMETRY_NOISE_MM / stated.result_scale
