"""All the levels of one table of moments, each computed on demand and once."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

from exactop.moments import Moments
from exactop.moments.table import Index
from exactop.orthogonal.level import Level
from exactop.pickling import Storable
from exactop.runtime.progress import track
from exactop.scalars.root_extraction import Roots
from exactop.scalars.scalar import Scalar
from exactop.toeplitz import integer_route
from exactop.toeplitz.orthogonal_rows import OrthogonalRows, Strip


class Family(Storable):
    """It takes positivity for granted: its callers check that first."""

    _caches = ("_strips",)

    def __init__(self, moments: Moments, roots: Roots | None = None) -> None:
        self.moments = moments
        self.roots = roots or Roots()
        self._levels: dict[Index, Level] = {}

    @cached_property
    def _strips(self) -> dict[int, Strip]:
        return {}

    @cached_property
    def tilde(self) -> Family:
        """The family with z and w exchanged."""
        twin = Family(self.moments.swapped(), self.roots)
        twin.tilde = self
        return twin

    def level(self, n: int, m: int) -> Level:
        if (n, m) not in self._levels:
            self._levels[n, m] = Level(self, n, m)
        return self._levels[n, m]

    def rows(self, n: int, m: int) -> OrthogonalRows:
        if quick := integer_route.orthogonal_rows(self.moments, (n, m)):
            return quick
        if self.moments.symbols:
            # The smallest facts come first, so that they become the roots that are printed.
            for family, level in ((self.tilde, (0, n)), (self, (n, m))):
                self.roots.assume(*family.pivots(level))
        return self._strip(m).rows(n)

    def pivots(self, level: Index) -> Iterator[Scalar]:
        """The pivots of C[n,m] in order, by the general way. Stop at the first that is zero."""
        n, m = level
        for i in track(range(n + 1), f"Level ({n},{m})"):
            yield from reversed(self._strip(m).pivots(i))

    def _strip(self, m: int) -> Strip:
        if m not in self._strips:
            self._strips[m] = Strip(self.moments, m)
        return self._strips[m]
