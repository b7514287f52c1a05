import re
from dataclasses import asdict
from pathlib import Path

import numpy as np
import pytest

from exactop.errors import InputError, TooLargeError
from exactop.runtime import limits


def test_a_limit_admits_its_own_value_and_no_more():
    with limits.raised(degree=7):
        limits.check("degree", 7, "The degree")
        with pytest.raises(TooLargeError, match=r"The degree is 8, .* of 7\. .*limits\(degree=N\)"):
            limits.check("degree", 8, "The degree")


def test_changes_nest_and_are_undone_by_an_error():
    with pytest.raises(ZeroDivisionError), limits.raised(level=3), limits.raised(degree=4):
        assert (limits.current().level, limits.current().degree) == (3, 4)
        raise ZeroDivisionError
    assert limits.current() == limits.Limits()


@pytest.mark.parametrize(
    ("level", "message"),
    [
        ((-2, 0), "must be 0 or more"),
        ((1.0, 2), "pair of integers"),
        ((1, 2, 3), "pair of integers"),
        ("12", "pair of integers"),
        (3, "pair of integers"),
        ((2001, 0), "limits.level=N"),
        ((0, 10**5000), r"about 10\^5000"),
        ((100, 100), "10201.*limits.order=N"),
    ],
    ids=range(8),
)
def test_bad_levels_are_refused(level, message):
    with pytest.raises(InputError, match=message):
        limits.check_level(level)


def test_a_level_of_numpy_integers_becomes_plain():
    assert [type(x) for x in limits.check_level(np.array([2, 3]))] == [int, int]


@pytest.mark.parametrize("change", [{"levels": 3}, {"level": 0}, {"level": "9"}, {"nesting": 101}])
def test_bad_changes_are_refused(change):
    with pytest.raises(InputError, match=next(iter(change))), limits.raised(**change):
        pass


def test_the_manual_states_every_limit():
    page = (Path(__file__).parents[2] / "docs" / "limits.md").read_text(encoding="utf-8")
    stated = re.findall(r"^\| `(\w+)` \| ([\d,]+) \|", page, re.MULTILINE)
    assert {name: int(x.replace(",", "")) for name, x in stated} == asdict(limits.Limits())
