"""JSON files of moments or parameters."""

from __future__ import annotations

import difflib
import json
import re
from collections.abc import Iterator

from exactop.errors import InputError, located
from exactop.formats.file_contents import Contents
from exactop.formats.located_values import LETTERS, LocatedValue, Values, integer
from exactop.formats.options import layout_advice
from exactop.formats.places import FilePlace
from exactop.moments.table import Index
from exactop.runtime import limits
from exactop.scalars.reading import RealSymbols
from exactop.tables.cells import brief

FORMAT = 1

_KEYS = (*LETTERS, "format", "digits", "level", "real_symbols")
_EXAMPLE = '{"moments": {"0,0": "1", "1,0": "3/5"}}'
_START = re.compile(r"\s*(\{|\[\s*(\[|\{|$))")


def is_json(name: str, text: str) -> bool:
    return name.lower().endswith(".json") or bool(_START.match(text))


def load(name: str, text: str) -> object:
    """The document, with numbers as text and objects as tuples of pairs.

    A float would round a decimal, and a dict would drop a duplicate key.
    """
    limits.check("rows", text.count(":"), f"The number of keys in {name}")
    limits.check("cells", sum(map(text.count, ",[{")), f"The number of values in {name}")
    try:
        return json.loads(
            text, parse_int=str, parse_float=str, parse_constant=str, object_pairs_hook=tuple
        )
    except json.JSONDecodeError as error:
        place = FilePlace(name, error.lineno, error.colno)
        raise place.error(f"This is not valid JSON. {error.msg}.") from None
    except RecursionError:
        raise InputError(f"{name} is nested too deeply. It should look like {_EXAMPLE}.") from None


def read_json(name: str, document: object, level: Index | None, real: RealSymbols) -> Contents:
    if not isinstance(document, tuple):
        advice = layout_advice() if isinstance(document, list) else f"Write {_EXAMPLE}."
        raise InputError(f"{name} is not an object of moments or parameters. {advice}")
    with located(name):
        members = _members(document)
        check_format(members.get("format"))
        digits = _digits(members.get("digits"))
        level = level or _level(members.get("level"))
        real = real is True or {*(real or ()), *_names(members.get("real_symbols", []))}
    tables = {kind: _entries(name, kind, members[kind]) for kind in LETTERS if kind in members}
    if not tables:
        raise InputError(f'{name} has neither "moments" nor "parameters". Write {_EXAMPLE}.')
    return Contents.of(tables, Values(name, real), level, digits)


def _members(document: tuple[tuple[str, object], ...]) -> dict[str, object]:
    """The members that we read. Others, such as the rest of a report, are ignored."""
    members: dict[str, object] = {}
    for written, value in document:
        key = written.strip().casefold()
        if key in members:
            raise InputError(f'The key "{key}" is there twice. Merge the two.')
        if key in _KEYS and value is not None:
            members[key] = value
        elif isinstance(value, tuple) and (
            meant := difflib.get_close_matches(key, LETTERS, 1, 0.8)
        ):
            raise InputError(f'The key "{brief(written)}" is unknown. Did you mean "{meant[0]}"?')
    return members


def _integer(value: object) -> int | None:
    return integer(value) if isinstance(value, str) else None


def check_format(value: object) -> None:
    version = FORMAT if value is None else _integer(value)
    if version is None or version < 1:
        raise InputError(f'"format" must be {FORMAT}.')
    if version > FORMAT:
        raise InputError(
            f"It has format {version}, newer than the format {FORMAT} that this exactop reads. "
            "Upgrade exactop."
        )


def _digits(value: object) -> int | None:
    if value is None:
        return None
    digits = _integer(value)
    if digits is None or digits < 1:
        raise InputError('"digits" must be a positive integer.')
    limits.check("digits", digits, '"digits"')
    return digits


def _level(value: object) -> Index | None:
    if value is None:
        return None
    parts = value.split(",") if isinstance(value, str) else value
    return limits.check_level(map(_integer, parts) if isinstance(parts, list) else None)


def _names(value: object) -> list[str]:
    if not isinstance(value, list) or not all(isinstance(name, str) for name in value):
        raise InputError('"real_symbols" must be a list of names.')
    return value


def _entries(name: str, kind: str, table: object) -> Iterator[LocatedValue]:
    if not isinstance(table, tuple):
        raise FilePlace(name).error(f'"{kind}" must map keys "i,j" to values, as in {_EXAMPLE}.')
    for key, value in table:
        place = FilePlace(
            name, key=f'"{brief(key)}"' + ("" if kind == "moments" else f" of {kind}")
        )
        i, _, j = key.strip().strip("()[]").partition(",")
        first, second = integer(i), None if "," in j else integer(j)
        if first is None or second is None:
            raise place.error('A key is two integers, such as "-1,2".')
        yield LocatedValue((first, second), value_text(value, place), place)


def value_text(value: object, place: FilePlace) -> str:
    """A JSON value as the text of a cell."""
    if value is None:
        return ""
    if isinstance(value, tuple) and {key for key, _ in value} == {"centre", "radius"}:
        # We write an enclosure for a rounded value whose digits are not all certain.
        value = dict(value)["centre"]
    if not isinstance(value, str):
        raise place.error('A value is a number or a string, such as "1/3 + I/4".')
    return value.strip()
