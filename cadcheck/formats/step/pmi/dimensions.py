"""One dimension, with its limits from bounds, deviations or an ISO class."""

import re
from fractions import Fraction

from cadcheck.errors import InputError, quoted
from cadcheck.formats.step.entities import Entities, Entity, UnreadableError, references
from cadcheck.formats.step.pmi.links import LOCATIONS, RELATIONSHIP, SIZE_AS_DATUM, Links
from cadcheck.formats.step.pmi.measures import read_measure
from cadcheck.formats.step.pmi.model import Dimension

_VALUES = "DIMENSIONAL_CHARACTERISTIC_REPRESENTATION"
_CLASS = re.compile(r"([A-Za-z]{1,2}?)(?:IT)?(\d{1,2})")
_BOUNDS = ("lower limit", "upper limit")


def read_dimension(links: Links, entity: Entity) -> tuple[Dimension, str]:
    """The dimension, and the reason why its limits could not be read. The reason is empty if they were."""
    angular = any(name.startswith("ANGULAR_") for name in entity.records)
    kind = "-".join(_name(entity).lower().split()) or ("angle" if angular else "size")
    angular |= kind == "angle"
    values, modifiers = _values(links, entity, angular)
    nominal, limits, letters, problem = values.get("nominal value"), None, None, ""
    try:
        ranges = [
            links.entities[link.value("PLUS_MINUS_TOLERANCE", 0)]
            for link in links.pointing_at(entity.number, "PLUS_MINUS_TOLERANCE")
        ]
        letters = next((_class(each) for each in ranges if "LIMITS_AND_FITS" in each.records), None)
        limits = _limits(links.entities, values, ranges, letters, angular)
    except UnreadableError as error:
        problem = str(error)
    ends = [links.faces_of(end) for end in links.ends_of(entity)]
    faces = tuple(sorted({face for end in ends for face in end}))
    between = tuple(ends) if len(ends) > 1 else ()
    return Dimension(kind, nominal, limits, faces, angular, letters, modifiers, between), problem


def _name(entity: Entity) -> str:
    if any(name in entity.records for name in LOCATIONS):
        return entity.text(RELATIONSHIP, 0)
    return entity.text("DIMENSIONAL_SIZE", 1, 4 if SIZE_AS_DATUM in entity.records else 0)


def _values(links: Links, dimension: Entity, angular: bool) -> tuple[dict[str, Fraction], tuple[str, ...]]:
    """The numbers by their names, and the words that go with them, such as "theoretical"."""
    entities = links.entities
    values: dict[str, Fraction] = {}
    words = []
    for link in links.pointing_at(dimension.number, _VALUES):
        representation = entities[link.value(_VALUES, 1)]
        words.append(representation.text("REPRESENTATION", 0))
        for item in (entities[number] for number in references(representation.value("REPRESENTATION", 1))):
            if any("MEASURE" in name for name in item.records):
                name = item.text("REPRESENTATION_ITEM", 0).lower()
                qualifiers = _qualifiers(entities, item)
                words += qualifiers
                key = name if name in _BOUNDS else "nominal value"
                amount = read_measure(entities, item.number, angular=angular)
                if values.setdefault(key, amount) != amount:
                    raise UnreadableError(f"it has more than one {key}")
            else:
                words += _descriptions(entities, item)
    return values, tuple(filter(None, words))


def _qualifiers(entities: Entities, item: Entity) -> list[str]:
    found = (entities[number] for number in references(item.records.get("QUALIFIED_REPRESENTATION_ITEM")))
    return [each.text("TYPE_QUALIFIER", 0) for each in found if "TYPE_QUALIFIER" in each.records]


def _descriptions(entities: Entities, item: Entity) -> list[str]:
    inner = references(item.records.get("COMPOUND_REPRESENTATION_ITEM"))
    name = "DESCRIPTIVE_REPRESENTATION_ITEM"
    return [each.text(name, 0, 1) for each in (item, *(entities[n] for n in inner)) if name in each.records]


def _class(entity: Entity) -> str:
    """The ISO 286 class. Some systems write "G6" in one attribute, and others "G" and "6" in two."""
    form, zone, grade = (entity.text("LIMITS_AND_FITS", index) for index in range(3))
    found = _CLASS.fullmatch(form) or _CLASS.fullmatch(form + grade)
    if not found:
        raise UnreadableError(f"{quoted(form + grade)} is not an ISO 286 class")
    letters = {"hole": found[1].upper(), "shaft": found[1].lower()}.get(zone.lower(), found[1])
    return letters + found[2]


def _limits(
    entities: Entities, values: dict[str, Fraction], ranges: list[Entity], letters: str | None, angular: bool
) -> tuple[Fraction, Fraction] | None:
    bounds = [values[name] for name in _BOUNDS if name in values]
    if len(bounds) == 1:
        raise UnreadableError("only one limit is given")
    if bounds:
        return min(bounds), max(bounds)
    if not ranges:
        return None
    if "nominal value" not in values:
        raise UnreadableError("it has a tolerance but no nominal value")
    nominal = values["nominal value"]
    if stated := next((each for each in ranges if "TOLERANCE_VALUE" in each.records), None):
        offsets = [
            read_measure(entities, stated.value("TOLERANCE_VALUE", i), angular=angular) for i in (0, 1)
        ]
        if offsets[0] == offsets[1] != 0:
            raise UnreadableError("its two deviations are the same, so one may have lost its sign")
    elif letters and not angular:
        offsets = _class_deviations(nominal, letters)
    else:
        raise UnreadableError(f"#{ranges[0].number} is not a known form of tolerance")
    return nominal + min(offsets), nominal + max(offsets)


def _class_deviations(nominal: Fraction, letters: str) -> list[Fraction]:
    from cadcheck.drawing.standards import iso286

    try:
        return list(iso286.deviations(nominal, letters))
    except InputError as error:
        raise UnreadableError(error.problem) from None
