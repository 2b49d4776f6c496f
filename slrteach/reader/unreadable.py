"""The signal that one cell keeps its column from being read."""


class Unreadable(Exception):
    """The cell at `position` spoils its column. `reason` continues "it has 'abc' on line 2, ..."."""

    def __init__(self, position: int, reason: str) -> None:
        self.position, self.reason = position, reason
