"""A fit's figures under their public names."""

from fractions import Fraction

from cadcheck.analysis.fit.problem import Constraint, Side
from cadcheck.analysis.statistics.sums import statistical
from cadcheck.checks.fit.problem import Problem
from cadcheck.drawing.frame import Modifier
from cadcheck.values.plain import Tree


def fit_values(problem: Problem) -> Tree:
    fit = problem.fit
    internal, external = problem.features
    values: Tree = {
        "fit": fit.kind,
        "constraint": fit.constraint,
        "length": problem.length,
        "min_play": fit.min_play,
        "max_play": fit.max_play,
        "mmc_play": internal.mmc - external.mmc,
        "nominal_play": internal.size.nominal - external.size.nominal,
    }
    if fit.constraint is Constraint.LOCATION:
        values |= {"min_gap": fit.min_play / 2, "max_gap": fit.max_gap}
    if (as_built := fit.as_built_play(problem.length)) is not None:
        values["as_built"] = {"min_play": as_built}
    if internal.kind.round:
        values["interference_volume"] = fit.interference_volume(problem.length)
    for side in fit.sides:
        values[side.feature.kind.value] = side_values(side, problem.actual(side.feature.kind))
    return values | {"statistical": statistical(problem.terms, problem.question.bounds)}


def side_values(side: Side, actual: Fraction | None = None) -> Tree:
    feature, frame = side.feature, side.frame
    size = feature.size
    values: Tree = {
        "callout": str(feature),
        "nominal": size.nominal,
        "limits": size.limits,
        "deviations": (size.lo - size.nominal, size.hi - size.nominal),
        "size_tolerance": size.tolerance,
        "mmc": feature.mmc,
        "lmc": feature.lmc,
        "geometric_tolerance": frame.tolerance if frame else Fraction(0),
        "max_bonus": max(feature.bonus(frame, limit) for limit in size.limits),
        "inner": side.inner,
        "outer": side.outer,
        "virtual": feature.virtual(frame),
        "zgt": feature.zgt(frame),
    }
    if frame and frame.modifier is not Modifier.REGARDLESS:
        values["resultant"] = side.outer if values["virtual"] == side.inner else side.inner
    if side.form:
        values |= {"form_tolerance": side.form, "envelope": side.envelope}
    if actual is not None:
        values |= {
            "actual": actual,
            "bonus": feature.bonus(frame, actual),
            "allowed": feature.allowed(frame, actual),
        }
    return values
