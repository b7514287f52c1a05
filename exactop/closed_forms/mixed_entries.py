"""The moments of entries that mix moments with parameters and û."""

from __future__ import annotations

from exactop.closed_forms.conditions import step_at
from exactop.closed_forms.covariances import Covariances, ends
from exactop.closed_forms.substitution import Expansion
from exactop.moments.given import Given
from exactop.moments.table import Moments, levels_up_to


def moments_of(given: Given) -> Moments:
    covariances, expansion = Covariances(given), Expansion()
    for level in levels_up_to(given.level):
        step_at(covariances, level)
    moments = {
        key: expansion.sum([covariances.covariance(*ends(key), frozenset())])
        for key in given.entries
    }
    return Moments(given.level, moments)
