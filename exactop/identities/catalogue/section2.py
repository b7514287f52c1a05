"""Section 2: doubly Toeplitz matrices and matrix orthogonal polynomials."""

from exactop.identities.catalogue.entry import CatalogueEntry, Erratum

_LEFT_MINIMISER = "rev(L[n,m]) @ Llead[n,m]"
_RIGHT_MINIMISER = "Rlead[n,m] @ rev(R[n,m])"
_LEFT_SQUARE = "Llead[{0},m].H @ Llead[{0},m]"
_RIGHT_SQUARE = "Rlead[{0},m] @ Rlead[{0},m].H"
_ASCENDING_POWERS = "columns(z**k * eye(m+1), k, 0, n)"


def _value(form: str, x: str) -> str:
    """The quadratic function (2.31) or (2.32) at x."""
    return f"{form} - at({x}, 0, 0) - at({x}, 0, 0).H"


def _minimises_2_31(x: str) -> str:
    """The normal equations, which the minimiser alone satisfies."""
    return f"ipz({x}, V[n,m]) == last[n,m]"


def _minimises_2_32(x: str) -> str:
    return f"ipz(({x}).H, conj(V[n,m])) == last[n,m]"


def _value_2_31(x: str) -> str:
    return _value(f"ipz({x}, {x})", x)


def _value_2_32(x: str) -> str:
    return _value(f"ipz(({x}).H, ({x}).H)", x)


