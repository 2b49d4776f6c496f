"""Install the kit as a user would, away from the checkout, and run `slrteach lab` and every notebook.

Given several ways to install it, the notebooks are all run again only where the files or the versions differ.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import venv
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "tests"))

from slrteach.lab.handout import FIRST_NOTEBOOK, handout
from slrteach.resources import course_folder

from support.server import isolated_environment, running_jupyterlab

# The version of each package, and a hash of each of the kit's own files.
LIST_CONTENTS = """
from importlib.metadata import distributions, files
for package in distributions():
    if package.name not in ("pip", "setuptools"):
        print(package.name, package.version)
for file in files("slrteach"):
    if file.parts[0] == "slrteach" and file.hash:
        print(file, file.hash.value)
"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ways", nargs="+", help="what pip installs, such as a wheel; or `download`, to use start.py")
    ways = parser.parse_args().ways
    os.environ.pop("PYTHONPATH", None)  # It could put the checkout in place of what was installed.
    with tempfile.TemporaryDirectory() as name, ThreadPoolExecutor() as pool:
        scratches = [Path(tempfile.mkdtemp(dir=name)).resolve() for _ in ways]
        tried: list[set[str]] = []
        for way, scratch, python in zip(ways, scratches, pool.map(install, ways, scratches), strict=True):
            folder, installed = check_lab(python, scratch), contents(python)
            if any(installed <= other for other in tried):
                print(f"{way}: the same files and versions as above, so one notebook is run", flush=True)
                check_notebooks(python, folder, scratch, "--nbval", str(FIRST_NOTEBOOK))
            else:
                print(f"{way}: every notebook is run", flush=True)
                add_solutions(folder)
                check_notebooks(python, folder, scratch, "--nbval")
                tried.append(installed)


def install(way: str, scratch: Path) -> Path:
    return install_from_download(scratch) if way == "download" else install_with_pip(way, scratch / "environment")


def contents(python: Path) -> set[str]:
    return set(subprocess.check_output([python, "-I", "-c", LIST_CONTENTS], text=True).splitlines())


def install_with_pip(requirement: str, environment: Path) -> Path:
    venv.create(environment, with_pip=True, symlinks=os.name != "nt")
    programs = environment / ("Scripts" if os.name == "nt" else "bin")
    pip = subprocess.run([programs / "python", "-m", "pip", "install", requirement], capture_output=True, text=True)
    require(pip.returncode == 0, f"pip failed:\n{pip.stdout}{pip.stderr}")
    subprocess.run([programs / "slrteach", "--version"], check=True, cwd=environment)
    return programs / "python"


def install_from_download(scratch: Path) -> Path:
    """From a folder with spaces and accents, under a legacy code page. The download is then deleted."""
    download, home = scratch / "Mes études" / "slrteach (1)", scratch / "José Müller"
    shutil.copytree(
        course_folder("notebooks").parent, download, ignore=shutil.ignore_patterns(".*", "__pycache__", "node_modules")
    )
    legacy = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    environment = isolated_environment(scratch / "jupyter") | legacy | {"SLRTEACH_ENV": str(home / ".slrteach-env")}
    start = [sys.executable, str(download / "start.py"), str(home / "course"), "--copy-only"]
    subprocess.run(start, env=environment, check=True)
    (download / "docs" / "update.md").touch()
    subprocess.run(start, env=environment | {"PIP_NO_INDEX": "1"}, check=True)
    require((home / "course/docs/update.md").exists(), "an update is not picked up without a network")
    shutil.rmtree(download)
    return home / ".slrteach-env" / ("Scripts" if os.name == "nt" else "bin") / "python"


def check_lab(python: Path, scratch: Path) -> Path:
    with running_jupyterlab(scratch, python=python) as server:
        differing = [
            str(path)
            for path, content in handout()
            if not (server.folder / path).is_file() or (server.folder / path).read_bytes() != content
        ]
        require(not differing, f"not handed out as they are in the checkout: {differing}")
        cells = server.api(f"api/contents/{FIRST_NOTEBOOK}")["content"]["cells"]
        trusted = [cell["metadata"]["trusted"] for cell in cells if cell["cell_type"] == "code"]
        require(bool(trusted) and all(trusted), f"{FIRST_NOTEBOOK} is not trusted")
        kernel = server.api("api/kernelspecs/python3")["spec"]["display_name"]
        require("slrteach" in kernel, f"the kernel is {kernel}, not the kit's")
        return server.folder


def add_solutions(folder: Path) -> None:
    """Students are not given these, but lecturers must be able to run them on an ordinary install."""
    solutions = course_folder("notebooks") / "homework"
    shutil.copytree(solutions, folder / "notebooks" / "solutions", ignore=shutil.ignore_patterns(".*"))


def check_notebooks(python: Path, folder: Path, scratch: Path, *arguments: str) -> None:
    """Only the kernel is the installed Python, so no development tool can hide a missing dependency."""
    kernel = scratch / "jupyter" / "data" / "kernels" / "installed" / "kernel.json"
    kernel.parent.mkdir(parents=True)
    argv = [str(python), "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    kernel.write_text(json.dumps({"argv": argv, "display_name": "installed"}), encoding="utf-8")
    shutil.copy(course_folder("notebooks").parent / "conftest.py", folder)
    options = ["-q", *arguments, "--nbval-kernel-name=installed", "-n", "2", "--dist", "loadfile"]
    environment = isolated_environment(scratch / "jupyter")
    nbval = subprocess.run([sys.executable, "-m", "pytest", *options], cwd=folder, env=environment)
    require(nbval.returncode == 0, "the notebooks do not give their saved outputs")


def require(condition: bool, problem: str) -> None:
    if not condition:
        sys.exit(f"The installed kit is faulty: {problem}")


if __name__ == "__main__":
    main()
