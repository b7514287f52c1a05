"""Section 7: what follows when K vanishes.

Statements about a whole measure are checked on the moments up to the level, for a polynomial whose
degree is one less in each variable.
"""

from functools import partial

from exactop.identities.catalogue.entry import CatalogueEntry, Erratum
from exactop.identities.catalogue.section4 import kernel, reversed_kernel

_when_k_vanishes = partial(CatalogueEntry, least=(1, 1), given="K[n,m] == 0", slack=(0, 0))
_lemma_7_5 = partial(CatalogueEntry, "Lemma 7.5", least=(1, 1), slack=(1, 0))
_one_level_up = partial(CatalogueEntry, least=(2, 2), slack=(1, 1))

_MATCHING = "matches(rev(phi[n,m]), n, m)"
_GEOMETRIC = "ip(Phi[n,m-1], w**m * Z[n-1,0]) == 0"
_BERNSTEIN_SZEGO = "matches(rev(phi[n-1,m-1]), n, m)"
_LEMMA_7_6 = (
    "all(all(K[k,l] == 0, l, m-1, m), k, n-1, n); all(E[n,l] == 0, l, m-1, m); Et[n-1,m] == 0"
)
_THEOREM_7_7 = (
    "K[n-1,m-1] == 0; K[n-1,m] == 0; Et[n-2,m] == 0; u[n-1,m] == 0;"
    "K[n,m-1] == 0; E[n,m-2] == 0; u[n,m-1] == 0; u[n,m] == 0; u[-n,m] == 0"
)

ENTRIES = (
    _when_k_vanishes(
        "7.1",
        "the sum of squares",
        f"{reversed_kernel('phi[n,m]')} - {kernel('phi[n,m]')} =="
        f" (1 - w * conj(w1)) * {reversed_kernel('Phi[n,m-1]')}"
        f" + (1 - z * conj(z1)) * {kernel('Phit[n-1,m]')}",
        within="Lemma 7.1",
    ),
    _when_k_vanishes(
        "7.2",
        "the kernel of the reverses splits",
        f"{reversed_kernel('Phi[n,m]')} =="
        f" {reversed_kernel('phi[n,m]')} + w * conj(w1) * {reversed_kernel('Phi[n,m-1]')}",
        within="Lemma 7.1",
    ),
    _when_k_vanishes(
        "Theorem 7.2",
        "K = 0 gives a stable polynomial with spectral matching",
        f"stable(rev(phi[n,m])); {_MATCHING}",
    ),
    _when_k_vanishes(
        "Theorem 7.2",
        "a stable polynomial with spectral matching gives K = 0",
        "K[n,m] == 0",
        given=_MATCHING,
    ),
    _when_k_vanishes(
        "Theorem 7.3",
        "the Fejér-Riesz factor when K = 0",
        "factor(abs2(phi[n,m])) == rev(phi[n,m])",
    ),
    _when_k_vanishes("7.3", "K = 0 gives orthogonality", _GEOMETRIC, within="Lemma 7.4"),
    _when_k_vanishes("Lemma 7.4", "orthogonality gives K = 0", "K[n,m] == 0", given=_GEOMETRIC),
    CatalogueEntry(
        "7.4",
        "K from the highest power of w",
        "K[n,m] == ip(Phi[n,m-1], w**m * leadt[n-1,m] @ Z[n-1,0])",
        least=(1, 1),
        within="Lemma 7.4",
    ),
    _lemma_7_5(
        "E = 0 clears the first column of K1",
        "K1[n,m] @ e(1, n) == 0; u[n,m] == 0",
        given="E[n,m] == 0",
    ),
    _lemma_7_5(
        "E = 0 passes down a level",
        "E[n,m-1] == 0; K1[n,m] == hstack(zeros(m, 1), K1[n-1,m])",
        given="E[n,m] == 0; K[n,m] == 0; K[n-1,m] == 0",
    ),
    _lemma_7_5(
        "E = 0 passes up a level",
        "E[n,m] == 0; K1[n,m] == hstack(zeros(m, 1), K1[n-1,m])",
        given="K[n,m] == 0; K[n-1,m] == 0; E[n,m-1] == 0; u[n,m] == 0",
    ),
    _lemma_7_5(
        "Et = 0 passes down a level",
        "Et[n-1,m] == 0",
        given="Et[n,m] == 0; K[n,m] == 0; K[n,m-1] == 0",
        slack=(0, 1),
        erratum=Erratum(
            "In the tilde part, the first index falls, not the second. "
            "The part without tildes is right as printed.",
            "Et[n,m-1] == 0",
            least=(1, 2),
            one_sided=True,
        ),
    ),
    _one_level_up(
        "Lemma 7.6",
        "the coefficients of a Bernstein-Szegő measure vanish",
        _LEMMA_7_6,
        given=_BERNSTEIN_SZEGO,
    ),
    _one_level_up(
        "Lemma 7.6",
        "vanishing coefficients give a Bernstein-Szegő measure",
        _BERNSTEIN_SZEGO,
        given=_LEMMA_7_6,
    ),
    CatalogueEntry(
        "Lemma 7.6",
        "E = 0 shifts Phi",
        "Phi[n,m] == z * Phi[n-1,m]",
        least=(1, 0),
        given="E[n,m] == 0",
        slack=(1, 0),
        erratum=Erratum("In the proof, the factor z is missing.", "Phi[n,m] == Phi[n-1,m]"),
    ),
    _one_level_up(
        "Theorem 7.7",
        "a Bernstein-Szegő measure meets conditions a to c",
        _THEOREM_7_7,
        given=_BERNSTEIN_SZEGO,
    ),
    _one_level_up(
        "Theorem 7.7",
        "conditions a to c give a Bernstein-Szegő measure",
        _BERNSTEIN_SZEGO,
        given=_THEOREM_7_7,
    ),
    _one_level_up(
        "Remark 7.8",
        "more parameters vanish",
        "u[1-n,m-1] == 0; u[1-n,m] == 0; u[-n,m-1] == 0; u[n-2,m] == 0; u[n,m-2] == 0",
        given=_THEOREM_7_7,
    ),
    _one_level_up(
        "Theorem 7.9",
        "conditions a to c keep the stable polynomial",
        "stable(rev(phi[n-1,m-1])); rev(phi[n,m]) == rev(phi[n-1,m-1])",
        given=_THEOREM_7_7,
    ),
)
