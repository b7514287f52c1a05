"""A row index or a time is never taken for values without a word."""

import ast
import io
import re
import shlex

import numpy as np
import pytest
from click.testing import CliRunner

from exactop.cli import main
from exactop.cli.output import FORMATS
from exactop.errors import InputError

X = [[3, 1, 4], [1, 5, 9], [2, 6, 5], [3, 5, 8]]
SIGNAL = [[3], [1], [2], [3]]
DATA = {"layout": "data", "level": (1, 0)}


def advised(message):
    """The options at the end of a message, as the keywords of `read_functional`."""
    typed = re.search(r"(such as|with|say) (\w+=[^.]*)\.$", message)[2]
    call = ast.parse(f"f({typed})", mode="eval").body
    return {keyword.arg: ast.literal_eval(keyword.value) for keyword in call.keywords}


@pytest.mark.parametrize("skip_rows", [None, 0, 1])
@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("pandas.csv", X),
        ("pandas_dates.csv", X),
        ("pandas.xlsx", X),
        ("pandas_series.csv", SIGNAL),
        ("r_write_csv.csv", X),
        ("r_write_csv2.csv", X),
        ("r_write_table.txt", X),
        ("r_unquoted.txt", X),
        ("r_vector.csv", SIGNAL),
        ("r_vector.txt", SIGNAL),
    ],
)
def test_an_index_under_an_empty_corner_is_left_out(cells, sample, name, expected, skip_rows):
    assert cells(sample(name), layout="data", skip_rows=skip_rows) == (expected, "")


def test_the_moments_are_those_of_the_values(read, sample):
    for name in ("pandas.csv", "r_no_row_names.csv"):
        moments = read(sample(name), **DATA).moments
        assert (moments[0, 0], moments[1, 0]) == (296, 197)
    assert read(sample("r_rows.txt")).moments == moments


@pytest.mark.parametrize(
    ("content", "layout"),
    [
        (",0,1\n0,4,-i\n1,i,4", "matrix"),
        (",a,b\na,4,-i\nb,i,4", "matrix"),
        (",0\n-1,-i\n0,4\n1,i", "grid"),
        (",-1,0,1\n-1,0,-i,0\n0,0,4,0\n1,0,i,0", "grid"),
        (",0\n0,4\n1,i", "blocks"),
        (",acf\n0,4\n1,i", "list"),
        (",im,re\n0,0,4\n1,1,0", "list"),
    ],
)
@pytest.mark.filterwarnings("ignore:.*left out as an index")
def test_every_layout_leaves_the_index_out(read, content, layout):
    moments = read(content, layout=layout, level=(1, 0)).moments
    assert (moments[0, 0], str(moments[1, 0])) == (4, "I")


def npy(rows):
    np.save(buffer := io.BytesIO(), rows)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("pandas_no_header.csv", X),
        ("r_no_header.txt", X),
        ("1990 3\n1991 1\n1992 2\n1993 3", SIGNAL),
        ("0.0,3\n0.1,1\n0.2,2\n0.3,3", SIGNAL),
        ("[[0, 3], [1, 1], [2, 2], [3, 3]]", SIGNAL),
        (npy([[0, 3], [0.5, 1], [1, 2], [1.5, 3]]), SIGNAL),
        ("Tage seit Beginn;Messwert\n10;3\n20;1\n30;2\n40;3", SIGNAL),
        ("".join(f"{k * k} 5\n" for k in range(8)), [[5]] * 8),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_following_a_warning_gives_the_values(cells, sample, content, expected):
    if isinstance(content, str) and content.endswith((".csv", ".txt")):
        content = sample(content)
    rows, warning = cells(content, layout="data")
    assert [row[1:] for row in rows] == expected
    assert cells(content, layout="data", **advised(warning)) == (expected, "")


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("pandas_named_dates.csv", X),
        ("pandas_dates_no_header.csv", X),
        ("pandas_twice.csv", X),
        ("YEAR,VALUE\n1990,3\n1991,1\n1992,2\n1993,3", SIGNAL),
        ("VALUE,YEAR\n3,1993\n1,1992\n2,1991\n3,1990", SIGNAL),
        (",YEAR,VALUE\n0,1990,3\n1,1991,1\n2,1992,2\n3,1993,3", SIGNAL),
        ("Jahre,Wert\n1990,3\n1991,1\n1992,2\n1993,3", SIGNAL),
        ("Sample number,Measured value\n1,3\n2,1\n4,2\n8,3", SIGNAL),
        ("# t x\n0 3\n0.1 1\n0.5 2\n0.6 3", SIGNAL),
        ("i,x\n0,3\n1,1\n2,2\n3,3", SIGNAL),
        ("lag,0\n0,3\n1,1\n2,2\n3,3", SIGNAL),
        ("site,x\nnorth,3\nsouth,1\neast,2\nwest,3", SIGNAL),
        ("2020-01,3\n2020-02,1\n2020-03,2\n2020-04,3", SIGNAL),
        ("2020Q1,3\n2020Q2,1\n2020Q3,2\n2020Q4,3", SIGNAL),
        ("0,3\n1,1\n2,2\n3,3", SIGNAL),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_following_a_refusal_gives_the_values(cells, sample, content, expected):
    content = sample(content) if content.endswith(".csv") else content
    with pytest.raises(InputError) as refusal:
        cells(content, layout="data")
    assert cells(content, layout="data", **advised(str(refusal.value)))[0] == expected


