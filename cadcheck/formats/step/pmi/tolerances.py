"""One geometric tolerance, with its zone, modifiers and datums."""

from fractions import Fraction

from cadcheck.drawing.frame import Characteristic, Datum, Frame, Modifier
from cadcheck.formats.step.entities import Entities, Entity, UnreadableError, Value, members, references
from cadcheck.formats.step.pmi.links import Links
from cadcheck.formats.step.pmi.measures import read_measure
from cadcheck.formats.step.pmi.model import Tolerance
from cadcheck.formats.step.pmi.vocabulary import (
    DIAMETRAL_ZONE,
    MODIFIER_WORDS,
    TOLERANCE,
    TOLERANCE_TYPES,
    WITH_DATUMS,
    WITH_MODIFIERS,
)

CHARACTERISTICS = {name: each for each, name in TOLERANCE_TYPES.items()} | {
    "COAXIALITY_TOLERANCE": Characteristic.CONCENTRICITY
}
# The second word for each is that of the earlier schemas.
_MODIFIERS = {word: each for each, word in MODIFIER_WORDS.items()} | {
    ".MAXIMUM_MATERIAL_CONDITION.": Modifier.MMC,
    ".LEAST_MATERIAL_CONDITION.": Modifier.LMC,
}
_DIAMETRAL_ZONES = (DIAMETRAL_ZONE, "within a cylinder", "within a circle", "cylindrical")
_PER_UNIT = "GEOMETRIC_TOLERANCE_WITH_DEFINED_UNIT"
_PROJECTED = "PROJECTED_ZONE_DEFINITION"
_SEGMENTS = "GEOMETRIC_TOLERANCE_RELATIONSHIP"
_REFERENCE = "GENERAL_DATUM_REFERENCE"
_REMARKABLE = {
    "UNEQUALLY_DISPOSED_GEOMETRIC_TOLERANCE": "unequally-disposed",
    "GEOMETRIC_TOLERANCE_WITH_MAXIMUM_TOLERANCE": "maximum-tolerance",
}


def read_tolerance(links: Links, entity: Entity) -> Tolerance:
    entities, records = links.entities, entity.records
    characteristic = next((CHARACTERISTICS[name] for name in records if name in CHARACTERISTICS), None)
    if characteristic is None:
        raise UnreadableError("it does not say what it controls")
    value = read_measure(entities, entity.value(TOLERANCE, 2))
    if value < 0:
        raise UnreadableError("its zone is less than zero")
    words = _words((records.get(WITH_MODIFIERS), records.get("MODIFIED_GEOMETRIC_TOLERANCE")))
    diametral, height = _zone(links, entity)
    frame = Frame(
        characteristic,
        value,
        _modifier(words),
        _datums(entities, entity),
        diametral,
        height is not None,
        height,
    )
    others = [word.strip(".").lower().replace("_", "-") for word in words if word not in _MODIFIERS]
    return Tolerance(
        frame,
        toleranced_faces(links, entity),
        (*others, *(word for name, word in _REMARKABLE.items() if name in records)),
        read_measure(entities, entity.value(_PER_UNIT, 0, 4)) if _PER_UNIT in records else None,
        any(
            link.text(_SEGMENTS, 0).lower() == "composite"
            for link in links.pointing_at(entity.number, _SEGMENTS)
        ),
    )


def toleranced_faces(links: Links, entity: Entity) -> tuple[int, ...]:
    return links.faces_of(*references(entity.value(TOLERANCE, 3)))


def datum_letter(datum: Entity) -> str:
    letter = datum.text("DATUM", 0, 4) if {"DATUM", "COMMON_DATUM"} & set(datum.records) else ""
    if not letter:
        raise UnreadableError(f"#{datum.number} is not a datum with a letter")
    return letter


def _words(value: Value) -> list[str]:
    return [member for member in members(value) if isinstance(member, str)]


def _modifier(words: list[str]) -> Modifier:
    return next((_MODIFIERS[word] for word in words if word in _MODIFIERS), Modifier.REGARDLESS)


def _zone(links: Links, tolerance: Entity) -> tuple[bool, Fraction | None]:
    """Whether the zone is a cylinder, and how far it is projected."""
    diametral, height = False, None
    for zone in links.pointing_at(tolerance.number, "TOLERANCE_ZONE"):
        form = links.entities[zone.value("TOLERANCE_ZONE", 1, 4)]
        diametral |= form.text("TOLERANCE_ZONE_FORM", 0).lower() in _DIAMETRAL_ZONES
        for projection in links.pointing_at(zone.number, _PROJECTED):
            height = read_measure(links.entities, projection.value(_PROJECTED, 1, 2))
    return diametral, height


def _datums(entities: Entities, tolerance: Entity) -> tuple[Datum, ...]:
    first, *others = tolerance.records.values()
    named = [entities[n] for n in references(tolerance.records.get(WITH_DATUMS) if others else first[4:5])]
    if named and all("DATUM_SYSTEM" in each.records for each in named):
        compartments = references(named[0].value("DATUM_SYSTEM", 0, 4))
        return tuple(_compartment(entities, entities[number]) for number in compartments)
    # The earlier schemas list each datum with its precedence.
    named.sort(key=lambda each: str(each.value("DATUM_REFERENCE", 0)))
    return tuple(
        Datum(
            datum_letter(entities[each.value("DATUM_REFERENCE", 1)]),
            _modifier(_words(each.records.get("REFERENCED_MODIFIED_DATUM"))),
        )
        for each in named
    )


def _compartment(entities: Entities, compartment: Entity) -> Datum:
    """Read one datum compartment of a frame. A common datum is named as "A-B"."""
    letters, words = [], _words(compartment.value(_REFERENCE, 1, 4))
    for base in (entities[number] for number in references(compartment.value(_REFERENCE, 0, 4))):
        if "DATUM_REFERENCE_ELEMENT" in base.records:
            words += _words(base.value(_REFERENCE, 1, 4))
            base = entities[base.value(_REFERENCE, 0, 4)]
        letters.append(datum_letter(base))
    if not letters:
        raise UnreadableError(f"#{compartment.number} names no datum")
    return Datum("-".join(letters), _modifier(words))
