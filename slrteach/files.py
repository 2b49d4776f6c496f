"""Write a file so that a failure costs nothing that was there before."""

import uuid
from pathlib import Path


def write_whole(file: Path, content: bytes) -> None:
    """The old file stays whole until the new one is complete."""
    file.parent.mkdir(parents=True, exist_ok=True)
    partial = file.with_name(f".{uuid.uuid4().hex}.partial")
    try:
        partial.write_bytes(content)
        partial.replace(file)
    finally:
        partial.unlink(missing_ok=True)