@pytest.mark.parametrize("layout", ["data", "list", "grid", "matrix", "blocks"])
@pytest.mark.parametrize("skip_rows", [None, 1])
def test_years_are_refused_with_the_columns(read, layout, skip_rows):
    with pytest.raises(InputError, match=r'1 "YEAR", 2 "VALUE".*column=.VALUE.'):
        read("YEAR,VALUE\n1990,3\n1991,1", layout=layout, level=(0, 0), skip_rows=skip_rows)


@pytest.mark.parametrize(
    ("content", "column", "expected"),
    [
        ("YEAR,VALUE\n1990,3\n1991,1", 2, [[3], [1]]),
        ("YEAR,VALUE\n1990,3\n1991,1", "value", [[3], [1]]),
        ("YEAR,VALUE\n1990,3\n1991,1", ["2", "YEAR"], [[3, 1990], [1, 1991]]),
        ("t,x,remark\n0,3,odd one\n1,1,", "x", [[3], [1]]),
        ("t,re,im\n0,3,1\n1,1,0", ["re", "im"], [[3 + 1j], [1]]),
        (",0,1\n0,3,4\n1,1,5", "0", [[3], [1]]),
        (",0,1\n0,3,4\n1,1,5", 2, [[3], [1]]),
        (",0,1,2\n0,3,4,7\n1,1,5,7", ["2", "3", "4"], [[3, 4, 7], [1, 5, 7]]),
        (npy([[np.nan, 3], [0, 1]]), 2, [[3], [1]]),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_columns_are_chosen_by_heading_or_number(cells, content, column, expected):
    assert cells(content, layout="data", column=column) == (expected, "")


def test_digits_that_are_also_a_heading_are_not_taken_silently(cells, sample):
    rows, warning = cells(sample("pandas.csv"), column="2")
    assert rows == [[4], [9], [5], [8]]
    assert "as headings, which stand in column 4" in warning


def test_an_index_with_gaps_is_left_out_with_a_word(cells):
    rows, warning = cells(",x\n0,3\n5,1\n2,2")
    assert rows == [[3], [1], [2]]
    assert "left out as an index" in warning


def test_a_column_of_values_is_chosen_among_rows(read):
    assert read("i,j,old,new\n0,0,2,3\n1,0,1,2", column="new").moments[1, 0] == 2


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("a,b\n1,2\n5,1", {"column": "c"}, 'no column c. Its columns are 1 "a", 2 "b"'),
        ("a,a\n1,2\n5,1", {"column": "a"}, "more than one column a"),
        ("1,2\n5,1", {"column": 0}, "no column 0. .* 1 to 2"),
        ("1,2\n5,1", {"column": [1, "1"]}, "chosen twice"),
        ("1,2\n5,1", {"column": 1.0}, "by its heading"),
        ("t,x\n0,1\n1,\n2,1", {"column": "x"}, "row 3, column 2: The value is missing"),
        ("t,x\n0,1,5\n1,2,5", {"column": "x"}, "3 cells, not 2"),
        (",1,4\n1,5,9\n2,6,5\n3,5,8", {}, "row 1, column 1: The value is missing"),
        (",a,a\n,x,y\n0,1,2\n1,3,4", {}, "missing|header"),
        ("lag,c\n-1,1\n0,2\n1,1", {"layout": "list", "column": "c"}, "counts from -1"),
        ("0,1,0,0\n1,0,2,0\n2,0,0,1", {"layout": "grid"}, "3 by 4.*counts the rows.*column=.2"),
        (",lag,acf\n0,0,2\n1,1,1", {"layout": "moments"}, "an index and not i"),
        ("t,x\n0,1\n1,2\nTotal,3", {"column": "x"}, "row 4, column 1: .* summary"),
        ("t,x\ns,m\n0,1\n1,2", {"column": "x"}, "row 2: These look like units"),
        ("NaN,1,4\n1,5,9\n2,6,5\n3,5,8", {}, "row 1: NaN is NaN"),
        ("n/a,1,4\n1,5,9\n2,6,5\n3,5,8", {}, "row 1: n/a marks a missing"),
        ("about 3,1,4\n1,5,9\n2,6,5\n3,5,8", {}, "row 1: .* a header or values"),
        ("(0.5)\n1", {"layout": "list"}, "with a minus sign"),
    ],
)
def test_a_fault_is_named(read, content, options, message):
    with pytest.raises(InputError, match=message):
        read(content, **DATA | options)


@pytest.mark.filterwarnings("error")
def test_python_warns_of_an_index_only(read, sample):
    with pytest.warns(UserWarning, match="Column 1 counts the rows.*column="):
        assert read(sample("pandas_no_header.csv"), **DATA).moments[0, 0] == 310
    with pytest.warns(UserWarning, match="Column 1 holds names.*column=2"):
        read("north;3\nsouth;1\neast;2", **DATA)
    with pytest.warns(UserWarning, match="read as i"):
        read("0,0,1\n1,1,0.5\n2,2,0.1", layout="parameters")
    assert read(sample("pandas_no_header.csv"), **DATA, column=[2, 3, 4]).moments[0, 0] == 296
    assert read(np.array(X), **DATA).moments[0, 0] == 296


@pytest.mark.parametrize("form", FORMATS)
def test_the_warning_is_in_every_format(sample, form):
    command = ["moments", "-", "--layout", "data", "--level", "0,0", "--format", form]
    run = CliRunner().invoke(main, command, input=sample("pandas_no_header.csv"))
    assert run.exit_code == 0
    assert "counts the rows" in " ".join(run.output.split())
    chosen = shlex.split("--column 2 --column 3 --column 4")
    run = CliRunner().invoke(main, command + chosen, input=sample("pandas_no_header.csv"))
    assert "296" in run.output and "counts" not in run.output
