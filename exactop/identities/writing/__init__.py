"""A proof of the calculus, written as a lemma and a proof for a paper."""
