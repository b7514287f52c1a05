"""Refuse a product of polynomials that would exhaust memory: FLINT would end the process.

How far a product collapses cannot be told beforehand. So a large one is formed in slices, each
small enough to fit even if nothing in it collapses, and is given up once it passes the limit.
"""

from math import comb, prod

from flint import fmpq_mpoly

from exactop.errors import TooLargeError
from exactop.expressions.term_count import BITS_A_TERM
from exactop.runtime import limits
from exactop.runtime.wording import either

_ALWAYS_FITS = 64
# Past this many pairs of terms for each term allowed, a product takes too long even if it fits.
_PAIRS_A_TERM = 500
_PAIRS_A_SLICE = 2
# A term takes far more memory as a tree than in FLINT.
_COST_OF_WRITING = 10


def too_large(finding: str, symbols: int = 0, any_complex: bool = False) -> TooLargeError:
    """The refusal of work in so many symbols, with the ways to make it smaller that fit it."""
    ways = []
    if symbols:
        some = "the symbol" if symbols == 1 else "some symbols"
        ways.append(f"give {some} a value in the input{either(' or by --set', '')}")
    if any_complex:
        real = either(" with --real", " with real=True")
        ways.append(f"make {'it' if symbols == 1 else 'them'} real{real}")
    advice = ", ".join([*ways, "or " * bool(ways) + "choose a lower level"])
    return TooLargeError(f"{limits.refusal('terms', finding)} {advice[0].upper()}{advice[1:]}.")


def bounded_product(first: fmpq_mpoly, second: fmpq_mpoly) -> fmpq_mpoly:
    pairs = len(first) * len(second)
    if pairs <= _ALWAYS_FITS:
        return first * second
    allowed = limits.current().terms // (1 + (_bits(first) + _bits(second)) // BITS_A_TERM)
    if pairs <= allowed or _monomials(first, second) <= allowed:
        return first * second
    if pairs > _PAIRS_A_TERM * allowed:
        raise _refusal(first, second)
    shorter, longer = sorted((first, second), key=len)
    terms, step = list(shorter.terms()), max(_PAIRS_A_SLICE * allowed // len(longer), 1)
    product = first.context().constant(0)
    for start in range(0, len(terms), step):
        product += first.context().from_dict(dict(terms[start : start + step])) * longer
        if len(product) > allowed:
            raise _refusal(first, second)
    return product


def check_written(polynomial: fmpq_mpoly) -> None:
    """Refuse to write one out that would fill memory, and thousands of pages."""
    if (cost := len(polynomial) * _COST_OF_WRITING) > limits.current().terms:
        finding = f"The answer has a polynomial of {len(polynomial)} terms"
        raise _refusal(polynomial, finding=f"{finding}, which count as {cost} when written out")


def _refusal(
    *polynomials: fmpq_mpoly, finding: str = "A polynomial in the symbols would have too many terms"
) -> TooLargeError:
    """The generator of a conjugate is named as that of its symbol, with an underscore."""
    degrees = (zip(p.context().names(), p.degrees(), strict=True) for p in polynomials)
    names = {name for pairs in degrees for name, degree in pairs if degree > 0}
    return too_large(
        finding,
        len({name.rstrip("_") for name in names}),
        any(name.endswith("_") for name in names),
    )


def _bits(polynomial: fmpq_mpoly) -> int:
    """The length of a coefficient, judged by those at the ends and in the middle."""
    places = (0, len(polynomial) // 2, len(polynomial) - 1)
    return max(int(polynomial.coefficient(k).height_bits()) for k in places)


def _monomials(first: fmpq_mpoly, second: fmpq_mpoly) -> int:
    """How many the degrees allow in the product."""
    degrees = [int(a + b) for a, b in zip(first.degrees(), second.degrees(), strict=True) if a + b]
    total = int(first.total_degree() + second.total_degree())
    return min(prod(degree + 1 for degree in degrees), comb(total + len(degrees), total))
