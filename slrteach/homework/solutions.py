"""Make the student's copy of a solution notebook in which nbgrader's comment lines mark the solutions."""

import ast
import os
import re
import textwrap
from pathlib import Path
from typing import TYPE_CHECKING

from slrteach.errors import DataError

if TYPE_CHECKING:
    from nbformat import NotebookNode

_MARKER = re.compile(r"\s*#+\s*(BEGIN|END)\s+(SOLUTION|HIDDEN TESTS)\b.*", re.IGNORECASE)


def student_copy(solution: str | os.PathLike[str], copy: str | os.PathLike[str]) -> None:
    """Make the notebook to hand out, from your own with its solutions.

    The outputs go, and so does whatever stands between the lines ### BEGIN SOLUTION and ###
    END SOLUTION. In a code cell, the name that a solution sets last is left as a blank to
    fill in. This is for lecturers; the manual's page docs/homework.md has a whole example.

    Parameters
    ----------
    solution : str or path
        The notebook with the solutions, which is not changed.
    copy : str or path
        The new notebook to write. A file that exists already is not replaced.

    Examples
    --------
    >>> import pathlib, tempfile, nbformat
    >>> import slrteach as slr
    >>> cell = nbformat.v4.new_code_cell("### BEGIN SOLUTION\\nse = 0.347\\n### END SOLUTION")
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     solution, copy = pathlib.Path(folder, "solution.ipynb"), pathlib.Path(folder, "homework.ipynb")
    ...     nbformat.write(nbformat.v4.new_notebook(cells=[cell]), solution)
    ...     slr.homework.student_copy(solution, copy)
    ...     print(nbformat.read(copy, as_version=4).cells[0].source)
    se = ...  # your answer
    """
    try:
        content = without_solutions(Path(solution).read_bytes(), Path(solution).name)
        with Path(copy).open("xb") as file:
            file.write(content)
    except FileExistsError:
        raise DataError(f"'{copy}' exists already. Choose another name, or delete that file first.") from None
    except OSError as error:
        raise DataError(f"Cannot use '{error.filename}': {error.strerror}.") from None


def parse_notebook(content: bytes, name: str) -> "NotebookNode":
    import nbformat  # It takes over a second to load, and a student doing homework never needs it.

    try:
        return nbformat.reads(content.decode("utf-8-sig"), as_version=4)
    except (ValueError, AttributeError, nbformat.ValidationError):
        raise DataError(f"'{name}' is not a Jupyter notebook, or it is damaged.") from None


def has_solutions(source: str) -> bool:
    """Whatever a student's copy would lose, or a marker that is out of place and so would hide nothing."""
    return "BEGIN SOLUTION" in source or any(map(_MARKER.fullmatch, source.split("\n")))


def without_solutions(content: bytes, name: str) -> bytes:
    import nbformat

    notebook = parse_notebook(content, name)
    notebook.metadata.pop("widgets", None)
    cells = []
    for position, cell in enumerate(notebook.cells, start=1):
        is_code = cell.cell_type == "code"
        if is_code and has_solutions(cell.source):
            # Run All goes on past an error in a cell with this tag, so one bad answer does not cost the rest.
            cell.metadata["tags"] = sorted({*cell.metadata.get("tags", []), "raises-exception"})
        cell.source = _blanked(cell.source, is_code, f"Cell {position} of '{name}'")
        if is_code:
            cell.update(outputs=[], execution_count=None)
        if is_code or cell.source.strip():
            cells.append(cell)
    notebook.cells = cells
    return (nbformat.writes(notebook) + "\n").encode("utf-8")


def _blanked(source: str, is_code: bool, where: str) -> str:
    kept: list[str] = []
    hidden: list[str] | None = None
    for line in source.split("\n"):
        if not (marker := _MARKER.fullmatch(line)):
            (kept if hidden is None else hidden).append(line)
        elif (marker[1].upper() == "BEGIN") != (hidden is None):
            raise DataError(f"{where} has '{line.strip()}' out of turn. Each BEGIN needs its own END after it.")
        elif hidden is None:
            hidden = []
        else:
            if is_code and marker[2].upper() == "SOLUTION":
                kept.append(line[: line.index("#")] + _gap("\n".join(hidden)))
            hidden = None
    if hidden is not None:
        raise DataError(f"{where} begins a solution and does not end it. Add the line ### END SOLUTION.")
    return "\n".join(kept)


def _gap(solution: str) -> str:
    """A blank for the name that the solution sets last, so that the notebook still runs to its end."""
    try:
        statements = ast.parse(textwrap.dedent(solution)).body
    except SyntaxError:
        statements = []
    for statement in reversed(statements):
        match statement:
            case ast.Assign(targets=[ast.Name(id=name)], value=ast.Constant(value=str(text))) if "\n" in text:
                # Raw, so that a student's \alpha stays as it was typed.
                return f'{name} = r"""\n\n"""'
            case ast.Assign(targets=[ast.Name(id=name)]):
                return f"{name} = ...  # your answer"
    return "...  # your code"
