// What the vote's routes send (rooms.py and routes.py), and what a prediction gives its board (board.py).

interface VoteState {
  code: string;
  ticket: string;
  /** Which of the room's questions this is. */
  number: number;
  question: string;
  options: string[];
  stage: "open" | "closed" | "shown" | "revealed";
  round: number;
  /** For each round, the votes for each option. Empty until the bars are shown. */
  counts: number[][];
  right: number | null;
}

interface PhoneVoteState extends VoteState {
  /** This browser's choice in each round. */
  mine: (number | null)[];
}

interface PresenterVoteState extends VoteState {
  joined: number;
  votes: number;
  /** Sent once, when the room opens. */
  secret?: string;
}

interface VoteInvitation {
  url: string;
  link: string;
  picture: string;
  problem: string;
  note: string;
  others: string[];
}

interface VoteQuestion {
  question: string;
  options: string[];
  /** Null until the page has revealed the answer. */
  right: number | null;
}

/** `status` is 0 if the server gave no answer of its own, so that it is worth trying again. */
type VoteReply<Value> = { value: Value; status: 200; refusal: "" } | { value: null; status: number; refusal: string };
