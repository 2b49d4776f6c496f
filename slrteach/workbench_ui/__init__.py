"""`slr.workbench()`: diagnose a file with menus in place of code."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

from slrteach.errors import DataError

if TYPE_CHECKING:
    from slrteach.workbench_ui.widget import Workbench


def workbench(file: str | os.PathLike[str] | None = None) -> "Workbench":
    """Menus to pick or upload a file, choose its columns, try transformations and save the report.

    It opens on `file`, or else on the Bollywood films.

    >>> import slrteach as slr
    >>> slr.workbench().result.fit.n
    55
    """
    # Imported here, so that `import slrteach` does not wait for matplotlib or ipywidgets.
    from slrteach.workbench_ui.sources import File, examples
    from slrteach.workbench_ui.widget import Workbench

    if file is not None and not isinstance(file, str | os.PathLike):
        raise DataError(
            f'The workbench opens a file, as in slr.workbench("my data.csv"), and not a {type(file).__name__}. '
            "For a table that you already have, use slr.fit and slr.diagnose."
        )
    folder = Path.cwd()
    return Workbench(examples()[0] if file is None else File(Path(os.path.expanduser(file)), folder), folder)  # noqa: PTH111
