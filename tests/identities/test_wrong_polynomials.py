"""An entry that is not marked as a definition can fail when the polynomials are wrong."""

from functools import cache
from random import Random

import pytest

import exactop as xo
from exactop.identities.catalogue import ENTRIES
from exactop.identities.language.evaluation import IdentityEvaluator
from exactop.identities.language.failures import Misfit
from exactop.identities.language.float_evaluation import FloatEvaluator
from exactop.identities.language.names import split_tilde
from exactop.identities.language.relations import decide
from exactop.identities.statement import Statement
from exactop.linalg.matrix import Matrix
from exactop.polynomials.laurent import Polynomial
from exactop.scalars.scalar import ONE, ZERO, Scalar
from exactop.toeplitz.orthogonal_rows import OrthogonalRows
from tests.identities.test_mutants import setting

# These mention no polynomial, so it is the matrices of moments that have to be wrong.
ABOUT_MOMENTS = ("Lemma 2.1", "Lemma 2.2", "8.1")


def noise(rows, columns, seed):
    random = Random(str(seed))
    return Matrix.build(
        rows, columns, lambda *_: Scalar.gaussian(random.randint(-9, 9), random.randint(-9, 9))
    )


class Arbitrary(IdentityEvaluator):
    """Φ, L and R are any polynomials of the right degrees. All else is computed from them."""

    parameter = FloatEvaluator.parameter

    def __init__(self, moments):
        super().__init__(xo.Functional.from_moments(moments))
        self.functional.level(*self.functional.degree)
        family = self.functional._family
        for tilde, side in enumerate((family, family.tilde)):
            side._levels = {}
            side.rows = lambda n, m, t=tilde, right=side.rows: self.rows(right(n, m), (n, m, t))

    def rows(self, right, seed):
        ones = (ONE,) * len(right.pivots)
        return OrthogonalRows(noise(*right.rows.shape, seed), ones, ones)

    def matrix_polynomial(self, name, level):
        tilde = split_tilde(name)[1]
        n, m = level[::-1] if tilde else level
        terms = {(k, 0): noise(m + 1, m + 1, (name, level, k)) for k in range(n + 1)}
        return Polynomial.from_terms(terms).swapped() if tilde else Polynomial.from_terms(terms)

    def _object(self, name, level):
        if split_tilde(name)[0] in ("L", "R"):
            return self.matrix_polynomial(name, level)
        return super()._object(name, level)


class Triangular(Arbitrary):
    """Each entry of Φ at least has the right leading monomial."""

    def rows(self, right, seed):
        wrong = super().rows(right, seed)
        rows = Matrix.build(
            *wrong.rows.shape, lambda i, j: wrong.rows[i, j] if j > i else ONE if j == i else ZERO
        )
        return OrthogonalRows(rows, wrong.leads, wrong.pivots)


class Misscaled(Arbitrary):
    """Stability and the Cholesky factors survive this, so claims that need them have a value."""

    def rows(self, right, seed):
        return OrthogonalRows(right.rows * xo.scalar("-9/10"), right.leads, right.pivots)

    def matrix_polynomial(self, name, level):
        return right_twin(self)._object(name, level) * xo.scalar("9/10")


class WrongMatrices(IdentityEvaluator):
    def __init__(self, moments):
        super().__init__(xo.Functional.from_moments(moments))

    def _object(self, name, level):
        right = super()._object(name, level)
        return noise(*right.shape, level) if name in ("C", "block") else right


@cache
def right_twin(point):
    return IdentityEvaluator(xo.Functional.from_moments(point.functional.moments))


@cache
def wrong_twin(point, fault):
    return fault(point.functional.moments)


def fails(entry, fault):
    """None if no claim has a value."""
    point, level = setting(entry)
    wrong, scope, found = wrong_twin(point, fault), dict(zip("nm", level, strict=True)), None
    for claim in Statement.of(entry).claims:
        try:
            if decide(wrong, [claim], scope).difference is not None:
                return True
        except Misfit:
            continue
        found = False
    return found


@pytest.mark.parametrize("entry", ENTRIES, ids=lambda entry: f"{entry.equation} {entry.name}")
def test_an_entry_can_fail_unless_it_is_a_definition(entry):
    if entry.definition:
        assert fails(entry, Triangular) is False
    elif entry.equation in ABOUT_MOMENTS:
        assert fails(entry, WrongMatrices)
    else:
        assert any(fails(entry, fault) for fault in (Triangular, Arbitrary, Misscaled))
