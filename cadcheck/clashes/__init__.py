"""`cadcheck measure`: the pairs, fits and tolerances of a CAD file. Importing it loads no kernel."""

from cadcheck.clashes.findings import FoundFit, FoundFitKind, Move, Pair, PairState, SetAside, SurveyedPart
from cadcheck.clashes.result import Survey, surveys_to_dict
from cadcheck.clashes.run import survey_files
from cadcheck.clashes.settings import MeshUnits, SurveySettings

__all__ = [
    "FoundFit",
    "FoundFitKind",
    "MeshUnits",
    "Move",
    "Pair",
    "PairState",
    "SetAside",
    "Survey",
    "SurveySettings",
    "SurveyedPart",
    "survey_files",
    "surveys_to_dict",
]
