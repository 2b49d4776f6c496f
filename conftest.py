"""Set up the tests' processes, and make nbval run a cell as JupyterLab does."""

import os
import sys
import tempfile

import pytest
from nbval.kernel import RunningKernel


def pytest_configure(config: pytest.Config) -> None:
    # Kernels neither read the user's IPython settings nor write in the user's history.
    folder = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
    config.add_cleanup(folder.cleanup)
    os.environ["IPYTHONDIR"] = folder.name
    # The test workers fill the cores already, so NumPy's own threads would only compete with them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Containers often set this, and then each of a hundred kernels and servers compiles all that it imports.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    sys.dont_write_bytecode = False


def pytest_collectstart(collector: pytest.Collector) -> None:
    # nbval skips pictures, since their bytes vary with matplotlib. A practice problem has its picture inside its HTML.
    if hasattr(collector, "sanitize_patterns"):
        collector.sanitize_patterns[r"data:image/png;base64,[\w+/=]+"] = "a picture"


def pytest_runtest_teardown(item: pytest.Item) -> None:
    # An example in a docstring leaves its plot open, as a student would want it.
    if isinstance(item, pytest.DoctestItem) and "matplotlib.pyplot" in sys.modules:
        sys.modules["matplotlib.pyplot"].close("all")


def execute_with_history(kernel: RunningKernel, source: str, allow_stdin: bool | None = None) -> str:
    # IPython looks in its history for a closing ";", so without one `plot(...);` prints its value.
    return kernel.kc.execute(source, store_history=True, allow_stdin=allow_stdin, stop_on_error=False)


RunningKernel.execute_cell_input = execute_with_history

# These hold only the wrappers that give hints, and each function's examples are run where it is defined.
collect_ignore = [f"slrteach/{part}__init__.py" for part in ("", "explore/", "homework/", "plot/", "simulate/")]
