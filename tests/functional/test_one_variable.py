import json
from pathlib import Path

import pytest
from click.testing import CliRunner
from flint import fmpq

from exactop.cli import main
from exactop.errors import InputError, NotPositiveError
from exactop.functional import Functional
from exactop.functional.one_variable import levinson, verblunsky
from exactop.scalars.reading import scalar

PUBLISHED = json.loads((Path(__file__).parents[1] / "cases" / "published.json").read_text())


def one_variable(*moments):
    return Functional.from_moments({(k, 0): value for k, value in enumerate(moments)})


@pytest.mark.parametrize("name", ["spectrum-levinson-complex", "spectrum-levinson-real-order3"])
def test_levinson_gives_the_published_values(name):
    case = next(case for case in PUBLISHED if case["id"] == name)
    exact, found = case["recomputed"]["exact"], levinson(one_variable(*case["input"]["r"]))
    assert found.a == (1, *map(scalar, exact["a"]))
    assert found.k == tuple(map(scalar, exact["k"]))
    assert found.e == scalar(exact["E"])


def test_the_weight_one_minus_cosine_has_its_known_coefficients():
    alpha = verblunsky(one_variable(1, "-1/2", 0, 0, 0)).alpha
    assert alpha == tuple(fmpq(-1, k + 2) for k in range(4))


def test_a_point_mass_fixes_the_side_of_the_conjugate():
    # Half Lebesgue measure and half a mass at ζ = i: α[k] = conj(ζ)^(k+1) / (k+2).
    alpha = verblunsky(one_variable(1, "-I/2", "-1/2")).alpha
    assert alpha == (scalar("-I/2"), scalar("-1/3"))


def test_only_the_moments_in_z_count():
    moments = {(0, 0): 2, (1, 0): 1, (0, 1): 9, (1, 1): 0, (-1, 1): 0}
    assert levinson(Functional.from_moments(moments)).e == fmpq(3, 2)


def test_no_coefficient_outside_the_disc_is_handed_back():
    with pytest.raises(NotPositiveError):
        verblunsky(one_variable(1, "3/4", 0))


def test_the_command_gives_either_convention():
    arguments = ["reflections", "-", "--layout", "list", "--format", "json"]
    default = CliRunner().invoke(main, arguments, input="2,1")
    other = CliRunner().invoke(main, [*arguments, "--convention", "levinson"], input="2,1")
    assert json.loads(default.stdout)["alpha"] == ["1/2"]
    assert json.loads(other.stdout)["k"] == ["-1/2"]


@pytest.mark.parametrize("convention", [levinson, verblunsky])
def test_a_list_of_moments_is_refused_with_advice(convention):
    with pytest.raises(InputError, match="from_moments"):
        convention([1, 0.5])
