"""The `samples` block of one size."""

from dataclasses import asdict
from statistics import fmean, stdev

from cadcheck.analysis.spc.capability import capability
from cadcheck.analysis.statistics.term import Term
from cadcheck.checks.entry import Entry
from cadcheck.checks.production.samples import Samples, read_samples
from cadcheck.drawing.numbers import show
from cadcheck.errors import InputError, at, quoted
from cadcheck.values.plain import Tree

# With fewer values, the standard deviation is uncertain by more than a quarter (95% confidence).
FEW_SAMPLES = 30
# A mean this many bands, and this share of the nominal, outside the limits suggests the wrong unit or column.
FOREIGN_BANDS = 10
FOREIGN_SHARE = 0.25


def samples_of(entry: Entry, written: str, term: Term) -> Samples:
    size = term.size
    with at("samples"):
        samples = read_samples(entry.path_of(written), term.name, entry.units, angular=size.angular)
        mean = fmean(samples.values)
        reach = max(FOREIGN_BANDS * float(size.tolerance), FOREIGN_SHARE * abs(float(size.nominal)))
        if abs(mean - size.midpoint) > reach:
            raise InputError(
                f"the values in {quoted(written)} average {show(mean)}, far from {size}",
                'Give whole sizes, not deviations, and put any other unit in the heading: "value (in)".',
            )
    return samples


def review_samples(samples: Samples, term: Term) -> tuple[Tree, list[str]]:
    """The block, and its warnings."""
    from cadcheck.analysis.spc.control_chart import control_charts
    from cadcheck.analysis.spc.drift import drifts

    values, name = samples.values, quoted(term.name)
    charts = control_charts(samples.subgroups)
    mean, sigma = fmean(values), stdev(values)
    least, most = map(float, term.size.limits)
    block: Tree = {
        "count": len(values),
        "mean": mean,
        "sigma_within": charts.sigma_within,
        "sigma_overall": sigma,
        **capability(term.size, mean, charts.sigma_within, sigma),
        "out_of_tolerance": sum(not least <= value <= most for value in values),
        "drifting": drifts(samples.subgroups),
        "chart": {"kind": charts.kind, "location": asdict(charts.location), "range": asdict(charts.range)},
    }
    indices = ", ".join(
        f"{key.capitalize()} {block[key]:.2f}" for key in ("cp", "cpk", "pp", "ppk") if key in block
    )
    notes = [
        *samples.notes,
        f"The {len(values)} samples of {name} give {indices or 'no spread, so the gauge may be too coarse'}; "
        f"{block['out_of_tolerance']} are out of tolerance.",
    ]
    if len(values) < FEW_SAMPLES:
        notes.append(f"The figures for {name} are rough: measure at least {FEW_SAMPLES} parts.")
    if block["drifting"]:
        notes.append(
            f"The process that makes {name} drifts, which voids RSS and the reject rates. "
            "Judge by the worst case until it is stable."
        )
    return block, notes
