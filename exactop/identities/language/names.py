"""The indexed names of the language. Each but c, u and uhat has a tilde twin, with a trailing t."""

from __future__ import annotations

from dataclasses import dataclass

from exactop.moments.table import Index


@dataclass(frozen=True)
class Name:
    """An object at level (n,m). One with no `definition` is asked of the functional."""

    meaning: str
    definition: str | None = None
    least: Index = (0, 0)


_FIRST_ROW_OF_GAMMA1 = "(H2[n,m] + K1[n,m] @ H1[n,m])"
_H_TAIL = "inv(Gammahatt[n,m-1].T) @ I1[n,m-1].T @ inv(U(m) @ Gamma[n,m].H)"

NAMES = {
    "C": Name("the moment matrix (2.1)"),
    "Phi": Name("the column of orthonormal polynomials (3.3)"),
    "monic": Name("the monic form of Phi"),
    "lead": Name("the leading coefficient of Phi in z (3.39)"),
    "E": Name("Ê (3.20)", least=(1, 0)),
    "A": Name("A (3.21)", least=(1, 0)),
    "K": Name("𝒦 (3.22)"),
    "Gamma": Name("Γ (3.23)"),
    "K1": Name("𝒦¹ (3.24)"),
    "Gamma1": Name("Γ¹ (3.25)"),
    "I": Name("I (3.26)"),
    "I1": Name("I¹ (3.27)"),
    "phi": Name("the first entry of Phi", "Phi[n,m][0,0]"),
    "Z": Name(
        "the column of monomials, descending",
        "rows(rows(z**(n-k) * w**(m-l), l, 0, m), k, 0, n)",
    ),
    "V": Name("the block column of powers of z (2.9)", "rows(z**(n-k) * eye(m+1), k, 0, n)"),
    "P": Name(
        "the permutation of (3.37)",
        "rows(rows(e(k*(m+1) + l + 1, (n+1)*(m+1)).T, k, 0, n), l, 0, m)",
    ),
    "first": Name("the block row [I, 0, …, 0]", "hstack(eye(m+1), zeros(m+1, n*(m+1)))"),
    "last": Name("the block row [0, …, 0, I]", "hstack(zeros(m+1, n*(m+1)), eye(m+1))"),
    "block": Name(
        "the block of (2.2) with index n, which may be negative",
        "rows(columns(c[n,k-l], l, 0, m), k, 0, m)",
    ),
    "Lmonic": Name(
        "the monic left matrix polynomial, by Gram-Schmidt",
        "z**n * eye(m+1) - sum(ipz(z**n * eye(m+1), L[k,m]) @ L[k,m], k, 0, n-1)",
    ),
    "Rmonic": Name(
        "the monic right matrix polynomial, by Gram-Schmidt",
        "z**n * eye(m+1) - sum(R[k,m] @ ipz(R[k,m].H, z**-n * eye(m+1)), k, 0, n-1)",
    ),
    "L": Name(
        "the left matrix polynomial (2.6)",
        "inv(upper_cholesky(ipz(Lmonic[n,m], z**n * eye(m+1)))) @ Lmonic[n,m]",
    ),
    "R": Name(
        "the right matrix polynomial (2.5)",
        "Rmonic[n,m] @ inv(lower_cholesky(ipz(Rmonic[n,m].H, z**-n * eye(m+1)))).H",
    ),
    "Llead": Name("the leading coefficient of L", "coeff(L[n,m], n, 0)"),
    "Rlead": Name("the leading coefficient of R", "coeff(R[n,m], n, 0)"),
    "Lfactor": Name(
        "the matrix L of (2.11)", "rows(columns(coeff(L[n-k,m], n-l, 0), l, 0, n), k, 0, n)"
    ),
    "Rfactor": Name(
        "the matrix R of (2.13)", "rows(columns(coeff(R[l,m], k, 0), l, 0, n), k, 0, n)"
    ),
    "Em": Name("the matrix E of (2.18)", "ipz(z * L[n-1,m], rev(R[n-1,m]))", (1, 0)),
    "Am": Name("the matrix A of (2.19)", "ipz(z * L[n-1,m], L[n,m])", (1, 0)),
    "Ahat": Name("Â (2.19)", "ipz(R[n,m].H, (z * R[n-1,m]).H)", (1, 0)),
    "F": Name("F (Proposition 3.9)", "lead[n,m] @ U(m).T @ inv(lead[n,m-1])", (0, 1)),
    "F1": Name("F¹ (Proposition 3.9)", "lead[n,m] @ U1(m).T @ inv(lead[n,m-1])", (0, 1)),
    "Gammahat": Name(
        "Γ under the first row of Γ¹ (5.8)", "vstack(e(1, m).T @ Gamma1[n,m], Gamma[n,m])", (0, 1)
    ),
    "H": Name(
        "H of (5.5); the paper's tilde of it is the adjoint of Ht",
        "inv(lead[n,m-1]) @ (K[n,m] - K1[n,m] @ Et[n-1,m+1].H) @ inv(leadt[n-1,m].H)",
        (1, 1),
    ),
    "H1": Name(
        "H¹ (5.12)",
        f"At[n-1,m].T @ e(1, n) @ e(1, n+1).T @ {_H_TAIL}"
        " + inv(conj(At[n-1,m])) @ Et[n-1,m].H @ At[n-1,m] @ K[n,m].H @ inv(U(m) @ Gamma[n,m].H)",
        (1, 1),
    ),
    "H2": Name(
        "H² (5.11)",
        "I[n,m-1] @ (I1[n,m-1].H @ conj(K[n,m]) @ At[n-1,m].T + Gamma1t[n,m-1].H @ Et[n-1,m])"
        f" @ U(n) @ {_H_TAIL}",
        (1, 1),
    ),
    "H3": Name(
        "H³ (5.14)",
        f"{_FIRST_ROW_OF_GAMMA1} @ {_FIRST_ROW_OF_GAMMA1}.H + K1[n,m] @ K1[n,m].H",
        (1, 1),
    ),
}

NUMBERS = {
    "c": "a moment",
    "u": "a parameter (Section 5)",
    "uhat": "the parameter û, for n, m ≥ 1",
}


def split_tilde(name: str) -> tuple[str, bool]:
    """A name without its trailing t, and whether it had one."""
    return (name[:-1], True) if name.endswith("t") and name[:-1] in NAMES else (name, False)
