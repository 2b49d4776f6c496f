"""Copy the course into a work folder and open it in JupyterLab.

A file that you have changed is never overwritten. Other options, such as
--port 9999 or --no-browser, go to JupyterLab. Its log goes to a file, or
with --debug to the terminal.
"""

import argparse
import sys
from pathlib import Path

from slrteach.lab.handout import handout
from slrteach.lab.work_folder import Changes, choose_folder, update

OWN_OPTIONS = ("-h", "--help", "--copy-only")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", nargs="?", metavar="FOLDER", help="default: slrteach-course in your home folder")
    parser.add_argument("--copy-only", action="store_true", help="copy the course, but start nothing")


def split_arguments(words: list[str]) -> tuple[list[str], list[str]]:
    """Tell FOLDER from the 9999 of `--port 9999`, which argparse cannot do for an unknown option."""
    # Jupyter's jsonschema does without this package, whose import is nearly half of the server's start.
    sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
    from slrteach.lab.server import takes_value

    own: list[str] = []
    passed_on: list[str] = []
    value_expected = False
    for word in words:
        is_option = word.startswith("-")
        is_passed_on = word not in OWN_OPTIONS if is_option else value_expected
        (passed_on if is_passed_on else own).append(word)
        value_expected = is_option and is_passed_on and takes_value(word)
    return own, passed_on


def run(arguments: argparse.Namespace) -> int:
    from slrteach.lab.server import serve, server_arguments
    from slrteach.lab.trust import trust

    folder = choose_folder(arguments.folder)
    for_jupyterlab = server_arguments(folder, arguments.passed_on)
    files = list(handout())
    _tell(folder, update(folder, files))
    trust(files)
    if not arguments.copy_only:
        print("Starting JupyterLab.", flush=True)
        serve(for_jupyterlab)
    return 0


def _tell(folder: Path, changes: Changes) -> None:
    print(f"Your work folder is {folder}")
    if changes.added:
        print(f"Copied {len(changes.added)} of the course's files into it.")
    for path in changes.updated:
        print(f"Updated {path}, which you had not changed.")
    for path, copy in changes.newer.items():
        print(f"Kept your changes to {path}. A newer version is beside it: {copy.name}")
    for path, copy in changes.different.items():
        print(f"Kept your {path}, which differs from the course's. That is beside it: {copy.name}")
