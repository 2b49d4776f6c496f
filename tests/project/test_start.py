"""start.py with real venv, pip and uv, on a miniature project that needs no network."""

import ast
import json
import os
import re
import runpy
import shutil
import signal
import subprocess
import sys
import threading
import time
import zipfile
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from uv import find_uv_bin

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
optional-dependencies = {dev = [], lecture = [], site = []}
"""
BACKEND = """
import pathlib, time, zipfile

def build(wheel_directory, files):
    if pathlib.Path("fail").exists():
        raise SystemExit("No space left on device")
    while pathlib.Path("hang").exists():
        pathlib.Path("hanging").touch()
        time.sleep(0.1)
    name, info = "slrteach-1-py3-none-any.whl", "slrteach-1.dist-info/"
    needs = "".join(f"Requires-Dist: {file.read_text()}\\n" for file in pathlib.Path().glob("needs"))
    with zipfile.ZipFile(pathlib.Path(wheel_directory, name), "w") as wheel:
        for path, text in files.items():
            wheel.writestr(path, text)
        wheel.writestr(info + "METADATA", "Metadata-Version: 2.1\\nName: slrteach\\nVersion: 1\\n" + needs)
        wheel.writestr(info + "WHEEL", "Wheel-Version: 1.0\\nRoot-Is-Purelib: true\\nTag: py3-none-any\\n")
        wheel.writestr(info + "RECORD", "".join(f"{path},,\\n" for path in [*wheel.namelist(), info + "RECORD"]))
    return name

def build_editable(wheel_directory, config_settings=None, metadata_directory=None):
    return build(wheel_directory, {"slrteach.pth": str(pathlib.Path.cwd())})

def build_wheel(wheel_directory, config_settings=None, metadata_directory=None):
    files = pathlib.Path("slrteach").rglob("*.py")
    return build(wheel_directory, {file.as_posix(): file.read_text() for file in files})
"""
# Making an environment takes seconds. So `python -m venv` finds this, which copies one and borrows its pip.
VENV = """
import pathlib, shutil, sys

bare, new = pathlib.Path({bare!r}), pathlib.Path(sys.argv[1])
shutil.copytree(bare, new, symlinks=True, ignore=shutil.ignore_patterns("site-packages"), dirs_exist_ok=True)
packages = next(bare.glob("[Ll]ib/**/site-packages"))
(new / packages.relative_to(bare)).mkdir()
(new / packages.relative_to(bare) / "pip.pth").write_text(f"import sys; sys.path.append({{str(packages)!a}})")
"""
# The real uv in a wheel that is quick to fetch. A file in the project makes it fail.
UV = f"""
import pathlib, subprocess, sys

def main():
    if pathlib.Path("at once").exists():
        sys.exit("uv crashed")
    status = subprocess.call([{find_uv_bin()!r}, *sys.argv[1:]])
    if pathlib.Path("half-way").exists():
        next(pathlib.Path(sys.prefix).glob("**/site-packages/needed.py")).unlink()
        sys.exit("uv crashed")
    sys.exit(status)
"""
ECHO = "import json, sys; print(json.dumps(sys.argv[1:])); sys.exit(7 if '--fail' in sys.argv else 0)"
INSTALLING = "Installing slrteach"
PYTHON = "Scripts/python.exe" if os.name == "nt" else "bin/python"
# Python then reads text files as ASCII, as Windows would read them in its code page.
LEGACY_CODE_PAGE = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}


@pytest.fixture
def students(tmp_path, monkeypatch):
    """Where the environment goes."""
    monkeypatch.delenv("SLRTEACH_ENV", raising=False)
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path / "José"))
    return tmp_path / "José" / ".slrteach-env"


@pytest.fixture
def project(tmp_path, monkeypatch, students, bare_environment):
    for name in [name for name in os.environ if name.upper().startswith("PIP_") or name.upper().endswith("_PROXY")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("PIP_CONFIG_FILE", os.devnull)
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.chdir(tmp_path)
    folder = tmp_path / "mes études à l'école"
    (folder / "slrteach" / "commands").mkdir(parents=True)
    shutil.copy(START, folder)
    files = {"pyproject.toml": PYPROJECT, "backend.py": BACKEND, "pytest.py": ECHO}
    files |= {"slrteach/__main__.py": ECHO, "slrteach/__init__.py": "", "slrteach/commands/report.py": ""}
    files["venv.py"] = VENV.format(bare=str(bare_environment))
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    return folder


@pytest.fixture(scope="module")
def bare_environment(tmp_path_factory):
    """Made by start.py, with the real venv."""
    folder = tmp_path_factory.mktemp("bare") / "bare one"
    folder.mkdir()
    environment = runpy.run_path(str(START))["Environment"](folder, editable=False)
    environment.make()
    environment.pip("A first job, which installs pip itself.", "--no-index")
    subprocess.run([(folder / PYTHON).with_stem("pip"), "show", "pip"], check=True, capture_output=True)
    environment.log.unlink()
    return folder


@pytest.fixture
def mirror(project, tmp_path, monkeypatch):
    """An index that only pip's file names, with uv and a package that the project now needs. It lists its requests."""
    add_wheel(tmp_path / "index", "uv", "99", UV, entry_points="[console_scripts]\nuv = uv:main\n")
    for version in "12":
        add_wheel(tmp_path / "index", "needed", version, f"VERSION = {version}")
    (project / "pyproject.toml").write_text(PYPROJECT.replace("\ndependencies = []", '\ndependencies = ["needed"]'))
    (project / "needs").write_text("needed")
    (project / "slrteach" / "__init__.py").write_text("import needed")
    requests = []

    class Handler(SimpleHTTPRequestHandler):
        def log_request(self, *_):
            requests.append(f"{self.headers['User-Agent'].partition('/')[0]} {self.path}")

    with ThreadingHTTPServer(("127.0.0.1", 0), partial(Handler, directory=tmp_path)) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        address = f"http://127.0.0.1:{server.server_port}"
        (tmp_path / "pip.conf").write_text(f"[global]\nindex-url = {address}/index\n")
        monkeypatch.setenv("PIP_CONFIG_FILE", str(tmp_path / "pip.conf"))
        monkeypatch.delenv("PIP_NO_INDEX")
        monkeypatch.setenv("HTTPS_PROXY", address)  # A request meant for the public index is listed too, and refused.
        yield requests
        server.shutdown()
    assert [request for request in requests if " /index/" not in request] == []


