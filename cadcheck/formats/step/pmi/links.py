"""The entities that point at a dimension, a tolerance or a datum, and so lead to its faces."""

from collections import defaultdict
from contextlib import suppress

from cadcheck.formats.step.entities import Entities, Entity, UnreadableError, references

SIZES = ("DIMENSIONAL_SIZE", "DIMENSIONAL_SIZE_WITH_PATH", "DIRECTED_DIMENSIONAL_SIZE", "ANGULAR_SIZE")
SIZE_AS_DATUM = "DIMENSIONAL_SIZE_WITH_DATUM_FEATURE"
LOCATIONS = (
    "DIMENSIONAL_LOCATION",
    "DIMENSIONAL_LOCATION_WITH_PATH",
    "DIRECTED_DIMENSIONAL_LOCATION",
    "ANGULAR_LOCATION",
)
RELATIONSHIP = "SHAPE_ASPECT_RELATIONSHIP"
_USAGE = "ITEM_IDENTIFIED_REPRESENTATION_USAGE"

# For each type of link: which attribute points at its subject, and how many attributes come before those
# of the type that declares it.
_SUBJECTS = {
    "DIMENSIONAL_CHARACTERISTIC_REPRESENTATION": (0, 0),
    "PLUS_MINUS_TOLERANCE": (1, 0),
    "TOLERANCE_ZONE": (0, 4),
    "GEOMETRIC_TOLERANCE_RELATIONSHIP": (3, 0),
    "PROJECTED_ZONE_DEFINITION": (0, 0),
    RELATIONSHIP: (3, 0),
}


class Links:
    """Finds the entities that refer to a given entity. A STEP file stores only the opposite direction."""

    def __init__(self, entities: Entities) -> None:
        self.entities = entities
        self.notes: dict[int, str] = {}
        self._faces = set(entities.numbers("ADVANCED_FACE", "FACE_SURFACE"))
        self._pointing: defaultdict[tuple[str, int], list[Entity]] = defaultdict(list)
        self._below: defaultdict[int, list[int]] = defaultdict(list)
        for name, (index, inherited) in _SUBJECTS.items():
            self._index(name, index, inherited)
        self._descend(_USAGE, (_USAGE, "GEOMETRIC_ITEM_SPECIFIC_USAGE"), 4)
        self._descend(RELATIONSHIP, (RELATIONSHIP, "SHAPE_ASPECT_DERIVING_RELATIONSHIP"), 3)
        for number in entities.numbers(*SIZES, *LOCATIONS):
            with suppress(UnreadableError):  # The fault is reported when the dimension itself is read.
                self._below[number] += self.ends_of(entities[number])

    def pointing_at(self, number: int, link_type: str) -> list[Entity]:
        return self._pointing.get((link_type, number), [])

    def ends_of(self, dimension: Entity) -> list[int]:
        """The feature that a size applies to, or the two that a distance lies between."""
        if SIZE_AS_DATUM in dimension.records:
            return [dimension.number]
        if any(name in dimension.records for name in LOCATIONS):
            return references(tuple(dimension.value(RELATIONSHIP, index) for index in (2, 3)))
        return references(dimension.value("DIMENSIONAL_SIZE", 0))

    def faces_of(self, *numbers: int) -> tuple[int, ...]:
        """The faces of features or dimensions, through groups and derived axes of any depth."""
        seen, waiting = set(numbers), list(numbers)
        while waiting:
            fresh = set(self._below.get(waiting.pop(), ())) - seen
            seen |= fresh
            waiting += fresh
        return tuple(sorted(seen & self._faces))

    def _index(self, name: str, index: int, inherited: int) -> None:
        for number in self.entities.numbers(name):
            try:
                link = self.entities[number]
                subjects = references(link.value(name, index, inherited))
                if not subjects:
                    raise UnreadableError("it points at nothing")
            except UnreadableError as error:
                self._note(number, error)
                continue
            for subject in subjects:
                self._pointing[name, subject].append(link)

    def _descend(self, name: str, types: tuple[str, ...], index: int) -> None:
        for number in self.entities.numbers(*types):
            try:
                link = self.entities[number]
                for above in references(link.value(name, 2)):
                    self._below[above] += references(link.value(name, index))
            except UnreadableError as error:
                self._note(number, error)

    def _note(self, number: int, error: UnreadableError) -> None:
        self.notes[number] = f"The PMI link #{number} was not read: {error}."
