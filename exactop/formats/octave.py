"""The text that Octave's `save` writes, in which comments say what each variable is."""

from __future__ import annotations

import math
import re
import sys
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from exactop.errors import InputError
from exactop.formats.source import choose, damaged_if_raising
from exactop.runtime import limits
from exactop.tables.cells import brief

if TYPE_CHECKING:
    from numpy.typing import NDArray

_VARIABLE = re.compile(r"^[#%] name: (.*)\n[#%] type: (?:global )?(.*)$", re.MULTILINE)
_KEYWORD = re.compile(r"^[#%] (\w+): *(.*)$", re.MULTILINE)
_COMMENT = re.compile(r"^[#%].*$", re.MULTILINE)
_NUMERIC = re.compile(
    r"(sparse )?(float |bool |u?int(8|16|32|64) )?(complex )?(diagonal )?(matrix|scalar)"
    r"|bool|permutation matrix|(double_)?range"
)


def is_octave(text: str) -> bool:
    return _VARIABLE.search(text, 0, 2_000) is not None


def read_octave(text: str, variable: str | None) -> NDArray[Any]:
    with damaged_if_raising("Octave file"):
        found = {name: (kind, body) for name, kind, body in _variables(text)}
        numeric = [name for name, (kind, _) in found.items() if _NUMERIC.fullmatch(kind)]
        name = variable or next(iter(found))
        if name in found and name not in numeric and (variable or not numeric):
            raise InputError(
                f"{brief(name)} is of Octave's type {brief(found[name][0])}, which is not read. "
                "Save a matrix of numbers."
            )
        return _array(*found[choose(numeric, variable, "numeric variables")])


def _variables(text: str) -> Iterator[tuple[str, str, str]]:
    """The name, type and text of each variable. Those inside cells and structs are left out."""
    _, *pieces = _VARIABLE.split(text)
    inner = 0
    for name, kind, body in zip(pieces[::3], pieces[1::3], pieces[2::3], strict=True):
        kind = kind.strip()
        if inner:
            inner -= 1
        else:
            yield name.strip(), kind, body
        keywords = dict(_KEYWORD.findall(body))
        if kind == "cell":
            inner += math.prod(_shape(keywords, _COMMENT.sub("", body).split()))
        elif kind in ("struct", "scalar struct", "class", "function handle"):
            inner += int(keywords.get("length", 0))


def _shape(keywords: dict[str, str], words: list[str]) -> tuple[int, ...]:
    if "ndims" in keywords:
        return tuple(map(int, words[: int(keywords["ndims"])]))
    side = keywords.get("size", "1")
    return int(keywords.get("rows", side)), int(keywords.get("columns", side))


def _array(kind: str, body: str) -> NDArray[Any]:
    import numpy as np

    keywords, numbers = dict(_KEYWORD.findall(body)), _COMMENT.sub("", body)
    # A sparse entry is three words, and a shape up to three more.
    words = numbers.split(None, 3 * limits.current().cells + 3)
    if kind.endswith("range"):
        if "base, limit, increment\n" not in body:
            raise InputError("This kind of Octave's range is not read. Save [x] in place of x.")
        return _range(*map(float, words))
    shape = _shape(keywords, words)
    words = words[int(keywords.get("ndims", 0)) :]
    if len(shape) > 3 or min(shape) <= 0:
        raise InputError(f"It holds no table: the array has shape {brief(str(shape))}.")
    limits.check("cells", math.prod(shape), "The number of entries")
    if kind.startswith("sparse"):
        _require_count(words, 3 * int(keywords["nnz"]))
        rows, columns, values = _indices(words[::3]), _indices(words[1::3]), words[2::3]
    elif "diagonal" in kind:
        _require_count(words, min(shape))
        rows = columns = list(range(len(words)))
        values = words
    elif kind == "permutation matrix":
        _require_count(words, shape[0])
        rows, columns, values = _indices(words), list(range(len(words))), ["1"] * len(words)
        if keywords["orient"].strip() == "r":
            rows, columns = columns, rows
    else:
        _require_count(words, math.prod(shape))
        array = _numbers(kind, words).reshape(shape, order="F" if "ndims" in keywords else "C")
        # Octave stacks matrices along the last axis, NumPy along the first.
        return np.moveaxis(array, 2, 0) if array.ndim == 3 else array
    entries = _numbers(kind, values)
    array = np.zeros(shape, entries.dtype)
    array[rows, columns] = entries
    return array


def _require_count(words: list[str], count: int) -> None:
    if len(words) != count:
        raise InputError(f"Octave's header promises {count} numbers, and {len(words)} follow.")


def _indices(words: list[str]) -> list[int]:
    indices = [int(word) - 1 for word in words]
    if min(indices, default=0) < 0:
        raise InputError("It has an index below 1.")
    return indices


def _numbers(kind: str, words: list[str]) -> NDArray[Any]:
    """The numbers in their own type: Octave writes enough digits to restore each."""
    import numpy as np

    if integers := re.match(r"u?int\d+", kind):
        return np.array([int(word) for word in words], integers[0])
    single = "float" in kind
    if "complex" in kind:
        parts = (word.replace("NA", "NaN").strip("()").split(",") for word in words)
        return np.array([complex(*map(float, pair)) for pair in parts], "c8" if single else "c16")
    return np.array([float(word.replace("NA", "NaN")) for word in words], "f4" if single else "f8")


def _range(base: float, limit: float, increment: float) -> NDArray[Any]:
    """base:increment:limit. As in Octave, a last step that rounding takes past the limit counts."""
    import numpy as np

    slack = 3 * sys.float_info.epsilon
    count = math.floor((limit - base + increment) / increment * (1 + slack))
    if math.isclose(base + count * increment, limit, rel_tol=slack):
        count += 1
    if count == 2 and (base + increment - limit) * increment > 0:
        # Octave allows the first step no such slack.
        count = 1
    limits.check("cells", count, "The number of entries")
    steps = base + np.arange(count) * increment
    return np.clip(steps, min(base, limit), max(base, limit)).reshape(1, len(steps))
