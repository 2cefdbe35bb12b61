"""The notes about processes and samples."""

from collections.abc import Iterator

from cadcheck.checks.production.results import ProductionReview, SampleValues
from cadcheck.drawing.numbers import show
from cadcheck.errors import quoted
from cadcheck.values.text import show_ppm

# With fewer values, the standard deviation is uncertain by more than a quarter (95% confidence).
_FEW_SAMPLES = 30


def production_notes(review: ProductionReview) -> Iterator[str]:
    for term, values, file_notes in review.sizes.values():
        if values.process and values.process_tolerance and not values.process_holds:
            able = ", ".join(reversed((values.processes or ())[-3:]))
            yield (
                f"{values.process.capitalize()} cannot normally hold {quoted(term.name)}: its band is "
                f"{show(term.size.tolerance)}, and the process needs {show(values.process_tolerance)}. "
                f"Widen the tolerance{f', or use one of: {able}' if able else ''}."
            )
        yield from file_notes
        if values.samples:
            yield from _sample_notes(quoted(term.name), values.samples)
    if review.assembly:
        predicted, designed = review.assembly.predicted.ppm, review.assembly.designed.ppm
        if predicted is not None and designed is not None:
            yield (
                f"The samples predict {show_ppm(predicted)} of rejects, "
                f"against {show_ppm(designed)} as designed."
            )


def _sample_notes(name: str, samples: SampleValues) -> Iterator[str]:
    indices = ", ".join(f"{key} {index:.2f}" for key, index in samples.indices.items() if index is not None)
    yield (
        f"The {samples.count} samples of {name} give "
        f"{indices or 'no spread, so the gauge may be too coarse'}; "
        f"{samples.out_of_tolerance} are out of tolerance."
    )
    if samples.count < _FEW_SAMPLES:
        yield f"The figures for {name} are rough: measure at least {_FEW_SAMPLES} parts."
    if samples.drifting:
        yield (
            f"The process that makes {name} drifts, which voids RSS and the reject rates. "
            "Judge by the worst case until it is stable."
        )
