"""Install slrteach in a Python environment of its own, and start it.

python start.py [FOLDER]            open the course in JupyterLab; further options go to JupyterLab
python start.py lecture [FOLDER]    the same, with the slide show for lecturers
python start.py site FOLDER         build the course as a website, with slides and handouts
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

import ast
import hashlib
import importlib.util
import json
import os
import re
import shutil
import signal
import subprocess
import sysconfig
import time
import tomllib
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

ROOT = Path(__file__).resolve().parent
CONTRIBUTORS_FOLDER = ROOT / ".venv"
# Short, and outside the folders that OneDrive and iCloud sync. Not AppData: the Store's Python lengthens that path.
STUDENTS_FOLDER = Path(os.path.expanduser(os.environ.get("SLRTEACH_ENV") or "~/.slrteach-env")).absolute()  # noqa: PTH111
SHIPPED = ("slrteach", "datasets", "docs", "notebooks")

# nbval needs all cells of a notebook in one process, hence loadfile.
PYTEST_OPTIONS = "--nbval --nbval-current-env --doctest-modules -n auto --maxprocesses 4 --dist loadfile"

# Python compiles a module when it is first imported. This gets there before the server and the first notebook do.
COMPILE_AHEAD = """
import os, sys
hasattr(os, "nice") and os.nice(10)
sys.modules["rfc3987_syntax"] = None  # As in slrteach/commands/lab.py.
import jupyterlab.labapp, ipykernel.kernelapp, ipykernel.debugger, ipywidgets
import matplotlib.pyplot, slrteach.explore, scipy.stats
"""

WHEELS_ONLY = ("--only-binary", ":all:")
# Up to such a line pip and uv only download, so what worked before still works.
UNPACKING = r"Installing collected packages|Prepared \d+ package"

UV = "uv>=0.9"
UV_SETTINGS = {
    "UV_NO_CONFIG": "1",
    "UV_PYTHON_DOWNLOADS": "never",
    "UV_LINK_MODE": "hardlink",  # Such a file takes no more room, and outlives the cache.
    "UV_INDEX_STRATEGY": "unsafe-best-match",  # As pip does.
    "UV_SYSTEM_CERTS": "1",
    "UV_HTTP_TIMEOUT": "20",  # Seconds of silence. pip is the one to be patient.
    "UV_HTTP_RETRIES": "1",
    "NO_COLOR": "1",
}
# uv reads none of pip's settings. Each of these becomes a variable, with this between its values.
PIP_TO_UV = {
    "index-url": ("UV_DEFAULT_INDEX", " "),
    "extra-index-url": ("UV_INDEX", " "),
    "find-links": ("UV_FIND_LINKS", ","),
    "constraint": ("UV_CONSTRAINT", " "),
    "trusted-host": ("UV_INSECURE_HOST", " "),
}
# These do not change what is installed, or where it comes from.
PIP_HARMLESS = (
    "break-system-packages|(no-)?cache-dir|config-file|(default-)?timeout|disable-pip-version-check|no-color|no-input|"
    "no-warn-.*|prefer-binary|progress-bar|quiet|require-v(irtual)?env|retries|root-user-action|user|verbose"
)

# The first that matches is given. The system translates its messages, but not their numbers.
ADVICE = {
    r"Errno (28|122)\]|WinError 112\]|No space left": "The disk is full. Free about 1 GB.",
    r"WinError 206\]|Errno (36|63)\]|Long Path|Errno 2\].*'[^']{260}": (
        "A path is too long. Move the download near the top of the drive. If the long path starts with your home "
        "folder, set the variable SLRTEACH_ENV to a short one, such as C:\\slrteach-env."
    ),
    r"Errno (13|30)\]|WinError (5|32)\]": "A file is locked or read-only. Close JupyterLab.",
    "CERTIFICATE_VERIFY_FAILED|ProxyError": "A proxy or firewall is in the way. Try another network.",
    "(Connection|NameResolution|Protocol|Timeout)Error|timed out": (
        "The download failed. Check your internet connection."
    ),
    "No matching distribution|ResolutionImpossible": (
        "No ready-made package was found for this Python on this kind of computer. Install the 64-bit "
        "Python 3.13 from https://www.python.org/downloads/ and run start.py with that."
    ),
    "No module named 'slrteach'|Failed to import the site module": (
        "Python cannot follow its link to this folder. Move the download to a folder that no cloud service syncs, "
        "with no accents in its path."
    ),
}


class SetupError(Exception):
    """The message says what went wrong, and what to do."""


def main(words: list[str]) -> int:
    if words[:1] in (["-h"], ["--help"]):
        print(__doc__)
        return 0
    extras, command = plan(words)
    try:
        environment = choose_environment(extras)
        environment.set_up(extras)
    except (SetupError, OSError) as error:
        reason = error if isinstance(error, SetupError) else explain_failure(str(error))
        say(f"\nslrteach could not be installed. {reason}\nThen run the same command again.")
        return 1
    except KeyboardInterrupt:
        say("\nStopped. Run the same command again to finish installing.")
        return 130
    if words[:1] == ["test"]:
        os.chdir(ROOT)
    # With -P the installed kit is run, even from inside the download.
    return hand_over([str(environment.python), "-P", "-m", *command]) if command else 0


def plan(words: list[str]) -> tuple[set[str], list[str]]:
    """The extras to install, and the module to run with its arguments."""
    first, rest = "".join(words[:1]), words[1:]
    if first == "test":
        return {"dev", "lecture", "site"}, ["pytest", *PYTEST_OPTIONS.split(), *rest]
    if first == "setup":
        return {"dev", "lecture", "site"}, []
    if first == "lecture":
        return {"lecture"}, ["slrteach", "lab", *rest]
    if first == "site":
        return {"site"}, ["slrteach", *words]
    if first in {module.stem for module in (ROOT / "slrteach" / "commands").glob("*.py")}:
        return set(), ["slrteach", *words]
    return set(), ["slrteach", "lab", *words]


def choose_environment(extras: set[str]) -> "Environment":
    if not (ROOT / "pyproject.toml").is_file():
        raise SetupError("start.py needs the files around it. Unpack the whole download, and start it there.")
    contributors = Environment(CONTRIBUTORS_FOLDER, editable=True)
    if "dev" in extras or ("dev" in contributors.installed()[1] and contributors.runs(contributors.kit_check)):
        return contributors
    students = Environment(STUDENTS_FOLDER, editable=False)
    if contributors.record.exists() and not students.record.exists():
        say(f"The course does not need {contributors.folder}. You may delete that folder to save space.")
    return students


class Environment:
    """A student's holds a copy of the kit. A contributor's links to this folder, through a .pth file."""

    def __init__(self, folder: Path, *, editable: bool) -> None:
        self.folder, self.editable = folder, editable
        self.python = folder / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
        self.uv = self.python.with_stem("uv")
        self.cache = folder / "uv-cache"
        self.record = folder / "slrteach-installed.json"
        self.unfinished = folder / "slrteach-unfinished"
        self.lock = folder / "slrteach-lock"
        self.log = folder / "slrteach-install.log"
        # Code that a contributor has just broken is no reason to install again.
        found = "import importlib.util; importlib.util.find_spec('slrteach') or __import__('slrteach')"
        # The kit loads NumPy, pandas and SciPy only when a function is asked for.
        self.kit_check = found if editable else "import slrteach; getattr(slrteach, 'fit', None)"

    def set_up(self, extras: set[str]) -> None:
        # A repair empties the folder, so SLRTEACH_ENV must not hand us an environment of the user's own.
        ours = [self.unfinished, self.lock, *([self.folder / "pyvenv.cfg"] if self.editable else [])]
        if self.folder.exists() and not any(file.exists() for file in ours) and any(self.folder.iterdir()):
            raise SetupError(f"{self.folder} holds files that slrteach did not put there. Move or rename it.")
        try:
            self.folder.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            remedy = "Copy the download elsewhere." if self.editable else "Name another in the variable SLRTEACH_ENV."
            raise SetupError(f"The folder {self.folder} cannot be made ({error.strerror}). {remedy}") from None
        with only_one_installer(self.lock):
            if self.unfinished.exists() or not self.runs(f"import pip; assert sys.version_info >= {OLDEST_PYTHON}"):
                self.make()
            if not self.has(extras):
                self.install(extras)

    def runs(self, code: str) -> bool:
        """With -I, the folder that we are in does not count as a place to import from."""
        try:
            command = [str(self.python), "-I", "-c", f"import sys; {code}"]
            return subprocess.run(command, capture_output=True).returncode == 0
        except OSError:
            return False

    def make(self) -> None:
        if not all(importlib.util.find_spec(module) for module in ("venv", "ensurepip")):
            raise SetupError(
                "This Python lacks its venv module. On Debian or Ubuntu, run: "
                f"sudo apt install python3.{sys.version_info[1]}-venv"
            )
        if self.folder.samefile(sys.prefix):
            # Its own Python is running this script, so that stays, and only the packages go.
            leftovers = [*Path(sysconfig.get_path("purelib")).iterdir()]
            command = [sys.executable, "-m", "ensurepip", "--default-pip"]
        else:
            leftovers = [entry for entry in self.folder.iterdir() if entry not in (self.lock, self.unfinished)]
            command = [sys.executable, "-m", "venv", str(self.folder), *(["--without-pip"] if bundled_pip() else [])]
        if leftovers:
            say("The last installation is unfinished or no longer works, so it is being made afresh.")
        self.unfinished.touch()
        for entry in leftovers:
            if entry.is_dir() and not entry.is_symlink():
                shutil.rmtree(entry)
            else:
                entry.unlink()
        run_step(f"Making a private Python environment in {self.folder}", command, self.log)
        if not self.runs("import pip"):
            self.unpack_pip()
        self.unfinished.unlink()

    def unpack_pip(self) -> None:
        """venv would take seconds to compile all of pip. Unpacked, it runs, and its first job installs it properly."""
        packages = sysconfig.get_path("purelib", "venv", {"base": str(self.folder)})
        for file in bundled_pip():
            with zipfile.ZipFile(file) as wheel:
                wheel.extractall(packages, [name for name in wheel.namelist() if name.startswith("pip/")])

    def fingerprint(self) -> str:
        """A link is outdated by new requirements or by a move, and a copy by a change to any file."""
        digest = hashlib.sha256((ROOT / "pyproject.toml").read_bytes())
        if self.editable:
            digest.update(os.fsencode(ROOT))
            return digest.hexdigest()
        for path in sorted(file.relative_to(ROOT) for name in SHIPPED for file in (ROOT / name).rglob("*")):
            if (ROOT / path).is_file() and not any(part.startswith((".", "__pycache__")) for part in path.parts):
                digest.update(os.fsencode(path) + (ROOT / path).read_bytes())
        return digest.hexdigest()

    def installed(self) -> tuple[str, set[str]]:
        """The fingerprint and the extras of the last installation that finished."""
        try:
            record = json.loads(self.record.read_bytes())
            return record["fingerprint"], set(record["extras"])
        except (OSError, ValueError, LookupError, TypeError):
            return "", set()

    def has(self, extras: set[str]) -> bool:
        fingerprint, installed_extras = self.installed()
        return (
            fingerprint == self.fingerprint()
            and extras <= installed_extras
            and self.runs(f"{presence_check(['slrteach', *requirements(extras)])}; {self.kit_check}")
        )

    def install(self, extras: set[str]) -> None:
        # Another download may have installed an extra that this one does not know.
        extras = (extras | self.installed()[1]) & set(read_pyproject()["project"]["optional-dependencies"])
        record = json.dumps({"fingerprint": self.fingerprint(), "extras": sorted(extras)})
        # With no package to add, pip is quick, and needs no network.
        if self.runs(presence_check(requirements(extras))) or not self.install_with_uv(extras):
            self.install_with_pip(extras)
        self.record.unlink(missing_ok=True)
        self.unfinished.touch()
        self.compile_ahead()
        run_step("Checking that it works.", [str(self.python), "-I", "-c", self.kit_check], self.log)
        self.record.write_text(record, encoding="utf-8")
        self.unfinished.unlink()
        say("Installed.")

    def install_with_uv(self, extras: set[str]) -> bool:
        """Whether it worked. If not, the environment is fit for pip to try."""
        asking = [str(self.python), "-m", "pip", "config", "list"]
        listing = subprocess.run(asking, cwd=ROOT, env=installers_variables(), capture_output=True).stdout
        translated = translate_for_uv(listing.decode(errors="replace"))
        if translated is None:
            say("pip has settings of its own on this computer, so it will install instead of uv. That is slower.")
            return False
        options, variables = translated
        uv = [str(self.uv), "pip", "install", "--python", str(self.python), "--cache-dir", str(self.cache), *options]
        packages = [*read_pyproject()["build-system"]["requires"], *requirements(extras)]
        if self.editable:  # The tests' many processes would each begin by compiling the same files.
            packages.append("--compile-bytecode")
        # With "wheels only" uv would refuse to build the kit itself, so that comes after the rest.
        kit = ["--no-deps", "--no-build-isolation", "--reinstall", *(["-e"] if self.editable else []), "."]
        try:
            if not self.uv.exists():
                self.pip("Fetching the installer uv.", *WHEELS_ONLY, "--retries=1", "--timeout=15", UV)
            self.change("Installing JupyterLab and the other packages.", [*uv, *WHEELS_ONLY, *packages], variables)
            self.change("Installing slrteach.", [*uv, *kit], variables)
            return True
        except (SetupError, OSError):
            say("uv did not work here, so pip will install instead. That is slower.")
        finally:
            shutil.rmtree(self.cache, ignore_errors=True)
        report = read(self.log)
        if self.unfinished.exists():  # pip would take a half-written package for a whole one.
            self.make()
        self.log.with_name("slrteach-uv.log").write_text(report, encoding="utf-8")
        return False

    def install_with_pip(self, extras: set[str]) -> None:
        target = f".[{','.join(sorted(extras))}]" if extras else "."
        title = "Installing slrteach and what it needs."
        if self.editable:
            self.pip(title, "--prefer-binary", "-e", target)
        else:
            # The builder is kept in the environment, so that a changed notebook is picked up with no network.
            builder = read_pyproject()["build-system"]["requires"]
            if builder:
                self.pip("Preparing.", *WHEELS_ONLY, *builder)
            self.pip(title, *WHEELS_ONLY, "--no-build-isolation", target)

    def pip(self, title: str, *arguments: str) -> None:
        options = ["--disable-pip-version-check", "--no-input", "--no-compile"]
        itself = [] if self.python.with_stem("pip").exists() else bundled_pip()
        self.change(title, [str(self.python), "-m", "pip", "install", *options, *arguments, *itself])

    def change(self, title: str, command: list[str], variables: dict[str, str] | None = None) -> None:
        """Run an installer, and leave the mark `unfinished` if it may have broken something."""
        self.log.write_bytes(b"")
        self.unfinished.touch()
        try:
            run_step(title, command, self.log, variables)
        except (SetupError, OSError, KeyboardInterrupt):
            if not re.search(UNPACKING, read(self.log)):
                self.unfinished.unlink()
            raise
        self.unfinished.unlink()

    def compile_ahead(self) -> None:
        """Nothing waits for this. It may be stopped at any time, since Python never leaves half a compiled file."""
        subprocess.Popen(
            [str(self.python), "-I", "-c", COMPILE_AHEAD],
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            creationflags=getattr(subprocess, "BELOW_NORMAL_PRIORITY_CLASS", 0),
        )


def read_pyproject() -> dict:
    return tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))


def bundled_pip() -> list[str]:
    """The wheel that comes with Python, in a list that is empty if we cannot find it. Debian keeps it elsewhere."""
    folder = sysconfig.get_config_var("WHEEL_PKG_DIR") or Path(sysconfig.get_path("stdlib"), "ensurepip", "_bundled")
    return [str(wheel) for wheel in sorted(Path(folder).glob("pip-*.whl"))[-1:]]


def requirements(extras: set[str]) -> list[str]:
    project = read_pyproject()["project"]
    return [*project["dependencies"], *(line for extra in extras for line in project["optional-dependencies"][extra])]


def presence_check(required: list[str]) -> str:
    """Code that fails unless some version of each is installed."""
    names = [re.split(r"[^\w.-]", line)[0] for line in required]
    return f"from importlib.metadata import version; list(map(version, {names}))"


def translate_for_uv(listing: str) -> tuple[list[str], dict[str, str]] | None:
    """The options and variables that make uv obey this output of `pip config list`, or None if there is any doubt."""
    if ":env:.user='0'" not in listing:  # We set that one, so pip has failed, or now writes in another form.
        return None
    settings: dict[str, str] = {}
    for section in ("global", "install", ":env:"):  # Each overrules those before it.
        found = set(re.findall(rf"(?m)^{section}\.([^=]+)=(.+?)\r?$", listing))
        if len(found) > len(dict(found)):  # Two files disagree, and the list does not say which wins.
            return None
        settings |= {name: ast.literal_eval(quoted) for name, quoted in found if quoted != "''"}
    options, variables = [], dict(UV_SETTINGS)
    for name, value in settings.items():
        if name in PIP_TO_UV:
            variable, separator = PIP_TO_UV[name]
            variables[variable] = separator.join(value.split())
        elif name == "cert":
            variables["SSL_CERT_FILE"] = value
        elif name == "no-index" and value.lower() in ("1", "true", "yes", "on"):
            options.append("--no-index")
        elif not re.fullmatch(PIP_HARMLESS, name):
            return None
    return options, variables


def installers_variables() -> dict[str, str]:
    kept = {name: value for name, value in os.environ.items() if not name.startswith("UV_")}
    return kept | {"PYTHONUNBUFFERED": "1", "PYTHONUTF8": "1", "PIP_USER": "0", "PIP_QUIET": "0"}


@contextmanager
def only_one_installer(file: Path) -> Iterator[None]:
    """The system releases this lock however the process ends, so it is never stale."""
    with file.open("w") as lock:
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


def run_step(title: str, command: list[str], log: Path, variables: dict[str, str] | None = None) -> None:
    say(title)
    environment = installers_variables() | (variables or {})
    with log.open("wb") as output:
        process = subprocess.Popen(command, cwd=ROOT, env=environment, stdout=output, stderr=subprocess.STDOUT)
    try:
        show_progress(process, log)
    finally:
        process.kill()
        process.wait()
    if process.returncode != 0:
        raise SetupError(f"The whole report is in {log}\n{explain_failure(read(log))}")


def show_progress(process: subprocess.Popen[bytes], log: Path) -> None:
    started = time.monotonic()
    in_place = sys.stderr.isatty()
    while process.poll() is None:
        with suppress(subprocess.TimeoutExpired):
            process.wait(1 if in_place else 10)
        line = f"  {time.monotonic() - started:3.0f} s  {present_activity(read(log))}"
        say(f"\r{line:70}" if in_place else line, end="" if in_place else "\n")
    if in_place:
        say("")


def present_activity(log: str) -> str:
    if "Successfully installed" in log:
        return "finishing"
    if re.search(UNPACKING, log):
        return "unpacking"
    # pip names each package as it begins, and uv each large one as it ends.
    fetched = re.findall(r"^(?:Collecting| Downloaded) ([\w.-]+)", log, re.MULTILINE)
    return f"fetching package {len(fetched)}: {fetched[-1]}" if fetched else "working"


def explain_failure(log: str) -> str:
    lines = [line.strip() for line in log.splitlines() if line.strip()]
    # The cause comes first, and pip's general remarks last.
    errors = [line for line in lines if re.search(r"(?i)error\b[^:]*:", line) and not line.startswith("note:")]
    quoted = list(dict.fromkeys(errors[:4] + errors[-4:])) or lines[-10:]
    advice = "Mend what it names, or show it to your lecturer."
    for symptom, remedy in ADVICE.items():
        telling = [line for line in lines if re.search(symptom, line)]
        if telling:
            quoted, advice = list(dict.fromkeys([*errors[:1], telling[-1]])), remedy
            break
    indented = "\n".join(f"    {line}" for line in quoted)
    return f"The installer said:\n\n{indented}\n\n{advice}"


def read(log: Path) -> str:
    return log.read_text(encoding="utf-8", errors="replace")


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
