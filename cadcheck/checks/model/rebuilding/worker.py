"""One rebuild of a model, in a worker process."""

import faulthandler
import pickle
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from types import ModuleType
from typing import Any

from cadcheck.checks.model.rebuilding.gauging import read_gap, read_own, read_play
from cadcheck.checks.model.rebuilding.job import Job, RebuildRequest, Rebuilt
from cadcheck.checks.model.rebuilding.tracebacks import Frame, place_in
from cadcheck.errors import CadcheckError, InputError, at, quoted
from cadcheck.kernel import use_one_core
from cadcheck.parts.scripts.assembly import placed_parts
from cadcheck.parts.scripts.run import function_of, load_script, require_arguments, silence
from cadcheck.preload import load_gauge
from cadcheck.time_limit import TIME_UP

# Where the limit is on the clock, a worker writes down the line that it is on at this share of it.
_TRACE_AT = 0.8


_job: Job  # Of this process.


def start(job: Job) -> None:
    global _job
    _job = job
    silence()
    use_one_core()
    load_gauge()


def rebuild(request: RebuildRequest) -> Rebuilt:
    with request.trace.open("w") as trace:
        faulthandler.enable(trace)
        if TIME_UP:
            faulthandler.register(TIME_UP, trace, chain=True)
        else:
            faulthandler.dump_traceback_later(_TRACE_AT * _job.seconds, file=trace)
        try:
            return _rebuild(request)
        finally:
            if TIME_UP:
                faulthandler.unregister(TIME_UP)
            faulthandler.cancel_dump_traceback_later()
            faulthandler.disable()


def _rebuild(request: RebuildRequest) -> Rebuilt:
    measure = _job.measure
    with _reported():
        build = _function(_job.build)
        own = None if measure.function is None else _function(measure.function)
    with _reported(build):
        require_arguments(build, request.arguments)
        assembly = build(**request.arguments)
        placed = placed_parts(assembly)
    parts = pickle.dumps(tuple(each.part for each in placed)) if request.with_parts else b""
    with at("measure"), _reported(own):
        if own:
            read = read_own(own, assembly)
        elif measure.play and measure.along:
            read = read_play(placed, measure.play, measure.along, measure.against)
        else:
            read = read_gap(placed, measure.gap or ())
    return replace(read, parts=parts)


def _function(given: str | Callable[..., Any]) -> Callable[..., Any]:
    if callable(given):
        return given
    module = _module()
    with at(_job.script and _job.script.name):
        return function_of(module, given)


@cache
def _module() -> ModuleType:
    assert _job.script  # The entry refuses a function's name with no script.
    return load_script(_job.script, _job.source)


@contextmanager
def _reported(function: Callable[..., Any] | None = None) -> Iterator[None]:
    """Add the user's line to any error. If no line of theirs raised it, name the start of `function`."""
    code = getattr(function, "__code__", None)
    frames = [Frame(code.co_filename, code.co_firstlineno)] if code else []
    try:
        yield
    except BaseException as error:  # A script may call sys.exit.
        frames += [Frame(frame.filename, frame.lineno) for frame in traceback.extract_tb(error.__traceback__)]
        if isinstance(error, SyntaxError):
            frames.append(Frame(error.filename or "", error.lineno))
        place = place_in(_job, frames)
        if isinstance(error, CadcheckError):
            raise type(error)(error.problem, error.remedy, (*place, *error.place)) from None
        said = error.msg if isinstance(error, SyntaxError) else str(error)
        raised = f"{type(error).__name__} {quoted(said, 300)}" if said else type(error).__name__
        raise InputError(f"it raised {raised}", "Correct the code, or the limits.", place) from None
