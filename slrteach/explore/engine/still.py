"""A widget that is saved with a still picture, for wherever it has no kernel: GitHub, an export, the next day."""

import base64
import os
from typing import Any

import ipywidgets as widgets
from IPython import get_ipython

from slrteach.explore.engine.canvas import captioned
from slrteach.hints.helpful import Helpful

# Running its own cell is not enough, since a new kernel has not run the cells above.
INVITATION = "For the controls, in JupyterLab choose Run → Run All Cells."
_Output = tuple[dict[str, Any], dict[str, Any]]  # data and metadata


class WithStillPicture(Helpful, widgets.VBox):
    # ipywidgets 7, which Colab has, would show itself through this and leave out the picture.
    _ipython_display_ = None
    _kind: str  # told in the output's metadata, for the server extension and the website
    _kept_still: _Output | None = None  # to be set to None at each change

    def __dir__(self) -> list[str]:
        # ipywidgets lists these, but fails if a widget is asked for them, and that would stop inspect.getmembers.
        return sorted({*super().__dir__()} - {"widgets", "widget_types", "_active_widgets", "_widget_types"})

    def _still(self) -> tuple[bytes, int, list[str]] | None:
        """The picture as a PNG, its width on the page, and the lines to go under it."""
        raise NotImplementedError

    def _repr_mimebundle_(self, **_: Any) -> Any:
        if self.comm is None:
            return {"text/plain": f"{self!r}: the cell that made it has run again."}
        # Each save of the notebook asks again, and a slider must not wait for a picture that has not changed.
        data, metadata = self._kept_still = self._kept_still or self._still_output()
        link = {"version_major": 2, "version_minor": 0, "model_id": self.model_id}
        watched = {"application/vnd.jupyter.widget-view+json": link} if _is_watched() else {}
        return data | watched, metadata | {"slrteach": {"kind": self._kind}}

    def _still_output(self) -> _Output:
        if (still := self._still()) is None:
            return {"text/plain": f"{self!r}\n{INVITATION}"}, {}
        png, width, (*words, last) = still
        picture = base64.b64encode(captioned(png, [*words, f"{last} {INVITATION}"])).decode("ascii")
        return {"text/plain": repr(self), "image/png": picture}, {"image/png": {"width": width, "alt": repr(self)}}


def _is_watched() -> bool:
    """Not when a program such as nbconvert runs the notebook: its page would have controls that move nothing.

    Such programs say that nobody can type. So does Voilà, but it keeps its kernel.
    """
    shell = get_ipython()
    request = (shell.get_parent() if hasattr(shell, "kernel") else None) or {}
    return request.get("content", {}).get("allow_stdin", True) or "VOILA_REQUEST_URL" in os.environ
