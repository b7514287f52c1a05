"""Integer moments for the fast kernels, and the answers by textbook Gram–Schmidt."""

import random
from fractions import Fraction

from sympy import QQ_I

from exactop.toeplitz import multimodular, solver
from exactop.toeplitz.integer_moments import IntegerMoments


def autocorrelation(level, *, gaussian, bits=4, seed=0):
    """Positive definite moments: those of a random array."""
    rng = random.Random(seed)

    def draw():
        return rng.randrange(-(2**bits), 2**bits)

    data = {
        (k, l): (draw(), draw() if gaussian else 0)
        for k in range(level[0] + 2)
        for l in range(level[1] + 2)
    }

    def moment(i, j):
        pairs = [(data.get((k + i, l + j), (0, 0)), x) for (k, l), x in data.items()]
        return (
            sum(a * c + b * d for (a, b), (c, d) in pairs),
            sum(b * c - a * d for (a, b), (c, d) in pairs),
        )

    return IntegerMoments.build(level, moment)


def listed(level, moments):
    """The moments given as {(i, j): int or (real, imaginary)}; the others are 0."""

    def moment(i, j):
        value = moments.get((i, j), 0)
        return value if isinstance(value, tuple) else (value, 0)

    return IntegerMoments.build(level, moment)


def changed(moments, changes):
    keys = [(i, j) for i in range(moments.n + 1) for j in range(-moments.m, moments.m + 1)]
    return listed((moments.n, moments.m), {key: moments.moment(*key) for key in keys} | changes)


def box(n, m):
    """The monomials of a level, ascending."""
    return [(i, j) for i in range(n + 1) for j in range(m + 1)]


def conjugate(x):
    return QQ_I(x.x, -x.y)


def gaussian(*parts):
    return QQ_I(*(Fraction(int(x.numerator), int(x.denominator)) for x in parts))


def inner(moments, p, q):
    return sum(
        (
            a * conjugate(b) * QQ_I(*moments.moment(k - i, l - j))
            for (i, j), a in p.items()
            for (k, l), b in q.items()
        ),
        QQ_I(0),
    )


def gram_schmidt(moments, monomials):
    """The monic orthogonal polynomials, each with its squared norm."""
    done = []
    for monomial in monomials:
        p = residual(moments, monomial, done)
        done.append((p, inner(moments, p, {monomial: QQ_I(1)})))
    return done


def residual(moments, monomial, orthogonal):
    p = {monomial: QQ_I(1)}
    for q, norm in orthogonal:
        share = inner(moments, {monomial: QQ_I(1)}, q) / norm
        for key, coefficient in q.items():
            p[key] = p.get(key, QQ_I(0)) - share * coefficient
    return p


class Modular:
    """The multimodular algorithm at any size, called as the fraction-free module is."""

    @staticmethod
    def orthogonal_rows(moments):
        return multimodular.orthogonal_rows(moments, solver._modular_levinson(moments))

    @staticmethod
    def leading_minors(moments):
        return multimodular.leading_minors(moments, solver._modular_levinson(moments))
