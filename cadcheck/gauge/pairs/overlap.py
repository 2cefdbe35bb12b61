"""The material that two solids share. It is judged by its depth, never by its volume."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice

import cadquery as cq
import numpy as np
from OCP.BRepAlgoAPI import BRepAlgoAPI_Common
from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps
from OCP.TopTools import TopTools_ListOfShape

from cadcheck.errors import GeometryError
from cadcheck.gauge.box import enclosing_box
from cadcheck.gauge.pairs.contact import Overlap
from cadcheck.gauge.pairs.dents import dent_points
from cadcheck.gauge.pairs.poses import Array, box_distances, box_round, location_of, placed_boxes
from cadcheck.gauge.pairs.witnesses import Couple, face_samples
from cadcheck.gauge.sliding.confirming import distance_to
from cadcheck.gauge.thresholds import VOLUME_PRECISION
from cadcheck.kernel import kernel_errors

# A boolean that fails the check is tried again with these fuzzy values, as shares of the accuracy.
RETRY_FUZZ = (0.1, 1.0)


@dataclass(frozen=True)
class _Piece:
    solid: cq.Solid
    volume: float
    thickness: float  # The mean.
    centre: Array
    box: Array

    @classmethod
    def of(cls, solid: cq.Solid) -> "_Piece":
        bulk, skin = GProp_GProps(), GProp_GProps()
        BRepGProp.VolumeProperties_s(solid.wrapped, bulk, VOLUME_PRECISION)
        BRepGProp.SurfaceProperties_s(solid.wrapped, skin)
        thickness = 2 * abs(bulk.Mass()) / skin.Mass() if skin.Mass() else 0.0
        return cls(solid, bulk.Mass(), thickness, np.array(bulk.CentreOfMass().Coord()), enclosing_box(solid))

    def points_within(self) -> Iterator[Array]:
        for face in self.solid.Faces():
            samples = face_samples(face)
            yield from samples[:, 0] - self.thickness / 2 * samples[:, 1]


def overlap_of(couple: Couple, contact: Array | None = None) -> Overlap | None:
    """None where the solids share nothing deeper than their accuracy.

    A boolean can fail in silence where faces nearly coincide. So each piece that it gives must hold a point
    of both solids, and each point found in both must be in a piece.
    """
    solids = couple.first.solid, couple.second.solid.moved(location_of(couple.pose))
    accuracy = couple.accuracy_in(_shared_box(couple))
    witnesses = couple.witnesses(2 * accuracy)
    dents = (each for each in dent_points(couple, accuracy, contact) if _is_buried(each, solids, accuracy))
    known: list[Array] = []
    for fuzz in (0.0, *RETRY_FUZZ):
        pieces = _confirmed_pieces(couple, solids, fuzz * accuracy)
        known.extend(witnesses)
        if not (pieces or known):
            known.extend(islice(dents, 1))
        if pieces is not None and _cover(pieces, known):
            return _overlap(pieces) if pieces else None
    if known:
        # As splines the faces are intersected by another method, which often finds what the first missed.
        with suppress(*kernel_errors()):
            pieces = _confirmed_pieces(couple, (solids[0].toNURBS(), solids[1].toNURBS()), 0.0)
            if pieces and _cover(pieces, known):
                return _overlap(pieces)
        note = "The parts share material, but the kernel could not find its volume."
        return Overlap(None, known[0], note=note)
    raise GeometryError("the kernel could not intersect them")


def _shared_box(couple: Couple) -> Array:
    ours, theirs = couple.first.box, placed_boxes(couple.second.box, couple.pose)
    return box_round(np.array([np.maximum(ours[0], theirs[0]), np.minimum(ours[1], theirs[1])]))


def _confirmed_pieces(couple: Couple, solids: tuple[cq.Solid, cq.Solid], fuzz: float) -> list[_Piece] | None:
    """The pieces of overlap that are deep enough to count, or None if the boolean went wrong."""
    operands = TopTools_ListOfShape(), TopTools_ListOfShape()
    for operand, solid in zip(operands, solids, strict=True):
        operand.Append(solid.wrapped)
    common = BRepAlgoAPI_Common()
    common.SetArguments(operands[0])
    common.SetTools(operands[1])
    common.SetFuzzyValue(fuzz)
    common.SetNonDestructive(True)
    common.SetToFillHistory(False)
    common.SetCheckInverted(False)
    common.SetUseOBB(True)
    common.Build()
    if not common.IsDone():
        return None
    pieces = [_Piece.of(solid) for solid in cq.Shape.cast(common.Shape()).Solids()]
    deep = [piece for piece in pieces if _is_deep(piece, couple, solids)]
    real = all(piece.volume > 0 and any(map(couple.both_hold, piece.points_within())) for piece in deep)
    return deep if real else None


def _is_deep(piece: _Piece, couple: Couple, solids: tuple[cq.Solid, cq.Solid]) -> bool:
    accuracy = couple.accuracy_in(piece.box)
    if piece.thickness > accuracy:
        return True
    # A piece that is thin on the whole may be deep at a corner or a bump.
    points = [vertex.toTuple() for vertex in piece.solid.Vertices()]
    points += [tuple(point) for face in piece.solid.Faces() for point in face_samples(face)[:, 0]]
    skins = _skins(solids)
    return any(distance_to(point, skin) > accuracy for point in points for skin in skins)


def _is_buried(point: Array, solids: tuple[cq.Solid, cq.Solid], depth: float) -> bool:
    return all(distance_to(tuple(point), skin) > depth for skin in _skins(solids))


def _skins(solids: tuple[cq.Solid, cq.Solid]) -> list[cq.Compound]:
    return [cq.Compound.makeCompound(solid.Shells()) for solid in solids]


def _cover(pieces: list[_Piece], points: list[Array]) -> bool:
    boxes = np.array([piece.box for piece in pieces]).reshape(-1, 2, 3)
    return all((box_distances(boxes, np.array([point, point])) == 0).any() for point in points)


def _overlap(pieces: list[_Piece]) -> Overlap:
    largest = max(pieces, key=lambda piece: piece.volume)
    box = box_round(np.array([piece.box for piece in pieces]))
    return Overlap(sum(piece.volume for piece in pieces), largest.centre, box)
