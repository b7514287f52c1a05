"""Refuse a product of polynomials that would exhaust memory: FLINT would end the process."""

from math import comb

from flint import fmpq_mpoly

from exactop.runtime import limits

# Products of related polynomials collapse, so far fewer terms appear than pairs are formed.
_PAIRS_A_TERM = 500


def bounded_product(first: fmpq_mpoly, second: fmpq_mpoly) -> fmpq_mpoly:
    pairs, allowed = len(first) * len(second), limits.current().terms
    if pairs <= allowed:
        return first * second
    variables = first.context().nvars()
    dense = comb(int(first.total_degree() + second.total_degree()) + variables, variables)
    if min(pairs // _PAIRS_A_TERM, dense) > allowed:
        raise limits.refusal("terms", "A polynomial in the symbols would have too many terms")
    product = first * second
    limits.check("terms", len(product), "The number of terms of a polynomial in the symbols")
    return product
