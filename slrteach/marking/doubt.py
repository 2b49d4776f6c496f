"""Why a file is not marked, in two tellings."""

from dataclasses import dataclass

from slrteach.errors import DataError


@dataclass(frozen=True)
class Doubt:
    """`reason` is for the lecturer, and may name other students. `told` is for the sender, and never does."""

    reason: str
    told: str = "It could not be opened or checked."


class Unmarkable(DataError):
    """A fault of the file that its sender may be told as it stands, and then what the lecturer can do."""

    def __init__(self, fault: str, advice: str = "") -> None:
        super().__init__(f"{fault} {advice}".strip())
        self.fault = fault


def doubt_of(error: DataError) -> Doubt:
    return Doubt(str(error), error.fault) if isinstance(error, Unmarkable) else Doubt(str(error))
