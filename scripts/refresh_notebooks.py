"""Run notebooks from top to bottom, and save their outputs in a form that stays the same from run to run."""

import argparse
import os
import sys
import tempfile
from pathlib import Path

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError

NOTEBOOKS = Path(__file__).resolve().parent.parent / "notebooks"
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
SHOWN_INSTEAD_OF_PNG = {"text/html", "text/markdown", "text/latex"}
KERNELSPEC = {"display_name": "Python 3", "language": "python", "name": "python3"}
EDITOR_STATE = ("execution", "collapsed", "scrolled", "trusted")
CELL_SECONDS = 600
# Read by the slide show: larger words on a slide, and no code above a picture.
SLIDE_STYLES = {
    ".jp-deck-mod-onscreen": {
        "--jp-content-font-size1": "20px",
        "--jp-content-font-size3": "26px",
        "--jp-content-font-size4": "30px",
        "--jp-content-font-size5": "40px",
        "--jp-code-font-size": "15px",
        "--jp-ui-font-size1": "18px",
        "--jp-widgets-font-size": "17px",
    },
    ".jp-deck-mod-onscreen details blockquote": {"margin": "0", "padding": "0", "border": "none"},
    ".jp-deck-mod-onscreen.jp-CodeCell:has(img) .jp-Cell-inputWrapper": {"display": "none"},
}


class UnfitOutputError(Exception):
    """A cell ran, but what it showed must not be committed."""


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("notebooks", nargs="*", type=Path, metavar="NOTEBOOK", help="default: all of them")
    failed = False
    with tempfile.TemporaryDirectory() as empty:
        os.environ["IPYTHONDIR"] = empty  # The author's own IPython settings must not shape the outputs.
        for path in parser.parse_args().notebooks or all_notebooks():
            try:
                print(f"{path}: {'refreshed' if refresh(path) else 'unchanged'}", flush=True)
            except (
                CellExecutionError,
                CellTimeoutError,
                DeadKernelError,
                UnfitOutputError,
                OSError,
                ValueError,
            ) as error:
                print(f"{path}: NOT saved: {error}", file=sys.stderr, flush=True)
                failed = True
    return int(failed)


def all_notebooks() -> list[Path]:
    return sorted(path for path in NOTEBOOKS.rglob("*.ipynb") if ".ipynb_checkpoints" not in path.parts)


def refresh(path: Path) -> bool:
    """Return whether the file changed."""
    before = path.read_bytes()
    notebook = nbformat.reads(before.decode("utf-8"), as_version=4)
    execute(notebook, path.parent)
    tidy(notebook)
    after = (nbformat.writes(notebook) + "\n").encode("utf-8")
    if path.read_bytes() != before:
        raise UnfitOutputError("it was edited while it ran; run this again")
    if after != before:
        path.write_bytes(after)
    return after != before


def execute(notebook: nbformat.NotebookNode, folder: Path) -> None:
    # With no kernels to choose from, Jupyter uses the Python that runs this script.
    manager = AsyncKernelManager(kernel_name="python3", kernel_spec_manager=KernelSpecManager(kernel_dirs=[]))
    NotebookClient(
        notebook,
        km=manager,
        timeout=CELL_SECONDS,
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        force_raise_errors=True,
        extra_arguments=["--IPKernelApp.log_level=ERROR"],
        resources={"metadata": {"path": str(folder)}},
    ).execute(cleanup_kc=True)


def tidy(notebook: nbformat.NotebookNode) -> None:
    notebook.metadata.pop("widgets", None)
    notebook.metadata.update(kernelspec=KERNELSPEC, language_info={"name": "python"})
    if any("slideshow" in cell.metadata for cell in notebook.cells):
        notebook.metadata["@deathbeds/jupyterlab-fonts"] = {"styles": SLIDE_STYLES}
    for index, cell in enumerate(notebook.cells):
        for key in EDITOR_STATE:
            cell.metadata.pop(key, None)
        for output in cell.get("outputs", []):
            if output.get("name") == "stderr":
                raise UnfitOutputError(f"cell {index} wrote to stderr:\n{output.text}")
            # With no kernel a widget is "model not found"; without this entry its picture shows instead.
            data = output.get("data", {})
            if data.pop(WIDGET_VIEW, None) and "image/png" in data and SHOWN_INSTEAD_OF_PNG & set(data):
                hiding = ", ".join(sorted(SHOWN_INSTEAD_OF_PNG & set(data)))
                raise UnfitOutputError(f"cell {index}: the widget's {hiding} would hide its saved picture")


if __name__ == "__main__":
    sys.exit(main())
