// A prediction's vote: the button beside its options, and what each of the presenter's actions does.
/* global make, makeButton, setText, percentOf, votesIn, counted, VoteBoard, VoteRoom */
/* exported VoteDesk */

const DESK_PAUSE = { watching: 700, idle: 4000 }; // milliseconds between looks at the room
const DESK_LONELY = 45_000; // milliseconds with no phone, after which the presenter is told what to check
const NO_PHONES =
  "No phone has joined yet. Phones must be on a network that can reach this address, and the firewall must allow its port. " +
  "Some campus Wi-Fi keeps devices apart: use a server that phones can reach, or a hotspot.";

class VoteDesk {
  static room = new VoteRoom();
  /** @type {() => void} Has the page show its answer. */
  reveal = () => {};
  warning = "";
  offline = false;
  acting = false;
  ending = false;
  invitedAt = Infinity;
  timer = 0;

  /**
   * @param {HTMLElement} parent
   * @param {VoteQuestion} asked
   */
  constructor(parent, asked) {
    this.asked = asked;
    this.root = make("div", "relia-vote", parent);
    this.button = makeButton("", this.root, () => this.act("ask"));
    this.board = new VoteBoard(this.root, (action) => this.act(action), (typed) => this.invite(typed));
    this.watch();
  }

  /** The room's state, if its vote is this one. A question that is asked anew has no part in its revealed vote. */
  get state() {
    const state = VoteDesk.room.about(this.asked);
    return state?.stage === "revealed" && this.asked.right === null ? null : state;
  }

  /** Follow the room for as long as the prediction is on the page. With no room, nothing is sent. */
  async watch() {
    const { room } = VoteDesk;
    if (room.secret.text) {
      const { status, refusal } = await room.send("look");
      if (refusal || this.offline) this.warning = refusal;
      this.offline = !status;
    } else {
      room.state = null;
    }
    const { state, asked: { right } } = this;
    if (state && right !== null && state.stage !== "revealed" && room.hasClaimed(state)) {
      await room.send("reveal", { number: state.number, right });
    }
    this.draw();
    this.wait();
  }

  wait() {
    const pause = this.board.root.open || (this.state && this.state.stage !== "revealed") ? DESK_PAUSE.watching : DESK_PAUSE.idle;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.root.isConnected && this.watch(), pause);
  }

  /** @param {VoteAction} action */
  async act(action) {
    if (this.acting) return;
    this.acting = true;
    this.warning = "";
    this.ending = action === "end" && !this.ending;
    if (!this.ending) await this.carryOut(action);
    this.acting = false;
    this.draw();
    this.wait();
  }

  /** @param {VoteAction} action */
  async carryOut(action) {
    const { board } = this;
    if (action === "ask") return this.begin();
    if (action === "hide") return board.root.close();
    if (action === "reveal") return this.reveal(); // the board goes with the question, and the answer's desk tells the phones
    if (action === "address") {
      board.join.correcting = !board.join.correcting;
      this.draw();
      return board.join.typed.focus();
    }
    const { refusal } = await VoteDesk.room.send(action, { number: this.state?.number });
    this.warning = refusal;
    if (action === "end" && !refusal) board.root.close();
  }

  /** Open the board, on the vote that is under way or else on a new one. */
  async begin() {
    const { room } = VoteDesk;
    // A vote that was under way before a reload must be found, and not replaced.
    const unreachable = room.secret.text && !(await room.send("look")).status;
    if (!unreachable && !this.state && this.asked.right === null) this.warning = (await room.ask(this.asked)).refusal;
    if (this.state) {
      room.claim(this.state);
      this.board.join.typed.value = room.address.text;
      await this.invite(room.address.text);
    }
    if (this.root.isConnected) this.board.open();
  }

  /** @param {string} typed */
  async invite(typed) {
    const { value, refusal } = await VoteDesk.room.invitation(typed), { join, root } = this.board;
    this.warning = refusal;
    if (value) {
      join.invitation = value;
      this.invitedAt = value.problem ? Infinity : performance.now();
      if (root.open) root.focus();
    }
    join.correcting = !value;
    this.draw();
  }

  draw() {
    const { state, asked } = this, joined = VoteDesk.room.state?.joined ?? 0;
    const lonely = state?.stage === "open" && !joined && performance.now() - this.invitedAt > DESK_LONELY;
    this.board.draw(asked, state, this.warning || (lonely ? NO_PHONES : ""), this.ending);
    setText(this.button, this.label());
    // Once a class has joined, a clicker goes through the vote on its way to the answer.
    this.button.dataset.clicker = asked.right === null && joined && !this.offline ? "forward" : "";
  }

  label() {
    const { state, asked: { right } } = this;
    if (right === null) return state ? `Class vote: ${counted(state.votes, "vote")}` : "Class vote";
    const rounds = state?.stage === "revealed" ? state.counts.filter(votesIn) : [];
    return rounds.length ? `Class: ${rounds.map((counts) => percentOf(counts, right)).join(" → ")} right` : "";
  }
}
