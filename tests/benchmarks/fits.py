"""The gauge against bisection, and a whole `check` against importing CadQuery.

python -m tests.benchmarks.fits [STUDY]
"""

import sys
import tempfile
from pathlib import Path

from tests.benchmarks.timing import CADCHECK, IMPORT_CADQUERY, best_seconds, process_usage, report

FIVE_FITS = "".join(
    f'[[fit]]\n{inside} = "{size + 3}-{size + 4} perp 0.5 M"\n{outside} = "{size}-{size + 1} perp 0.5 M"\n'
    for size, (inside, outside) in zip(
        range(10, 60, 10), [("slot", "rail")] + [("hole", "pin")] * 4, strict=True
    )
)


def bisected_play(block, pin, reach=4.0):
    play = 0
    for way in (1, -1):
        free, blocked = 0.0, reach
        while blocked - free > 5e-7:
            middle = (free + blocked) / 2
            if block.intersect(pin.translate((way * middle, 0, 0))).Volume() > 0:
                blocked = middle
            else:
                free = middle
        play += free
    return play


def gauge_against_bisection():
    from cadcheck.drawing.feature import FeatureKind
    from cadcheck.gauge.play import measure_play
    from cadcheck.parts.feature_shape import FeatureShape, Flaw
    from cadcheck.parts.fit import feature_solid

    for flaw, zone in ((Flaw.NONE, 0), (Flaw.LEANING, 1)):
        sizes = ((FeatureKind.HOLE, 22), (FeatureKind.PIN, 19))
        parts = [feature_solid(FeatureShape(kind, size, 20, flaw, zone), 24) for kind, size in sizes]
        ratio = best_seconds(lambda p=parts: bisected_play(*p)) / best_seconds(
            lambda p=parts: measure_play(*p), 9
        )
        report(f"bisection / gauge, {flaw} parts", ratio, at_least=10)
        print(f"  bisection is {abs(bisected_play(*parts) - measure_play(*parts).play):.1e} mm out")


def whole_process(study):
    kernel = process_usage(IMPORT_CADQUERY, 5)
    measured = process_usage([*CADCHECK, "check", study], 5)
    analysed = process_usage([*CADCHECK, "check", study, "--no-cad"], 5)
    report("check / import cadquery", measured.seconds / kernel.seconds, at_most=2)
    report("check, MB", measured.megabytes, at_most=700)
    report("check --no-cad / import cadquery", analysed.seconds / kernel.seconds, at_most=0.25)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        own = Path(folder, "fits.toml")
        own.write_text(FIVE_FITS)
        whole_process(sys.argv[1] if sys.argv[1:] else own)
    gauge_against_bisection()
