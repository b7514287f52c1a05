"""Arithmetic modulo many primes at once, and the way back by Chinese remainders."""
