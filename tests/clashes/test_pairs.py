"""Clashes, touches and gaps, against closed forms and against the kernel's own distance."""

import math
import random
from itertools import combinations

import cadquery as cq
import pytest
from cadquery.func import closest

from cadcheck import measure
from cadcheck.gauge import clash
from cadcheck.gauge.body import placed_solid
from cadcheck.tessellation import tessellate
from tests.clashes.assemblies import box, plate, rod, save

RING = math.pi / 4 * 10


@pytest.mark.parametrize(
    ("second", "state", "gap", "volume"),
    [
        (lambda: rod(6.002), "clash", 0, RING * (6.002**2 - 36)),
        (lambda: rod(6.00002), "clash", 0, RING * (6.00002**2 - 36)),
        (lambda: rod(6), "touch", 0, 0),
        (lambda: rod(5.998), "clear", 0.001, 0),
        (lambda: rod(5, at=(0.3, 0, -5)), "clear", 0.2, 0),
        (lambda: rod(5, at=(0.3, 0.4, -5)), "touch", 0, 0),
        (lambda: box(2, 2, 2, (8, 8, 4)), "clash", 0, 8),
        (lambda: box(5, 5, 5, (8, 8, 10)), "touch", 0, 0),
        (lambda: box(5, 5, 5, (14.99, 14.99, 9.99)), "clash", 0, 1e-6),
        (lambda: box(5, 5, 5, (15.3, 15.4, 2)), "clear", 0.5, 0),
        (lambda: cq.Solid.makeSphere(2, (8, 8, 11.9), angleDegrees1=-90), "clash", 0, math.pi * 0.059 / 3),
        (lambda: cq.Solid.makeTorus(8, 1, (0, 0, 11.25)), "clear", 0.25, 0),
    ],
)
def test_a_pair(second, state, gap, volume, tmp_path):
    (pair,) = measure(save(tmp_path / "a.step", plate=plate(), other=second()), jobs=1).pairs
    assert (pair.parts, pair.state) == (("plate", "other"), state)
    assert (pair.gap, pair.volume) == (pytest.approx(gap, abs=1e-6), pytest.approx(volume, rel=1e-3))


def test_a_part_in_a_sealed_void_is_clear_of_its_shell(tmp_path):
    shell = box(10, 10, 10).cut(box(6, 6, 6, (2, 2, 2)))
    (pair,) = measure(save(tmp_path / "a.step", shell=shell, core=box(5, 5, 5, (2.4, 2.5, 2.5)))).pairs
    assert (pair.state, pair.gap) == ("clear", pytest.approx(0.4))


def test_near_decides_which_gaps_are_listed(tmp_path):
    path = save(tmp_path / "a.step", one=box(1, 1, 1), other=box(1, 1, 1, (3, 0, 0)))
    assert [[pair.gap for pair in measure(path, near=near).pairs] for near in (1, 2)] == [[], [2]]


@pytest.mark.parametrize("seed", range(3))
def test_scattered_solids_give_what_the_kernel_gives_pair_by_pair(seed, tmp_path):
    draw = random.Random(seed)
    shapes = [box(4, 6, 3), rod(3, 9), cq.Solid.makeCone(3, 1, 5), box(8, 8, 3, (-4, -4, 0)).cut(rod(5))]
    parts = {
        f"p{number}": shapes[number % 4]
        .Solids()[0]
        .moved(cq.Location(*(tuple(draw.uniform(0, most) for _ in "xyz") for most in (10, 180))))
        for number in range(8)
    }
    found = {pair.parts: pair for pair in measure(save(tmp_path / "a.step", **parts), near=3).pairs}
    gaps = {(a, b): parts[a].distance(parts[b]) for a, b in combinations(parts, 2)}
    assert found.keys() == {names for names, gap in gaps.items() if gap <= 3}
    for (a, b), pair in found.items():
        assert pair.gap == pytest.approx(gaps[a, b], abs=1e-6)
        assert pair.volume == pytest.approx(parts[a].intersect(parts[b]).Volume(), rel=1e-3, abs=1e-6)