def add_wheel(index, name, version, code, entry_points=""):
    (index / name).mkdir(parents=True, exist_ok=True)
    info = f"{name}-{version}.dist-info"
    files = {
        f"{name}.py": code,
        f"{info}/METADATA": f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n",
        f"{info}/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n",
        f"{info}/entry_points.txt": entry_points,
    }
    files[f"{info}/RECORD"] = "".join(f"{path},,\n" for path in [*files, f"{info}/RECORD"])
    with zipfile.ZipFile(index / name / f"{name}-{version}-py3-none-any.whl", "w") as wheel:
        for path, text in files.items():
            wheel.writestr(path, text)


def installers(environment):
    """Which program installed the kit and its dependency."""
    found = environment.glob("**/site-packages/*.dist-info/INSTALLER")
    by = {file.parent.name.removesuffix(".dist-info"): file.read_text().strip() for file in found}
    return {name: installer for name, installer in by.items() if name.startswith(("needed", "slrteach"))}


def start(project, *words, after="", python=sys.executable):
    script = project / "start.py"
    patched = ["-c", f"import runpy, sys; {after}; runpy.run_path({str(script)!r}, run_name='__main__')"]
    result = subprocess.run(
        [python, *(patched if after else [script]), *words], capture_output=True, text=True, errors="replace"
    )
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


def assert_repaired(project, *words):
    result = start(project, *words)
    assert INSTALLING in result.stderr
    assert result.returncode == 0
    return result


def test_changed_requirements_and_lost_parts_are_repaired(project, students):
    start(project)
    (project / "pyproject.toml").write_text(PYPROJECT + "# A new release.\n", encoding="utf-8")
    assert_repaired(project)
    shutil.rmtree(next(students.glob("**/slrteach-1.dist-info")))
    assert_repaired(project)
    shutil.rmtree(next(students.glob("**/site-packages/slrteach")))  # pip still believes that it is there.
    assert_repaired(project)
    shutil.rmtree((students / PYTHON).parent)
    assert_repaired(project)


def test_a_students_copy_needs_nothing_of_the_download_and_follows_its_updates(project, students, monkeypatch):
    for name, value in LEGACY_CODE_PAGE.items():
        monkeypatch.setenv(name, value)
    assert json.loads(start(project).stdout) == ["lab"]
    assert [*students.glob("**/slrteach*.pth"), *project.glob(".venv")] == []

    project = project.rename(project.with_name("moved"))
    subprocess.run([students / PYTHON, "-I", "-c", "import slrteach"], check=True)
    assert start(project).stderr == ""
    (project / "slrteach" / "__main__.py").write_text("print('newer')", encoding="utf-8")
    assert assert_repaired(project).stdout == "newer\n"
    (project / "notebooks").mkdir()
    (project / "notebooks" / "new.ipynb").touch()
    assert_repaired(project)


def test_a_kit_that_cannot_be_imported_is_not_called_installed(project):
    loaded_late = "def __getattr__(name):\n    if name == 'fit':\n        import absent\n    raise AttributeError(name)"
    (project / "slrteach" / "__init__.py").write_text(loaded_late, encoding="utf-8")
    result = subprocess.run([sys.executable, project / "start.py"], capture_output=True, text=True)
    assert (result.returncode, "Installed." in result.stderr) == (1, False)
    assert "No module named 'absent'" in result.stderr


