"""start.py with real venv and pip, on a miniature project that needs no network."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow

START = Path(__file__).parents[2] / "start.py"
PYPROJECT = """
[build-system]
requires = []
build-backend = "backend"
backend-path = ["."]
[project]
name = "slrteach"
version = "1"
dependencies = []
optional-dependencies = {dev = [], lecture = []}
"""
BACKEND = """
import pathlib, time, zipfile

def build_editable(wheel_directory, config_settings=None, metadata_directory=None):
    if pathlib.Path("fail").exists():
        raise SystemExit("No space left on device")
    while pathlib.Path("hang").exists():
        pathlib.Path("hanging").touch()
        time.sleep(0.1)
    name, info = "slrteach-1-py3-none-any.whl", "slrteach-1.dist-info/"
    with zipfile.ZipFile(pathlib.Path(wheel_directory, name), "w") as wheel:
        wheel.writestr("slrteach.pth", str(pathlib.Path.cwd()))
        wheel.writestr(info + "METADATA", "Metadata-Version: 2.1\\nName: slrteach\\nVersion: 1\\n")
        wheel.writestr(info + "WHEEL", "Wheel-Version: 1.0\\nRoot-Is-Purelib: true\\nTag: py3-none-any\\n")
        wheel.writestr(info + "RECORD", "")
    return name

build_wheel = build_editable
"""
ECHO = "import json, sys; print(json.dumps(sys.argv[1:])); sys.exit(7 if '--fail' in sys.argv else 0)"
INSTALLING = "Installing slrteach"


@pytest.fixture
def project(tmp_path, monkeypatch):
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.chdir(tmp_path)
    folder = tmp_path / "my download"
    (folder / "slrteach" / "commands").mkdir(parents=True)
    shutil.copy(START, folder)
    files = {"pyproject.toml": PYPROJECT, "backend.py": BACKEND, "pytest.py": ECHO}
    files |= {"slrteach/__main__.py": ECHO, "slrteach/__init__.py": "", "slrteach/commands/report.py": ""}
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    return folder


@pytest.fixture(scope="module")
def bare_environment(tmp_path_factory):
    folder = tmp_path_factory.mktemp("bare") / ".venv"
    subprocess.run([sys.executable, "-m", "venv", folder], check=True)
    return folder


@pytest.fixture
def with_environment(project, bare_environment):
    """Making one takes seconds, so tests of what comes after that start from a copy."""
    shutil.copytree(bare_environment, project / ".venv", symlinks=True)


def start(project, *words, after=""):
    script = project / "start.py"
    patched = ["-c", f"import runpy, sys; {after}; runpy.run_path({str(script)!r}, run_name='__main__')"]
    result = subprocess.run([sys.executable, *(patched if after else [script]), *words], capture_output=True, text=True)
    assert "Traceback" not in result.stderr
    return result


def test_installs_once_and_hands_over_arguments_and_exit_status(project):
    first = start(project, "my work", "--port", "9999")
    assert INSTALLING in first.stderr
    assert json.loads(first.stdout) == ["lab", "my work", "--port", "9999"]
    again = start(project, "report", "--fail")
    assert (again.returncode, again.stderr, json.loads(again.stdout)) == (7, "", ["report", "--fail"])

    lecture = start(project, "lecture", "talks")
    assert INSTALLING in lecture.stderr
    assert json.loads(lecture.stdout) == ["lab", "talks"]
    options = json.loads(start(project, "test", "-k", "box_cox").stdout)
    assert {"--nbval", "--doctest-modules"} <= set(options)
    assert options[-2:] == ["-k", "box_cox"]
    assert start(project, "lecture").stderr == ""


@pytest.mark.usefixtures("with_environment")
def test_a_failed_install_says_why_and_the_next_run_repairs_it(project):
    (project / "fail").touch()
    failed = start(project)
    assert (failed.returncode, failed.stdout) == (1, "")
    assert "No space left on device" in failed.stderr
    assert "The disk is full" in failed.stderr
    (project / "fail").unlink()
    assert json.loads(start(project).stdout) == ["lab"]

    # An extra that cannot be had must not cost the working installation.
    (project / "fail").touch()
    assert start(project, "lecture").returncode == 1
    assert json.loads(start(project).stdout) == ["lab"]


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")
@pytest.mark.parametrize("how", ["SIGINT", "SIGKILL"])
@pytest.mark.usefixtures("with_environment")
def test_an_interrupted_install_is_repaired_and_never_raced(project, how):
    (project / "hang").touch()
    with subprocess.Popen(
        [sys.executable, project / "start.py"],
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # Background jobs ignore it.
    ) as process:
        try:
            while not (project / "hanging").exists():
                assert process.poll() is None
                time.sleep(0.1)
            assert "Another window is installing" in start(project).stderr
        finally:
            os.killpg(process.pid, getattr(signal, how))
        said = process.stderr.read()
    (project / "hang").unlink()
    repair = start(project)
    assert json.loads(repair.stdout) == ["lab"]
    if how == "SIGINT":
        assert said.endswith("Run the same command again to finish installing.\n")
    else:
        assert "made afresh" in repair.stderr


@pytest.mark.usefixtures("with_environment")
def test_changed_requirements_a_move_and_lost_parts_are_all_repaired(project):
    def assert_repaired(project):
        result = start(project)
        assert INSTALLING in result.stderr
        assert json.loads(result.stdout) == ["lab"]

    start(project)
    (project / "pyproject.toml").write_text(PYPROJECT + "# A new release.\n", encoding="utf-8")
    assert_repaired(project)
    project = project.rename(project.with_name("moved"))
    assert_repaired(project)
    shutil.rmtree(next(project.glob(".venv/**/slrteach-1.dist-info")))
    assert_repaired(project)
    shutil.rmtree(project / ".venv" / ("Scripts" if os.name == "nt" else "bin"))
    assert_repaired(project)


def test_a_folder_that_is_no_environment_is_left_alone(project):
    (project / ".venv").mkdir()
    (project / ".venv" / "thesis.txt").touch()
    assert "Move or rename it" in start(project).stderr
    assert [file.name for file in (project / ".venv").iterdir()] == ["thesis.txt"]


@pytest.mark.parametrize(
    ("fault", "advice"),
    [
        ("sys.version_info = (3, 10, 0)", "needs Python 3.11 or later"),
        ("sys.modules['ensurepip'] = None", "sudo apt install python3."),
    ],
)
def test_an_unfit_python_gets_advice(project, fault, advice):
    result = start(project, after=fault)
    assert result.returncode == 1
    assert advice in result.stderr
