"""What the gauge's public functions take, and what they refuse."""

import math
from types import SimpleNamespace

import cadquery as cq
import pytest

from cadcheck import InputError, free_travel, free_turn, measure_gap, measure_play

W = cq.Workplane


def pin():
    return W().circle(5).extrude(10)


def plate():
    return W().rect(30, 30).circle(5.05).extrude(10)


@pytest.mark.parametrize(
    "held",
    [
        lambda part: part,
        lambda part: part.val(),
        lambda part: part.faces(">Z").workplane(),
        lambda part: part.edges("%CIRCLE"),
        lambda part: [part],
        lambda part: cq.Assembly(loc=cq.Location((7, 0, 0))).add(part.translate((-7, 0, 0))),
        lambda part: SimpleNamespace(wrapped=part.val().wrapped),  # As build123d holds a shape.
        lambda part: SimpleNamespace(part=SimpleNamespace(wrapped=part.val().wrapped)),
    ],
)
def test_a_part_is_taken_however_it_is_held(held):
    assert measure_play(held(plate()), pin()).play == pytest.approx(0.1)
    assert measure_gap(plate(), held(pin())).distance == pytest.approx(0.05)
    assert free_travel(pin(), held(plate()), "x").distance == pytest.approx(0.05)


@pytest.mark.parametrize(
    ("direction", "travel"),
    [("x", 0.03), ("+X", 0.03), (" -x", 0.07), ("−x", 0.07), ([2, 0, 0], 0.03), (cq.Vector(-1, 0, 0), 0.07)],
)
def test_a_direction_is_a_word_or_a_vector(direction, travel):
    assert free_travel(pin().translate((0.02, 0, 0)), plate(), direction).distance == pytest.approx(travel)


def test_an_obstacle_is_named_by_its_key_its_name_or_its_place():
    far, near = W(origin=(40, 0, 0)).box(2, 2, 2), W(origin=(20, 0, 0)).box(2, 2, 2)
    assembly = cq.Assembly().add(far, name="far").add(near, name="near")
    stops = [
        free_travel(pin(), each, "x").stopped_by for each in ({"a": far, "b": near}, assembly, [far, near])
    ]
    assert stops == ["b", "near", 1]
    assert free_travel(pin(), [], "x").distance is None


@pytest.mark.parametrize(
    ("part", "says"),
    [
        (lambda: None, "NoneType.*not a kind of shape"),
        (lambda: "pin.step", "str.*not a kind of shape"),
        (lambda: [pin(), 3], "int.*not a kind of shape"),
        (lambda: [], "empty"),
        (W, "empty"),
        (lambda: W().box(1, 1, 1).cut(W().box(2, 2, 2)), "no solid"),
        (cq.Assembly, "empty"),
        (lambda: pin().val().Faces()[0], "no solid"),
        (lambda: cq.Compound.makeCompound([pin().val(), plate().val().Faces()[0]]), "belong to no solid"),
    ],
)
def test_anything_else_is_refused_with_its_role(part, says):
    with pytest.raises(InputError, match=f"the second part.*{says}"):
        measure_gap(plate(), part())


@pytest.mark.parametrize(
    "direction", ["up", "", "123", None, 1, (1, 0), (0, 0, 0), (math.nan, 0, 1), ("a", "b", "c")]
)
def test_a_bad_direction_is_refused(direction):
    for move in (free_travel, free_turn):
        with pytest.raises(InputError, match="not a direction"):
            move(pin(), plate(), direction)
