"""A model's account: its figures, verdict, notes, working and advice."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from cadcheck.analysis.formula.parse import Formula
from cadcheck.analysis.search.extremes import Doubt, Findings
from cadcheck.analysis.statistics.term import Term
from cadcheck.checks.analysis import Analysis
from cadcheck.checks.model.allocation import allocated, cures
from cadcheck.checks.model.draws import drawn_values, monte_carlo_notes
from cadcheck.checks.model.equation import Equation
from cadcheck.checks.model.explain import advice, idle_note, search_notes, working
from cadcheck.checks.model.problem import FORMULA_DECIMALS, Problem
from cadcheck.checks.model.search import SearchedModel
from cadcheck.values.plain import Tree


def search_formula(problem: Problem, equation: Equation) -> SearchedModel:
    found = equation.search(problem.terms)
    # A float has some 16 digits, of which a large result spends more before the point.
    decimals = FORMULA_DECIMALS - max(len(str(int(np.abs(found.values).max()))) - 2, 0)
    return SearchedModel(problem, found, float(equation(np.array([problem.nominal]))[0]), decimals)


def analyse_formula(problem: Problem, formula: Formula, jobs: int | None) -> Analysis:
    equation = Equation(problem, formula)
    searched = search_formula(problem, equation)
    table = problem.monte_carlo
    draws = drawn_values(problem, table, equation.where_defined, jobs) if table else None
    analysis = analyse_search(searched, "the formula", draws, equation.search)
    caveat = "The worst case comes from a search of the formula, and is not a guarantee."
    straight = not searched.found.doubts and searched.rounded(searched.found.off_line / 100) == 0
    return replace(analysis, notes=analysis.notes if straight else (caveat, *analysis.notes))


def analyse_search(
    searched: SearchedModel, source: str, draws: Tree | None, search: Callable[[Sequence[Term]], Findings]
) -> Analysis:
    """`draws` is the `monte_carlo` block, and `search` tries other tolerances on the same source."""
    values = searched.values() | {"search": searched.search_values()}
    notes = [*search_notes(searched, source), *idle_note(searched, source)]
    if searched.problem.review:
        production = searched.problem.review(searched.chain)
        for name, link in production.per_term.items():
            values["links"][name] |= link
        values |= production.values
        notes += production.notes
    if draws:
        values["monte_carlo"] = draws
        notes += monte_carlo_notes(draws, kinked=Doubt.CONTACT in searched.found.doubts)
    holds, summary = searched.verdict(values)
    steps, advised = tuple(working(searched, values)), advice(searched) if holds is False else ""
    if searched.problem.allocate:
        found = allocated(searched, searched.problem.allocate, search)
        values["allocation"], steps = found.values, steps + found.working
        if holds is False and cures(searched, found.values):
            advised = found.advice
        elif found.advice:
            notes.append(found.advice)
        notes += found.notes
    return Analysis(values, holds, tuple(notes), steps, summary, advised)
