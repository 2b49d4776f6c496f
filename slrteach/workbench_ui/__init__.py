"""`slr.workbench()`: diagnose a file with menus in place of code."""

import os
from pathlib import Path

from slrteach.errors import DataError
from slrteach.workbench_ui.sources import File, examples
from slrteach.workbench_ui.widget import Workbench


def workbench(file: str | os.PathLike[str] | None = None) -> Workbench:
    """Diagnose a data file with menus in place of code.

    Pick or upload a file, choose its columns, apply the advice or try a scale or a remedy
    of your own, and save the report. The menus are not saved with the notebook, so copy the
    lines in the Code tab into a cell to keep your work.

    Taught in section 8.5 (The workbench).

    Parameters
    ----------
    file : str or path, optional
        The data file to open first. Without it, the workbench opens on the Bollywood films.

    Returns
    -------
    Workbench
        Put it on the last line of a cell to show it. Its `result` is the diagnosis on show,
        or None, and `code` is the Python that repeats your choices.

    See Also
    --------
    diagnose : The same diagnosis, for a line or remedy that you have fitted already.

    Examples
    --------
    >>> import slrteach as slr
    >>> slr.workbench().result.fit.n
    55
    """
    if file is not None and not isinstance(file, str | os.PathLike):
        raise DataError(
            f'The workbench opens a file, as in slr.workbench("my data.csv"), and not a {type(file).__name__}. '
            "For a table that you already have, use slr.fit and slr.diagnose."
        )
    folder = Path.cwd()
    return Workbench(examples()[0] if file is None else File(Path(os.path.expanduser(file)), folder), folder)  # noqa: PTH111
