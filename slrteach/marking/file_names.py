"""Who sent a file, by what the learning platform put in its name."""

import re
from collections.abc import Collection
from dataclasses import dataclass

# `stem` is the part by which the platform knows a file that is returned. Blackboard translates "attempt".
_PATTERNS = {
    "Moodle": r"(?P<stem>(?P<name>[^_/]*)_(?P<key>\d+)_assignsubmission_[a-z]+)",
    "Blackboard": r"(?P<key>[^/]+?)_[^\W\d_]+_\d{4}(?:-\d\d){5}",
    "Canvas": r"(?P<stem>(?P<name>[^_/]*)_(?P<late>(?i:late)_)?(?P<key>\d+)_(?:\d+(?=_)|(?=(?:text|link)\.html)))",
}


@dataclass(frozen=True)
class Sender:
    """`key` is Canvas's user number, Moodle's participant number, or Blackboard's "Title_username"."""

    platform: str
    key: str
    name: str = ""
    stem: str = ""
    is_late: bool = False

    @property
    def label(self) -> str:
        return self.name or self.key.rpartition("_")[2]


def senders(files: Collection[str]) -> dict[str, Sender]:
    """A download comes from one platform. Its pattern is the one that most names fit, whatever a student's own is."""
    return max((_as_from(platform, files) for platform in _PATTERNS), key=len)


def _as_from(platform: str, files: Collection[str]) -> dict[str, Sender]:
    pattern, found = re.compile(f"(?:^|/){_PATTERNS[platform]}"), {}
    for file in files:
        if match := pattern.search(file):
            part = match.groupdict("")
            is_late = bool(part.get("late"))
            found[file] = Sender(platform, part["key"], part.get("name", ""), part.get("stem", ""), is_late)
    return found
