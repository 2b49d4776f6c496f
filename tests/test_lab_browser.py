"""What a student sees after `slrteach lab`."""

import json
import sys

from jupyterlab_browser import opened_notebook, running_jupyterlab
from playwright.sync_api import expect

from slrteach.lab.handout import FIRST_NOTEBOOK
from slrteach.lab.work_folder import update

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


def test_kernel_messages_are_sent_without_delay_through_the_users_own_connection(chromium, tmp_path):
    (tmp_path / "noted.py").write_text(NOTE_THE_SOCKET, encoding="utf-8")
    own = ["--ServerApp.kernel_websocket_connection_class=noted.Connection"]
    with running_jupyterlab(tmp_path, arguments=own) as server, opened_notebook(chromium, server, ["1"]):
        assert (tmp_path / "noted.txt").read_text(encoding="utf-8") == "True"


def test_the_first_chapter_opens_trusted_with_no_questions(open_notebook, lab):
    notebook = open_notebook()
    assert notebook.path == str(FIRST_NOTEBOOK)
    assert all(cell["metadata"]["trusted"] for cell in notebook.cells() if cell["cell_type"] == "code")
    assert notebook.errors() == []
    expect(notebook.page.locator(".jp-Dialog, .Toastify__toast")).to_have_count(0)

    # JupyterLab saves by itself; a chapter that was only read must still get updates.
    shipped = (lab.folder / FIRST_NOTEBOOK).read_bytes()
    notebook.command("docmanager:save")
    assert (lab.folder / FIRST_NOTEBOOK).read_bytes() != shipped
    assert update(lab.folder, [(FIRST_NOTEBOOK, b"a later release")]).updated == [FIRST_NOTEBOOK]


def test_the_users_own_kernel_and_defaults_do_not_get_in_the_way(chromium, tmp_path):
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
    with running_jupyterlab(tmp_path) as server, opened_notebook(chromium, server, cells) as notebook:
        notebook.run_all()
        expect(notebook.output(0)).to_have_text(sys.prefix)
        notebook.output(1).get_by_role("button", name="ask").click()
        expect(notebook.output(1)).to_contain_text("MainThread")
