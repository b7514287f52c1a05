"""Section 3, to Theorem 3.5: the vector polynomials and their recurrences."""

from functools import partial

from exactop.identities.catalogue.entry import CatalogueEntry, Erratum

_lemma_3_3 = partial(CatalogueEntry, within="Lemma 3.3")
_theorem_3_5 = partial(CatalogueEntry, within="Theorem 3.5")

ENTRIES = (
    CatalogueEntry(
        "3.1",
        "Phi is orthonormal",
        "ip(Phi[n,m], Phi[n,m]) == eye(m+1);triu(ip(Phi[n,m], Z[n,m]), 1) == 0",
    ),
    CatalogueEntry("3.2", "the leading coefficients are positive", "diag(lead[n,m]) > 0"),
    CatalogueEntry(
        "3.4", "the leading coefficients are triangular", "lead[n,m] == triu(lead[n,m], 0)"
    ),
    CatalogueEntry(
        "3.6",
        "the reverse of a polynomial",
        "rev(phi[n,m]) == z**n * w**m * conj(phi[n,m])",
        definition=True,
    ),
    CatalogueEntry(
        "3.7",
        "the reverse of Phi is a row",
        "rev(Phi[n,m]) == columns(rev(e(k, m+1).T @ Phi[n,m], n, m), k, 1, m+1)",
        erratum=Erratum(
            "The reverse is a row, here and wherever it is used.",
            "rev(Phi[n,m]) == rows(rev(e(k, m+1).T @ Phi[n,m], n, m), k, 1, m+1)",
        ),
        definition=True,
    ),
    CatalogueEntry(
        "3.9",
        "Phi is orthogonal to the lower powers of z",
        "ip(Phi[n,m], Z[n-1,m]) == 0",
        least=(1, 0),
        within="Lemma 3.1",
    ),
    CatalogueEntry(
        "Lemma 3.1",
        "what is orthogonal to the lower powers of z is a multiple of Phi",
        "first[n,m] @ inv(C[n,m]) @ Z[n,m]"
        " == ip(first[n,m] @ inv(C[n,m]) @ Z[n,m], Phi[n,m]) @ Phi[n,m]",
    ),
    CatalogueEntry(
        "3.10",
        "Phit is orthogonal to the lower powers of w",
        "ip(Phit[n,m], Z[n,m-1]) == 0",
        least=(0, 1),
        within="Lemma 3.2",
    ),
    CatalogueEntry(
        "Lemma 3.2",
        "what is orthogonal to the lower powers of w is a multiple of Phit",
        "firstt[n,m] @ P[n,m] @ inv(C[n,m]) @ Z[n,m]"
        " == ip(firstt[n,m] @ P[n,m] @ inv(C[n,m]) @ Z[n,m], Phit[n,m]) @ Phit[n,m]",
    ),
    _lemma_3_3("3.11", "Phi from L", "Phi[n,m] == L[n,m] @ Z[0,m]"),
    _lemma_3_3(
        "3.12",
        "the reverse of Phi from R",
        "rev(Phi[n,m]) == rev(Z[0,m]) @ J(m+1) @ rev(R[n,m]).T @ J(m+1)",
    ),
    _lemma_3_3(
        "3.13",
        "the stack of the polynomials Phi",
        "rows(Phi[n-k,m], k, 0, n) == Lfactor[n,m] @ V[n,m] @ Z[0,m]",
    ),
    CatalogueEntry(
        "Lemma 3.4",
        "the reverse of Phi gives a minimiser",
        "ip((rev(Phi[n,m]) @ lead[n,m]).H, rev(Z[n,m]).H) == first[n,m]",
        erratum=Erratum(
            "The lemma names the reverse of Φ itself. The minimiser is that reverse times the "
            "leading coefficient of Φ, a factor that the lemma's proof has. "
            "The statement is given as the normal equations of the minimum.",
            "ip(rev(Phi[n,m]).H, rev(Z[n,m]).H) == first[n,m]",
        ),
    ),
    _theorem_3_5(
        "3.14",
        "the recurrence in z",
        "A[n,m] @ Phi[n,m] == z * Phi[n-1,m] - E[n,m] @ rev(Phi[n-1,m]).T",
        least=(1, 0),
    ),
    _theorem_3_5(
        "3.15",
        "the inverse recurrence in z",
        "Phi[n,m] + A[n,m].H @ E[n,m] @ inv(A[n,m].T) @ rev(Phi[n,m]).T"
        " == z * A[n,m].H @ Phi[n-1,m]",
        least=(1, 0),
    ),
    _theorem_3_5(
        "3.16",
        "the recurrence with Gamma and K",
        "Gamma[n,m] @ Phi[n,m] == Phi[n,m-1] - K[n,m] @ Phit[n-1,m]",
        least=(1, 1),
    ),
    _theorem_3_5(
        "3.17",
        "the recurrence with Gamma1 and K1",
        "Gamma1[n,m] @ Phi[n,m] == w * Phi[n,m-1] - K1[n,m] @ rev(Phit[n-1,m]).T",
        least=(1, 1),
    ),
    _theorem_3_5(
        "3.18",
        "the recurrence with I",
        "Phi[n,m] == I[n,m] @ Phit[n,m] + Gamma[n,m].H @ Phi[n,m-1]",
        least=(0, 1),
    ),
    _theorem_3_5(
        "3.19",
        "the recurrence with I1",
        "rev(Phi[n,m]).T == I1[n,m] @ Phit[n,m] + Gamma1[n,m].T @ rev(Phi[n,m-1]).T",
        least=(0, 1),
    ),
    _theorem_3_5(
        "3.20",
        "E is an inner product, and symmetric",
        "E[n,m] == ip(z * Phi[n-1,m], rev(Phi[n-1,m]).T);"
        "E[n,m] == Em[n,m] @ J(m+1); E[n,m] == E[n,m].T",
        least=(1, 0),
    ),
    _theorem_3_5(
        "3.21",
        "A is an inner product",
        "A[n,m] == ip(z * Phi[n-1,m], Phi[n,m])",
        least=(1, 0),
        erratum=Erratum(
            "The second argument takes no transpose.",
            "A[n,m] == ip(z * Phi[n-1,m], Phi[n,m].T)",
        ),
        definition=True,
    ),
    _theorem_3_5(
        "3.22",
        "K is an inner product",
        "K[n,m] == ip(Phi[n,m-1], Phit[n-1,m])",
        least=(1, 1),
        definition=True,
    ),
    _theorem_3_5(
        "3.23",
        "Gamma is an inner product",
        "Gamma[n,m] == ip(Phi[n,m-1], Phi[n,m])",
        least=(0, 1),
        definition=True,
    ),
    _theorem_3_5(
        "3.24",
        "K1 is an inner product",
        "K1[n,m] == ip(w * Phi[n,m-1], rev(Phit[n-1,m]).T)",
        least=(1, 1),
        definition=True,
    ),
    _theorem_3_5(
        "3.25",
        "Gamma1 is an inner product",
        "Gamma1[n,m] == ip(w * Phi[n,m-1], Phi[n,m])",
        least=(0, 1),
        definition=True,
    ),
    _theorem_3_5(
        "3.26", "I is an inner product", "I[n,m] == ip(Phi[n,m], Phit[n,m])", definition=True
    ),
    _theorem_3_5(
        "3.27",
        "I1 is an inner product",
        "I1[n,m] == ip(rev(Phi[n,m]).T, Phit[n,m])",
        definition=True,
    ),
)
