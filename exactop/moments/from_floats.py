"""Values given as floats: their other reading, and their means where they should agree."""

from __future__ import annotations

import decimal
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from flint import fmpq

from exactop.errors import ExactopError, InputError
from exactop.expressions.floats import other_reading, verbatim, watching_floats
from exactop.fields.fallback import unwatched
from exactop.notes import collecting_notes, note
from exactop.runtime.wording import either
from exactop.scalars.reading import RealSymbols, table_value
from exactop.scalars.scalar import ZERO, Scalar

Key = TypeVar("Key", bound=Hashable)

_READ_AS = {"binary": "the binary values that they store", "decimal": "their shortest decimals"}


@dataclass(frozen=True)
class Origin:
    """`other` is the value by the other `reading`, and `bits` the length of the significand.

    A short decimal numeral has `is_float` false: it counts as a float only among floats.
    `note` is set on a mean.
    """

    other: Scalar
    reading: str
    bits: int
    is_float: bool
    note: str | None = None


class FloatValue(Scalar):
    """A number that remembers that it was a float. Arithmetic on it gives plain Scalars."""

    __slots__ = ("origin",)

    def __init__(self, value: Scalar, origin: Origin) -> None:
        super().__init__(value.field, value.terms)
        self.origin = origin

    def conjugate(self) -> FloatValue:
        value, other = super().conjugate(), self.origin.other.conjugate()
        if value is self and other is self.origin.other:
            return self
        return FloatValue(value, replace(self.origin, other=other))

    def __reduce__(self) -> tuple[Any, ...]:
        return FloatValue, (Scalar(self.field, self.terms), self.origin)


def given_value(value: object, real: RealSymbols) -> Scalar:
    """A moment or a parameter, which is a FloatValue if it is a number made of floats."""
    if isinstance(value, Scalar | int):
        return table_value(value, real)
    with watching_floats() as seen:
        found = table_value(value, real)
    if not seen.bits or not found.field.exact or found.symbols:
        return found
    other, reading = found, other_reading()
    with suppress(InputError), verbatim(reading):
        other = table_value(value, real)
    return FloatValue(found, Origin(other, reading, seen.bits, seen.floats))


def _origins(values: Iterable[Scalar]) -> list[Origin]:
    return [value.origin for value in values if isinstance(value, FloatValue)]


def _other(value: Scalar) -> Scalar:
    return value.origin.other if isinstance(value, FloatValue) else value


# Means


