"""A Jupyter Server extension that sends each kernel message to the browser at once.

By default TCP holds a small message back until the one before is acknowledged (Nagle's algorithm), and a browser with
nothing to send waits 40 ms to acknowledge. That is just when a drag ends, so the last picture would come late.
"""

from typing import Any

SETTING = "kernel_websocket_connection_class"


def _load_jupyter_server_extension(server: Any) -> None:
    usual: Any = server.web_app.settings[SETTING]

    class ConnectionWithNoDelay(usual):
        def connect(self) -> Any:
            if self.websocket_handler.ws_connection is not None:  # None if the tab has already closed
                self.websocket_handler.set_nodelay(True)
            return super().connect()

    server.web_app.settings[SETTING] = ConnectionWithNoDelay


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]
