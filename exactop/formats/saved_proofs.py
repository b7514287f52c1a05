"""The JSON that `prove` or `discover` wrote, read for a replay."""

from __future__ import annotations

import json
from typing import Any

from exactop.errors import InputError, located
from exactop.formats.json_file import check_format, load
from exactop.formats.places import FilePlace
from exactop.formats.source import Source, require_decoded
from exactop.identities.replaying import SavedProof
from exactop.moments.table import Index
from exactop.tables.cells import brief

_ADVICE = "Give a file that `exactop prove` wrote as JSON."
_KINDS = {str: "a text", bool: "true or false", list: "a list of texts"}


def read_saved_proofs(path: str) -> tuple[list[SavedProof], int]:
    """The results that claim a proof, and the number of the others."""
    source = Source.load(path)
    name, content = source.name, source.text()
    load(name, content)  # This checks the sizes, and gives a fault of syntax its place.
    with located(name):
        require_decoded(content)
        document = _document(content)
        if not isinstance(document, dict) or not isinstance(document.get("results"), list):
            raise InputError(f'It has no list of "results". {_ADVICE}')
        check_format(None if document.get("format") is None else str(document["format"]))
        if not document["results"]:
            raise InputError(f'Its "results" are empty. {_ADVICE}')
    proofs, unproved = [], 0
    for k, result in enumerate(document["results"]):
        found = _saved_proof(result, FilePlace(name, key=f"results[{k}]"))
        if found is None:
            unproved += 1
            if (repair := result.get("repair")) is not None:
                found = _saved_proof(repair, FilePlace(name, key=f"results[{k}].repair"))
        proofs += [found] if found else []
    return proofs, unproved


def _document(content: str) -> object:
    try:
        return json.loads(content, object_pairs_hook=_without_repeats)
    except InputError:
        raise
    except (ValueError, RecursionError):
        raise InputError(f"It is nested too deeply, or has too long a number. {_ADVICE}") from None


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    """Of a key that is there twice, a reader might believe one while we replay the other."""
    members: dict[str, object] = {}
    for key, value in pairs:
        if key in members:
            raise InputError(f'The key "{brief(key)}" is there twice.')
        members[key] = value
    return members


def _saved_proof(result: object, place: FilePlace) -> SavedProof | None:
    with located(place):
        if isinstance(result, dict) and "identity" in result:
            # From `discover`, whose "equation" names a family and not the statement itself.
            result = {**result, "name": _member(result, "identity", str), "equation": None}
        if not isinstance(result, dict) or not {"name", "holds"} <= result.keys():
            raise InputError(f'It is not an object with "name" and "holds". {_ADVICE}')
        name = _member(result, "name", str) or ""
        claimed = [_member(result, key, bool) for key in ("holds", "all_levels")]
        if not any(claimed) and result.get("certificate") is None:
            return None
        return SavedProof(
            place=str(place.key),
            title=brief(name),
            name=name,
            equation=_member(result, "equation", str),
            tilde=bool(_member(result, "tilde", bool)),
            given=_member(result, "given", list) or [],
            claims=_member(result, "claims", list),
            provisos=_member(result, "provisos", list) or [],
            least=_level(result.get("least")),
            certificate=result.get("certificate"),
        )


def _member(result: dict[str, object], key: str, kind: type) -> Any:
    value = result.get(key)
    items = value if isinstance(value, list) else []
    if value is None or (isinstance(value, kind) and all(isinstance(x, str) for x in items)):
        return value
    raise InputError(f'"{key}" must be {_KINDS[kind]}.')


def _level(value: object) -> Index | None:
    if isinstance(value, list) and [type(k) for k in value] == [int, int]:
        return value[0], value[1]
    return None
