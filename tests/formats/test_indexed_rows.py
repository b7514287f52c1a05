"""Rows i,j,value as spreadsheets and editors write them."""

import pytest

import exactop as xo
from exactop.errors import InputError, TooLargeError
from exactop.functional import Functional
from exactop.runtime import limits

MOMENTS = {(0, 0): "5/2", (1, 0): "1/2 - I/4", (0, 1): "-1/8", (1, 1): 0, (-1, 1): "I/2"}
BODY = "0,0,2.5\n1,0,0.5-0.25i\n0,1,-0.125\n1,1,0\n-1,1,0.5i\n"
CLEAN = "i,j,value\n" + BODY
GERMAN = CLEAN.replace(",", ";").replace(".", ",")

SAME_FILE = {
    "clean": CLEAN,
    "no header": BODY,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 unmarked": CLEAN.encode("utf-16-be"),
    "utf-32": CLEAN.encode("utf-32"),
    "code page in the title": ("Données, été 2024\n" + CLEAN).encode("cp1252"),
    "windows": CLEAN.replace("\n", "\r\n") + "\x1a",
    "old mac": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "tabs as padding": CLEAN.replace(",", ",\t"),
    "blanks": CLEAN.replace(",", "   ").replace("0.5-0.25i", "0.5 - 0.25i"),
    "semicolons": GERMAN,
    "tabs and decimal commas": GERMAN.replace(";", "\t"),
    "declared": "sep=;\n" + GERMAN,
    "quoted": "\n".join(f'"{line}"'.replace(";", '","') for line in GERMAN.split()),
    "title": "Moments of run 7,,\n,,\n" + CLEAN,
    "title and no header": "Table 1\n" + BODY,
    "comments": "# made today\n% twice\n" + CLEAN.replace("\n1,1,0", "\n\n# a\n1,1,0  # corner"),
    "capitals": CLEAN.upper(),
    "trailing delimiters": CLEAN.replace("\n", ",,\n"),
    "unicode minus": CLEAN.replace("-", "−"),
    "another order": "Value,J,I\n" + "\n".join(",".join(x.split(",")[::-1]) for x in BODY.split()),
    "commented header": "# j,i,c\n0,0,2.5\n0,1,0.5-0.25i\n1,0,-0.125\n1,1,0\n1,-1,0.5i",
    "re and im": "i,j,im,re\n0,0,0,2.5\n1,0,-0.25,0.5\n0,1,0,-0.125\n1,1,0,0\n-1,1,0.5,0",
    "pandas": ",i,j,value\n" + "\n".join(f"{k},{x}" for k, x in enumerate(BODY.split())),
    "notes": "i,j,value,note\n" + BODY.replace("2.5", "2.5,the mass"),
    "float indices": CLEAN.replace("-1,1,", "-1.000e+00,1.0,"),
    "both of a pair": CLEAN + "-1,0,1/2+I/4\n",
}


@pytest.mark.parametrize("form", SAME_FILE)
def test_every_form_gives_the_same_moments(read, form):
    assert read(SAME_FILE[form]).moments == Functional.from_moments(MOMENTS).moments


