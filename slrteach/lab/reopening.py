"""A Jupyter Server extension that lets a reopened notebook show its explorers as they were when it was saved.

A saved explorer holds a picture and a link to its widget. The picture is the first that the cell showed, since to send
another at each move would slow the sliders. So the present one is asked for when the notebook is saved. And JupyterLab
prefers the link even when it is dead, and says "model not found", so dead links are not sent to the browser.

Every server of the environment loads this, so it imports nothing but Jupyter.
"""

import json
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from jupyter_core.utils import ensure_async
from jupyter_server.services.contents.handlers import ContentsHandler
from jupyter_server.utils import url_path_join

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
OURS = "slrteach"  # the key in an output's metadata; see explore/engine/still.py
PATIENCE_SECONDS = 3
_WIDGET = '__import__("ipywidgets").widget_serialization["from_json"]({!r}, None)'


class NotebookHandler(ContentsHandler):
    """With no kernel, or no answer from it, each step is left out: opening and saving must never fail for it."""

    _live: set[str] | None = None

    async def get(self, path: str = "") -> None:
        if self.current_user and self.get_query_argument("content", "1") == "1":
            self._live = set()
            with suppress(Exception):
                self._live = await _live_widgets(await self._kernel_of(path))
        await super().get(path)  # type: ignore[misc]

    async def put(self, path: str = "") -> None:
        with suppress(Exception):
            if WIDGET_VIEW.encode() in self.request.body and await self._may_run_code():
                model = json.loads(self.request.body)
                if await renew_pictures(model["content"], await self._kernel_of(path)):
                    self.request.body = json.dumps(model).encode()
        await super().put(path)  # type: ignore[misc]

    async def _may_run_code(self) -> bool:
        user = self.current_user
        return bool(user) and await ensure_async(self.authorizer.is_authorized(self, user, "execute", "kernels"))

    async def _kernel_of(self, path: str) -> Any:
        session: Any = await ensure_async(self.session_manager.get_session(path=path.strip("/")))
        return self.kernel_manager.get_kernel(session["kernel"]["id"])

    def _finish_model(self, model: dict[str, Any], *more: Any, **named: Any) -> None:
        if self._live is not None and model["type"] == "notebook" and model["content"]:
            drop_dead_links(model["content"], self._live)
        super()._finish_model(model, *more, **named)


async def _live_widgets(kernel: Any) -> set[str]:
    """On the control channel, which a kernel answers even while a cell runs."""
    return set((await _ask(kernel, "control", "comm_info_request", {}))["comms"])


async def _ask(kernel: Any, channel_name: str, request: str, content: dict[str, Any]) -> dict[str, Any]:
    client = kernel.client()
    channel = getattr(client, f"{channel_name}_channel")
    try:
        channel.send(client.session.msg(request, content))
        return (await ensure_async(channel.get_msg(timeout=PATIENCE_SECONDS)))["content"]
    finally:
        channel.stop()


async def renew_pictures(notebook: dict[str, Any], kernel: Any) -> bool:
    """Give each of our live widgets the picture that it shows now. Return whether there was any."""
    ours = [(widget, output) for widget, output in _linked(notebook) if OURS in output.get("metadata", {})]
    live = await _live_widgets(kernel) if ours else set()
    if not (ours := [(widget, output) for widget, output in ours if widget in live]):
        return False
    wanted = {widget: _WIDGET.format(f"IPY_MODEL_{widget}") for widget, _ in ours}
    silently = {"code": "", "silent": True, "store_history": False, "stop_on_error": False, "user_expressions": wanted}
    shown = (await _ask(kernel, "shell", "execute_request", silently))["user_expressions"]
    for widget, output in ours:
        if OURS in (now := shown[widget]).get("metadata", {}):
            output.update(data=now["data"] | {WIDGET_VIEW: output["data"][WIDGET_VIEW]}, metadata=now["metadata"])
    return True


def drop_dead_links(notebook: dict[str, Any], live: set[str]) -> None:
    """Other people's widgets are left as they are, unless they too have a picture to show."""
    for widget, output in _linked(notebook):
        data = output["data"]
        # In a notebook saved by an earlier release, only its words tell a workbench that has no picture.
        is_ours = OURS in output.get("metadata", {}) or str(data.get("text/plain")).startswith("Workbench (")
        if (is_ours or "image/png" in data) and widget not in live:
            del data[WIDGET_VIEW]


def _linked(notebook: dict[str, Any]) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each output that links to a widget, after that widget's id."""
    for cell in notebook.get("cells", []):
        for output in cell.get("outputs", []):
            if WIDGET_VIEW in output.get("data", {}):
                yield output["data"][WIDGET_VIEW].get("model_id"), output


def _load_jupyter_server_extension(server: Any) -> None:
    if not hasattr(ContentsHandler, "_finish_model"):  # It is private, so a later Jupyter may drop it.
        server.log.warning("slrteach cannot show saved explorers in this Jupyter. Run a notebook's cells to see them.")
        return
    route = url_path_join(server.web_app.settings["base_url"], r"api/contents(?P<path>/.+\.ipynb)")
    server.web_app.add_handlers(".*$", [(route, NotebookHandler)])


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]
