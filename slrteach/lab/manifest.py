"""The record of what was put in a work folder, by which an edited file is told from an outdated one."""

import hashlib
import json
from contextlib import suppress
from pathlib import Path, PurePosixPath

from slrteach.files import write_whole

FORMAT = 1
STATE_FOLDER = ".slrteach"


class Manifest:
    """The checksum of each file as it was handed out. With no readable record, no file is known."""

    def __init__(self, folder: Path) -> None:
        self._file = folder / STATE_FOLDER / "manifest.json"
        self._checksums: dict[str, str] = {}
        self._from_later_release = False
        try:
            saved = json.loads(self._file.read_bytes())
            self._from_later_release = saved["format"] > FORMAT
            if saved["format"] == FORMAT:
                self._checksums = dict(saved["sha256"])
        except (OSError, ValueError, LookupError, TypeError):
            pass

    def knows(self, path: PurePosixPath) -> bool:
        return str(path) in self._checksums

    def handed_out(self, path: PurePosixPath, content: bytes) -> bool:
        return self._checksums.get(str(path)) == checksum(path, content)

    def record(self, path: PurePosixPath, content: bytes) -> None:
        self._checksums[str(path)] = checksum(path, content)

    def save(self) -> None:
        if not self._from_later_release:
            text = json.dumps({"format": FORMAT, "sha256": self._checksums}, indent=1, sort_keys=True)
            write_whole(self._file, text.encode("utf-8"))


def checksum(path: PurePosixPath, content: bytes) -> str:
    """Equal for equal files, and for a notebook that JupyterLab merely opened and saved again."""
    if path.suffix == ".ipynb":
        with suppress(ValueError, LookupError, TypeError, AttributeError):
            notebook = json.loads(content)
            for rewritten_on_opening in ("kernelspec", "language_info"):
                notebook["metadata"].pop(rewritten_on_opening, None)
            content = json.dumps(notebook, sort_keys=True).encode("ascii")
    return hashlib.sha256(content).hexdigest()
