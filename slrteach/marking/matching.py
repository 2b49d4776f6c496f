"""Decide whose a file is, from the ID that was typed in it and from its name. Doubt is reported, never guessed at."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass, replace

from slrteach.display.text import listed
from slrteach.marking.doubt import Doubt
from slrteach.marking.file_names import Sender
from slrteach.marking.roster import Person, Roster, plain_id

_LOOK_ALIKES = str.maketrans("oil", "011")
MOST_SUGGESTIONS = 3


@dataclass(frozen=True)
class Match:
    """A file is marked for `person` unless there is a `doubt`. `is_borrowed` if its ID is another student's."""

    person: Person | None
    doubt: Doubt | None = None
    note: str = ""
    is_borrowed: bool = False
    # The file's name leads to no one, so the typed ID stands alone.
    is_unchecked: bool = False
    # The file is this person's because they, or their group, sent it.
    is_credited: bool = False
    # With --by-sender, the file would be marked for someone more.
    wants_sender: bool = False
    is_group: bool = False


class ClassList:
    def __init__(self, roster: Roster, sent: Collection[tuple[str, Sender | None]], *, by_sender: bool) -> None:
        """`sent` has the typed ID, or "", and the sender of each file."""
        self.roster, self._by_sender = roster, by_sender
        self._by_id: dict[str, list[Person]] = defaultdict(list)
        self._groups: dict[str, list[Person]] = defaultdict(list)
        for person in roster.people:
            for one in {*person.ids} - {""}:
                self._by_id[one].append(person)
            for group in {*map(_as_folder, person.details)} - {""}:
                self._groups[group].append(person)
        self._names = {person: _words(person.name) for person in roster.people}
        # A list's other columns may not be names at all. If they are, a sender who is not among them is a stranger.
        found = [bool(self._called(name)) for name in {sender.name for _, sender in sent if sender} if name]
        self._has_names = any(found) and sum(found) >= len(found) / 2
        used = Counter(person.ids.index(typed) for typed, _ in sent for person in self._by_id.get(typed, []))
        self._usual_column = max(used, key=used.__getitem__, default=0)
        self._ids_sent = Counter(key for key, _ in {(sender.key, typed) for typed, sender in sent if sender and typed})

    def has(self, typed: str) -> bool:
        return typed in self._by_id

    def id_of(self, person: Person) -> str:
        """Of a person's IDs, the kind that most of the class typed."""
        own = self.own_ids(person)
        usual = [one for one in person.ids[self._usual_column :][:1] if one in own]
        return next(filter(None, [*usual, *own, person.key, *person.ids]))

    def own_ids(self, person: Person) -> list[str]:
        return [one for one in dict.fromkeys(person.ids) if self._by_id.get(one) == [person]]

    def described(self, person: Person) -> str:
        return f"{self.id_of(person)} ({person.name})" if person.name else self.id_of(person)

    def matches(self, typed: str, file: str, sender: Sender | None) -> list[Match]:
        """`typed` is empty if the file gives no ID. Only a group's file can be several students'."""
        match = self._match(typed, self._named_by(file, sender), sender)
        if not (sender and len(members := self._members(sender)) > 1):
            return [match]
        match = replace(match, is_group=True)
        if not sender.key:  # Those who are in no group share a folder, but not their work.
            return [match]
        if typed and self._ids_sent[sender.key] == 1 and not match.is_borrowed:
            if self._by_sender:
                return [Match(member, is_credited=True, is_group=True) for member in members]
            match = replace(match, wants_sender=True)
        return [match] if match.person else [replace(match, person=member) for member in members]

    def _match(self, typed: str, by_name: list[Person] | None, sender: Sender | None) -> Match:
        by_id = self._by_id.get(typed, [])
        agreed = [person for person in by_id if by_name is None or person in by_name]
        if len(agreed) == 1:
            return Match(agreed[0], is_unchecked=by_name is None)
        if agreed:
            shared = f"The ID {typed} fits {self._listed(agreed)} alike."
            return Match(None, Doubt(shared, "The ID in it fits more than one student on the class list."))
        owner = by_name[0] if by_name and len(by_name) == 1 else None
        if not typed:
            return Match(owner)
        stranger = f"{sender.label if sender else ''}, who is not on the roster"
        source = "" if by_name is None else f"the file's name gives {self._listed(by_name) if by_name else stranger}"
        if by_id:
            disagree = f"The IDs disagree: {self._listed(by_id)} was typed, but {source}."
            told = "The ID in it is not the one that the class list has for you."
            return Match(owner, Doubt(disagree, told), is_borrowed=True)
        if owner and _is_near_any(typed, owner):
            return Match(owner, note=f"Near miss: {typed} was typed, and {source}. Marked on the data of {typed}.")
        if owner and self._by_sender:
            name = sender.name if sender and not self._goes_by_key(sender) else ""
            is_likeness = name and "".join(_words(name)) not in _turned_round(self._names[owner])
            note = f"Its sender, {name}, was taken for {self.described(owner)}." if is_likeness else ""
            return Match(owner, note=note, is_credited=True)
        near = [] if source else [person for person in self.roster.people if _is_near_any(typed, person)]
        unknown = f"Unknown ID: {typed} is not on the roster{source and ', and ' + source}."
        unknown += f" It is a near miss for {self._listed(near)}." if near else ""
        return Match(owner, Doubt(unknown, "The ID in it is not on the class list."), wants_sender=owner is not None)

    def _listed(self, people: list[Person]) -> str:
        return listed([*map(self.described, people[:MOST_SUGGESTIONS])], len(people))

    def _members(self, sender: Sender) -> list[Person]:
        members = self._groups.get(_as_folder(sender.name), []) if sender.platform == "Moodle" else []
        return [] if members and sender.key in (one.key for one in self._called(sender.name)) else members

    def _goes_by_key(self, sender: Sender) -> bool:
        return self.roster.platform == sender.platform and self.roster.has_keys and not sender.is_anonymous

    def _named_by(self, file: str, sender: Sender | None) -> list[Person] | None:
        """Who may have sent the file: None if its name cannot tell, and no one if it names a stranger."""
        roster = self.roster
        if sender is None:
            return self._mentioned(file) or None
        if sender.platform == "Blackboard":
            # The title before the username may hold underscores, and so may the username.
            parts = sender.key.split("_")
            endings = (plain_id("_".join(parts[start:])) for start in range(1, len(parts)))
            found = next((self._by_id[ending] for ending in endings if ending in self._by_id), [])
            return found if found or roster.platform == sender.platform else None
        if members := self._members(sender):  # A group's number may be some participant's too.
            return members
        if self._goes_by_key(sender):
            return [person for person in roster.people if person.key == sender.key]
        if sender.name and ((found := self._called(sender.name)) or self._has_names):
            return found
        return self._mentioned(sender.name) or self._mentioned(sender.own_part) or None

    def _called(self, name: str) -> list[Person]:
        """Platforms turn a name round, run its words together, and add or drop a middle name."""
        words = _words(name)
        run_together = "".join(words)
        same = [person for person, own in self._names.items() if run_together in _turned_round(own)]
        return same or [person for person, own in self._names.items() if _is_part({*words}, {*own})]

    def _mentioned(self, path: str) -> list[Person]:
        """By a folder for each student, as nbgrader collects them, or by an ID or a full name among the words."""
        not_years = [word for word in re.split(r"[\W_]+", path) if not re.fullmatch(r"20\d\d", word)]
        for pieces in (path.split("/")[:-1], not_years):
            ids = (one for one in map(plain_id, pieces) if len(one) > 3)
            if found := [*dict.fromkeys(person for one in ids for person in self._by_id.get(one, []))]:
                return found
        words = {*_words(path)}
        return [person for person, name in self._names.items() if len(name) > 1 and words >= {*name}]


