"""Tell Jupyter that the course's own notebooks are safe to show."""

from collections.abc import Iterable
from contextlib import AbstractContextManager, closing
from pathlib import Path, PurePosixPath

import nbformat
from jupyter_core.paths import jupyter_data_dir
from nbformat.sign import NotebookNotary


def trust(files: Iterable[tuple[PurePosixPath, bytes]]) -> None:
    """Sign the content that we ship. Nothing is read from the work folder, so nothing else is signed."""
    Path(jupyter_data_dir()).mkdir(mode=0o700, parents=True, exist_ok=True)
    notary = NotebookNotary(data_dir=jupyter_data_dir())
    # The notary is a context manager from nbformat 5.11 on.
    with notary if isinstance(notary, AbstractContextManager) else closing(notary.store):
        for path, content in files:
            if path.suffix == ".ipynb":
                notary.sign(nbformat.reads(content.decode("utf-8"), as_version=4))
