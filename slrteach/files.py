"""Write a file so that a failure costs nothing that was there before, and pack several as one."""

import io
import itertools
import re
import uuid
import zipfile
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


def write_new(title: str, suffix: str, content: bytes) -> Path:
    """Write a file in the present folder, under a name that is safe and not yet taken."""
    stem = " ".join(re.findall(r"[\w–-]+", title))[:60]
    for count in itertools.count(1):
        try:
            with (file := Path(f"{stem} {count}{suffix}")).open("xb") as stream:
                stream.write(content)
            break
        except FileExistsError:
            continue
    return file


def zipped(files: dict[str, bytes]) -> bytes:
    """With no time stamps, so that the same files give the same bytes."""
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as packed:
        for path, content in files.items():
            packed.writestr(zipfile.ZipInfo(path), content, zipfile.ZIP_DEFLATED)
    return archive.getvalue()