def _as_folder(name: str) -> str:
    """Moodle drops some signs from a group's name, and changes others."""
    return re.sub(r"""amp;|[\s_&<>"'`|:\\/*?]""", "", unicodedata.normalize("NFC", name))


def _turned_round(words: list[str]) -> list[str]:
    return ["".join(words[start:] + words[:start]) for start in range(len(words))]


def _is_part(a: set[str], b: set[str]) -> bool:
    return len(a & b) >= max(2, min(len(a), len(b)))


def _words(name: str) -> list[str]:
    unaccented = "".join(mark for mark in unicodedata.normalize("NFKD", name) if not unicodedata.combining(mark))
    return re.findall(r"[^\W\d_]+", re.sub("['’]", "", unaccented.casefold()))


def _is_near_any(typed: str, person: Person) -> bool:
    return any(_is_near_miss(typed, one) for one in person.ids if one)


def _is_near_miss(typed: str, meant: str) -> bool:
    """One character wrong, added or dropped, or two swapped, besides look-alike letters and leading zeros."""
    a, b = (text.translate(_LOOK_ALIKES) for text in (typed, meant))
    if a.lstrip("0") == b.lstrip("0"):
        return True
    while a and a[:1] == b[:1]:
        a, b = a[1:], b[1:]
    return a[1:] in (b, b[1:]) or a == b[1:] or (a[:2] == b[1::-1] and a[2:] == b[2:])
