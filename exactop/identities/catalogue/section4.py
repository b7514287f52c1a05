"""Section 4: the Christoffel-Darboux formulas, with the denominator cleared."""

from exactop.identities.catalogue.entry import CatalogueEntry, Erratum

_FACTOR = "(1 - z * conj(z1))"


def kernel(vector: str) -> str:
    """The sum of p(z,w) conj p(z1,w1) over the entries p of a column."""
    return f"{vector}.T @ conj(at({vector}, z1, w1))"


def reversed_kernel(vector: str, adjoint: str = "H") -> str:
    """The same for the reverses of the entries."""
    return f"rev({vector}) @ at(rev({vector}), z1, w1).{adjoint}"


def _numerator(vector: str, adjoint: str = "H") -> str:
    return f"{reversed_kernel(vector, adjoint)} - z * conj(z1) * {kernel(vector)}"


def _step_in_w(adjoint: str) -> str:
    lower = _numerator("Phi[n,m-1]", adjoint)
    return f"{_numerator('Phi[n,m]')} == {_FACTOR} * {kernel('Phit[n,m]')} + {lower}"


_EQUATED_SUMS = (
    f"{kernel('Phi[n,m]')} - sum({kernel('Phit[n,k]')}, k, 0, m-1) =="
    f" {kernel('Phit[n,m]')} - sum({kernel('Phi[k,m]')}, k, 0, n-1)"
)

ENTRIES = (
    CatalogueEntry(
        "4.1b",
        "the Christoffel-Darboux step in z",
        f"{_numerator('Phi[n,m]')} =="
        f" {_FACTOR} * {kernel('Phi[n,m]')} + {_numerator('Phi[n-1,m]')}",
        least=(1, 0),
        within="Lemma 4.1",
    ),
    CatalogueEntry(
        "4.1c",
        "the Christoffel-Darboux step in w",
        _step_in_w("H"),
        least=(0, 1),
        within="Lemma 4.1",
        erratum=Erratum(
            "The reverse at the second point takes the adjoint, not the transpose.",
            _step_in_w("T"),
        ),
    ),
    CatalogueEntry(
        "Lemma 4.1",
        "the reproducing kernel from the inverse of C",
        f"{_numerator('Phi[n,m]')} =="
        f" {_FACTOR} * rev(Z[n,m]) @ inv(C[n,m]) @ at(rev(Z[n,m]), z1, w1).H",
    ),
    CatalogueEntry(
        "Theorem 4.2",
        "the Christoffel-Darboux formula",
        f"{_numerator('Phi[n,m]')} == {_FACTOR} * sum({kernel('Phi[k,m]')}, k, 0, n);"
        f"{_numerator('Phi[n,m]')} == {_FACTOR} * sum({kernel('Phit[n,k]')}, k, 0, m)",
    ),
    CatalogueEntry(
        "4.2",
        "the kernels of Phi and Phit differ alike",
        f"{kernel('Phi[n,m]')} - {kernel('Phi[n,m-1]')} =="
        f" {kernel('Phit[n,m]')} - {kernel('Phit[n-1,m]')}",
        least=(1, 1),
        within="Lemma 4.3",
    ),
    CatalogueEntry(
        "4.4", "the two sums for the kernel, equated", _EQUATED_SUMS, within="Lemma 4.3"
    ),
)
