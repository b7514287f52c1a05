import sys

import pytest

import exactop as xo

pytest.importorskip("matplotlib")


def shaded(figure, layer, x, y):
    """Whether a point lies in the lighter (0) or the darker (1) region."""
    filled = [contours for contours in figure.axes[0].collections if contours.filled]
    return any(path.contains_point((x, y)) for path in filled[layer].get_paths())


@pytest.mark.parametrize("arguments", [{}, {"level": (1, 2), "extend": True}])
def test_the_last_example_is_a_disc_in_a_square(arguments):
    zeros = ["u[1,0]=0", "u[0,1]=0"] + ["u[0,2]=0"] * bool(arguments)
    figure = xo.plot_region(xo.derive(constraints=zeros, real=True, **arguments))
    points = [(0.69, 0.69), (0.73, 0.73), (0.98, -0.98), (1.02, 0)]
    assert [shaded(figure, 0, *point) for point in points] == [True, True, True, False]
    assert [shaded(figure, 1, *point) for point in points] == [True, False, False, False]


def test_the_window_finds_a_large_region():
    figure = xo.plot_region(xo.Functional.from_moments({(0, 0): 100, (1, 0): "x + I*y"}, real=True))
    assert 100 < figure.axes[0].get_xlim()[1] < 130
    assert shaded(figure, 0, 70, 70)
    assert not shaded(figure, 0, 72, 72)


@pytest.mark.parametrize(
    ("suffix", "start"), [("pdf", b"%PDF"), ("png", b"\x89PNG"), ("svg", b"<?xml")]
)
def test_discs_are_drawn_and_saved(tmp_path, suffix, start):
    functional = xo.Functional.from_moments({(0, 0): 1, (1, 0): "3i/5", (2, 0): "x"})
    figure = xo.plot_discs(functional, tmp_path / f"discs.{suffix}")
    circle = figure.axes[1].patches[0]
    assert (*circle.center, circle.radius) == pytest.approx((-9 / 25, 0, 16 / 25))
    assert (tmp_path / f"discs.{suffix}").read_bytes().startswith(start)


def test_odd_names_stay_text(tmp_path):
    moments = {(0, 0): 1, (1, 0): "Symbol('$\\\\x$') + I*rho_1"}
    figure = xo.plot_region(xo.derive(moments, real=True), tmp_path / "region.png")
    assert figure.axes[0].get_ylabel() == r"$\rho_{1}$"


def test_what_cannot_be_drawn(tmp_path, monkeypatch):
    with pytest.raises(xo.InputError, match="exactly two symbols"):
        xo.plot_region(xo.derive())
    with pytest.raises(xo.InputError, match="nothing to plot"):
        xo.plot_discs(xo.derive(generic="moments"))
    with pytest.raises(xo.InputError, match=r"must end in \.pdf"):
        xo.plot_discs(xo.derive(), tmp_path / "discs.jpg")
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(xo.InputError, match=r"exactop\[plots\]"):
        xo.plot_discs(xo.derive())


@pytest.mark.parametrize(
    "options",
    [{"window": w} for w in ("abcd", (0, 0, 0, 1), (1j, 2, 3, 4), (0, 1, 0, float("inf")), 4)]
    + [{"path": 4}, {"path": "a\0.png"}],
)
def test_a_wrong_window_or_path_is_an_input_error(options):
    L = xo.Functional.from_moments({(0, 0): 1, (1, 0): "a", (2, 0): "b"}, real=True)
    with pytest.raises(xo.InputError, match=r"window|name"):
        xo.plot_region(L, **{"window": (-1, 1, -1, 1), **options})


@pytest.mark.parametrize(
    ("p", "options", "inside", "outside"),
    [
        ("1 + a*(z + w) + b*(z^2 + w^2)", {"real": True}, [(0, 0.45), (0, -0.45)], [(0.5, -0.1)]),
        ("1 + a*z + b*w", {"real": True, "assume": "a > b"}, [(0.5, 0)], [(0, 0.5)]),
        ("1 + (a - I)*z", {}, [(0, 1.9)], [(0, -0.1)]),
        ("1 + (a - 50)*z", {"real": True}, [(50.9, 0)], [(51.1, 0)]),
    ],
)
def test_regions_of_stability(p, options, inside, outside):
    figure = xo.plot_region(xo.stable(p, **options))
    assert all(shaded(figure, 0, *point) for point in inside)
    assert not any(shaded(figure, 0, *point) for point in outside)


def test_three_symbols_are_not_drawn():
    with pytest.raises(xo.InputError, match="a, b, c"):
        xo.plot_region(xo.stable("1 + a*z + b*w + c*z*w", real=True))
