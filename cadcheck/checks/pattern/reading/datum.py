"""Reading the datum feature that the holes' frame names at Ⓜ."""

from cadcheck.analysis.pattern.inspection import DatumFeature
from cadcheck.analysis.pattern.problem import PatternProblem
from cadcheck.checks.entry import Entry
from cadcheck.checks.pattern.reading.features import read_feature, read_place
from cadcheck.checks.pattern.tables import DatumTable
from cadcheck.drawing.feature import Feature, FeatureKind
from cadcheck.drawing.frame import Characteristic, Modifier
from cadcheck.drawing.numbers import show
from cadcheck.errors import InputError, at


def read_datum(entry: Entry, table: DatumTable, pattern: PatternProblem) -> DatumFeature:
    datums = pattern.hole.frame.datums if pattern.hole.frame else ()
    with at("datum"):
        if [each.modifier for each in datums if each.modifier.symbol] != [Modifier.MMC] or (
            len(datums) < 2 or datums[1].modifier is not Modifier.MMC
        ):
            raise InputError(
                "the holes' frame must name their secondary datum, and no other, at Ⓜ",
                'Write it as in "pos Ø0.2 M A B(M)", or leave datum out.',
            )
        feature = _feature(entry, table)
        middle = sum(pattern.places) / len(pattern.places)
        actual = None if table.actual is None else entry.read_length("actual", table.actual)
        if actual is not None and not feature.size.lo <= actual <= feature.size.hi:
            raise InputError(
                f"the actual size {show(actual)} is outside the limits {show(feature.size.lo)} to "
                f"{show(feature.size.hi)}, so the part is rejected and has no datum shift",
                "Check the measurement, or leave actual out.",
            )
        place = middle if table.at is None else read_place(entry, "at", table.at)
    return DatumFeature(datums[1].letter, feature, place, actual, clocked=len(datums) > 2)


def _feature(entry: Entry, table: DatumTable) -> Feature:
    given = [(kind, text) for kind in (FeatureKind.HOLE, FeatureKind.PIN) if (text := getattr(table, kind))]
    if len(given) != 1:
        raise InputError("it needs one callout", "Give hole for a bore, or pin for a boss.")
    kind, text = given[0]
    feature = read_feature(entry, kind, kind, text, 1)
    for frame in feature.frames:
        if frame.characteristic not in (Characteristic.PERPENDICULARITY, Characteristic.POSITION):
            raise InputError(
                f"{frame.characteristic} does not set the boundary of a secondary datum feature",
                "Give its perpendicularity to the primary datum, or its size alone.",
            )
    return feature
