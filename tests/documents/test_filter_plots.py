import numpy
import pytest

import exactop as xo


def test_the_density_peaks_where_p_is_least(tmp_path):
    figure = xo.plot_density("2.1 - I*z - w*(1 + I)/sqrt(2)", tmp_path / "density.png")
    image = figure.axes[0].images[0].get_array()
    phi, theta = numpy.unravel_index(image.argmax(), image.shape)
    assert (theta / 256 - 0.5, phi / 256 - 0.5) == pytest.approx((-1 / 4, -1 / 8), abs=0.01)
    assert image.max() == pytest.approx(100, rel=0.02)
    assert (tmp_path / "density.png").read_bytes().startswith(b"\x89PNG")


def test_the_density_is_blank_where_f_is_negative():
    image = xo.plot_density(f="sin(theta - phi) + 10^-9").axes[0].images[0].get_array()
    assert image.mask.mean() == pytest.approx(0.5, abs=0.01)


def test_the_roots_lie_on_their_circle():
    x, y = xo.plot_roots("3*I + z + w").axes[0].collections[0].get_offsets().T
    assert list(abs(x + 1j * y + 3j)) == pytest.approx([1] * 720)


@pytest.mark.parametrize(
    "plot",
    [
        lambda: xo.plot_roots("2 + z"),
        lambda: xo.plot_roots("2 + w", "roots.txt"),
        lambda: xo.plot_density(),
        lambda: xo.plot_density(f="3 + z"),
        lambda: xo.plot_density(f=-1),
    ],
)
def test_bad_input(plot):
    with pytest.raises(xo.InputError):
        plot()
