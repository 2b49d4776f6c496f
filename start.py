"""Install slrteach into the .venv folder beside this file, and start it.

python start.py [FOLDER]            open the course in JupyterLab; further options go to JupyterLab
python start.py lecture [FOLDER]    the same, with the slide show for lecturers
python start.py report|grade ...    the other slrteach commands; add --help for their options
python start.py test                run all tests; further options go to pytest
python start.py setup               only install, with the developers' tools
"""

# Standard library only, and no syntax newer than Python 3.6, so that old Pythons get as far as the advice.
import sys

OLDEST_PYTHON: tuple = (3, 11)  # If you see this line in an error, run: python3 start.py
if sys.version_info < OLDEST_PYTHON:
    sys.exit(
        f"slrteach needs Python 3.11 or later, and this is Python {sys.version.split()[0]}. "
        "Install a newer one from https://www.python.org/downloads/ and run start.py with that."
    )

import hashlib
import importlib.util
import json
import os
import re
import shutil
import signal
import subprocess
import time
import tomllib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
INSTALLED = VENV / "slrteach-installed.json"
UNFINISHED = VENV / "slrteach-unfinished"
LOCK = VENV / "slrteach-lock"
LOG = VENV / "slrteach-install.log"

# nbval needs all cells of a notebook in one process, hence loadfile.
PYTEST_OPTIONS = "--nbval --nbval-current-env --doctest-modules -n auto --maxprocesses 4 --dist loadfile"

ADVICE = {
    "No space left|not enough space": "The disk is full. Free about 1 GB.",
    "Long Path|name too long": "The folder's path is too long. Move it near the top of the drive.",
    "Permission denied|Access is denied|another process": "A file is locked or read-only. Close JupyterLab.",
    "CERTIFICATE_VERIFY_FAILED|ProxyError": "A proxy or firewall is in the way. Try another network.",
    "ConnectionError|timed out|from versions: none": "The download failed. Check your internet connection.",
}


class SetupError(Exception):
    """The message says what went wrong, and what to do."""


def main(words: list[str]) -> int:
    if words[:1] in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    extras, command = plan(words)
    try:
        set_up(extras)
    except (SetupError, OSError) as error:
        say(f"\nslrteach could not be installed. {error}\nThen run the same command again.")
        return 1
    except KeyboardInterrupt:
        say("\nStopped. Run the same command again to finish installing.")
        return 130
    if words[:1] == ["test"]:
        os.chdir(ROOT)
    return hand_over([str(PYTHON), "-m", *command]) if command else 0


def plan(words: list[str]) -> tuple[set[str], list[str]]:
    """The extras to install, and the module to run with its arguments."""
    first, rest = "".join(words[:1]), words[1:]
    if first == "test":
        return {"dev"}, ["pytest", *PYTEST_OPTIONS.split(), *rest]
    if first == "setup":
        return {"dev"}, []
    if first == "lecture":
        return {"lecture"}, ["slrteach", "lab", *rest]
    if first in {module.stem for module in (ROOT / "slrteach" / "commands").glob("*.py")}:
        return set(), ["slrteach", *words]
    return set(), ["slrteach", "lab", *words]


def set_up(extras: set[str]) -> None:
    if not (ROOT / "pyproject.toml").is_file():
        raise SetupError("start.py needs the files around it. Unpack the whole download, and start it there.")
    ours = (VENV / "pyvenv.cfg", UNFINISHED, LOCK)
    if VENV.exists() and not any(file.exists() for file in ours) and any(VENV.iterdir()):
        raise SetupError(f"{VENV} holds files that are not a Python environment. Move or rename it.")
    try:
        VENV.mkdir(exist_ok=True)
    except OSError as error:
        raise SetupError(f"{ROOT} cannot be written to ({error.strerror}). Copy it elsewhere.") from None
    with only_one_installer():
        if UNFINISHED.exists() or not environment_runs(f"import pip; assert sys.version_info >= {OLDEST_PYTHON}"):
            make_environment()
        if not is_installed(extras):
            install(extras)


@contextmanager
def only_one_installer() -> Iterator[None]:
    """The system releases this lock however the process ends, so it is never stale."""
    with LOCK.open("w") as lock:
        try:
            if sys.platform == "win32":
                import msvcrt

                msvcrt.locking(lock.fileno(), msvcrt.LK_NBLCK, 1)
            else:
                import fcntl

                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, PermissionError):
            raise SetupError("Another window is installing it. Wait for that one to finish.") from None
        except OSError:
            pass  # Some network drives have no locks.
        yield


def environment_runs(code: str) -> bool:
    try:
        command = [str(PYTHON), "-I", "-c", f"import sys; {code}"]
        return subprocess.run(command, capture_output=True).returncode == 0
    except OSError:
        return False