@pytest.mark.parametrize(
    ("content", "options", "c10"),
    [
        ("0;0;2000\n1;0;1,234", {"decimal": "comma"}, "1.234"),
        ("0;0;2000\n1;0;1,234", {"decimal": "point"}, "1234"),
        ("0;0;2000,5\n1;0;1,234", {}, "1.234"),
        ("0;0;2000\n1;0;1.234,5", {}, "1234.5"),
        ('0,0,2000\n1,0,"1,234,567"', {}, "1234567"),
        ("0,0,2000\n1,0,1.234", {}, "1.234"),
        ("0 0 2\n1 0 0,5", {"decimal": "comma"}, "1/2"),
        ("0,0,2\n1,0,u[-1,1] + u[1,0]", {}, "u_m1_1 + u_1_0"),
        ("0,0,2\n1,0,α".encode("cp1253"), {"encoding": "cp1253"}, "α"),
        ("0;0;2000\n1;0;1\u202f234,5", {}, "1234.5"),
        ("i,value\n0,2\n1,1/2", {}, "1/2"),
        ("lag,shift,acf\n0,0,2\n1,0,1/2", {"layout": "moments"}, "1/2"),
        ("i,j,u\n1,0,I/3", {}, "-I/3"),
        ("1,0,I/3", {"layout": "parameters"}, "-I/3"),
        (f'0,0,2\n1,0,"{"0" * 140_000}1"', {}, "1"),
    ],
    ids=lambda value: str(value)[-24:],
)
def test_a_value_is_read_as_it_was_meant(read, content, options, c10):
    expected = Functional.from_moments({(0, 0): 1, (1, 0): c10}).moments[1, 0]
    assert read(content, **options).moments[1, 0] == expected


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "moments.csv is empty"),
        ("# nothing\n,,\n", "is empty, but for comments"),
        ("i,j,value\n", "empty below its header"),
        (CLEAN + "1,0,0.5-0.25i", r"row 7: c\[1,0\] .* duplicate of row 3"),
        (CLEAN + "1,0,7", r"row 7: c\[1,0\] = 7 conflicts with row 3"),
        (CLEAN + "-1,0,0.5-0.25i", r"moments.csv, row 7: .* row 3, .*They must be conjugates"),
        (CLEAN.replace("2.5", "2+i"), r"row 2: c\[0,0\] = 2\+i must be real"),
        (CLEAN.replace("1,1,0\n", ""), r"moments.csv: .*c\[1,1\]"),
        (CLEAN.replace("2.5", "NaN"), "row 2: NaN is NaN"),
        (CLEAN.replace("2.5", "-Inf"), "row 2: -Inf is infinite"),
        (CLEAN.replace("2.5", ""), "row 2: The value is missing"),
        (CLEAN.replace("2.5", "N/A"), "row 2: N/A marks a missing value"),
        (CLEAN.replace("2.5", "#DIV/0!"), "missing value"),
        (CLEAN.replace("2.5", "2-Jan"), "2-Jan is a date"),
        (CLEAN.replace("2.5", "1/3/2025"), "is a date"),
        (CLEAN.replace("-0.125", "(0.125)"), "accountant"),
        (CLEAN.replace("2.5", "2,5"), "row 2: It has 4 cells, not 3"),
        (CLEAN.replace("2.5", '"2.5'), "row 2: its quotes"),
        (CLEAN.replace("2.5", "α").encode("cp1253"), "row 2: The byte 0xe1 .*encoding="),
        (CLEAN.replace("1,0,", "1.5,0,"), 'row 3: .*"1.5" is not one'),
        ("l,0,1/2\n0,0,1", 'row 1: .*"l" is not one'),
        ("0;0;2000\n1;0;1,234", "row 2: 1,234 may be 1234"),
        ("0;0;2000\n1;0;1.234", "row 2: 1.234 may be 1234"),
        ("0 0 2 0\n1 0 0.5 -0.25", "has no header"),
        ("2,1,0\n1,2,1\n0,1,2", "layout="),
        ("0,0,1\n0,1,0\n1,0,0", "could be rows i,j,value or a centred grid"),
        ("w,z,c\n" + BODY, "row 1: These headings are unknown"),
        ("i,j,a,b\n0,0,1,2", "row 1: This header is not clear"),
        ("i,j,re\n0,0,1", "not clear"),
        ("0,0,1\n9999,0,1", "row 2: .*limits.level=N"),
        (b"PK\x03\x04", "zip archive is damaged"),
        (b"\x80\x04K\x01.", "pickle"),
        (b"\xff\xfe0\x00,", "not valid utf-16"),
    ],
    ids=lambda value: str(value)[-24:],
)
def test_a_fault_is_named_with_its_place(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize("limit", ["file_size", "rows", "cells"])
def test_a_large_file_is_refused(read, limit):
    with limits.raised(**{limit: 5}), pytest.raises(TooLargeError, match=rf"\({limit}=N\)"):
        read(CLEAN)


def test_a_lone_symbol_as_c00_is_real_in_rows_above_it_too(read):
    moments = read("1,0,r*a\n0,0,r").moments
    assert moments[-1, 0] == moments[0, 0] * (moments[1, 0] / moments[0, 0]).conjugate()
    assert moments[-1, 0] != moments[1, 0]


@pytest.mark.parametrize("real", [True, ["tau"], "tau"])
def test_symbols_can_be_declared_real(read, real):
    moments = read("0,0,1\n1,0,tau", real=real).moments
    assert moments[-1, 0] == moments[1, 0]


@pytest.mark.parametrize("part", ["0.5i", "I/2", "2*j", "4im"])
def test_a_unit_in_the_column_im_is_not_multiplied_by_another(read, part):
    with pytest.raises(InputError, match=r"row 3: .* re and im are real"):
        read(f"i,j,re,im\n0,0,9,0\n1,0,1,{part}")


def test_a_name_that_ends_in_i_is_no_unit(read):
    functional = read("i,j,re,im\n0,0,9,0\n1,0,cos(pi),xi")
    assert functional.moments[1, 0] == xo.scalar("xi*I - 1")