def test_a_contributor_gets_a_link_which_every_command_uses_until_it_breaks(project, students):
    project = project.rename(project.with_name("checkout"))
    start(project, "setup")
    (project / "slrteach" / "__main__.py").write_text("print('edited')", encoding="utf-8")
    edited = start(project)
    assert (edited.stdout, edited.stderr, students.exists()) == ("edited\n", "", False)
    next(project.glob(".venv/**/slrteach.pth")).unlink()  # What Python makes of a file that iCloud has hidden.
    assert start(project).stdout == "edited\n"
    assert students.exists()
    assert_repaired(project, "setup")
    assert_repaired(project.rename(project.with_name("moved")), "setup")


def test_a_venv_of_the_first_release_is_left_whole(project, bare_environment):
    shutil.copytree(bare_environment, project / ".venv", symlinks=True)
    (project / ".venv" / "slrteach-installed.json").write_text('{"fingerprint": "5d41", "extras": ["lecture"]}')
    before = sorted((project / ".venv").rglob("*"))
    first = start(project)
    assert (json.loads(first.stdout), "You may delete" in first.stderr) == (["lab"], True)
    assert sorted((project / ".venv").rglob("*")) == before
    assert start(project).stderr == ""


def test_a_repair_spares_the_python_that_runs_it(project, students, bare_environment):
    shutil.copytree(bare_environment, students, symlinks=True)
    (students / "slrteach-unfinished").touch()
    result = start(project, python=students / PYTHON)
    assert (json.loads(result.stdout), "made afresh" in result.stderr) == (["lab"], True)


def test_uv_installs_wheels_only_as_pip_is_set_and_leaves_no_cache(project, students, mirror, tmp_path, monkeypatch):
    (tmp_path / "pins.txt").write_text("needed==1")
    monkeypatch.setenv("PIP_CONSTRAINT", (tmp_path / "pins.txt").as_uri())
    stray = os.environ["HTTPS_PROXY"] + "/stray"
    (project / "uv.toml").write_text(f'[pip]\ntarget = "stray"\nextra-index-url = ["{stray}"]')
    for name, value in {"UV_EXTRA_INDEX_URL": stray, "UV_CACHE_DIR": "stray", "UV_LINK_MODE": "symlink"}.items():
        monkeypatch.setenv(name, value)
    assert json.loads(start(project).stdout) == ["lab"]
    assert installers(students) == {"needed-1": "uv", "slrteach-1": "uv"}
    assert "uv /index/needed/needed-1-py3-none-any.whl" in mirror
    assert [file.parent.name for file in tmp_path.rglob("needed.py")] == ["site-packages"]
    assert [*students.glob("**/slrteach*.pth"), *project.glob("stray")] == []

    mirror.clear()
    (project / "slrteach" / "__main__.py").write_text("print('newer')", encoding="utf-8")
    assert (start(project).stdout, mirror) == ("newer\n", [])

    # Neither uv nor pip takes a source archive, and their failure must not cost the working installation.
    (tmp_path / "index" / "uncompiled").mkdir()
    (tmp_path / "index" / "uncompiled" / "uncompiled-1.0.tar.gz").touch()
    before = (project / "pyproject.toml").read_text()
    (project / "pyproject.toml").write_text(before.replace('["needed"]', '["needed", "uncompiled"]'))
    (project / "needs").write_text("uncompiled")
    said = start(project).stderr
    assert "No matching distribution found for uncompiled" in said
    assert "No ready-made package" in said
    assert {request for request in mirror if "uncompiled" in request} == {
        "uv /index/uncompiled/",
        "pip /index/uncompiled/",
    }
    (project / "pyproject.toml").write_text(before)
    again = start(project)
    assert (again.stderr, again.stdout) == ("", "newer\n")


def test_a_contributor_gets_uv_too_even_from_a_folder_of_wheels(project, mirror, tmp_path, monkeypatch):
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", " ".join(folder.as_uri() for folder in (tmp_path / "index").iterdir()))
    assert start(project.rename(tmp_path / "checkout"), "setup").returncode == 0
    assert (installers(tmp_path / "checkout" / ".venv"), mirror) == ({"needed-2": "uv", "slrteach-1": "uv"}, [])
    assert [*tmp_path.glob("checkout/.venv/**/slrteach.pth")]


@pytest.mark.parametrize("failure", ["not to be had", "at once", "half-way"])
def test_pip_takes_over_when_uv_fails(project, students, mirror, tmp_path, failure):
    (project / failure).touch()
    if failure == "not to be had":
        shutil.rmtree(tmp_path / "index" / "uv")
    result = start(project)
    assert (json.loads(result.stdout), "pip will install instead" in result.stderr) == (["lab"], True)
    assert installers(students) == {"needed-2": "pip", "slrteach-1": "pip"}
    assert ("made afresh" in result.stderr) == (failure == "half-way")
    assert re.search("uv crashed|No matching distribution found for uv", (students / "slrteach-uv.log").read_text())


