"""For moments that are balls, a witness is guessed by rounding or by a shift, and then checked."""

import exactop as xo
from exactop.parameters import ball_witness


def test_a_witness_is_not_rounded_until_it_is_none():
    L = xo.Functional.from_moments({(0, 0): 1, (1, 0): "(1 + 10^-12)*exp(I)"})
    witness = L.positivity().witness
    assert all(c.field.exact for c in witness.stacked.entries())
    assert L.inner(witness, witness).real.sign() < 0


def test_a_singular_matrix_of_balls_is_not_shifted_to_an_indefinite_one():
    L = xo.Functional.from_moments({(0, 0): 1, (1, 0): "exp(I)"})
    assert ball_witness.indefinite_past_a_zero(L.moments) is None
