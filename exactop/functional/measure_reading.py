"""A measure whose weight is given in any way that `factor` takes."""

from __future__ import annotations

from contextlib import suppress

from exactop.errors import InputError
from exactop.moments.measure import TorusMeasure
from exactop.scalars.reading import RealSymbols
from exactop.stability.coefficient_tables import from_centred, holds_coefficients
from exactop.stability.variables import Variables, in_z_and_w


def read_measure(masses: object, weight: object, real: RealSymbols) -> TorusMeasure:
    """The weight may also be a centred array, or be written in z1 and z2."""
    if holds_coefficients(weight):
        return TorusMeasure.read(masses, from_centred(weight), real)
    # Beside z or w, z1 is a symbol. Any other fault is reported when the weight is read.
    with suppress(InputError):
        renamed, variables = in_z_and_w(weight)
        if variables != Variables():
            variables.announce()
            weight = renamed
    return TorusMeasure.read(masses, weight, real)
