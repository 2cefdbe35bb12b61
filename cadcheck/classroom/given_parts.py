"""The nominal parts that a student is given. No size of theirs comes from an answer."""

from cadcheck.checks.fit import Fit
from cadcheck.checks.options import Options
from cadcheck.checks.run import Checked
from cadcheck.checks.stack import Stack
from cadcheck.drawing.feature import Feature
from cadcheck.parts.feature_shape import FeatureShape
from cadcheck.parts.fit import feature_solid
from cadcheck.parts.part import Part


def given_parts(checked: Checked) -> list[Part]:
    """Without PMI, which would spell out the limits of "25 H7", and without any part that is to be found."""
    entry, cases = checked.entry, checked.cases
    if isinstance(entry, Fit):
        return _fit_parts(entry)
    if isinstance(entry, Stack) and entry.question().unknown:
        known = [link for link in entry.question().links if not link.unknown]
        links = [link.table.model_copy(update={"name": link.term.name}) for link in known]
        cases = entry.remade(links=links, allocate=None).measure(Options()).cases if links else ()
    return [Part(part.name, part.solid) for case in cases if case.name == "nominal" for part in case.parts]


def _fit_parts(entry: Fit) -> list[Part]:
    question, mm = entry.question(), entry.units.mm
    nominals = {
        feature.kind: nominal
        for feature in question.features
        if (nominal := feature.size.nominal if isinstance(feature, Feature) else question.nominal)
    }
    length = (
        next(iter(nominals.values())) if entry.length is None else entry.read_length("length", entry.length)
    )
    scale = float(max(nominals.values()) * mm)
    return [
        Part(kind.value, feature_solid(FeatureShape(kind, float(nominal * mm), float(length * mm)), scale))
        for kind, nominal in nominals.items()
    ]
