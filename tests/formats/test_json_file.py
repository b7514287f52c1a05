import json
from pathlib import Path

import pytest

from exactop.errors import InputError
from exactop.formats.reading import read_contents
from exactop.functional import Functional

CASES = Path(__file__).parents[1] / "cases"


@pytest.mark.parametrize(
    "content",
    [
        '{"moments": {"0,0": "1", "1,0": "1/10"}}',
        '{"Moments": {" 0 , 0": 1, "(−1, 0)": 0.1}, "format": 1, "verdict": null}',
        '{"moments": {"0,0": 1.0, "1,0": 1E-1}}'.encode("utf-16"),
        '{"parameters": {"1,0": 0.1}}'.encode("utf-8-sig"),
        '{"moments": {"0,0": 1, "1,0": 0.1}, "parameters": {"1,0": "1/10"}}',
        '{"moments": {"0,0": 1, "1,0": 0.1, "2,0": 0}, "level": [1, 0]}',
    ],
)
def test_every_form_gives_the_same_moments(read, content):
    expected = Functional.from_moments({(0, 0): 1, (1, 0): "1/10"})
    assert read(content, "unnamed").moments == expected.moments


def test_an_unquoted_decimal_keeps_every_digit(read):
    moments = read('{"moments": {"0,0": 1.00000000000000000000000001}}').moments
    assert (moments[0, 0] - 1) * 10**26 == 1


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (" \n", "m.json is empty"),
        ('{"moments":\n {"0,0": 1,}}', "m.json, row 2, column .*not valid JSON"),
        ('{"format": 2, "moments": 5}', "format 2, newer .* Upgrade"),
        ('{"0,0": 1}', 'neither "moments" nor "parameters"'),
        ('{"parameters": {}, "uhats": {"1,1": 0}}', 'Did you mean "uhat"'),
        ('{"moments": {"0,0": 1, "0,0": 1}}', "duplicate"),
        ('{"moments": {"0,0": 1, "0, 0": 2}}', 'key "0, 0": .* conflicts with key "0,0"'),
        ('{"moments": {"0,0": 1}, "moments": {}}', "twice"),
        ('{"moments": {"0,0": NaN}}', 'key "0,0": NaN is NaN'),
        ('{"moments": {"0,0": null}}', "missing"),
        ('{"moments": {"0,0": true}}', "a number or a string"),
        ('{"moments": {"0,0": [1, 2]}}', "a number or a string"),
        ('{"moments": {"0,0,0": 1}}', "two integers"),
        ('{"parameters": {"1,0": "I/2", "-1,0": "I/2"}}', r"u\[-1,0\] .* conjugates"),
        ('{"uhat": {"-1,1": 0}}', "1 or more"),
        ('{"parameters": {}, "digits": 0}', "positive integer"),
        ("[[1, 0], [0, 1]]", "layout="),
        ("[" * 100_000, "nested too deeply"),
        (
            '{"moments": {"0,0": 2, "1,0": 1}, "parameters": {"1,0": "1/3"}}',
            r"u\[1,0\] = 1/3 does not agree with the moments, which give 1/2",
        ),
        (
            '{"parameters": {"1,1": "1/2"}, "uhat": {"1,1": "1/3"}}',
            r"uhat\[1,1\] = 1/3 does not agree with the parameters",
        ),
        ('{"moments": {"0,0": 1, "1,0": 2}, "parameters": {"1,0": 2}}', "not positive definite"),
    ],
    ids=lambda value: value[-24:],
)
def test_a_fault_is_named_with_its_place(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content, "m.json")


def test_uhat_stands_for_a_parameter(read):
    # With a = b = 3/5, v = -1/2 has uhat = -26/25, and uhat is (1 - (ab)²) v/s - ab.
    functional = read('{"parameters": {"1,0": "3/5", "0,1": "3/5"}, "uhat": {"1,1": "-9/25"}}')
    assert functional.parameters()[1, 1] == 0


def test_rounded_values_need_agree_only_to_their_digits(read):
    document = json.loads((CASES / "complex_2x3.expected.json").read_text())
    with pytest.raises(InputError, match='add "digits"'):
        read(json.dumps(document))
    assert read(json.dumps(document | {"digits": 40})).moments[0, 0] == 162
    with pytest.raises(InputError, match="does not agree"):
        read(json.dumps(document | {"digits": 50}))


def test_rounding_may_be_magnified_near_the_edge_of_positivity(read):
    # c = (1, 0.999004, 0.998009) has u[2,0] = 0. Five digits of c leave only two of u.
    document = {"moments": {"0,0": 1, "1,0": 0.99900, "2,0": 0.99801}, "digits": 5}
    assert read(json.dumps(document | {"parameters": {"2,0": 0}})).degree == (2, 0)
    with pytest.raises(InputError, match="does not agree"):
        read(json.dumps(document | {"parameters": {"1,0": 0.9}}))


def test_recorded_real_symbols_stay_real(read):
    moments = read('{"moments": {"0,0": 1, "1,0": "t"}, "real_symbols": ["t"]}').moments
    assert moments[-1, 0] == moments[1, 0]


def test_the_contents_of_an_incomplete_file_can_be_read(tmp_path):
    (path := tmp_path / "m.json").write_text('{"moments": {"0,0": 1, "1,0": 0, "0,1": 0}}')
    contents = read_contents(path)
    assert (contents.level, set(contents.moments)) == ((1, 1), {(0, 0), (1, 0), (0, 1)})
