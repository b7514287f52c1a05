"""The paper's numbering, and why a few of its numbers have no entry."""

_LAST_EQUATION = {2: 37, 3: 55, 4: 4, 5: 14, 6: 7, 7: 4, 8: 2}
_KINDS = {
    2: "Lemma Lemma Remark Lemma Lemma Lemma Theorem Theorem",
    3: "Lemma Lemma Lemma Lemma Theorem Remark Proposition Remark Proposition Remark "
    "Lemma Lemma Lemma Lemma Lemma",
    4: "Lemma Theorem Lemma Remark",
    6: "Theorem Theorem Remark",
    7: "Lemma Theorem Theorem Lemma Lemma Lemma Theorem Remark Theorem",
}

UNCHECKED = {
    "2.3": "It defines positivity, which `exactop check` decides.",
    "2.5": "It names the coefficients of `R[n,m]`.",
    "2.6": "It names the coefficients of `L[n,m]`.",
    "2.9": "It is notation: one block row of (2.10).",
    "2.14": "It defines `lower_cholesky` and `upper_cholesky`.",
    "2.26": "It defines the weight W, which `xo.maximum_entropy` gives.",
    "Remark 2.3": "It restates Lemmas 2.1 and 2.2 with the other corner.",
    "Theorem 2.7": "It asserts that a limit exists; `xo.outer_factor` finds the factor.",
    "3.3": "It defines `Phi[n,m]`.",
    "3.5": "It defines `Phit[n,m]`.",
    "3.8": "It defines `ip`.",
    "Remark 3.6": "It is a comment on method.",
    "4.1a": "It is the left side of (4.1b) and (4.1c).",
    "4.3": "It is the left side of (4.4).",
    "Remark 4.4": "It is a comment on method.",
    "5.11": "It defines `H2[n,m]`, which (5.10) checks.",
    "5.12": "It defines `H1[n,m]`, which (5.10) checks.",
    "5.14": "It defines `H3[n,m]`, which (5.13) checks.",
    "Theorem 6.2": "It is about infinitely many parameters; its finite part is Theorem 6.1.",
    "Remark 6.3": "It is about one-step extension, which `exactop extend` decides.",
}

# Functions that do what a statement is about, beyond what its entry checks.
FUNCTIONS = {
    "Lemma 2.1": "`xo.is_toeplitz`",
    "Lemma 2.2": "`xo.is_doubly_toeplitz`",
    "Lemma 2.4": "`xo.Functional.from_matrix`",
    "Lemma 2.5": "`xo.MatrixPolynomials.cholesky_factors`",
    "Lemma 2.6": "`xo.outer_factor`",
    "Theorem 2.8": "`xo.MatrixPolynomials.is_doubly_toeplitz`",
    "2.17": "`xo.MatrixPolynomials.from_reflections`",
    "2.21": "`xo.MatrixPolynomials.det`",
    "2.24": "`xo.MatrixPolynomials.inverse`",
    "2.31": "`xo.MatrixPolynomials.left_minimum`",
    "2.32": "`xo.MatrixPolynomials.right_minimum`",
    "Theorem 4.2": "`xo.reproducing_kernel`",
    "Theorem 6.1": "`xo.Functional.from_parameters`, for sufficiency",
    "Theorem 7.3": "`exactop factor`, for both directions",
}

# Misprints that no moments can refute, and how the catalogue reads them.
SLIPS = {
    "(2.31) to (2.34)": "The coefficients with indices k, m are the leading ones, with k, k.",
    "(3.4)": "The last entry of the second row belongs to the monomial 1.",
    "Proposition 3.9, proof": "It derives (3.41) twice. One of the two is (3.40), from (3.16).",
    "(5.1)": "The last entry of the second vector takes no factor zⁿ.",
    "(7.1)": "The last product is read as a kernel, with the transpose that (4.1c) has.",
    "Theorem 7.3": "𝒦 is that of the functional of 1/f. The proof defines it by p, too early.",
    "(8.2)": "The left side is read as one entry of one matrix H³, not of a product of two.",
}


def printed_numbers(section: int) -> list[str]:
    """The equations of a section, then its lemmas, theorems and remarks."""
    equations = [f"{section}.{k}" for k in range(1, _LAST_EQUATION[section] + 1)]
    if section == 4:
        equations[:1] = ["4.1a", "4.1b", "4.1c"]
    kinds = _KINDS.get(section, "").split()
    return equations + [f"{kind} {section}.{k}" for k, kind in enumerate(kinds, 1)]
