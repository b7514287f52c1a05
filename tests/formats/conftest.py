import io
from pathlib import Path

import numpy as np
import pytest

import exactop as xo
from exactop.formats.array_layouts import entries_of
from exactop.formats.located_values import Values
from exactop.formats.options import Reading
from exactop.formats.reading import load_sheet, read_functional
from exactop.formats.source import Source


@pytest.fixture
def read(tmp_path, monkeypatch):
    """Read text, bytes or an array as if it were the file `name`."""
    monkeypatch.chdir(tmp_path)

    def read(content, name="moments.csv", **options):
        if isinstance(content, np.ndarray):
            np.save(buffer := io.BytesIO(), content)
            content, name = buffer.getvalue(), "array.npy"
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_functional(name, **options)

    return read


@pytest.fixture
def sample():
    """The bytes of a file in samples/, which the scripts there wrote with the real tools."""
    return lambda name: (Path(__file__).parent / "samples" / name).read_bytes()


@pytest.fixture
def cells():
    """The values of a file's content as complex numbers, and its warnings."""

    def cells(content, **options):
        source = Source("file", content.encode() if isinstance(content, str) else content)
        sheet = load_sheet(source, Reading(**options))
        entries = entries_of(sheet, Values("file", False, sheet.tidy))
        rows = [[complex(xo.to_numpy(xo.scalar(x))) for x in row] for row in entries]
        return rows, " ".join(sheet.warnings)

    return cells
