"""Section 8: the examples. These are claims to check; `derive` finds them for itself."""

from functools import partial

from exactop.identities.catalogue.entry import CatalogueEntry, Erratum

_first = partial(CatalogueEntry, least=(1, 1), given="u[0,0] == 1; u[-1,1] == 0", example=True)
_second = partial(CatalogueEntry, least=(1, 1), given="u[0,0] == 1; u[0,1] == 0", example=True)
_last = partial(
    CatalogueEntry,
    least=(1, 2),
    given="u[0,0] == 1; u[0,1] == 0; u[0,2] == 0; u[1,0] == 0",
    example=True,
)

_ROOT_Z = "sqrt(1 - abs2(u[1,0]))"
_ROOT_W = "sqrt(1 - abs2(u[0,1]))"
_SQUARE = "(1 - abs2(u[0,1] * u[1,0])) / (1 - abs2(u[1,0])) * abs2(u[1,1])"
_LINEAR = f"(1 - abs2(u[0,1] * u[1,0])) * u[1,1] / ({_ROOT_W} * {_ROOT_Z})"
_DENOMINATOR = "((1 - abs2(u[1,0])) * (1 - abs2(u[-1,1])))"
_D = f"abs2(u[1,0]) / {_DENOMINATOR}"
_SCALED = f"(1 + {_D}) * {_ROOT_Z} * u[1,1]"
_SHIFT_DENOMINATOR = f"((1 - abs2(u[-1,1])) * {_ROOT_Z})"

ENTRIES = (
    _first(
        "Section 8",
        "the quadratic of the first example",
        f"H3[1,1] == {_SQUARE} - 2 * {_ROOT_W} / {_ROOT_Z} * re(u[1,1] * u[1,0] * u[0,1])"
        " + abs2(u[0,1])",
        erratum=Erratum(
            "The quadratic is that of H³, not of its tilde. Its middle term has the other sign, "
            "and u[1,0] is not conjugated against the other factors.",
            f"H3t[1,1] == {_SQUARE} + 2 * {_ROOT_W} / {_ROOT_Z}"
            " * re(u[1,1] * u[0,1] * conj(u[1,0])) + abs2(u[0,1])",
        ),
    ),
    _first(
        "Section 8",
        "uhat of the first example",
        f"uhat[1,1] == {_LINEAR} - conj(u[1,0] * u[0,1])",
        erratum=Erratum(
            "The constant term has the other sign, and both its factors are conjugated. "
            "As printed it is wrong even for real values.",
            f"uhat[1,1] == {_LINEAR} + u[0,1] * conj(u[1,0])",
        ),
    ),
    _second(
        "8.1",
        "the moment matrix of the second example",
        "C[1,1] == vstack(hstack(eye(2), block[1,1].H), hstack(block[1,1], eye(2)))",
    ),
    _second(
        "8.2",
        "the quadratic of the second example",
        f"H3[1,1] == (1 + {_D}) * abs2(u[1,1])"
        f" + 2 * re(u[1,1] * u[1,0]**2 * conj(u[-1,1])) / {_DENOMINATOR} + {_D} * abs2(u[-1,1])",
        erratum=Erratum(
            "The quadratic is that of H³, not of its tilde, "
            "and its middle term is right for real values only.",
            f"H3t[1,1] == (1 + {_D}) * abs2(u[1,1])"
            f" + 2 * {_D} * re(u[1,1] * u[-1,1]) + {_D} * abs2(u[-1,1])",
        ),
    ),
    _second(
        "Section 8",
        "uhat of the second example",
        f"uhat[1,1] == {_SCALED} + conj(u[1,0])**2 * u[-1,1] / {_SHIFT_DENOMINATOR}",
        erratum=Erratum(
            "The constant term is right for real values only.",
            f"uhat[1,1] == {_SCALED} + abs2(u[1,0]) * conj(u[-1,1]) / {_SHIFT_DENOMINATOR}",
        ),
    ),
    _last(
        "Section 8",
        "E and K of the last example",
        "E[1,1] == vstack(hstack(conj(u[1,1]), 0), hstack(0, u[-1,1]));"
        "K[1,2] == vstack(u[-1,1] / sqrt(1 - abs2(u[1,1])), u[-1,2] / sqrt(1 - abs2(u[-1,1])))",
    ),
)
