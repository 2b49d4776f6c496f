import io
from pathlib import Path

import pandas as pd
import pytest

import slrteach as slr


@pytest.fixture
def read():
    """Read text or bytes as a file. A warning that the test does not expect is an error."""

    def read_content(content, **options):
        return slr.read_table(io.BytesIO(content.encode() if isinstance(content, str) else content), **options)

    return read_content


@pytest.fixture
def columns(read):
    """Like `read`, but give each column as a list, with None for a missing value."""

    def read_columns(content, **options):
        frame = read(content, **options)
        return {name: [None if pd.isna(value) else value for value in frame[name]] for name in frame}

    return read_columns


@pytest.fixture
def files():
    return Path(__file__).with_name("files")
