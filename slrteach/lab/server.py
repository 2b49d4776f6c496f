"""Start JupyterLab with the kit's defaults, writing nothing into the user's own Jupyter settings."""

import os
import sysconfig
from importlib.metadata import version
from pathlib import Path

from jupyterlab import __version__ as jupyterlab_version
from jupyterlab.labapp import LabApp

from slrteach.errors import DataError, warn
from slrteach.lab.handout import FIRST_NOTEBOOK
from slrteach.lab.manifest import STATE_FOLDER
from slrteach.lab.terminal import server_class

# Default settings, and a kernel whose "python" Jupyter takes to mean the Python that runs the server.
JUPYTER_FILES = Path(__file__).resolve().parent / "jupyter"
FOLDER_OPTIONS = {"--notebook-dir", "--ServerApp.root_dir", "--ServerApp.notebook_dir"}


def takes_value(option: str) -> bool:
    """Whether JupyterLab reads the word after `option` as its value."""
    return "=" not in option and option.lstrip("-") not in {*LabApp.flags, "h", "help"}


def server_arguments(folder: Path, passed_on: list[str]) -> list[str]:
    given = {word.partition("=")[0] for word in passed_on}
    if clashing := given & FOLDER_OPTIONS:
        raise DataError(f"Leave out {min(clashing)}, and name the folder like this: slrteach lab FOLDER")
    defaults: dict[str, object] = {
        "--ServerApp.root_dir": folder,
        # Its own layout, so that the tabs of other projects are neither opened nor forgotten.
        "--LabApp.workspaces_dir": folder / STATE_FOLDER / "workspaces",
        "--LabApp.default_url": f"/lab/tree/{FIRST_NOTEBOOK}",
    }
    if hasattr(os, "geteuid") and os.geteuid() == 0 and "--allow-root" not in given:
        defaults["--ServerApp.allow_root"] = True
    return [f"{option}={value}" for option, value in defaults.items() if option not in given] + passed_on


def serve(arguments: list[str]) -> None:
    """Run JupyterLab until it is shut down. In this process, Ctrl-C reaches it on every system."""
    if version("ipywidgets").startswith("7."):
        warn('The sliders need a newer ipywidgets here. Stop JupyterLab, and run: pip install "ipywidgets>=8.1.2"')
    _put_first("JUPYTER_CONFIG_PATH", JUPYTER_FILES)
    if tuple(map(int, jupyterlab_version.split(".")[:2])) < (4, 5):
        # Drawing only the cells in view, these versions can leave the last one invisible after Run All.
        _put_first("JUPYTER_CONFIG_PATH", JUPYTER_FILES / "before_4_5")
    _put_first("JUPYTER_PATH", JUPYTER_FILES)
    _put_first("PATH", Path(sysconfig.get_path("scripts")))  # For `slrteach` in JupyterLab's terminal.
    with server_class(keep_log="--debug" not in arguments) as LabApp.serverapp_class:
        LabApp.launch_instance(arguments)


def _put_first(search_path: str, folder: Path) -> None:
    os.environ[search_path] = os.pathsep.join(filter(None, [str(folder), os.environ.get(search_path)]))
