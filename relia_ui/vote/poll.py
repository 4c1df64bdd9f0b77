"""One question put to a class: its rounds of votes, and what may be seen of them at each stage."""

from collections import Counter
from collections.abc import Sequence
from http import HTTPStatus
from typing import Literal

from relia_ui.vote.refusal import VoteRefusal

LONGEST_QUESTION, LONGEST_OPTION = 2000, 500  # characters
MOST_OPTIONS = 26  # each has a letter
MOST_ROUNDS = 2

PollStage = Literal["open", "closed", "shown", "revealed"]


class Poll:
    """A question whose answer is not even held until the presenter reveals it.

    >>> poll = Poll("Is a used fuse as good as new?", ["Yes", "No"])
    >>> poll.cast("a phone", 1, 1); poll.cast("a phone", 1, 0); poll.public()["counts"]
    []
    >>> poll.move_to("shown"); poll.public()["counts"]
    [[1, 0]]
    """

    def __init__(self, question: str, options: Sequence[str]) -> None:
        if not 2 <= len(options) <= MOST_OPTIONS:
            raise VoteRefusal(
                HTTPStatus.BAD_REQUEST,
                f"A vote needs 2 to {MOST_OPTIONS} options, and this question has {len(options)}.",
            )
        if len(question) > LONGEST_QUESTION or max(map(len, options)) > LONGEST_OPTION:
            raise VoteRefusal(
                HTTPStatus.BAD_REQUEST,
                f"This question is too long for a vote. Shorten it to {LONGEST_QUESTION:,} characters, and "
                f"each option to {LONGEST_OPTION}.",
            )
        self.question, self.options = question, list(options)
        self.stage: PollStage = "open"
        self.rounds: list[dict[str, int]] = [{}]  # each voter's option
        self.right: int | None = None

    def cast(self, voter: str, round_number: int, option: int) -> None:
        """Record a vote, in place of any that this voter has cast in the round."""
        if self.stage != "open" or round_number != len(self.rounds):
            raise VoteRefusal(HTTPStatus.CONFLICT, "The vote closed before that choice arrived.")
        self.rounds[-1][voter] = self._checked(option)

    def move_to(self, stage: Literal["open", "closed", "shown"]) -> None:
        self._check_unrevealed()
        self.stage = stage

    def vote_again(self) -> None:
        self._check_unrevealed()
        if len(self.rounds) == MOST_ROUNDS:
            raise VoteRefusal(HTTPStatus.CONFLICT, "The class has already voted twice on this question.")
        self.rounds.append({})
        self.stage = "open"

    def reveal(self, right: int) -> None:
        self.right, self.stage = self._checked(right), "revealed"
        if len(self.rounds) > 1 and not self.rounds[-1]:  # a second round that was never held
            self.rounds.pop()

    def public(self) -> dict[str, object]:
        """What anyone in the room may know. Not even the presenter gets the counts before the bars are shown."""
        tallies = [Counter(votes.values()) for votes in self.rounds if self.stage in ("shown", "revealed")]
        return {
            "question": self.question,
            "options": self.options,
            "stage": self.stage,
            "round": len(self.rounds),
            "counts": [[tally[option] for option in range(len(self.options))] for tally in tallies],
            "right": self.right,
        }

    def _checked(self, option: int) -> int:
        if not 0 <= option < len(self.options):
            raise VoteRefusal(HTTPStatus.BAD_REQUEST, "That is not one of this question's options.")
        return option

    def _check_unrevealed(self) -> None:
        if self.stage == "revealed":
            raise VoteRefusal(HTTPStatus.CONFLICT, "The answer has been revealed, so this vote is over.")
