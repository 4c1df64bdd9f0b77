"""How a request about a vote is refused."""

from http import HTTPStatus

from relia_core import ReliaError


class VoteRefusal(ReliaError):
    """A sentence for whoever asked, with the status that tells their page whether to try again."""

    def __init__(self, status: HTTPStatus, message: str) -> None:
        super().__init__(message)
        self.status = status
