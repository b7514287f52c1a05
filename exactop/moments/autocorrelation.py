"""The exact autocorrelation c[i,j] = Σ x[k+i,l+j]·conj x[k,l] of a data array."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from flint import fmpq, fmpz, fmpz_poly

from exactop.linalg.reading import rows_of
from exactop.moments.sources import entry_of
from exactop.moments.table import Index, Moments, indices_up_to
from exactop.runtime.limits import check_level
from exactop.scalars.reading import RealSymbols
from exactop.scalars.scalar import ZERO, Scalar


def autocorrelation(array: Any, level: Index, real: RealSymbols = False) -> Moments:
    level = check_level(level)
    is_integer_array = getattr(getattr(array, "dtype", None), "kind", None) in ("i", "u", "b")
    rows = rows_of(array.tolist() if is_integer_array else array, "the data")
    lag: Callable[[int, int], Scalar]
    if all(isinstance(value, int) for row in rows for value in row):
        lag = _by_one_product(rows, [], fmpz(1), level)
    else:
        samples = _read(rows, real)
        parts = [[value.as_gaussian() for value in row] for row in samples]
        if all(all(row) for row in parts):
            lag = _over_common_denominator(parts, level)
        else:
            lag = _by_the_definition(samples)
    return Moments(level, {index: lag(*index) for index in indices_up_to(level)})


def _read(rows: list[list[Any]], real: RealSymbols) -> list[list[Scalar]]:
    floats: dict[float, Scalar] = {}

    def read(value: Any, k: int, l: int) -> Scalar:
        if not isinstance(value, float):
            return entry_of(value, f"x[{k},{l}]", real)
        if value not in floats:
            floats[value] = entry_of(value, f"x[{k},{l}]", real)
        return floats[value]

    return [[read(value, k, l) for l, value in enumerate(row)] for k, row in enumerate(rows)]


def _by_the_definition(x: list[list[Scalar]]) -> Callable[[int, int], Scalar]:
    def lag(i: int, j: int) -> Scalar:
        rows, columns = range(max(0, -i), len(x) - max(0, i)), range(len(x[0]) - j)
        return sum((x[k + i][l + j] * x[k][l].conjugate() for k in rows for l in columns), ZERO)

    return lag


def _over_common_denominator(parts: list[list[Any]], level: Index) -> Callable[[int, int], Scalar]:
    denominator = fmpz(1)
    for q in {part.q for row in parts for pair in row for part in pair}:
        denominator = denominator.lcm(q)
    re, im = ([[(pair[k] * denominator).p for pair in row] for row in parts] for k in (0, 1))
    return _by_one_product(re, im if any(map(any, im)) else [], denominator, level)


def _by_one_product(
    re: list[list[Any]], im: list[list[Any]], denominator: fmpz, level: Index
) -> Callable[[int, int], Scalar]:
    """Lay the rows end to end, m zeros apart: each lag is then a coefficient of one product."""
    stride = len(re[0]) + level[1]
    last = len(re) * stride - 1
    a, b = ([x for row in part for x in row + [0] * level[1]] for part in (re, im))
    real_part = fmpz_poly(a) * fmpz_poly(a[::-1]) + fmpz_poly(b) * fmpz_poly(b[::-1])
    cross = fmpz_poly(b) * fmpz_poly(a[::-1])

    def at(product: fmpz_poly, offset: int) -> fmpq:
        return fmpq(product[last + offset] if abs(offset) <= last else 0, denominator**2)

    def lag(i: int, j: int) -> Scalar:
        offset = i * stride + j
        return Scalar.gaussian(at(real_part, offset), at(cross, offset) - at(cross, -offset))

    return lag
