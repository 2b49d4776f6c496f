"""Who sent a file, by what the learning platform put in its name."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, replace

# `stem` is the part by which the platform knows a file that is returned.
_PATTERNS = {
    # The folder of those who are in no group has no number.
    "Moodle": [r"(?P<stem>(?P<name>[^_/]*)(?:_(?P<key>\d+))?_assignsubmission_[a-z]+)"],
    # Blackboard translates "attempt".
    "Blackboard": [r"(?P<key>[^/]+?)_[^\W\d_]+_\d{4}(?:-\d\d){5}"],
    "Canvas": [
        r"(?P<late>LATE_)?(?P<stem>(?P<key>anon_[^\W_]+)_(?:\d+(?=_)|(?=(?:text|link)\.html)))",
        r"(?P<stem>(?P<name>[^_/]*)_(?P<late>(?i:late)_)?(?P<key>\d+)_(?:\d+(?=_)|(?=(?:text|link)\.html)))",
    ],
    # The date is in the course's language. It ends a folder's name, or stands before the file's own.
    "Brightspace": [
        r"(?!20\d\d-(?:20)?\d\d )"  # an academic year
        r"(?P<stem>(?P<key>\d+-\d+) ?- (?P<name>[^/]+?) ?- [^/]*?\d{4}[^/]*?)(?P<joint>/| - )"
    ],
}


@dataclass(frozen=True)
class Sender:
    """A student or a group. `key` is the platform's number for them, or Blackboard's "Title_username"."""

    platform: str
    key: str
    name: str
    label: str
    stem: str
    # What stands between the stem and the name of a returned file.
    joint: str
    # The part of the path that the student chose.
    own_part: str
    is_late: bool

    @property
    def is_anonymous(self) -> bool:
        """Canvas's anonymous keys tell senders apart, but are on no roster."""
        return self.platform == "Canvas" and self.key.startswith("anon_")


def senders(files: Collection[str]) -> dict[str, Sender]:
    """A download comes from one platform. Its pattern is the one that most names fit, whatever a student's own is."""
    found = max((_as_from(platform, files) for platform in _PATTERNS), key=len)
    # Under blind marking everyone is called Participant.
    bearers = Counter(label for label, _ in {(one.label, one.key) for one in found.values()})
    return {
        file: replace(one, label=f"{one.label} {one.key}") if bearers[one.label] > 1 else one
        for file, one in found.items()
    }


def _as_from(platform: str, files: Collection[str]) -> dict[str, Sender]:
    patterns, found = [re.compile(f"(?:^|/){pattern}") for pattern in _PATTERNS[platform]], {}
    for file in files:
        matches = filter(None, (pattern.search(file) for pattern in patterns))
        if match := min(matches, key=lambda match: match.start(), default=None):
            part = {"name": "", "stem": "", "joint": "_", "late": ""} | match.groupdict("")
            key, name = part["key"], part["name"]
            label = name or (key.rpartition("_")[2] if platform == "Blackboard" else key)
            own_part = file[match.end() :]
            found[file] = Sender(platform, key, name, label, part["stem"], part["joint"], own_part, bool(part["late"]))
    return found
