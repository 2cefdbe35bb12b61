"""The stages of a survey that need the kernel."""

from collections.abc import Sequence
from dataclasses import replace

import cadquery as cq
import numpy as np

from cadcheck.clashes import worker
from cadcheck.clashes.findings import FoundFit, Pair, SetAside, SurveyedPart
from cadcheck.clashes.fits import find_fits
from cadcheck.clashes.layout import Instance, Layout, read_layout, reading_seconds
from cadcheck.clashes.moves import measure_moves
from cadcheck.clashes.names import allowances, parts_to_move, with_allowance
from cadcheck.clashes.pairs import as_points, measure_pairs, twins_among
from cadcheck.clashes.result import Survey, SurveyInterrupted
from cadcheck.clashes.settings import SurveySettings
from cadcheck.clashes.sources import Format, Source
from cadcheck.errors import InputError, at, quoted
from cadcheck.gauge.poses import location_of, placed_boxes
from cadcheck.precision import AGREEMENT_MM
from cadcheck.workers import Workers

_INTERRUPTED = (
    "The run was interrupted. These are the pairs that were finished; fits and moves may be missing."
)
_MESH_NOTE = "These are meshes: every figure is accurate only to the mesh, and fits are not sought."


def survey_sources(sources: Sequence[Source], settings: SurveySettings) -> Survey:
    layout = read_layout(sources, settings)
    title = " + ".join(str(source.path) for source in sources)
    with at(title), Workers(settings.jobs, worker.set_up, (layout.bodies,)) as workers:
        survey = Survey(
            title, settings.near, (), pmi=layout.pmi, from_meshes=sources[0].format != Format.STEP
        )
        survey, instances = _with_parts(survey, layout, workers, reading_seconds(sources, settings))
        survey = _with_findings(survey, layout, instances, workers, settings)
    survey = replace(
        survey,
        notes=tuple(dict.fromkeys((*_notes_on_parts(survey), *layout.notes, *survey.notes))),
        cut_short=survey.cut_short or (settings.strict and bool(survey.set_aside)),
    )
    if _INTERRUPTED in survey.notes:
        raise SurveyInterrupted(survey)
    return survey


def _with_parts(
    survey: Survey, layout: Layout, workers: Workers, seconds: float
) -> tuple[Survey, list[Instance]]:
    outcomes = list(workers.map(worker.inspect, range(len(layout.bodies)), seconds))
    parts, instances, set_aside = [], [], list(layout.set_aside)
    for instance in layout.instances:
        outcome, shape = outcomes[instance.body], layout.bodies[instance.body].shape
        if (found := outcome.value) is None:
            set_aside.append(SetAside(instance.name, f"the kernel could not check it: {outcome.error}"))
        elif not found.valid:
            set_aside.append(SetAside(instance.name, "it is not a valid solid"))
        else:
            shape = shape.moved(location_of(instance.pose)) if isinstance(shape, cq.Solid) else shape
            box = as_points(placed_boxes(found.box, instance.pose))
            parts.append(SurveyedPart(instance.name, found.volume, box, shape))
            instances.append(replace(instance, axis=found.axis))
    if not parts and not layout.pmi:
        why = "".join(f"; {quoted(body.name)} is set aside, as {body.reason}" for body in set_aside[:5])
        raise InputError(f"it holds no solid to measure{why}", "Export the parts as valid solids.")
    lost = any(outcome.error for outcome in outcomes)
    return replace(survey, parts=tuple(parts), set_aside=tuple(set_aside), cut_short=lost), instances


def _with_findings(
    survey: Survey, layout: Layout, instances: list[Instance], workers: Workers, settings: SurveySettings
) -> Survey:
    names = [part.name for part in survey.parts]
    allowed, notes = allowances(settings.allow, names, settings.allow_may_miss)
    mover = None if settings.move is None else parts_to_move(settings.move, names)
    groups = twins_among(instances, np.array([part.box for part in survey.parts]), settings.near)
    found, interrupted = measure_pairs(groups, workers, settings)
    pairs = [with_allowance(pair, allowed) for pair in found]
    fits: list[FoundFit] = []
    failures: list[str] = []
    moves = []
    try:
        if not (interrupted or survey.from_meshes):
            fits, failures = find_fits(groups, layout.bodies, workers, settings.seconds)
        if mover and settings.along and not interrupted:
            stated = max(AGREEMENT_MM, *(body.accuracy for body in layout.bodies))
            moves = measure_moves(
                mover, settings.along, survey.parts, pairs, stated, workers, settings.seconds
            )
    except KeyboardInterrupt:
        interrupted = True
    failures += [_INTERRUPTED] * interrupted
    rank = {name: index for index, name in enumerate(names)}
    pairs = [pair if rank[pair.parts[0]] < rank[pair.parts[1]] else _turned(pair) for pair in pairs]
    return replace(
        survey,
        pairs=tuple(sorted(pairs, key=lambda pair: [rank[name] for name in pair.parts])),
        fits=tuple(sorted(fits, key=lambda fit: (fit.kind, [rank[name] for name in fit.parts], fit.place))),
        moves=tuple(moves),
        notes=(*notes, *failures),
        cut_short=survey.cut_short or bool(failures),
    )


def _turned(pair: Pair) -> Pair:
    return replace(pair, parts=pair.parts[::-1], closest=pair.closest and pair.closest[::-1])


def _notes_on_parts(survey: Survey) -> list[str]:
    notes = [_MESH_NOTE] if survey.from_meshes else []
    notes += [
        f"{part.name} is not watertight, so it has gaps but no volumes."
        for part in survey.parts
        if part.volume is None
    ]
    return notes + [f"{body.name} is set aside, and in no pair: {body.reason}." for body in survey.set_aside]
