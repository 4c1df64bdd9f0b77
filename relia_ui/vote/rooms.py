"""The rooms of one server, in memory. Only the server's event loop touches them, so they need no lock.

A room has three names. Its `code` is short enough to type, so wrong tries at it are rationed. Its `ticket` is in the
QR code and in all that a phone sends; it cannot be guessed, so it needs no ration, and a guesser cannot lock a class
out. Its `secret` is given to the presenter alone.
"""

import secrets
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from http import HTTPStatus

from relia_ui.vote.guessing import WrongCodes
from relia_ui.vote.poll import Poll
from relia_ui.vote.refusal import VoteRefusal

MOST_ROOMS, MOST_VOTERS = 100, 1000
CODE_DIGITS = 6
# Seconds. A room waits this long for its presenter, or less if no phone has joined it.
LONGEST_SILENCE, LONGEST_EMPTY, LONGEST_LIFE = 3 * 3600, 15 * 60, 12 * 3600


@dataclass
class Room:
    """One presenter's class, and the question now before it. `number` counts the questions."""

    code: str
    poll: Poll
    opened: float
    attended: float
    number: int = 1
    ticket: str = field(default_factory=lambda: secrets.token_hex(8))
    secret: str = field(default_factory=secrets.token_urlsafe, repr=False)
    voters: set[str] = field(default_factory=set)

    def has_expired(self, now: float) -> bool:
        patience = LONGEST_SILENCE if self.voters else LONGEST_EMPTY
        return now - self.attended > patience or now - self.opened > LONGEST_LIFE

    def ask(self, poll: Poll) -> None:
        """Move on to another question, and forget the last one's votes."""
        self.poll, self.number = poll, self.number + 1

    def current(self, number: int) -> Poll:
        """The question with this number. What was meant for an earlier one must not land on its successor."""
        if number != self.number:
            raise VoteRefusal(HTTPStatus.CONFLICT, "The class has moved on to another question.")
        return self.poll

    def admit(self, voter: str) -> None:
        if voter not in self.voters and len(self.voters) >= MOST_VOTERS:
            raise VoteRefusal(
                HTTPStatus.FORBIDDEN,
                f"This vote is full: {MOST_VOTERS:,} phones have joined it. Share a neighbour's phone.",
            )
        self.voters.add(voter)

    def for_phone(self, voter: str) -> dict[str, object]:
        mine = [votes.get(voter) for votes in self.poll.rounds]
        return self._public() | {"mine": mine}

    def for_presenter(self) -> dict[str, object]:
        return self._public() | {"joined": len(self.voters), "votes": len(self.poll.rounds[-1])}

    def _public(self) -> dict[str, object]:
        return self.poll.public() | {"code": self.code, "ticket": self.ticket, "number": self.number}


class Rooms:
    """Every room, found by any of its three names."""

    def __init__(self, clock: Callable[[], float] = time.time) -> None:
        self._clock = clock  # the time of day, since a monotonic clock stops while a laptop sleeps
        self._by_ticket: dict[str, Room] = {}
        self._wrong_codes = WrongCodes()

    def __len__(self) -> int:
        return len(self._by_ticket)

    def open(self, poll: Poll) -> Room:
        self.sweep()
        if len(self) >= MOST_ROOMS:
            raise VoteRefusal(
                HTTPStatus.SERVICE_UNAVAILABLE,
                f"This server is full: it already holds {MOST_ROOMS} class votes. Try again in a few minutes, "
                "or ask for a show of hands.",
            )
        taken = {room.code for room in self._by_ticket.values()}
        while (code := f"{secrets.randbelow(10**CODE_DIGITS):0{CODE_DIGITS}}") in taken:
            pass
        room = Room(code, poll, opened=self._clock(), attended=self._clock())
        self._by_ticket[room.ticket] = room
        return room

    def end(self, room: Room) -> None:
        del self._by_ticket[room.ticket]

    def sweep(self) -> None:
        """Forget the rooms that have expired."""
        now = self._clock()
        self._by_ticket = {key: room for key, room in self._by_ticket.items() if not room.has_expired(now)}

    def of_presenter(self, secret: str) -> Room:
        """Only this keeps a room alive: a phone left open does not."""
        self.sweep()
        for room in self._by_ticket.values():
            if secret.isascii() and secrets.compare_digest(room.secret, secret):
                room.attended = self._clock()
                return room
        raise VoteRefusal(
            HTTPStatus.GONE,
            "This class vote has ended or expired, or the server was restarted. Open the vote again, and have "
            "the class scan the new code.",
        )

    def with_ticket(self, ticket: str) -> Room:
        room = self._by_ticket.get(ticket)
        if room is None or room.has_expired(self._clock()):
            raise VoteRefusal(
                HTTPStatus.GONE, "That class vote has ended. To join another, type the code on the screen."
            )
        return room

    def with_code(self, typed: str, voter: str, address: str) -> Room:
        """Past the ration a right code is refused too, or the refusal would tell a guesser as much."""
        code, now = "".join(sign for sign in typed if not sign.isspace() and sign != "-"), self._clock()
        if not (len(code) == CODE_DIGITS and code.isdecimal()):
            raise VoteRefusal(
                HTTPStatus.BAD_REQUEST, f"A code has {CODE_DIGITS} digits. Type the one on the screen."
            )
        if not self._wrong_codes.allow(voter, address, now):
            raise VoteRefusal(
                HTTPStatus.TOO_MANY_REQUESTS,
                "Too many wrong codes have been tried. Scan the QR code, or wait a minute and try again.",
            )
        self.sweep()
        for room in self._by_ticket.values():
            if int(room.code) == int(code):  # a phone's keypad may have another script's digits
                return room
        self._wrong_codes.count(voter, address, now)
        raise VoteRefusal(
            HTTPStatus.NOT_FOUND, "No class vote has that code. Check it against the screen, and try again."
        )
