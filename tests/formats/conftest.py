import io

import numpy as np
import pytest

from exactop.formats.reading import read_functional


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
