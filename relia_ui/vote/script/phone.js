// The phones' page: join a room, follow its question, and vote.
/* global make, makeButton, setText, refill, VOTE_GONE, callVote, optionLetter, spacedCode, percentOf */

const PHONE_PAUSE = 1500; // milliseconds between looks at the room, with up to half as much again to spread a class out

class VotingPhone {
  /** @type {PhoneVoteState | null} */
  state = null;
  /** @type {{ number: number, round: number, option: number } | null} A choice that the server has yet to confirm. */
  unsent = null;
  ticket = new URLSearchParams(location.search).get("room") ?? "";
  calling = false;
  offline = false;
  timer = 0;

  /** @param {HTMLElement} main */
  constructor(main) {
    this.leave = makeButton("", main.querySelector("header") ?? main, () => this.part(""));
    this.form = make("form", "", main);
    Object.assign(make("label", "", this.form), { htmlFor: "code", textContent: "Type the code on the screen" });
    this.code = Object.assign(make("input", "", this.form), { id: "code", inputMode: "numeric", autocomplete: "off", maxLength: 12 });
    make("button", "", this.form).textContent = "Join";
    this.form.onsubmit = (event) => {
      event.preventDefault();
      this.join();
    };
    this.question = Object.assign(make("h2", "", main), { id: "question", tabIndex: -1 });
    this.options = make("div", "options", main);
    this.options.setAttribute("role", "group");
    this.options.setAttribute("aria-labelledby", "question");
    const news = make("div", "news", main);
    this.status = make("p", "", news);
    this.status.setAttribute("role", "status");
    this.alert = make("p", "", news);
    this.alert.setAttribute("role", "alert");
    document.addEventListener("visibilitychange", () => this.call());
    this.draw();
    this.call();
  }

  async join() {
    this.warn("");
    /** @type {VoteReply<PhoneVoteState>} */
    const { value, refusal } = await callVote("phone", { code: this.code.value });
    this.warn(refusal);
    if (!value) return;
    this.ticket = value.ticket;
    history.replaceState(null, "", `?room=${value.ticket}`); // so that a reload comes back to the room
    this.take(value);
    this.call();
  }

  /** @param {string} reason */
  part(reason) {
    this.ticket = this.code.value = "";
    this.state = this.unsent = null;
    this.offline = false;
    history.replaceState(null, "", location.pathname);
    this.warn(reason);
    this.draw();
  }

  /** @param {number} option */
  choose(option) {
    if (!this.state) return;
    this.unsent = { number: this.state.number, round: this.state.round, option };
    if (!this.offline) this.warn("");
    this.draw();
    this.call();
  }

  /** Look at the room, and send any choice. One call goes at a time, so the last choice made is the last to arrive. */
  async call() {
    if (this.calling || !this.ticket || (document.hidden && !this.unsent)) return;
    clearTimeout(this.timer);
    const { ticket, unsent } = this;
    this.calling = true;
    /** @type {VoteReply<PhoneVoteState>} */
    const { value, status, refusal } = await callVote("phone", { ticket, ...unsent });
    this.calling = false;
    if (ticket === this.ticket) {
      if (status && this.unsent === unsent) this.unsent = null;
      if (refusal || this.offline) this.warn(status ? refusal : `${refusal} This page keeps trying.`);
      this.offline = !status;
      if (value) this.take(value);
      else if (status === VOTE_GONE || (status && !unsent)) this.part(refusal);
      else this.draw();
    }
    const atOnce = status && (this.unsent || !value);
    this.timer = setTimeout(() => this.call(), atOnce ? 0 : PHONE_PAUSE * (1 + Math.random() / 2));
  }

  /** @param {PhoneVoteState} state */
  take(state) {
    const before = this.state, isNew = state.number !== before?.number || state.round !== before.round;
    this.state = state;
    if (isNew) this.warn("");
    this.draw();
    if (isNew) this.question.focus(); // a screen reader then reads the question out
  }

  /** @param {string} message */
  warn(message) {
    if (this.alert.textContent !== message) this.alert.textContent = message;
  }

  draw() {
    const { state, unsent } = this;
    this.form.hidden = Boolean(this.ticket);
    setText(this.leave, state ? `Leave ${spacedCode(state.code)}` : "");
    setText(this.question, state?.question ?? "");
    refill(this.options, state?.options ?? [], () => {
      const option = this.options.childElementCount, button = makeButton("", this.options, () => this.choose(option));
      make("b", "", button).textContent = optionLetter(option);
      make("span", "", button).append(state?.options[option] ?? "", document.createElement("small"));
      make("i", "", button);
    });
    const sending = state && unsent?.number === state.number && unsent.round === state.round ? unsent.option : null;
    const status = !state ? (this.ticket ? "Joining…" : "") : sending === null ? VotingPhone.standing(state) : "Sending your vote…";
    if (this.status.textContent !== status) this.status.textContent = status;
    if (!state) return;
    const chosen = sending ?? state.mine[state.round - 1], counts = state.counts[state.round - 1];
    this.options.querySelectorAll("button").forEach((button, option) => {
      const [mark, share] = /** @type {NodeListOf<HTMLElement>} */ (button.querySelectorAll("small, i"));
      button.disabled = state.stage !== "open";
      button.setAttribute("aria-pressed", String(option === chosen));
      button.classList.toggle("right", option === state.right);
      setText(mark, option === state.right ? "✓ The answer" : "");
      setText(share, counts ? percentOf(counts, option) : "");
    });
  }

  /** @param {PhoneVoteState} state */
  static standing({ stage, round, mine, right }) {
    const now = mine[round - 1], first = round > 1 ? mine[0] : null;
    if (right !== null) {
      const last = now ?? first, answer = `The answer is ${optionLetter(right)}.`;
      const outcome = last === null ? answer : last === right ? `You were right. ${answer}` : `You chose ${optionLetter(last)}. ${answer}`;
      return `${outcome} Keep this page open for the next question.`;
    }
    if (stage !== "open") return now === null ? "The vote is closed." : `The vote is closed. You chose ${optionLetter(now)}.`;
    if (now !== null) return `Your vote for ${optionLetter(now)} is counted. You can change it until the vote closes.`;
    if (round === 1) return "Choose an answer.";
    return first === null ? "Second vote: choose an answer." : `Second vote: choose again. The first time, you chose ${optionLetter(first)}.`;
  }
}

new VotingPhone(document.querySelector("main") ?? document.body);
