"""The outer factor of a matrix polynomial in one variable: Lemma 2.6 and Theorem 2.7."""
