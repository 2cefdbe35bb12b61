"""Judging every claim of some studies."""

from collections.abc import Iterator, Sequence

from cadcheck.checks.options import Options
from cadcheck.checks.run import Checked
from cadcheck.classroom.claims.judge import verified
from cadcheck.errors import InputError, at
from cadcheck.study.run import run_in_study
from cadcheck.study.template import Study


def verify_studies(studies: Sequence[Study], options: Options) -> Iterator[Checked]:
    if not any(entry.answers for study in studies for entry in study.entries):
        raise InputError(
            "there is nothing to verify",
            'Give an entry some claims, as in answers = { min_play = "1" }.',
            (", ".join(str(study.path or study.name) for study in studies),),
        )
    for study in studies:
        for entry in study.entries:
            checked = run_in_study(study, entry, options)
            with at(study.path or study.name):
                yield verified(checked)
