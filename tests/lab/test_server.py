"""What a student sees after `slrteach lab`."""

import json
import os
import re
import signal
import socket
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from playwright.sync_api import expect

from slrteach import DataError, DataWarning
from slrteach.lab import server as serving
from slrteach.lab.handout import FIRST_NOTEBOOK
from slrteach.lab.server import server_arguments
from slrteach.lab.terminal import stop_at_ctrl_c
from slrteach.lab.work_folder import update

from support.browser import opened_notebook, running_jupyterlab
from support.server import PATIENCE_SECONDS, Server, isolated_environment

CALLBACK_THREAD = """
import threading, ipywidgets
button = ipywidgets.Button(description="ask")
button.on_click(lambda _: setattr(button, "description", threading.current_thread().name))
button
"""
NOTE_THE_SOCKET = """
import pathlib, socket
from jupyter_server.services.kernels.connection.channels import ZMQChannelsWebsocketConnection

class Connection(ZMQChannelsWebsocketConnection):
    def connect(self):
        used = self.websocket_handler.ws_connection.stream.socket
        no_delay = bool(used.getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY))
        pathlib.Path(__file__).with_suffix(".txt").write_text(str(no_delay))
        return super().connect()
"""


def test_the_first_chapter_opens_trusted_with_no_questions(fresh_lab, open_notebook):
    notebook = open_notebook(server=fresh_lab)
    assert notebook.path == str(FIRST_NOTEBOOK)
    assert all(cell["metadata"]["trusted"] for cell in notebook.cells() if cell["cell_type"] == "code")
    assert notebook.errors() == []
    expect(notebook.page.locator(".jp-Dialog, .Toastify__toast")).to_have_count(0)

    # JupyterLab saves by itself; a chapter that was only read must still get updates.
    shipped = (fresh_lab.folder / FIRST_NOTEBOOK).read_bytes()
    notebook.command("docmanager:save")
    assert (fresh_lab.folder / FIRST_NOTEBOOK).read_bytes() != shipped
    assert update(fresh_lab.folder, [(FIRST_NOTEBOOK, b"a later release")]).updated == [FIRST_NOTEBOOK]


def test_the_users_own_kernel_defaults_and_connection_do_not_get_in_the_way(chromium, tmp_path):
    (tmp_path / "noted.py").write_text(NOTE_THE_SOCKET, encoding="utf-8")
    own = ["--ServerApp.kernel_websocket_connection_class=noted.Connection"]
    users_files = {
        "data/kernels/python3/kernel.json": {"argv": ["a-python-long-gone"], "display_name": "Old"},
        "config/labconfig/default_setting_overrides.json": {
            "@jupyterlab/apputils-extension:kernels-settings": {"commsOverSubshells": "perComm"}
        },
    }
    for name, content in users_files.items():
        (tmp_path / "jupyter" / name).parent.mkdir(parents=True)
        (tmp_path / "jupyter" / name).write_text(json.dumps(content), encoding="utf-8")
    cells = ["import sys; print(sys.prefix)", CALLBACK_THREAD]
    with running_jupyterlab(tmp_path, arguments=own) as server, opened_notebook(chromium, server, cells) as notebook:
        assert (tmp_path / "noted.txt").read_text(encoding="utf-8") == "True"  # Messages are sent without delay.
        notebook.run_all()
        expect(notebook.output(0)).to_have_text(sys.prefix)
        notebook.output(1).get_by_role("button", name="ask").click()
        expect(notebook.output(1)).to_contain_text("MainThread")


def test_the_users_options_replace_ours(tmp_path):
    arguments = server_arguments(tmp_path, ["--LabApp.default_url=/lab"])
    assert [word for word in arguments if "default_url" in word] == ["--LabApp.default_url=/lab"]
    with pytest.raises(DataError, match="slrteach lab FOLDER"):
        server_arguments(tmp_path, ["--notebook-dir", "elsewhere"])


@pytest.mark.slow
def test_the_server_is_private_and_trusts_only_what_we_ship(tmp_path):
    output = nbformat.v4.new_output("display_data", {"text/html": "<b>from a stranger</b>"})
    foreign = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("", outputs=[output])])
    (tmp_path / "course" / "notebooks").mkdir(parents=True)
    nbformat.write(foreign, tmp_path / "course" / FIRST_NOTEBOOK)

    with running_jupyterlab(tmp_path) as server:

        def trust_of(path):
            cells = server.api(f"api/contents/{path}")["content"]["cells"]
            return {cell["metadata"]["trusted"] for cell in cells if cell["cell_type"] == "code"}

        assert server.url.startswith(("http://localhost:", "http://127.0.0.1:"))
        assert len(server.token) >= 32
        assert trust_of(FIRST_NOTEBOOK) == {False}
        assert trust_of("notebooks/00_start_new.ipynb") == {True}
    assert list((server.home / "config").rglob("*.json*")) == []


