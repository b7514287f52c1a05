"""Published cases, seeded polynomials, and evaluation that does not use the code under test."""

import json
from pathlib import Path
from random import Random

import numpy

import exactop as xo

_PUBLISHED = Path(__file__).parents[1] / "cases" / "published.json"


def published(name):
    return next(case for case in json.loads(_PUBLISHED.read_text()) if case["id"] == name)


def random_polynomial(degree, seed, constant=None, real=False):
    """Without a constant it is stable, because the constant then outweighs all the rest."""
    random, (n, m) = Random(seed), degree
    terms = {
        (i, j): complex(random.choice([-3, -2, -1, 1, 2, 3]), 0 if real else random.randint(-3, 3))
        for i in range(n + 1)
        for j in range(m + 1)
    }
    terms[0, 0] = int(sum(map(abs, terms.values()))) + 1 if constant is None else constant
    return xo.polynomial(terms)


def floats(matrix):
    return numpy.array([[complex(entry) for entry in row] for row in matrix.rows()])


def evaluate(p, z, w):
    """A scalar polynomial at NumPy arrays."""
    return sum(complex(c[0, 0]) * z**i * w**j for (i, j), c in p.terms().items())


def circle(count):
    return numpy.exp(2j * numpy.pi * numpy.arange(count) / count)


def fft_moments(f, count=128):
    """Those of 1/f, by (i, j)."""
    return numpy.fft.fft2(1 / evaluate(f, circle(count)[:, None], circle(count))) / count**2


def holds(ball, value):
    """Whether a ball holds an exact value."""
    return ball.enclose(400).overlaps(value.enclose(400))
