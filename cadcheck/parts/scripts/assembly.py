"""The parts of a user's assembly, each in its assembled place."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import cadquery as cq

from cadcheck.errors import InputError, did_you_mean, quoted
from cadcheck.parts.part import Part

_UUID_LENGTH = 36  # CadQuery gives a UUID to a part that the script does not name.


@dataclass(frozen=True)
class Placed:
    """A part, with the names of the assemblies that hold it and then its own."""

    path: tuple[str, ...]
    part: Part


def placed_parts(assembly: object) -> list[Placed]:
    """Every part that has a solid. Parts with the same name are named by their whole paths."""
    if not isinstance(assembly, cq.Assembly):
        raise InputError(
            f"the function returned {type(assembly).__name__}, not a cq.Assembly",
            'Return cq.Assembly().add(solid, name="part").',
        )
    found = list(_walk(assembly, (), cq.Location(), 0))
    if not found:
        raise InputError("the assembly has no solid", "Add its parts to it.")
    counts = Counter(path[-1] for path, _ in found)
    placed = [
        Placed(path, Part(path[-1] if counts[path[-1]] == 1 else "/".join(path), shape))
        for path, shape in found
    ]
    for each in placed:
        if not all(solid.isValid() and solid.Volume() > 0 for solid in each.part.solid.Solids()):
            raise InputError(
                f"the part {quoted(each.part.name)} is not a valid solid",
                "Look for an outline that crosses itself, or a wall that vanishes at these sizes.",
            )
    return placed


def parts_named(placed: list[Placed], name: str) -> list[Part]:
    """A part, or all the parts of a sub-assembly."""
    wanted = tuple(name.split("/"))
    found = [
        (each.path[: end + 1], each.part)
        for each in placed
        for end in range(len(each.path))
        if each.path[: end + 1][-len(wanted) :] == wanted or each.path[end] == name
    ]
    paths = dict.fromkeys("/".join(path) for path, _ in found)
    if not paths:
        names = [each.part.name for each in placed]
        raise InputError(
            f"the assembly has no solid named {quoted(name)}", did_you_mean(name, names, "parts")
        )
    if len(paths) > 1:
        raise InputError(f"{len(paths)} parts are named {quoted(name)}", f"Name one of: {', '.join(paths)}.")
    return [part for _, part in found]


def _walk(
    node: cq.Assembly, above: tuple[str, ...], place: cq.Location, number: int
) -> Iterator[tuple[tuple[str, ...], cq.Shape]]:
    unnamed = len(node.name) == _UUID_LENGTH and node.name.count("-") == 4
    path = (*above, f"part {number}" if unnamed else node.name)
    place = place * node.loc
    solids = [solid.moved(place) for shape in node.shapes for solid in shape.Solids()]
    if solids:
        yield path, solids[0] if len(solids) == 1 else cq.Compound.makeCompound(solids)
    for index, child in enumerate(node.children, 1):
        yield from _walk(child, path if number else (), place, index)  # Paths leave the top assembly out.
