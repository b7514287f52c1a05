"""The definitions, on dictionaries of 60-digit numbers. It shares no code with exactop.

A polynomial is {(i, j): coefficient}, and a vector of polynomials is a list.
"""

import mpmath
import sympy

mp = mpmath.mp.clone()
mp.dps = 60
TOLERANCE = mp.mpf(10) ** -35


def number(value):
    """Any exact value or text as a 60-digit number, through SymPy."""
    exact = sympy.sympify(value, rational=True) if isinstance(value, str) else sympy.sympify(value)
    re, im = exact.evalf(mp.dps).as_real_imag()
    return mp.mpc(str(re), str(im))


def close(value, expected):
    """`value` is a Scalar, which is read through its decimals."""
    ball = value.enclose(1000)
    found = mp.mpc(*(part.mid().str(mp.dps, radius=False) for part in (ball.real, ball.imag)))
    return abs(found - expected) < TOLERANCE


def matrix_close(matrix, rows):
    return len(rows) == matrix.shape[0] and all(
        close(value, expected)
        for found, row in zip(matrix.rows(), rows, strict=True)
        for value, expected in zip(found, row, strict=True)
    )


def vector_close(vector, polynomials):
    support = sorted({*vector.support, *(key for p in polynomials for key in p)})
    rows = [[p.get(key, 0) for key in support] for p in polynomials]
    return matrix_close(vector.coefficients(support), rows)


def shifted(vector, a, b):
    return [{(i + a, j + b): c for (i, j), c in p.items()} for p in vector]


def reverse(vector, n, m):
    return [{(n - i, m - j): mp.conj(c) for (i, j), c in p.items()} for p in vector]


class Oracle:
    def __init__(self, moments):
        self.c = {index: number(value) for index, value in moments.items()}
        self.c |= {(-i, -j): mp.conj(value) for (i, j), value in self.c.items()}

    def dot(self, p, q):
        return mp.fsum(
            a * mp.conj(b) * self.c[k - i, l - j]
            for (i, j), a in p.items()
            for (k, l), b in q.items()
        )

    def inner(self, first, second):
        return [[self.dot(p, q) for q in second] for p in first]

    def gram_schmidt(self, order):
        basis = []
        for monomial in order:
            p = {monomial: mp.mpc(1)}
            for q in basis:
                overlap = self.dot({monomial: 1}, q)
                for key, c in q.items():
                    p[key] = p.get(key, 0) - overlap * c
            norm = mp.sqrt(self.dot(p, p).real)
            basis.append({key: c / norm for key, c in p.items()})
        return basis[::-1]

    def Phi(self, n, m):
        return self.gram_schmidt([(i, j) for i in range(n + 1) for j in range(m + 1)])[: m + 1]

    def Phit(self, n, m):
        return self.gram_schmidt([(i, j) for j in range(m + 1) for i in range(n + 1)])[: n + 1]

    def coefficients(self, n, m):
        Phi, Phit, inner = self.Phi(n, m), self.Phit(n, m), self.inner
        below, beside = self.Phi(n, m - 1), self.Phit(n - 1, m)
        found = {
            "K": inner(below, beside),
            "Kt": inner(beside, below),
            "Gamma": inner(below, Phi),
            "Gammat": inner(beside, Phit),
            "K1": inner(shifted(below, 0, 1), reverse(beside, n - 1, m)),
            "K1t": inner(shifted(beside, 1, 0), reverse(below, n, m - 1)),
            "Gamma1": inner(shifted(below, 0, 1), Phi),
            "Gamma1t": inner(shifted(beside, 1, 0), Phit),
            "I": inner(Phi, Phit),
            "It": inner(Phit, Phi),
            "I1": inner(reverse(Phi, n, m), Phit),
            "I1t": inner(reverse(Phit, n, m), Phi),
        }
        if n:
            old = self.Phi(n - 1, m)
            found["E"] = inner(shifted(old, 1, 0), reverse(old, n - 1, m))
            found["A"] = inner(shifted(old, 1, 0), Phi)
        if m:
            old = self.Phit(n, m - 1)
            found["Et"] = inner(shifted(old, 0, 1), reverse(old, n, m - 1))
            found["At"] = inner(shifted(old, 0, 1), Phit)
        return found

    def eigenvalues(self, n, m):
        box = [{(i, j): 1} for i in range(n + 1) for j in range(m + 1)]
        return list(mp.eighe(mp.matrix(self.inner(box, box)), eigvals_only=True))