ENTRIES = (
    CatalogueEntry(
        "2.1",
        "C is block Toeplitz",
        "ip(Z[n,m], Z[n,m]) == rows(columns(block[k-l,m], l, 0, n), k, 0, n)",
        definition=True,
    ),
    CatalogueEntry(
        "2.2",
        "the blocks of C are Toeplitz",
        "all(ip(Z[0,m], z**k * Z[0,m]) == block[k,m], k, -n, n)",
        definition=True,
    ),
    CatalogueEntry(
        "Lemma 2.1",
        "a Toeplitz block and its corner are centro-transpose symmetric",
        "J(m+1) @ block[n,m] @ J(m+1) == block[n,m].T;"
        "J(m) @ U1(m) @ block[n,m] @ U1(m).T @ J(m) == U1(m) @ block[n,m].T @ U1(m).T",
    ),
    CatalogueEntry(
        "Lemma 2.2",
        "C and its two corners are centro-transpose symmetric",
        "J((n+1)*(m+1)) @ C[n,m] @ J((n+1)*(m+1)) == C[n,m].T;"
        "J(n*(m+1)) @ C[n-1,m] @ J(n*(m+1)) == C[n-1,m].T;"
        "J((n+1)*m) @ C[n,m-1] @ J((n+1)*m) == C[n,m-1].T",
        least=(1, 1),
    ),
    CatalogueEntry(
        "Lemma 2.4",
        "C is the Gram matrix of the functional",
        "ip(Z[n,m], Z[n,m]) == C[n,m]",
        definition=True,
    ),
    CatalogueEntry(
        "2.4",
        "the matrix functional",
        "ipz(V[n,m], V[n,m]) == ip(V[n,m] @ Z[0,m], V[n,m] @ Z[0,m])",
        erratum=Erratum(
            "The powers of w must descend. Ascending powers transpose every block of C.",
            "ipz(V[n,m], V[n,m]) == ip(V[n,m] @ J(m+1) @ Z[0,m], V[n,m] @ J(m+1) @ Z[0,m])",
        ),
        definition=True,
    ),
    CatalogueEntry(
        "2.7",
        "R is orthonormal",
        "ipz(R[n,m].H, R[n,m].H) == eye(m+1); all(ipz(R[k,m].H, R[n,m].H) == 0, k, 0, n-1)",
    ),
    CatalogueEntry(
        "2.8",
        "L is orthonormal",
        "ipz(L[n,m], L[n,m]) == eye(m+1); all(ipz(L[k,m], L[n,m]) == 0, k, 0, n-1)",
    ),
    CatalogueEntry(
        "2.10",
        "the stack of the polynomials L",
        "rows(L[n-k,m], k, 0, n) == Lfactor[n,m] @ V[n,m]",
        definition=True,
    ),
    CatalogueEntry(
        "2.11", "the coefficients of L are triangular", "Lfactor[n,m] == triu(Lfactor[n,m], 0)"
    ),
    CatalogueEntry(
        "2.12",
        "the row of the polynomials R",
        f"columns(R[k,m], k, 0, n) == {_ASCENDING_POWERS} @ Rfactor[n,m]",
        erratum=Erratum(
            "The polynomials stand side by side in a block row, not in a column.",
            f"rows(R[k,m], k, 0, n) == {_ASCENDING_POWERS} @ Rfactor[n,m]",
        ),
        definition=True,
    ),
    CatalogueEntry(
        "2.13", "the coefficients of R are triangular", "Rfactor[n,m] == triu(Rfactor[n,m], 0)"
    ),
    CatalogueEntry(
        "Lemma 2.5",
        "the Cholesky factors of the inverse of C",
        "Lfactor[n,m].H == lower_cholesky(inv(C[n,m]));Rfactor[n,m] == upper_cholesky(inv(C[n,m]))",
    ),
    CatalogueEntry(
        "2.15",
        "L from the inverse of C",
        "L[n,m] == inv(Llead[n,m].H) @ first[n,m] @ inv(C[n,m]) @ V[n,m]",
    ),
    CatalogueEntry(
        "2.16",
        "R from the inverse of C",
        f"R[n,m] == {_ASCENDING_POWERS} @ inv(C[n,m]) @ (inv(conj(Rlead[n,m])) @ last[n,m]).T",
    ),
    CatalogueEntry(
        "2.17",
        "the matrix recurrences",
        "Am[n,m] @ L[n,m] == z * L[n-1,m] - Em[n,m] @ rev(R[n-1,m]);"
        "R[n,m] @ Ahat[n,m] == z * R[n-1,m] - rev(L[n-1,m]) @ Em[n,m]",
        least=(1, 0),
    ),
    CatalogueEntry(
        "2.18",
        "the two inner products for the reflection coefficient",
        "ipz(z * L[n-1,m], rev(R[n-1,m])) == ipz(rev(L[n-1,m]).H, (z * R[n-1,m]).H)",
        least=(1, 0),
        definition=True,
    ),
    CatalogueEntry(
        "2.19",
        "the normalising matrices from leading coefficients",
        "Am[n,m] == Llead[n-1,m] @ inv(Llead[n,m]); Ahat[n,m] == inv(Rlead[n,m]) @ Rlead[n-1,m]",
        least=(1, 0),
    ),
    CatalogueEntry(
        "2.20",
        "the normalising matrices from the reflection coefficient",
        "Am[n,m] @ Am[n,m].H == eye(m+1) - Em[n,m] @ Em[n,m].H;"
        "Ahat[n,m].H @ Ahat[n,m] == eye(m+1) - Em[n,m].H @ Em[n,m]",
        least=(1, 0),
    ),
    CatalogueEntry(
        "2.20",
        "the reflection coefficient is a strict contraction",
        "Em[n,m] @ Em[n,m].H < eye(m+1)",
        least=(1, 0),
    ),
    CatalogueEntry(
        "2.20",
        "the normalising matrices are Cholesky factors",
        "Am[n,m] == upper_cholesky(eye(m+1) - Em[n,m] @ Em[n,m].H);"
        "Ahat[n,m].H == lower_cholesky(eye(m+1) - Em[n,m].H @ Em[n,m])",
        least=(1, 0),
        erratum=Erratum(
            "In the sentence after the equation, the index of Â must be that of E.",
            "Ahat[n-1,m].H == lower_cholesky(eye(m+1) - Em[n,m].H @ Em[n,m])",
            least=(2, 0),
        ),
    ),
    CatalogueEntry(
        "2.21",
        "the determinant formula",
        f"1 / det({_LEFT_SQUARE.format('n')}) =="
        " det(block[0,m]) * prod(det(eye(m+1) - Em[k,m] @ Em[k,m].H), k, 1, n)",
    ),
    CatalogueEntry(
        "2.22",
        "the inverse recurrence for L",
        "inv(Am[n,m].H) @ L[n,m] + Em[n,m] @ inv(Ahat[n,m]) @ rev(R[n,m]) == z * L[n-1,m]",
        least=(1, 0),
    ),
    CatalogueEntry(
        "2.23",
        "the inverse recurrence for R",
        "R[n,m] @ inv(Ahat[n,m].H) + rev(L[n,m]) @ inv(Am[n,m]) @ Em[n,m] == z * R[n-1,m]",
        least=(1, 0),
    ),
    CatalogueEntry(
        "2.24",
        "the matrix Christoffel-Darboux formulas",
        "rev(R[n,m]).H @ at(rev(R[n,m]), z1, w1) - conj(z) * z1 * L[n,m].H @ at(L[n,m], z1, w1)"
        " == (1 - conj(z) * z1) * sum(L[k,m].H @ at(L[k,m], z1, w1), k, 0, n);"
        "at(rev(L[n,m]), z1, w1) @ rev(L[n,m]).H - conj(z) * z1 * at(R[n,m], z1, w1) @ R[n,m].H"
        " == (1 - conj(z) * z1) * sum(at(R[k,m], z1, w1) @ R[k,m].H, k, 0, n)",
    ),
    CatalogueEntry("2.25", "the reverses are stable", "stable(rev(R[n,m])); stable(rev(L[n,m]))"),
    CatalogueEntry(
        "2.27",
        "the weight matches the moments",
        "fourier(rev(L[n,m]), n, 0) == sum(z**k * block[k,m], k, -n, n)",
    ),
    CatalogueEntry(
        "2.28",
        "the two forms of the weight",
        "rev(L[n,m]) @ rev(L[n,m]).H == rev(R[n,m]).H @ rev(R[n,m])",
    ),
    CatalogueEntry(
        "2.29",
        "the entropy of the weight",
        f"1 / det({_LEFT_SQUARE.format('n')}) == exp_entropy(rev(L[n,m]));"
        # Jensen's formula makes the first claim true of any L. The second takes it from C instead.
        "1 / det(first[n,m] @ inv(C[n,m]) @ first[n,m].T) == exp_entropy(rev(L[n,m]))",
        erratum=Erratum(
            "The degree k of the weight is not free: it must be i + 1.",
            f"all(1 / det({_LEFT_SQUARE.format('n')}) == exp_entropy(rev(L[k,m])), k, 0, n)",
        ),
    ),
    CatalogueEntry(
        "2.30",
        "the reflection coefficient from values at zero",
        "Em[n,m] == -inv(Am[n,m].H) @ at(L[n,m], 0, 0) @ inv(at(rev(R[n,m]), 0, 0)) @ Ahat[n,m];"
        "Em[n,m] == -Am[n,m] @ inv(at(rev(L[n,m]), 0, 0)) @ at(R[n,m], 0, 0) @ inv(Ahat[n,m].H)",
        least=(1, 0),
    ),
    CatalogueEntry(
        "2.31",
        "the minimiser of the first quadratic function",
        _minimises_2_31(_RIGHT_MINIMISER),
        erratum=Erratum(
            "The minimisers of (2.31) and (2.32) are exchanged. "
            "The statement is given as the normal equations of the minimum.",
            _minimises_2_31(_LEFT_MINIMISER),
        ),
    ),
    CatalogueEntry(
        "2.31",
        "the minimum of the first quadratic function",
        f"{_value_2_31(_RIGHT_MINIMISER)} == -{_RIGHT_SQUARE.format('n')}",
        erratum=Erratum(
            "The minimum is negative, and it is the one printed for (2.32).",
            f"{_value_2_31(_LEFT_MINIMISER)} == {_LEFT_SQUARE.format('n')}",
        ),
    ),
    CatalogueEntry(
        "2.32",
        "the minimiser of the second quadratic function",
        _minimises_2_32(_LEFT_MINIMISER),
        erratum=Erratum(
            "The minimisers of (2.31) and (2.32) are exchanged.",
            _minimises_2_32(_RIGHT_MINIMISER),
        ),
    ),
    CatalogueEntry(
        "2.32",
        "the minimum of the second quadratic function",
        f"{_value_2_32(_LEFT_MINIMISER)} == -{_LEFT_SQUARE.format('n')}",
        erratum=Erratum(
            "The minimum is negative, and it is the one printed for (2.31).",
            f"{_value_2_32(_RIGHT_MINIMISER)} == {_RIGHT_SQUARE.format('n')}",
        ),
    ),
    CatalogueEntry(
        "2.33",
        "the leading coefficients of L increase",
        f"{_LEFT_SQUARE.format('n-1')} <= {_LEFT_SQUARE.format('n')}",
        least=(1, 0),
        erratum=Erratum(
            "The inequality points the wrong way.",
            f"{_LEFT_SQUARE.format('n-1')} >= {_LEFT_SQUARE.format('n')}",
        ),
    ),
    CatalogueEntry(
        "2.34",
        "the leading coefficients of R increase",
        f"{_RIGHT_SQUARE.format('n-1')} <= {_RIGHT_SQUARE.format('n')}",
        least=(1, 0),
        erratum=Erratum(
            "The inequality points the wrong way.",
            f"{_RIGHT_SQUARE.format('n-1')} >= {_RIGHT_SQUARE.format('n')}",
        ),
    ),
    CatalogueEntry(
        "Lemma 2.6",
        "the matrix Fejér-Riesz factor of the inverse weight",
        "stable(rev(L[n,m])); rev(R[n,m]).H @ rev(R[n,m]) == rev(L[n,m]) @ rev(L[n,m]).H",
    ),
    CatalogueEntry(
        "2.35",
        "the symmetry of L and R, without normalisation",
        "(Llead[n,m].H @ L[n,m]).T == J(m+1) @ R[n,m] @ Rlead[n,m].H @ J(m+1)",
    ),
    CatalogueEntry(
        "Theorem 2.8",
        "the reflection coefficients are centro-transpose symmetric",
        "all(J(m+1) @ Em[k,m] @ J(m+1) == Em[k,m].T, k, 1, n)",
        least=(1, 0),
    ),
    CatalogueEntry(
        "Theorem 2.8",
        "the first polynomial L is an inverse Cholesky factor",
        "inv(L[0,m]) == upper_cholesky(ip(Z[0,m], Z[0,m]));L[0,m].H @ L[0,m] == inv(block[0,m])",
        erratum=Erratum(
            "In the proof, it is the inverse of the polynomial of degree 0 that factors C₀.",
            "L[0,m] == upper_cholesky(block[0,m])",
        ),
    ),
    CatalogueEntry(
        "2.36",
        "the symmetry of L and R",
        "L[n,m].T == J(m+1) @ R[n,m] @ J(m+1)",
        within="Theorem 2.8",
    ),
    CatalogueEntry(
        "2.37",
        "the symmetry of the normalising matrices",
        "J(m+1) @ Am[n,m] @ J(m+1) == Ahat[n,m].T",
        least=(1, 0),
        within="Theorem 2.8",
    ),
)
