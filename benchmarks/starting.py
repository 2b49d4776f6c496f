"""From an empty folder to the first explorer in JupyterLab: this start.py against the released one.

Run `python benchmarks/starting.py [ROUNDS]` on a quiet machine, in a git clone. It exits non-zero if the target is
missed. Each start has no environment, no work folder, and empty caches for pip, uv, matplotlib and the browser. The
clock runs from `python start.py` until headless Chromium has opened chapter 0, run its cells as far as the first
explorer, and shown that explorer's picture and slider.

Limits of the method:
- Both download the same packages. On a slow link that takes most of the time, and the ratio falls towards 1.
- The cells are run at once, where a student would read first.
- The system's cache of files is not emptied, and no virus scanner reads the new files.
- Each start.py installs the kit of its own commit.
"""

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
sys.path.insert(0, str(ROOT / "tests"))
from support.browser import Notebook, running_chromium  # noqa: E402
from support.server import isolated_environment, once_it_answers  # noqa: E402

RELEASED = "35640ee"
TARGET = 2.5
FIRST_EXPLORER = "slr.explore."
STAGES = ("server answers", "chapter open", "explorer shown")


def released(download: Path) -> None:
    archive = download.with_suffix(".zip")
    subprocess.run(["git", "archive", "--output", archive, RELEASED], cwd=ROOT, check=True)
    shutil.unpack_archive(archive, download)


def present(download: Path) -> None:
    shutil.copytree(ROOT, download, ignore=shutil.ignore_patterns(".*", "__pycache__", "node_modules"))


def first_start(scratch: Path) -> list[float]:
    """The seconds to each of STAGES."""
    folder, home = scratch / "course", scratch / "jupyter"
    home.mkdir()
    empty = {name: str(scratch / name) for name in ("SLRTEACH_ENV", "PIP_CACHE_DIR", "UV_CACHE_DIR", "MPLCONFIGDIR")}
    # Not sys.executable, which in .venv has packages that a student lacks.
    python = Path(sys.base_prefix, "python.exe" if os.name == "nt" else f"bin/python3.{sys.version_info[1]}")
    command = [str(python), "start.py", str(folder), "--no-browser", "--port=0", "--expose-app-in-browser"]
    with (home / "server.log").open("wb") as terminal:
        started = time.monotonic()
        process = subprocess.Popen(
            command, cwd=scratch / "download", env=isolated_environment(home) | empty, stdout=terminal, stderr=terminal
        )
    try:
        server = once_it_answers(process, folder, home, patience=1800)
        times = [time.monotonic()]
        with running_chromium() as browser:
            page = browser.new_page()
            page.set_default_timeout(180_000)
            page.goto(f"{server.url}?token={server.token}")
            notebook = Notebook(page)
            times.append(time.monotonic())
            notebook.select(FIRST_EXPLORER)
            notebook.command("notebook:run-all-above")
            notebook.run(FIRST_EXPLORER)
            output = notebook.output(FIRST_EXPLORER)
            output.get_by_role("slider").first.wait_for()
            output.locator(".jupyter-widgets img").first.wait_for()
            times.append(time.monotonic())
            if errors := notebook.errors():
                sys.exit(f"Chapter 0 did not run: {errors}")
        server.api("api/shutdown", "POST")
        process.wait(60)
    finally:
        process.kill()
        process.wait()
    return [moment - started for moment in times]


def megabytes(folder: Path) -> float:
    return sum(file.lstat().st_size for file in folder.rglob("*")) / 1e6


def main() -> None:
    rounds = int(sys.argv[1]) if sys.argv[1:] else 3
    totals: dict[object, list[float]] = {released: [], present: []}
    print(f"{'':10}" + "".join(f"{heading:>16}" for heading in (*STAGES, "environment")))
    for turn in range(rounds):
        for unpack in (released, present)[:: -1 if turn % 2 else 1]:  # Neither is always first.
            with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:  # It may still be compiling.
                scratch = Path(name).resolve()
                unpack(scratch / "download")
                seconds = first_start(scratch)
                size = megabytes(scratch / "SLRTEACH_ENV")
            totals[unpack].append(seconds[-1])
            times = "".join(f"{value:14.1f} s" for value in seconds)
            print(f"{unpack.__name__:10}{times}{size:13.0f} MB", flush=True)
    ratio = statistics.median(totals[released]) / statistics.median(totals[present])
    print(f"\nThe first explorer shows {ratio:.2f} times sooner (medians of {rounds}; the target is {TARGET}).")
    sys.exit(ratio < TARGET)


if __name__ == "__main__":
    main()
