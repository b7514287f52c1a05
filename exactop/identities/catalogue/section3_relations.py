"""Section 3, from Proposition 3.7 on: the relations between the coefficient matrices."""

from functools import partial

from exactop.identities.catalogue.entry import CatalogueEntry, Erratum

_proposition_3_7 = partial(CatalogueEntry, within="Proposition 3.7")
_proposition_3_9 = partial(CatalogueEntry, within="Proposition 3.9")
_interior = partial(CatalogueEntry, least=(1, 1))

ENTRIES = (
    _proposition_3_7(
        "3.28", "the tildes of K and I", "Kt[n,m] == K[n,m].H; It[n,m] == I[n,m].H", definition=True
    ),
    _proposition_3_7(
        "3.29",
        "the tildes of I1 and K1",
        "I1t[n,m] == I1[n,m].T; K1t[n,m] == K1[n,m].T",
        definition=True,
    ),
    _proposition_3_7(
        "3.30",
        "A from E",
        "A[n,m] @ A[n,m].H == eye(m+1) - E[n,m] @ E[n,m].H",
        least=(1, 0),
        erratum=Erratum(
            "The identity matrix needs one more row and one more column.",
            "A[n,m] @ A[n,m].H == eye(m) - E[n,m] @ E[n,m].H",
        ),
    ),
    _proposition_3_7(
        "3.31", "Gamma from K", "Gamma[n,m] @ Gamma[n,m].H == eye(m) - K[n,m] @ K[n,m].H"
    ),
    _proposition_3_7(
        "3.32", "Gamma1 from K1", "Gamma1[n,m] @ Gamma1[n,m].H == eye(m) - K1[n,m] @ K1[n,m].H"
    ),
    _proposition_3_7(
        "3.33", "I and Gamma", "I[n,m] @ I[n,m].H + Gamma[n,m].H @ Gamma[n,m] == eye(m+1)"
    ),
    _proposition_3_7(
        "3.34",
        "I1 and Gamma1",
        "I1[n,m] @ I1[n,m].H + Gamma1[n,m].T @ conj(Gamma1[n,m]) == eye(m+1)",
        erratum=Erratum(
            "The second term must be conjugated. As printed it holds for real moments only.",
            "I1[n,m] @ I1[n,m].H + Gamma1[n,m].H @ Gamma1[n,m] == eye(m+1)",
        ),
    ),
    CatalogueEntry(
        "Remark 3.8",
        "the zeros of Gamma, Gamma1 and I",
        "Gamma[n,m] == triu(Gamma[n,m], 1); Gamma1[n,m] == triu(Gamma1[n,m], 0);"
        "e(1, m+1).T @ I[n,m] == e(1, n+1).T; I[n,m] @ e(1, n+1) == e(1, m+1)",
    ),
    CatalogueEntry(
        "Remark 3.8",
        "the positive entries of Gamma and Gamma1",
        "diag(Gamma[n,m] @ U(m).T) > 0; diag(Gamma1[n,m] @ U1(m).T) > 0",
    ),
    CatalogueEntry(
        "Remark 3.8",
        "Gamma is a Cholesky factor",
        "Gamma[n,m] @ U(m).H == upper_cholesky(eye(m) - K[n,m] @ K[n,m].H)",
    ),
    CatalogueEntry(
        "3.35",
        "U drops the highest power",
        "U(m) @ Z[0,m] == Z[0,m-1]",
        least=(0, 1),
        within="Remark 3.8",
        definition=True,
    ),
    CatalogueEntry(
        "3.36",
        "U1 drops the lowest power",
        "U1(m) @ Z[0,m] == w * Z[0,m-1]",
        least=(0, 1),
        definition=True,
    ),
    CatalogueEntry("3.37", "P changes the ordering", "P[n,m] @ Z[n,m] == Zt[n,m]", definition=True),
    _proposition_3_9(
        "3.38",
        "Phi as a matrix polynomial in z",
        "Phi[n,m] == sum(z**k * coeff(L[n,m], k, 0), k, 0, n) @ Z[0,m]",
    ),
    _proposition_3_9(
        "3.39",
        "the leading coefficient of Phi",
        "lead[n,m] == columns(coeff(Phi[n,m], n, m-k), k, 0, m)",
        definition=True,
    ),
    _proposition_3_9(
        "3.40",
        "Gamma from leading coefficients",
        "Gamma[n,m] == lead[n,m-1] @ U(m) @ inv(lead[n,m])",
        least=(0, 1),
    ),
    _proposition_3_9(
        "3.41",
        "Gamma1 from leading coefficients",
        "Gamma1[n,m] == lead[n,m-1] @ U1(m) @ inv(lead[n,m])",
        least=(0, 1),
    ),
    _proposition_3_9(
        "3.42", "K from Gamma and I", "K[n,m] == -Gamma[n,m] @ I[n,m] @ Ft[n,m]", least=(1, 0)
    ),
    _proposition_3_9(
        "3.43",
        "K1 from Gamma1 and I1",
        "K1[n,m] == -Gamma1[n,m] @ conj(I1[n,m]) @ conj(F1t[n,m])",
        least=(1, 0),
    ),
    _proposition_3_9(
        "3.44",
        "I from the inverse of C",
        "I[n,m] == inv(lead[n,m].H) @ first[n,m] @ inv(C[n,m]) @ P[n,m].T @ firstt[n,m].T"
        " @ inv(leadt[n,m])",
    ),
    _proposition_3_9(
        "3.45",
        "I1 from the inverse of C",
        "I1[n,m] == inv(lead[n,m].T) @ J(m+1) @ last[n,m] @ inv(C[n,m]) @ P[n,m].T"
        " @ firstt[n,m].T @ inv(leadt[n,m])",
    ),
    CatalogueEntry(
        "Remark 3.10",
        "the leading coefficient is a Cholesky factor",
        "lead[n,m].H == lower_cholesky(first[n,m] @ inv(C[n,m]) @ first[n,m].T)",
        erratum=Erratum(
            "The block is taken from the inverse of C.",
            "lead[n,m].H == lower_cholesky(first[n,m] @ C[n,m] @ first[n,m].T)",
        ),
    ),
    _interior(
        "3.46",
        "K from the level below in w",
        "Gamma1[n,m-1] @ K[n,m] =="
        " K[n,m-1] @ inv(At[n-1,m]).H - K1[n,m-1] @ Et[n-1,m].H @ inv(At[n-1,m]).H",
        within="Lemma 3.11",
    ),
    _interior(
        "3.47",
        "K from the level below in z",
        "K[n,m] @ Gamma1t[n-1,m].H =="
        " inv(A[n,m-1]) @ K[n-1,m] - inv(A[n,m-1]) @ E[n,m-1] @ conj(K1[n-1,m])",
        within="Lemma 3.11",
    ),
    _interior(
        "3.48",
        "K1 from the level below in w",
        "Gamma[n,m-1] @ K1[n,m] =="
        " K1[n,m-1] @ inv(At[n-1,m]).T - K[n,m-1] @ Et[n-1,m] @ inv(At[n-1,m]).T",
        within="Lemma 3.12",
    ),
    _interior(
        "3.49",
        "K1 from the level below in z",
        "K1[n,m] @ Gammat[n-1,m].T =="
        " inv(A[n,m-1]) @ K1[n-1,m] - inv(A[n,m-1]) @ E[n,m-1] @ conj(K[n-1,m])",
        within="Lemma 3.12",
    ),
    _interior(
        "3.50",
        "E from K",
        "Gamma[n-1,m] @ E[n,m] == A[n,m-1] @ K[n,m] @ I1[n-1,m].H + E[n,m-1] @ conj(Gamma1[n-1,m])",
        within="Lemma 3.13",
    ),
    _interior(
        "3.51",
        "E from K1",
        "E[n,m] @ Gamma1[n-1,m].T == I[n-1,m] @ K1[n,m].T @ A[n,m-1].T + Gamma[n-1,m].H @ E[n,m-1]",
        within="Lemma 3.13",
    ),
    _interior(
        "3.52",
        "Gamma1 from the other coefficients",
        "Gamma1[n,m] @ Gamma[n,m].H =="
        " I[n,m-1] @ Et[n,m] @ I1[n,m-1].T + Gamma[n,m-1].H @ Gamma1[n,m-1]"
        " + K1[n,m] @ inv(conj(At[n-1,m])) @ Et[n-1,m].H @ At[n-1,m] @ K[n,m].H",
        within="Lemma 3.14",
    ),
    _interior(
        "3.53",
        "Gamma1 from inner products",
        "Gamma1[n,m] @ Gamma[n,m].H =="
        " ip(w * Phi[n,m-1], Phi[n,m-1]) - ip(w * Phi[n,m-1], Phit[n-1,m]) @ K[n,m].H",
        within="Lemma 3.14",
    ),
    CatalogueEntry(
        "3.54",
        "I from K",
        "I[n,m] @ Gammat[n,m].H == -Gamma[n,m].H @ K[n,m]",
        within="Lemma 3.15",
    ),
    CatalogueEntry(
        "3.55",
        "I1 from I",
        "I1[n,m] == -inv(conj(A[n,m])) @ E[n,m].H @ A[n,m] @ I[n,m]"
        " + A[n,m].T @ I1[n-1,m] @ Gammat[n,m]",
        least=(1, 0),
        within="Lemma 3.15",
    ),
)