def make_environment() -> None:
    if not all(importlib.util.find_spec(module) for module in ("venv", "ensurepip")):
        raise SetupError(
            "This Python lacks its venv module. On Debian or Ubuntu, run: "
            f"sudo apt install python3.{sys.version_info[1]}-venv"
        )
    leftovers = [entry for entry in VENV.iterdir() if entry not in (LOCK, UNFINISHED)]
    if leftovers:
        say("The last installation is unfinished or no longer works, so it is being made afresh.")
    UNFINISHED.touch()
    for entry in leftovers:
        if entry.is_dir() and not entry.is_symlink():
            shutil.rmtree(entry)
        else:
            entry.unlink()
    run_step(f"Making a private Python environment in {VENV}", [sys.executable, "-m", "venv", str(VENV)])
    UNFINISHED.unlink()


def fingerprint() -> str:
    """Changes when the requirements do, or when this folder is moved."""
    return hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()


def installed_record() -> tuple[str, set[str]]:
    try:
        record = json.loads(INSTALLED.read_bytes())
        return record["fingerprint"], set(record["extras"])
    except (OSError, ValueError, LookupError, TypeError):
        return "", set()


def is_installed(extras: set[str]) -> bool:
    recorded_fingerprint, recorded_extras = installed_record()
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    optional = [line for extra in extras for line in project["optional-dependencies"][extra]]
    names = [re.split(r"[^\w.-]", line)[0] for line in [project["name"], *project["dependencies"], *optional]]
    return (
        recorded_fingerprint == fingerprint()
        and extras <= recorded_extras
        and environment_runs(f"from importlib.metadata import version; list(map(version, {names}))")
    )


def install(extras: set[str]) -> None:
    extras = extras | installed_record()[1]
    target = f".[{','.join(sorted(extras))}]" if extras else "."
    LOG.write_bytes(b"")
    UNFINISHED.touch()
    try:
        run_step(
            "Installing slrteach and JupyterLab. This takes a few minutes the first time.",
            [str(PYTHON), "-m", "pip", "install", "--disable-pip-version-check", "--no-input", "-e", target],
        )
    except (SetupError, KeyboardInterrupt):
        # Up to this line pip only downloads, so what worked before still works.
        if "Installing collected packages" not in read_log():
            UNFINISHED.unlink()
        raise
    record = {"fingerprint": fingerprint(), "extras": sorted(extras)}
    INSTALLED.write_text(json.dumps(record), encoding="utf-8")
    UNFINISHED.unlink()
    say("Installed.")


def run_step(title: str, command: list[str]) -> None:
    say(title)
    environment = os.environ | {"PYTHONUNBUFFERED": "1", "PYTHONUTF8": "1", "PIP_USER": "0", "PIP_QUIET": "0"}
    with LOG.open("wb") as log:
        process = subprocess.Popen(command, cwd=ROOT, env=environment, stdout=log, stderr=subprocess.STDOUT)
    try:
        show_progress(process)
    finally:
        process.kill()
        process.wait()
    if process.returncode != 0:
        raise SetupError(explain_failure(read_log()))


def show_progress(process: subprocess.Popen[bytes]) -> None:
    started = time.monotonic()
    in_place = sys.stderr.isatty()
    while process.poll() is None:
        with suppress(subprocess.TimeoutExpired):
            process.wait(1 if in_place else 10)
        line = f"  {time.monotonic() - started:3.0f} s  {present_activity(read_log())}"
        say(f"\r{line:70}" if in_place else line, end="" if in_place else "\n")
    if in_place:
        say("")


def present_activity(log: str) -> str:
    if "Successfully installed" in log:
        return "finishing"
    if "Installing collected packages" in log:
        return "unpacking (the longest part)"
    fetched = re.findall(r"^Collecting ([\w.-]+)", log, re.MULTILINE)
    return f"fetching package {len(fetched)}: {fetched[-1]}" if fetched else "preparing"


def explain_failure(log: str) -> str:
    lines = log.strip().splitlines()
    quoted, advice = lines[-10:], "Mend what it names, or show it to your lecturer."
    for symptom, remedy in ADVICE.items():
        if telling := [line.strip() for line in lines if re.search(symptom, line)]:
            quoted, advice = telling[-1:], remedy
            break
    indented = "\n".join(f"    {line}" for line in quoted)
    return f"The installer said:\n\n{indented}\n\nIts whole report is in {LOG}\n{advice}"


def read_log() -> str:
    return LOG.read_text(encoding="utf-8", errors="replace")


def say(text: str, end: str = "\n") -> None:
    # Not stdout, which belongs to the command: `python start.py report ... --json`.
    print(text, end=end, file=sys.stderr, flush=True)


def hand_over(command: list[str]) -> int:
    if sys.platform != "win32":
        os.execv(command[0], command)
    # Windows cannot replace a process. Ctrl-C reaches both, and is the child's to answer.
    signal.signal(signal.SIGINT, lambda *_: None)
    return subprocess.call(command)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
