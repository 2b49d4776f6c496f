"""One student's result for one assignment: the marked work, with the lecturer's own marks on top."""

from dataclasses import dataclass, field

from slrteach.homework.assignment import Assignment, checksum
from slrteach.marking.file_names import Sender
from slrteach.marking.own_marks import TOTAL, Mark, OwnMarks
from slrteach.marking.roster import Person
from slrteach.marking.work import Work


@dataclass
class Result:
    """`is_accepted` if `work` earns its score. Otherwise only a total from the lecturer gives this student a mark."""

    student: str
    own: OwnMarks
    # Anyone's work on this assignment. It says what the total is out of if this student has none.
    model: Work
    person: Person | None = None
    sender: Sender | None = None
    file: str = ""
    work: Work | None = None
    is_accepted: bool = False
    # The work is theirs because they sent it, whichever ID was typed.
    is_credited: bool = False
    notes: list[str] = field(default_factory=list)
    aliases: list[str] = field(default_factory=list)

    @property
    def assignment(self) -> Assignment:
        return self.model.paper.assignment

    @property
    def described(self) -> str:
        return f"{self.student} ({self.person.name})" if self.person and self.person.name else self.student

    @property
    def ids(self) -> list[str]:
        """A mark stays with its student when a roster is added, which may change the ID that they are listed under."""
        return [*dict.fromkeys([self.student, *self.aliases])]

    def entry(self, question: str) -> Mark | None:
        entry = self.own.find(self.assignment.name, question, self.ids)
        return entry if entry and entry.is_set else None

    def checksum(self, question: str) -> str:
        if self.work is None:
            return checksum(self.file)
        names = self.work.verdicts if question == TOTAL else [question]
        return checksum([self.work.paper.fingerprint, *(self.work.verdicts[name].answer for name in names)])

    def worth(self, question: str) -> float:
        return self.out_of if question == TOTAL else self.own.worth(self.assignment.name, question)

    def is_stale(self, question: str) -> bool:
        """Whether the lecturer's entry was for another answer, or its mark was out of another number."""
        if (entry := self.entry(question)) is None:
            return False
        is_rescaled = entry.mark is not None and abs(entry.out_of - self.worth(question)) > 1e-9
        return entry.answer != self.checksum(question) or is_rescaled

    def given(self, question: str) -> float | None:
        entry = self.entry(question)
        return entry.mark if entry and not self.is_stale(question) else None

    def comment(self, question: str) -> str:
        entry = self.entry(question)
        return entry.comment if entry and not self.is_stale(question) else ""

    @property
    def written(self) -> list[str]:
        """The written questions that are the lecturer's to mark: those with an answer, or that once had one."""
        if self.work is None or not self.is_accepted:
            return []
        return [name for name in self.work.written if self.work.verdicts[name].answer or self.entry(name)]

    @property
    def out_of(self) -> float:
        work = self.work or self.model
        return work.out_of + sum(map(self.worth, work.written))

    @property
    def score(self) -> float | None:
        if (total := self.given(TOTAL)) is not None:
            return total
        if self.work is None or not self.is_accepted:
            return None
        return self.work.score + sum(self.given(name) or 0 for name in self.written)

    @property
    def waiting(self) -> list[str]:
        """What the lecturer must still mark, or look at again, before the score is final."""
        if self.given(TOTAL) is not None:
            return []
        unmarked = [name for name in self.written if self.worth(name) and self.given(name) is None]
        total = self.entry(TOTAL)
        return unmarked + [TOTAL] * (total is not None and total.mark is not None)

    @property
    def flags(self) -> list[str]:
        """What deserves the lecturer's attention."""
        stale = [name for name in (*self.written, TOTAL) if self.is_stale(name)]
        changed = "the answer, or what it is out of, has changed since. It does not count until you confirm it."
        return self.notes + [f"Your {'total' if name == TOTAL else f'entry for {name}'}: {changed}" for name in stale]

    @property
    def remarks(self) -> list[str]:
        """How the score came about."""
        followed = self.work.followed if self.work and self.is_accepted else {}
        return [
            *(
                [f"Credited to its sender, who typed {self.work.paper.student}."]
                if self.work and self.is_credited
                else []
            ),
            *([f"Follow-through: {', '.join(followed)}."] if followed else []),
            *(["The total is your own."] if self.given(TOTAL) is not None else []),
            *(f"{name} is not marked yet." for name in self.waiting if not self.is_stale(name)),
        ]
