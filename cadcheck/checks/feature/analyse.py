"""Working out the figures of one feature."""

from fractions import Fraction

from cadcheck.analysis.fit.problem import Side
from cadcheck.checks.feature.results import FeatureValues
from cadcheck.drawing.frame import Modifier


def feature_values(side: Side, actual: Fraction | None = None) -> FeatureValues:
    """`actual` is a measured size, where there is one."""
    feature, frame = side.feature, side.frame
    size, virtual = feature.size, feature.virtual(frame)
    has_bonus = frame and frame.modifier is not Modifier.REGARDLESS
    return FeatureValues(
        callout=str(feature),
        nominal=size.nominal,
        limits=size.limits,
        deviations=(size.lo - size.nominal, size.hi - size.nominal),
        size_tolerance=size.tolerance,
        mmc=feature.mmc,
        lmc=feature.lmc,
        geometric_tolerance=frame.tolerance if frame else Fraction(0),
        max_bonus=max(feature.bonus(frame, limit) for limit in size.limits),
        inner=side.inner,
        outer=side.outer,
        virtual=virtual,
        zgt=feature.zgt(frame),
        resultant=(side.outer if virtual == side.inner else side.inner) if has_bonus else None,
        form_tolerance=side.form or None,
        envelope=side.envelope if side.form else None,
        actual=actual,
        bonus=None if actual is None else feature.bonus(frame, actual),
        allowed=None if actual is None else feature.allowed(frame, actual),
    )
