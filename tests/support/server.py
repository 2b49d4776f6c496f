"""Start a real JupyterLab on loopback, cut off from the user's own Jupyter files."""

import json
import os
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

PATIENCE_SECONDS = 180


def isolated_environment(home):
    """The process's environment, with every folder that Jupyter and IPython use moved into `home`."""
    kept = {name: value for name, value in os.environ.items() if not name.startswith("JUPYTER")}
    return kept | {
        "JUPYTER_CONFIG_DIR": str(home / "config"),
        "JUPYTER_DATA_DIR": str(home / "data"),
        "JUPYTER_RUNTIME_DIR": str(home / "runtime"),
        "IPYTHONDIR": str(home / "ipython"),
        "PYTHONIOENCODING": "utf-8",
    }


@dataclass(frozen=True)
class Server:
    url: str
    token: str
    folder: Path
    home: Path

    def log(self):
        """Jupyter's own log, if `slrteach lab` kept one, and then what the terminal showed."""
        files = [*self.home.glob("runtime/slrteach-*.log"), self.home / "server.log"]
        return "".join(file.read_text(encoding="utf-8", errors="replace") for file in files)

    def api(self, path, method="GET", body=None):
        request = urllib.request.Request(
            self.url + path,
            data=None if body is None else json.dumps(body).encode(),
            headers={"Authorization": f"token {self.token}"},
            method=method,
        )
        without_proxy = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with without_proxy.open(request, timeout=PATIENCE_SECONDS) as response:
            return json.loads(response.read() or "null")

    def set_setting(self, plugin, **values):
        self.api(f"lab/api/settings/{plugin}", "PUT", {"raw": json.dumps(values)})


@contextmanager
def running_jupyterlab(scratch, *, plain=False, classic=False, python=sys.executable, arguments=()):
    """Run `slrteach lab` (or, if `plain`, `jupyter lab` with its default settings) on `scratch/course`.

    Either way the folder holds a copy of the course. `scratch/jupyter` holds the user's Jupyter files. With
    `classic` it is the classic Notebook, on the folder as it stands.
    """
    folder, home = Path(scratch) / "course", Path(scratch) / "jupyter"
    home.mkdir(parents=True, exist_ok=True)
    options = {"cwd": scratch, "env": isolated_environment(home), "stdin": subprocess.DEVNULL}
    command = [str(python), "-m", "slrteach", "lab", str(folder)]
    if plain:
        subprocess.run([*command, "--copy-only"], check=True, stdout=subprocess.DEVNULL, **options)
        command = [str(python), "-m", "jupyterlab", str(folder), "--allow-root"]
    command += ["--expose-app-in-browser"]
    if classic:
        command = [str(python), "-m", "nbclassic", str(folder), "--allow-root"]
    # Colab's older server does not say which port 0 gave it, but does move on from one that is taken.
    command += ["--no-browser", "--port", "18888" if classic else "0", *arguments]
    with (home / "server.log").open("wb") as log:
        process = subprocess.Popen(command, stdout=log, stderr=subprocess.STDOUT, **options)
    try:
        server = once_it_answers(process, folder, home)
        try:
            if plain:  # Pop-ups about news and updates would cover what is tested.
                quiet = {"fetchNews": "false", "checkForUpdates": False}
                server.set_setting("@jupyterlab/apputils-extension:notification", **quiet)
            yield server
        finally:
            if process.poll() is None:
                server.api("api/shutdown", "POST")  # Unlike a signal, this also ends the kernels on Windows.
                with suppress(subprocess.TimeoutExpired):  # Now and then Jupyter stalls on its way out.
                    process.wait(30)
    finally:
        process.kill()
        process.wait()


def once_it_answers(process, folder, home, patience=PATIENCE_SECONDS):
    deadline = time.monotonic() + patience
    while process.poll() is None and time.monotonic() < deadline:
        for file in (home / "runtime").glob("jpserver-*.json"):
            try:
                info = json.loads(file.read_text(encoding="utf-8"))
                server = Server(info["url"], info["token"], folder, home)
                server.api("api/status")
                return server
            except (OSError, ValueError):
                pass
        time.sleep(0.1)
    raise RuntimeError("JupyterLab did not start:\n" + Server("", "", folder, home).log())