def test_uv_is_not_tried_behind_a_proxy_that_only_pip_knows(project, students, mirror, tmp_path, monkeypatch):
    monkeypatch.setenv("PIP_PROXY", os.environ["HTTPS_PROXY"])
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("PIP_FIND_LINKS", " ".join(folder.as_uri() for folder in (tmp_path / "index").iterdir()))
    assert "pip has settings of its own" in start(project).stderr
    assert installers(students) == {"needed-2": "pip", "slrteach-1": "pip"}


@pytest.mark.parametrize(
    ("listing", "expected"),
    [
        (":env:.index-url='c'\r\nglobal.index-url='a'\r\ninstall.index-url='b'\r\n", {"UV_DEFAULT_INDEX": "c"}),
        (":env:.index-url=''\nglobal.index-url='a'\ninstall.index-url='b'\n", {"UV_DEFAULT_INDEX": "b"}),
        (r"global.extra-index-url='\na\nb'", {"UV_INDEX": "a b"}),
        (r"global.cert='C:\\My certificates\\ca.pem'", {"SSL_CERT_FILE": r"C:\My certificates\ca.pem"}),
        ("global.timeout='60'\nlist.format='columns'\nglobal.trusted-host='a'", {"UV_INSECURE_HOST": "a"}),
        ("global.index-url='a'\nglobal.index-url='b'", None),
        ("global.client-cert='me.pem'", None),
        ("install.a-setting-of-the-future='1'", None),
    ],
)
def test_pips_settings_are_handed_to_uv_or_else_left_to_pip(listing, expected):
    script = runpy.run_path(str(START))
    translated = script["translate_for_uv"](f":env:.user='0'\n{listing}")
    assert translated == (expected and ([], script["UV_SETTINGS"] | expected))
    assert script["translate_for_uv"](listing) is None  # Without start.py's own setting, it is not pip's whole list.


def test_an_environment_of_the_last_release_is_kept_and_updated_with_no_network(project, students, mirror):
    released = shutil.which("git") and subprocess.run(
        ["git", "show", "35640ee:start.py"], cwd=START.parent, capture_output=True
    )
    if not released or released.returncode != 0:
        pytest.skip("needs the project's git history")
    (project / "start.py").write_bytes(released.stdout)
    assert start(project).returncode == 0
    (students / "added by the student").touch()
    mirror.clear()
    shutil.copy(START, project)
    assert start(project).stderr == ""
    (project / "slrteach" / "__main__.py").write_text("print('newer')", encoding="utf-8")
    assert (start(project).stdout, mirror) == ("newer\n", [])
    assert (students / "added by the student").exists()


@pytest.mark.parametrize(
    ("cause", "advice"),
    [
        ("ERROR: OSError: [WinError 206] Der Dateiname oder die Erweiterung ist zu lang", "A path is too long"),
        (f"ERROR: OSError: [Errno 2] No such file or directory: 'C:{'a' * 260}'", "A path is too long"),
        ("ERROR: OSError: [WinError 5] Accès refusé", "locked or read-only"),
        ("ERROR: OSError: [WinError 112] Espacio en disco insuficiente", "The disk is full"),
        ("WARNING: Retrying after NewConnectionError\nERROR: No matching distribution", "internet connection"),
        ("error: Microsoft Visual C++ 14.0 or greater is required.", "show it to your lecturer"),
    ],
)
def test_a_failure_keeps_its_cause_in_any_language(cause, advice):
    said = runpy.run_path(str(START))["explain_failure"](f"Collecting a\n{cause}\n" + "note: a remark\n" * 30)
    assert cause.splitlines()[0] in said
    assert advice in said


@pytest.mark.parametrize("file", ["thesis.txt", "pyvenv.cfg"])
def test_a_folder_of_the_users_own_is_left_alone(project, tmp_path, monkeypatch, file):
    (tmp_path / "mine").mkdir()
    (tmp_path / "mine" / file).touch()
    monkeypatch.setenv("SLRTEACH_ENV", str(tmp_path / "mine"))
    assert "Move or rename it" in start(project).stderr
    assert [entry.name for entry in (tmp_path / "mine").iterdir()] == [file]


def test_a_venv_that_is_no_environment_is_left_alone(project):
    (project / ".venv").mkdir()
    (project / ".venv" / "thesis.txt").touch()
    assert "Move or rename it" in start(project, "setup").stderr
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


def test_python_3_6_can_read_as_far_as_the_advice():
    ast.parse(START.read_text(encoding="utf-8"), feature_version=(3, 6))
