"""Two ways to give the positive functionals coordinates, for the search."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from exactop.identities.language.float_evaluation import (
    FloatArray,
    FloatEvaluator,
    FloatRoots,
    FloatTable,
    Vectors,
    gram,
)
from exactop.moments.given import MOMENT, UHAT, Entry, Given
from exactop.moments.table import Index, levels_up_to, new_indices
from exactop.polynomials.laurent import monomials
from exactop.scalars.scalar import Scalar

# Nearer to a singular matrix, rounding errors would pass for counterexamples.
_LEAST_PIVOT = 1e-9
_SIGNS = {">": 1, ">=": 1, "<": -1, "<=": -1}


class Discs:
    """One complex coordinate for each symbol, in the order of `names`.

    Given the moments before it, each moment lies in a disc. A symbol that is a whole entry where it
    first occurs moves within that disc, and its coordinate 0 is the centre. If the entry is c[0,0],
    the coordinate is a logarithm. Any other symbol ranges over the plane, or the real line.
    """

    def __init__(self, given: Given) -> None:
        self.given = given
        symbols = sorted(given.symbols, key=lambda symbol: symbol.name)
        self.names = [symbol.name for symbol in symbols]
        self.real = np.array([symbol.real for symbol in symbols])
        self.signs = np.array([_SIGNS.get(symbol.sign or "", 0) for symbol in symbols])
        self.places: dict[Index, str] = {}
        self.first_level: dict[str, Index] = {}
        for level in levels_up_to(given.level):
            for index in new_indices(level):
                value = given.entries[index].value
                for symbol in value.symbols:
                    is_new = symbol.name not in self.first_level
                    if is_new and value.is_ground and value == Scalar.symbol(symbol):
                        self.places[index] = symbol.name
                    self.first_level.setdefault(symbol.name, level)
        self.is_mass = np.array([name == self.places.get((0, 0)) for name in self.names])

    @property
    def is_free(self) -> bool:
        """Whether each moment is a symbol of its own."""
        entries = self.given.entries
        lone = all(key in self.places and entries[key].letter == MOMENT for key in entries)
        return lone and not self.signs[~self.is_mass].any()

    def moving(self, level: Index) -> FloatArray:
        """Which coordinates matter up to this level."""
        in_discs = {name: self.first_level[name] for name in self.places.values()}
        return np.array([np.all(np.array(in_discs.get(x, (0, 0))) <= level) for x in self.names])

    def moments(
        self, points: FloatArray, top: Index, *, as_values: bool = False
    ) -> tuple[FloatTable, dict[str, FloatArray], FloatArray]:
        """The moments up to `top`, the values of the symbols, and which points are positive.

        The rows of `points` are coordinates, or `as_values` the values of the symbols themselves.
        """
        points = np.where(self.real, points.real, points)
        if not as_values:
            points = np.where((self.signs != 0) & ~self.is_mass, self.signs * abs(points), points)
        coordinates = dict(zip(self.names, points.T, strict=True))
        size = np.maximum(abs(points), 1e-300)
        free = points if as_values else points * np.sinh(size) / size
        values = dict(zip(self.names, free.T, strict=True))
        places = {} if as_values else self.places
        if (0, 0) in places:
            values[places[0, 0]] = np.exp(3 * coordinates[places[0, 0]].real) + 0j
        mass = _evaluated(self.given.entries[0, 0], values, len(points))
        positive = mass.real > 0
        table = {(0, 0): np.where(positive, mass.real, 1) + 0j}
        least = _LEAST_PIVOT * mass.real
        for level in levels_up_to(top)[1:]:
            for i, j in new_indices(level):
                table[i, j] = table[-i, -j] = np.zeros(len(points), complex)
            corners = _between_corners(table, level)
            for index in new_indices(level):
                centre, radius, pivot = _disc(corners, index)
                entry = self.given.entries[index]
                offset, slope = _affine(entry, index, table, centre, radius)
                is_conjugate = entry.letter != MOMENT and 0 in index
                if name := places.get(index):
                    x = coordinates[name]
                    step = radius * np.tanh(abs(x)) * np.exp(1j * np.angle(x))
                    value = offset + slope * (centre + step)
                    value = value.conj() if is_conjugate else value
                    is_real = self.real[self.names.index(name)]
                    value = values[name] = value.real + 0j if is_real else value
                else:
                    value = _evaluated(entry, values, len(points))
                moment = ((value.conj() if is_conjugate else value) - offset) / slope
                positive &= (pivot > least) & (
                    pivot * (1 - abs((moment - centre) / radius) ** 2) > least
                )
                moment = np.where(positive, moment, 0)
                table[index], table[-index[0], -index[1]] = moment, moment.conj()
                if index[0] < 0:
                    corners[:, 1, 2] += moment
                    corners[:, 2, 1] += moment.conj()
            # The points that failed go on as uncorrelated moments, so that every solve is sound.
            if not positive.all():
                table = {k: c if k == (0, 0) else c * positive for k, c in table.items()}
        signed = np.array([values[name].real for name in self.names]).T * self.signs
        return table, values, positive & (signed >= 0).all(axis=1)


class Atoms:
    """Free moments as those of a few point masses plus a multiple of Lebesgue measure.

    Such moments are positive at every level, whereas the discs above a corner are often empty. The
    coordinates are log c[0,0], the weight of Lebesgue measure, and the atoms' weights and angles.
    """

    def __init__(self, discs: Discs, count: int, spread: bool) -> None:
        self.discs, self.count = discs, count
        # If `spread`, the atoms start with equal weights at scattered points, and not all at (1,1).
        self.start = 1.0 if spread else 0.0
        self.is_mass = np.arange(2 + 2 * count) == 0
        self.real = np.arange(2 + 2 * count) < 2 + count

    def moving(self, level: Index) -> FloatArray:
        return np.ones(len(self.real), bool)

    def moments(
        self, points: FloatArray, top: Index
    ) -> tuple[FloatTable, dict[str, FloatArray], FloatArray]:
        mass, lebesgue = np.exp(3 * points[:, 0].real), np.exp(-1.5 * abs(points[:, 1]))
        weights = (self.start + points[:, 2 : 2 + self.count].real) ** 2 + 1e-12
        angles = 2 * points[:, 2 + self.count :] + self.start * np.arange(self.count) ** 2 * (
            1 + 2**0.5 * 1j
        )
        weights *= (mass * (1 - lebesgue) / weights.sum(axis=1))[:, None]
        table = {}
        values = dict.fromkeys(self.discs.names, np.zeros(len(points), complex))
        for (i, j), name in self.discs.places.items():
            if abs(i) <= top[0] and j <= top[1]:
                waves = np.exp(-1j * (i * angles.real + j * angles.imag))
                moment = (weights * waves).sum(axis=1) if i or j else mass
                is_real = self.discs.real[self.discs.names.index(name)]
                values[name] = table[i, j] = (moment.real if is_real else moment) + 0j
                table[-i, -j] = table[i, j].conj()
        return table, values, np.ones(len(points), bool)


def _evaluated(entry: Entry, values: Mapping[str, FloatArray], size: int) -> FloatArray:
    field = Vectors(size)
    known = {s.name: Scalar.of(field, values[s.name]) for s in entry.value.symbols}
    found: FloatArray = FloatRoots(field).substitute(entry.value, known).element_of(field)
    return found


def _between_corners(table: FloatTable, level: Index) -> FloatArray:
    """The Gram matrix of 1, zⁿ, wᵐ and zⁿwᵐ less their projections on the other monomials."""
    n, m = level
    corners = list(dict.fromkeys([(0, 0), (n, 0), (0, m), (n, m)]))
    k = len(corners)
    whole = gram(table, corners + [x for x in monomials(level) if x not in corners])
    found: FloatArray = whole[:, :k, :k]
    if whole.shape[1] > k:
        found = found - whole[:, :k, k:] @ np.linalg.solve(whole[:, k:, k:], whole[:, k:, :k])
    return found


def _disc(corners: FloatArray, index: Index) -> tuple[FloatArray, FloatArray, FloatArray]:
    """The centre and radius for c[index], and the least pivot at the centre."""
    first, second = (1, 2) if index[0] < 0 else (0, corners.shape[1] - 1)
    for k in [0] if index[0] < 0 else range(1, second):
        corners = (
            corners - corners[:, :, k, None] * corners[:, None, k] / corners[:, k, k, None, None]
        )
    a, b = corners[:, first, first].real, corners[:, second, second].real
    return -corners[:, first, second], np.sqrt(a * b), np.minimum(a, b)


def _affine(
    entry: Entry, index: Index, table: FloatTable, centre: FloatArray, radius: FloatArray
) -> tuple[FloatArray | float, FloatArray | float]:
    """The entry is offset + slope·c[index]. A parameter on an axis is the conjugate of that."""
    if entry.letter == MOMENT:
        return 0.0, 1.0
    i, j = index
    if entry.letter == UHAT or not i * j or index == (-1, 1):
        return -centre / radius, 1 / radius

    def at(moment: FloatArray) -> FloatArray:
        trial = FloatEvaluator({**table, index: moment, (-i, -j): moment.conj()}, (abs(i), j), {})
        found: FloatArray = trial.parameter(entry.letter, index).element_of(trial.field)
        return found

    mass = table[0, 0]
    offset = at(0 * mass)
    return offset, (at(mass) - offset) / mass if i > 0 else 1.0
