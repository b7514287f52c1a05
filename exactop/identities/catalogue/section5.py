"""Sections 5 and 6: the steps of the algorithm, and the functional that it builds."""

from functools import partial

from exactop.identities.catalogue.entry import CatalogueEntry, Erratum

_FIRST_LEVEL_APART = (
    "The equation must not be read at level (1,1), where the text before it sets 𝒦 to u[-1,1] "
    "itself. At the other levels it is right."
)
_interior = partial(CatalogueEntry, least=(1, 1))
_theorem_6_1 = partial(CatalogueEntry, within="Theorem 6.1")

_PAST_THE_FIRST = "n + m > 2"
_NEW_ENTRY = "u[-n,m] * e(m, m) @ e(n, n).T"
_FROM_BELOW_IN_W = "U1(m-1).T @ H[n,m-1]"
_FROM_BELOW_IN_Z = "e(m, m) @ e(m, m).T @ Ht[n-1,m].H @ U1(n-1)"


def _solved_for_k(*terms: str) -> str:
    return f"K[n,m] == lead[n,m-1] @ ({' + '.join(terms)}) @ leadt[n-1,m].H"


ENTRIES = (
    _interior(
        "5.1",
        "the newest moment enters K1 in one entry",
        "coeff(w * Phi[n,m-1] @ conj(rev(Phit[n-1,m])), n, m) =="
        " lead[n,m-1] @ e(1, m) @ (leadt[n-1,m] @ e(1, n)).T;"
        "coeff(w * Phi[n,m-1] @ conj(rev(Phit[n-1,m])), -n, -m) == 0",
        definition=True,
    ),
    _interior(
        "5.2",
        "the newest moment enters K with rank one",
        "coeff(Phi[n,m-1] @ Phit[n-1,m].H, n, -m) =="
        " lead[n,m-1] @ e(m, m) @ (leadt[n-1,m] @ e(n, n)).H;"
        "coeff(Phi[n,m-1] @ Phit[n-1,m].H, -n, m) == 0;"
        "coeff(Phi[n,m-1] @ Phit[n-1,m].H, n, m) == 0;"
        "coeff(Phi[n,m-1] @ Phit[n-1,m].H, -n, -m) == 0",
        definition=True,
    ),
    CatalogueEntry(
        "Section 5",
        "the coefficients on an axis",
        "E[n,0] == u[n,0]; A[n,0] == sqrt(1 - abs2(u[n,0]));"
        "I[n,0] == e(1, n+1).T; Gammat[n,0] == U(n)",
        least=(1, 0),
    ),
    CatalogueEntry(
        "5.3",
        "I1 on an axis",
        "I1[n,0] == -hstack("
        "columns(prod(A[l,0], l, n-k+1, n) * E[n-k,0].H, k, 0, n-1), -prod(A[l,0], l, 1, n))",
        least=(1, 0),
    ),
    _interior(
        "Section 5",
        "the parameters at level (1,1)",
        "K[1,1] == u[-1,1]; K1[1,1] == conj(u[1,1])",
        erratum=Erratum(
            "In the computation of 𝒦¹, it is 𝒦¹[1,1] that is set to the conjugate of u[1,1].",
            "K[1,1] == conj(u[1,1])",
        ),
        definition=True,
    ),
    _interior(
        "5.4",
        "the parameter in K",
        "e(m, m).T @ inv(lead[n,m-1]) @ K[n,m] @ inv(leadt[n-1,m].H) @ e(n, n) == conj(u[n,-m])",
        given=_PAST_THE_FIRST,
        erratum=Erratum(_FIRST_LEVEL_APART, given=""),
        definition=True,
    ),
    CatalogueEntry(
        "5.5",
        "K from its parameter",
        _solved_for_k(_NEW_ENTRY, _FROM_BELOW_IN_W, _FROM_BELOW_IN_Z),
        least=(2, 2),
    ),
    CatalogueEntry(
        "5.5",
        "K from its parameter, for n = 1",
        _solved_for_k(_NEW_ENTRY, _FROM_BELOW_IN_W),
        least=(1, 2),
        given="n == 1",
    ),
    _interior(
        "5.5",
        "K from its parameter, at level (1,1)",
        "K[n,m] == u[-n,m]",
        given="n + m == 2",
        erratum=Erratum(_FIRST_LEVEL_APART, _solved_for_k(_NEW_ENTRY)),
        definition=True,
    ),
    CatalogueEntry(
        "5.5",
        "K from its parameter, for m = 1",
        _solved_for_k(_NEW_ENTRY, _FROM_BELOW_IN_Z),
        least=(2, 1),
        given="m == 1",
    ),
    _interior(
        "Section 5",
        "K1 but for its first row",
        "U(m-1) @ K1[n,m] == inv(Gamma[n,m-1] @ U(m-1).T)"
        " @ (K1[n,m-1] @ inv(At[n-1,m]).T - K[n,m-1] @ Et[n-1,m].T @ inv(At[n-1,m]).T)",
    ),
    _interior(
        "5.6",
        "K1 but for its first column",
        "K1[n,m] @ U(n-1).T =="
        " (inv(A[n,m-1]) @ K1[n-1,m] - inv(A[n,m-1]) @ E[n,m-1] @ conj(K[n-1,m]))"
        " @ inv(U(n-1) @ Gammat[n-1,m].T)",
    ),
    _interior(
        "5.7",
        "the parameter in K1",
        "e(1, m).T @ K1[n,m] @ e(1, n) == conj(u[n,m])",
        definition=True,
    ),
    _interior(
        "5.8",
        "E from the level below",
        "Gammahat[n-1,m] @ E[n,m] =="
        " U(m).T @ (A[n,m-1] @ K[n,m] @ I1[n-1,m].H + E[n,m-1] @ conj(Gamma1[n-1,m]))"
        " + e(1, m+1) @ e(1, m).T"
        " @ (A[n,m-1] @ K1[n,m] @ I[n-1,m].T + E[n,m-1] @ conj(Gamma[n-1,m]))",
    ),
    _interior(
        "5.9",
        "Gamma1 but for its first column",
        "Gamma1[n,m] @ U(m).T =="
        " (I[n,m-1] @ Et[n,m] @ I1[n,m-1].T + Gamma[n,m-1].H @ Gamma1[n,m-1]"
        " + K1[n,m] @ inv(conj(At[n-1,m])) @ Et[n-1,m].H @ At[n-1,m] @ K[n,m].H)"
        " @ inv(U(m) @ Gamma[n,m].H)",
    ),
    _interior(
        "5.10",
        "the first row of Gamma1",
        "e(1, m).T @ Gamma1[n,m] @ U(m).T == e(1, m).T @ H2[n,m] + e(1, m).T @ K1[n,m] @ H1[n,m]",
    ),
    _interior(
        "5.13",
        "the first entry of Gamma1",
        "abs2(e(1, m).T @ Gamma1[n,m] @ e(1, m+1)) == 1 - e(1, m).T @ H3[n,m] @ e(1, m)",
    ),
    _theorem_6_1(
        "6.1",
        "the conditions are necessary",
        "u[0,0] > 0; all(abs2(E[k,0]) < 1, k, 1, n); all(abs2(Et[0,l]) < 1, l, 1, m);"
        "all(all(K[k,l] @ K[k,l].H < eye(l), l, 1, m), k, 1, n);"
        "all(all(e(1, l).T @ H3[k,l] @ e(1, l) < 1, l, 1, m), k, 1, n)",
    ),
    _interior(
        "Theorem 6.1",
        "the size of K",
        "eye(m) @ K[n,m] @ eye(n) == ip(Phi[n,m-1], Phit[n-1,m])",
        erratum=Erratum(
            "The theorem calls 𝒦[i,j] an i×j matrix. It has j rows and i columns, as (3.22) says.",
            "eye(n) @ K[n,m] @ eye(m) == ip(Phi[n,m-1], Phit[n-1,m])",
        ),
        definition=True,
    ),
    _interior(
        "Theorem 6.1",
        "the factorisation that gives Gamma",
        "Gamma[n,m] == upper_cholesky(eye(m) - K[n,m] @ K[n,m].H) @ U(m)",
        erratum=Erratum(
            "The proof says, in words, that Γ comes from the Cholesky factorisation of 𝒦𝒦†. "
            "The matrix to factor is I − 𝒦𝒦†, as Section 5 has it.",
            "Gamma[n,m] @ Gamma[n,m].H == K[n,m] @ K[n,m].H",
        ),
    ),
    _theorem_6_1(
        "6.2",
        "Phi is orthonormal across the levels",
        "all(ip(Phi[k,m], Phi[k,m]) == eye(m+1), k, 0, n);"
        "all(all(ip(Phi[k,m], Phi[l,m]) == 0, l, 0, k-1), k, 0, n)",
    ),
    _theorem_6_1(
        "6.3",
        "the functional gives K",
        "ip(Phi[n,m-1], Phit[n-1,m]) == K[n,m]",
        least=(1, 1),
        definition=True,
    ),
    _theorem_6_1(
        "6.4",
        "the part of K known from the level below in w",
        "ip(Gamma1[n,m-1] @ Phi[n,m-1], Phit[n-1,m]) == Gamma1[n,m-1] @ K[n,m]",
        least=(1, 1),
        definition=True,
    ),
    _theorem_6_1(
        "6.5",
        "the part of K known from the level below in z",
        "ip(Phi[n,m-1], Gamma1t[n-1,m] @ Phit[n-1,m]) == K[n,m] @ Gamma1t[n-1,m].H",
        least=(1, 1),
        definition=True,
    ),
    _theorem_6_1(
        "6.6",
        "the functional gives K1",
        "K1[n,m] == ip(w * Phi[n,m-1], rev(Phit[n-1,m]).T)",
        least=(1, 1),
        definition=True,
    ),
    _theorem_6_1(
        "6.7",
        "the first row of Gamma1 Phi is orthogonal",
        "all(ip(e(1, m).T @ Gamma1[n,m] @ Phi[n,m], w**k * Z[n-1,0]) == 0, k, 1, m)",
        least=(1, 1),
    ),
)
