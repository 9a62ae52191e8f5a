"""The one error that users are meant to see, and the exit codes."""

from enum import IntEnum


class Exit(IntEnum):
    OK = 0
    BREACH = 1
    BAD_INPUT = 2
    IN_DOUBT = 3
    BUG = 70
    INTERRUPTED = 130
    PIPE_CLOSED = 141


class InputError(Exception):
    """Something the user can put right: where it is, what is wrong and what to do."""

    def __init__(self, place: object, cause: str, remedy: str) -> None:
        super().__init__(str(place), cause, remedy)
        self.place, self.cause, self.remedy = str(place), cause, remedy

    def __str__(self) -> str:
        return f"{self.place}: {self.cause}. {self.remedy}."