@pytest.mark.parametrize("twice", [True, False])
def test_ctrl_c_warns_then_stops_then_breaks_off(capfd, twice):
    usual, stops = signal.getsignal(signal.SIGINT), []
    try:
        stop_at_ctrl_c(lambda: stops.append("stop"), sys.stderr, twice=twice)
        if twice:
            signal.raise_signal(signal.SIGINT)
            assert "press Ctrl-C again" in capfd.readouterr().err
            assert stops == []
        signal.raise_signal(signal.SIGINT)
        assert (stops, capfd.readouterr().err) == (["stop"], "\nStopping JupyterLab.\n")
        with pytest.raises(KeyboardInterrupt):
            signal.raise_signal(signal.SIGINT)
    finally:
        signal.signal(signal.SIGINT, usual)


@pytest.mark.slow
@pytest.mark.skipif(os.name == "nt", reason="needs a POSIX terminal")
def test_the_terminal_ends_on_an_address_that_works_and_the_log_is_private(tmp_path):
    import pexpect  # IPython brings it.

    earlier = tmp_path / "runtime" / "slrteach-999999999.log"
    earlier.parent.mkdir()
    earlier.touch()
    words = ["-m", "slrteach", "lab", str(tmp_path / "course"), "--no-browser", "--port=0", "--prot=1"]
    options = {"env": isolated_environment(tmp_path), "encoding": "utf-8", "timeout": PATIENCE_SECONDS}
    with pexpect.spawn(sys.executable, words, **options) as terminal:
        terminal.expect(r"(http://localhost:\d+/)lab/tree/notebooks/00_start.ipynb\?token=(\w+)\r\n")
        server, said = Server(*terminal.match.groups(), tmp_path / "course", tmp_path), terminal.before
        assert "Unrecognized alias: 'prot'" in said
        assert "press Ctrl-C here twice" in said
        assert "ServerApp]" not in said

        terminal.sendintr()
        terminal.expect("JupyterLab is still running. To stop it, press Ctrl-C again now.")
        assert terminal.before.split() in ([], ["^C"])
        server.api("api/kernels", "POST", {})
        terminal.sendintr()
        terminal.expect(pexpect.EOF)
        assert terminal.before.replace("^C", "").strip() == "Stopping JupyterLab.\r\nJupyterLab has stopped."
    assert terminal.exitstatus == 0

    log = Path(re.search(r"log is (.+)\r", said)[1])
    assert "Shutting down 1 kernel" in log.read_text(encoding="utf-8")
    assert log.stat().st_mode & 0o077 == 0
    files = [file for file in tmp_path.rglob("*") if file.is_file()]
    assert [file for file in files if server.token.encode() in file.read_bytes()] == [log]
    assert not log.is_relative_to(server.folder)
    assert not earlier.exists()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ("--port={taken} --port-retries=0", r"could not run: .* port \d+ is not available. Its log is .*\.log$"),
        ("--certfile=absent.pem", r"could not run: .*absent.pem.* Its log is .*\.log$"),
        ("--port=abc --debug", r"\[C .* ServerApp\] Bad config .*'abc'"),
    ],
)
def test_a_failure_to_start_is_told_in_the_terminal(tmp_path, options, reason):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        words = ["--no-browser", "--ip=127.0.0.1", *options.format(taken=taken.getsockname()[1]).split()]
        result = subprocess.run(
            [sys.executable, "-m", "slrteach", "lab", tmp_path / "course", *words],
            env=isolated_environment(tmp_path),
            capture_output=True,
            encoding="utf-8",
            timeout=PATIENCE_SECONDS,
        )
    assert (result.returncode, "is running" in result.stdout) == (1, False)
    assert re.search(reason, result.stderr)
    assert "--debug" in options or len(result.stderr.splitlines()) == 1


def test_colabs_ipywidgets_is_named_as_too_old_for_jupyterlab(monkeypatch):
    monkeypatch.setattr(serving, "version", lambda _: "7.7.1")
    with pytest.raises(DataWarning, match="pip install"):  # Warnings are errors here, so no server starts.
        serving.serve([])