class Rounding:
    """How far rounding may have moved the entries of one table."""

    def __init__(self, values: Sequence[Scalar]) -> None:
        origins = _origins(values)
        self.tolerance = self.largest = fmpq(0)
        if any(origin.is_float for origin in origins):
            self.largest = max(_size(value) or fmpq(0) for value in values)
            bits = max(origin.bits for origin in origins)
            # Sums and FFTs lose a few bits: allow 64 units in the last place, or 4 of a float16.
            self.tolerance = self.largest * fmpq(2) ** (1 - bits + min(bits // 4, 6))

    def explains(self, first: Scalar, second: Scalar, margin: int = 1) -> bool:
        """Whether a float is among the two, and `margin` times their gap is within rounding."""
        gap = _size(first - second) if self.tolerance and _origins((first, second)) else None
        return gap is not None and margin * gap <= self.tolerance


def _size(value: Scalar) -> fmpq | None:
    parts = value.as_gaussian()
    return parts and max(abs(parts[0]), abs(parts[1]))


def _negated(index: Any) -> Any:
    return -index[0], -index[1]


def averaged(
    entries: Sequence[tuple[Key, Scalar]], mirror: Callable[[Key], Key] = _negated
) -> list[Scalar]:
    """The values, with their mean for those that should agree and differ by rounding only.

    Entries of one key should be equal, and those of its `mirror` their conjugates. Entries that
    differ by more still differ afterwards, for the caller to refuse.
    """
    values = [value for _, value in entries]
    if not any(origin.is_float for origin in _origins(values)):
        return values
    rounding = Rounding(values)
    copies: dict[Key, list[Scalar]] = defaultdict(list)
    for key, value in entries:
        copies[key].append(value)
    means: dict[Key, FloatValue] = {}
    firsts: dict[Key, Scalar] = {}
    widest = fmpq(0)
    for key, own in copies.items():
        group = own + [value.conjugate() for value in copies.get(mirror(key), ())]
        gap = _spread(group)
        if 0 < gap <= rounding.tolerance and (mean := _mean(group)) is not None:
            means[key], widest = mean, max(widest, gap)
        elif gap > rounding.tolerance and key not in firsts:
            first = own[0].real if mirror(key) == key else own[0]
            firsts[key], firsts[mirror(key)] = first, first.conjugate()
    if firsts:
        # The refusal must name an entry that is really off, so make those near the first equal it.
        values = [
            firsts[key] if key in firsts and rounding.explains(firsts[key], x, 2) else x
            for key, x in entries
        ]
    if not means:
        return values
    ratio = widest / rounding.largest
    shown = decimal.Context(2, decimal.ROUND_UP).divide(int(ratio.p), int(ratio.q))
    sentence = (
        "Entries that should be equal or conjugate differed by rounding, and were averaged. "
        f"They differed by at most {shown:.1e} of the largest entry."
    )
    note(sentence)
    for mean in means.values():
        mean.origin = replace(mean.origin, note=sentence)
    return [means.get(key, value) for (key, _), value in zip(entries, values, strict=True)]


def _spread(group: list[Scalar]) -> fmpq:
    """The widest gap between real parts or between imaginary parts; 0 unless all are Gaussian."""
    pairs = [pair for value in group if (pair := value.as_gaussian())]
    if len(pairs) < len(group):
        return fmpq(0)
    return fmpq(max(max(parts) - min(parts) for parts in zip(*pairs, strict=True)))


def _mean(group: list[Scalar]) -> FloatValue | None:
    """An exact entry is never moved: the floats take its value. None if that cannot be."""
    exact = [value for value in group if not isinstance(value, FloatValue)]
    has_float = any(origin.is_float for origin in _origins(group))
    if exact and (not has_float or any(value != exact[0] for value in exact)):
        return None
    members = exact or group
    mean, other = (sum(x, ZERO) / len(members) for x in (members, map(_other, members)))
    origin = max(_origins(group), key=lambda origin: origin.bits)
    return FloatValue(mean.narrowed(), replace(origin, other=other.narrowed(), is_float=True))


def notes_on(values: Iterable[Scalar]) -> tuple[str, ...]:
    """What must be said of an answer that rests on these values."""
    return tuple(dict.fromkeys(origin.note for origin in _origins(values) if origin.note))


def rounding_advice(*values: Scalar) -> str:
    """The end of a message that refuses these values for not agreeing."""
    origins = _origins(values)
    if not origins:
        return ""
    cause = (
        "That is more than the rounding of floats explains."
        if any(origin.is_float for origin in origins)
        else "Decimals this short are taken as exact."
    )
    return f" {cause} If they are estimates of one number, put their mean in their place."


# Verdicts


def other_reading_of(*tables: Mapping[Key, Scalar]) -> tuple[str, list[dict[Key, Scalar]]] | None:
    """The name of the other reading and the tables by it, if they hold floats that it changes."""
    values = [value for table in tables for value in table.values()]
    origins = _origins(values)
    if not any(origin.is_float for origin in origins) or any(value.symbols for value in values):
        return None
    if all(value == value.origin.other for value in values if isinstance(value, FloatValue)):
        return None
    return origins[0].reading, [{key: _other(x) for key, x in table.items()} for table in tables]


def note_other_verdict(reading: str, verdict: str, decide: Callable[[], str]) -> None:
    """Make a note if `decide`, which works on the other `reading`, gives another verdict."""
    with unwatched(), collecting_notes(alone=True):
        try:
            other = decide()
        except ExactopError:
            other = "undecided"
    if other != verdict:
        how = either(f"--floats {reading}", f"xo.floats({reading!r})")
        note(
            f"The verdict depends on how the floats are read. With {_READ_AS[reading]} it is: "
            f"{other}. For that reading use {how}."
        )
