"""A model's account: its figures, verdict, notes, working and advice."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from cadcheck.analysis.formula.parse import Formula
from cadcheck.analysis.search.extremes import Doubt, Findings
from cadcheck.analysis.statistics.term import Term
from cadcheck.checks.model.allocation import allocated, cures
from cadcheck.checks.model.draws import drawn_values, monte_carlo_notes
from cadcheck.checks.model.equation import Equation
from cadcheck.checks.model.figures import Figures
from cadcheck.checks.model.remarks import advice, idle_note, search_notes, working
from cadcheck.checks.model.stated import FORMULA_DECIMALS, StatedModel
from cadcheck.checks.stages import Analysis
from cadcheck.checks.tree import Tree


def formula_figures(stated: StatedModel, equation: Equation) -> Figures:
    found = equation.search(stated.terms)
    # A float has some 16 digits, of which a large result spends more before the point.
    decimals = FORMULA_DECIMALS - max(len(str(int(np.abs(found.values).max()))) - 2, 0)
    return Figures(stated, found, float(equation(np.array([stated.nominal]))[0]), decimals)


def analyse_formula(stated: StatedModel, formula: Formula, jobs: int | None) -> Analysis:
    equation = Equation(stated, formula)
    figures = formula_figures(stated, equation)
    table = stated.monte_carlo
    draws = drawn_values(stated, table, equation.where_defined, jobs) if table else None
    analysis = account(figures, "the formula", draws, equation.search)
    searched = "The worst case comes from a search of the formula, and is not a guarantee."
    straight = not figures.found.doubts and figures.rounded(figures.found.off_line / 100) == 0
    return replace(analysis, notes=analysis.notes if straight else (searched, *analysis.notes))


def account(
    figures: Figures, source: str, draws: Tree | None, search: Callable[[Sequence[Term]], Findings]
) -> Analysis:
    """`draws` is the `monte_carlo` block, and `search` tries other tolerances on the same source."""
    values = figures.values() | {"search": figures.search_values()}
    notes = [*search_notes(figures, source), *idle_note(figures, source)]
    if figures.stated.review:
        production = figures.stated.review(figures.chain)
        for name, link in production.per_term.items():
            values["links"][name] |= link
        values |= production.values
        notes += production.notes
    if draws:
        values["monte_carlo"] = draws
        notes += monte_carlo_notes(draws, kinked=Doubt.CONTACT in figures.found.doubts)
    holds, summary = figures.verdict(values)
    steps, advised = tuple(working(figures, values)), advice(figures) if holds is False else ""
    if figures.stated.allocate:
        found = allocated(figures, figures.stated.allocate, search)
        values["allocation"], steps = found.values, steps + found.working
        if holds is False and cures(figures, found.values):
            advised = found.advice
        elif found.advice:
            notes.append(found.advice)
        notes += found.notes
    return Analysis(values, holds, tuple(notes), steps, summary, advised)