def test_an_allowed_overlap_is_listed_and_passes(cli, tmp_path):
    parts = {"plate": plate(), "dowel": rod(6.01), "key": box(2, 2, 2, (8, 8, 9))}
    path = save(tmp_path / "a.step", **parts)
    assert cli("measure", path, "--allow", "dowel", "plate").status == 1
    run = cli("measure", path, "--allow", "dowel", "plate", "--allow", "plate", "k*", "--json")
    assert run.status == 0
    assert [(pair["state"], pair["allowed"]) for pair in run.json["pairs"]] == [("clash", True)] * 2
    misspelt = cli("measure", path, "--allow", "dowl", "plate")
    assert (misspelt.status, 'Did you mean "dowel"' in misspelt.err) == (2, True)


def test_free_travel_and_what_stops_it(cli, tmp_path):
    lid = box(9, 9, 1, (-4, -4, 17.5))
    path = save(tmp_path / "a.step", plate=plate(), pin=rod(5, at=(0.2, 0, -5)), lid=lid)

    def moves(along):
        found = cli("measure", path, "--move", "pin", "--along", along, "--json").json["moves"]
        return [(move["travel"], move["stopped_by"]) for move in found]

    assert moves("x") == [(0.3, "plate"), (0.7, "plate")]
    assert moves("0,2,0") == [(pytest.approx(math.sqrt(0.5**2 - 0.2**2)), "plate")] * 2
    assert moves("z") == [(2.5, "lid"), (None, None)]


def scattered(draw, shape, at):
    return shape.moved(cq.Location(at, tuple(draw.uniform(0, 360) for _ in "xyz")))


def pressed_on_rings(count, depth):
    """Each a ring and another shape, pushed together along their least distance until they overlap."""
    draw, others = random.Random(1), [rod(4, 6), cq.Solid.makeSphere(2, angleDegrees1=-90), box(4, 5, 3)]
    for number in range(count):
        ring = scattered(draw, cq.Solid.makeTorus(3, 1), (60 * number, 0, 0))
        other = scattered(draw, others[number % 3], (60 * number + 20, 1, 0))
        ours, theirs = closest(ring, other)
        yield ring, other.translate(ours - theirs + (ours - theirs).normalized() * depth)


@pytest.mark.parametrize(("depth", "state", "gap"), [(0.002, "clash", 0), (-0.002, "clear", 0.002)])
def test_a_shallow_dent_that_the_boolean_misses_is_a_clash(depth, state, gap, tmp_path):
    shapes = [shape for pair in pressed_on_rings(24, depth) for shape in pair]
    survey = measure(save(tmp_path / "a.step", **{f"p{n}": shape for n, shape in enumerate(shapes)}))
    assert [(pair.state, pair.gap) for pair in survey.pairs] == [(state, pytest.approx(gap, abs=1e-6))] * 24


@pytest.mark.parametrize(
    "shape",
    [
        lambda: cq.Solid.makeTorus(3, 1),
        lambda: cq.Workplane().ellipse(5, 2).extrude(3).val(),
        lambda: cq.Workplane("XZ").center(6, 0).ellipse(2, 1).revolve(250, (-6, 0, 0), (-6, 1, 0)).val(),
    ],
    ids=["torus", "extruded", "revolved"],
)
def test_a_box_holds_all_of_a_curved_solid(shape):
    draw, solid = random.Random(2), shape()
    for _ in range(6):
        turned = scattered(draw, solid, (0, 0, 0))
        (low, high), (least, greatest) = (
            placed_solid(turned.Solids()[0].copy()).box,
            tessellate(turned, 0.002).bounds,
        )
        assert (low <= least).all() and (greatest <= high).all()


def test_an_edge_that_goes_in_is_a_clash_though_the_boolean_finds_nothing(tmp_path, monkeypatch):
    monkeypatch.setattr(clash, "_common", lambda *arguments: [])
    corner = box(5, 5, 5, (14.99, 14.99, 9.99))
    (pair,) = measure(save(tmp_path / "a.step", plate=plate(), corner=corner)).pairs
    assert (pair.state, pair.volume) == ("clash", None)


@pytest.mark.parametrize("wrong", [lambda found, solids: found[:1], lambda found, solids: [solids[1]]])
def test_a_boolean_that_loses_a_piece_or_gives_a_whole_part_gives_no_volume(wrong, tmp_path, monkeypatch):
    common = clash._common
    monkeypatch.setattr(clash, "_common", lambda solids, fuzz: wrong(common(solids, fuzz), solids))
    staple = box(20, 2, 5, (-10, 8, 9)).cut(box(16, 2, 3, (-8, 8, 9)))
    (pair,) = measure(save(tmp_path / "a.step", plate=plate(), staple=staple)).pairs
    assert (pair.state, pair.volume) == ("clash", None)
