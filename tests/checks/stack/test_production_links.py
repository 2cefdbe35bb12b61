import pytest
from pytest import approx

from cadcheck.errors import InputError
from tests.checks.stack.chains import CLIP, CLIP_GAP, analysed, changed, stack

NARROW = {"min": 0.19, "max": 0.21}


def test_a_process_is_a_links_tightest_limit_unless_it_has_its_own():
    links = changed(CLIP, "cap", process="turning")
    values = analysed(links, require=NARROW, allocate={}).values
    assert values.allocation.links["cap"].tolerance == values.links["cap"].process_tolerance / 2
    own = analysed(changed(links, "cap", tightest=0), require=NARROW, allocate={}).values
    roots = [band**0.5 for band in (0.05, 0.1, 0.12, 0.08)]
    assert own.allocation.links["cap"].tolerance == approx(0.01 * roots[-1] / sum(roots))


def test_an_unknown_process_is_refused():
    with pytest.raises(InputError, match="whittling"):
        stack(changed(CLIP, "cap", process="whittling", tightest=0.01))


def test_drifting_samples_void_rss(write):
    path = write("size\n" + "\n".join(f"{4.95 + 0.002 * step:.3f}" for step in range(50)), "caps.csv")
    links = changed(CLIP, "cap", samples=path.name)
    assert stack(links, folder=path.parent).input_files() == (path,)
    values = analysed(links, require=CLIP_GAP, folder=path.parent).values
    assert values.advice.present() == {"method": "worst-case", "reasons": ("drifting-link",)}
    assert values.links["cap"].samples.mean == approx(4.999)
