"""What the commands write as JSON is a FILE again."""

import json
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

import exactop as xo
from exactop.cli import main

EXAMPLES = Path(__file__).parents[2] / "examples"


def written(command, source, *options, content=None):
    result = CliRunner().invoke(main, [command, str(source), "--format=json", *options], content)
    assert result.exit_code == 0, result.output
    return result.stdout


@settings(max_examples=8, derandomize=True, deadline=None)
@given(st.integers(0, 999), st.sampled_from([(2, 0), (1, 1), (1, 2), (2, 1)]))
def test_parameters_give_back_the_file_they_came_from(seed, level):
    moments = {
        f"{i},{j}": repr(c) for (i, j), c in xo.random_functional(level, seed).moments.items()
    }
    parameters = written("parameters", "-", content=json.dumps({"moments": moments}))
    again = json.loads(written("moments", "-", content=parameters))["moments"]
    assert len(again) == (len(moments) + 1) // 2
    assert all(xo.scalar(again[key]) == xo.scalar(moments[key]) for key in again)


@pytest.mark.parametrize("digits", [3, 12])
def test_rounded_moments_and_parameters_of_real_data_agree(read, digits):
    source, options = EXAMPLES / "brick_32x32.csv", ("--level=2,1", f"--digits={digits}")
    both = json.loads(written("moments", source, *options))
    both |= json.loads(written("parameters", source, *options))
    assert abs(float(read(json.dumps(both)).moments[0, 0]) / 249668835 - 1) < 10 ** (1 - digits)


def test_real_symbols_stay_real(read):
    content = "0,0,1\n1,0,t + a"
    again = read(written("moments", "-", "--real-symbol=t", content=content))
    assert again.moments == read(content, real=["t"]).moments


def test_a_limit_lasts_for_one_command_only():
    arguments, content = ["check", "-"], "0,0,1\n1,0,1e-100001"
    assert CliRunner().invoke(main, [*arguments, "--limit=exponent=100001"], content).exit_code == 0
    assert CliRunner().invoke(main, arguments, content).exit_code == 2
