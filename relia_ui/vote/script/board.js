// The presenter's board, which fills the screen: the question, how to join, the count and the bars.
/* global make, makeButton, setText, refill, optionLetter, spacedCode, votesIn, percentOf, VoteJoinPanel */
/* exported VoteBoard, counted */

const VOTE_BUTTONS = {
  end: "End voting",
  address: "Change address",
  hide: "Back to the page",
  reopen: "Reopen",
  close: "Close the vote",
  again: "Vote again",
  show: "Show the bars",
  reveal: "Reveal the answer",
  ask: "Open the vote",
};
/** @typedef {keyof typeof VOTE_BUTTONS} VoteAction */

/**
 * @param {number} count
 * @param {string} noun
 */
function counted(count, noun) {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

class VoteBoard {
  /**
   * @param {HTMLElement} parent
   * @param {(action: VoteAction) => void} act
   * @param {(typed: string) => void} correct
   */
  constructor(parent, act, correct) {
    this.root = Object.assign(make("dialog", "relia-vote-board", parent), { ariaLabel: "Class vote", tabIndex: -1 });
    this.main = make("div", "relia-vote-main", this.root);
    this.question = make("h2", "relia-vote-question", this.main);
    this.options = make("ol", "relia-vote-options", this.main);
    this.key = make("p", "relia-vote-key", this.main);
    this.join = new VoteJoinPanel(this.root, correct);
    this.alert = Object.assign(make("p", "relia-vote-alert", this.root), { role: "alert" });
    const foot = make("div", "relia-vote-foot", this.root);
    const count = Object.assign(make("p", "relia-vote-count", foot), { role: "status" });
    this.votes = make("b", "", count);
    this.standing = make("span", "", count);
    const row = make("div", "relia-vote-buttons", foot);
    this.buttons = new Map(/** @type {VoteAction[]} */ (Object.keys(VOTE_BUTTONS)).map((action) => {
      const button = makeButton(VOTE_BUTTONS[action], row, () => act(action));
      button.classList.toggle("relia-vote-quiet", ["end", "address", "hide"].includes(action));
      return [action, button];
    }));
    new ResizeObserver(() => this.fit()).observe(this.main);
  }

  open() {
    if (this.root.open) return;
    this.root.showModal();
    this.root.focus(); // not its first button, which a stray Enter would press
  }

  /**
   * @param {VoteQuestion} asked
   * @param {PresenterVoteState | null} state Null if this question is not before the class.
   * @param {string} warning
   * @param {boolean} ending Whether the presenter has pressed "End voting" once.
   */
  draw(asked, state, warning, ending) {
    const counts = state?.counts ?? [], right = state?.right ?? null, before = this.main.textContent;
    setText(this.question, asked.question);
    const rows = asked.options.map((label, option) => ({ label, option, counts, right }));
    refill(this.options, rows, (row) => this.drawOption(row));
    refill(this.key, counts.length > 1 ? counts.map((each, round) => ({ round, votes: votesIn(each) })) : [], ({ round, votes }) => {
      const entry = make("span", round ? "relia-vote-later" : "relia-vote-earlier", this.key);
      make("i", "", entry);
      entry.append(`${round ? "Second" : "First"} vote (${votes})`);
    });
    this.join.root.hidden = state?.stage !== "open";
    if (state) this.join.draw(state.code);
    setText(this.alert, ending ? "Ending sends every phone away, and the next vote gets a new code. Press again to end." : warning);
    setText(this.votes, state ? counted(state.votes, "vote") : "");
    setText(this.standing, state ? VoteBoard.describe(state) : "");
    this.drawButtons(asked, state);
    if (this.main.textContent !== before) this.fit();
  }

  /** @param {PresenterVoteState} state */
  static describe({ stage, round, joined, code }) {
    const now = stage === "open" ? `${counted(joined, "phone")} joined` : `Closed · Code ${spacedCode(code)}`;
    return ` ${round > 1 && stage === "open" ? "Second vote · " : ""}${now}`;
  }

  /** @param {{ label: string, option: number, counts: number[][], right: number | null }} row */
  drawOption({ label, option, counts, right }) {
    const item = make("li", `relia-vote-option${option === right ? " relia-vote-right" : ""}`, this.options);
    make("b", "", item).textContent = optionLetter(option);
    make("span", "", item).textContent = option === right ? `✓ ${label}` : label;
    if (!counts.length) return;
    const bars = make("div", "relia-vote-bars", item);
    counts.forEach((tally, round) => {
      const bar = make("div", round < counts.length - 1 ? "relia-vote-earlier" : "", bars);
      make("i", "", bar).style.setProperty("--share", String(tally[option] / (votesIn(tally) || 1)));
      bar.append(percentOf(tally, option));
      make("small", "", bar).textContent = ` (${tally[option]})`;
    });
  }

  /**
   * Each stage has its buttons, of which a clicker's two keys press one each (page/clicker.js).
   * @param {VoteQuestion} asked
   * @param {PresenterVoteState | null} state
   */
  drawButtons(asked, state) {
    /** @type {VoteAction} */
    const back = state?.round === 1 ? "again" : "reopen";
    /** @type {Record<string, VoteAction[]>} Forward, back, and then the rest. */
    const byStage = {
      none: [asked.right === null ? "ask" : "hide", "hide"],
      open: ["show", "hide", "close", "address"],
      closed: ["show", back, "reopen", "hide", "end"],
      shown: ["reveal", back, "reopen", "hide", "end"],
      revealed: ["hide", "hide", "end"],
    };
    const offered = byStage[state?.stage ?? "none"];
    for (const [action, button] of this.buttons) {
      if (!offered.includes(action) && button === document.activeElement) this.root.focus();
      button.hidden = !offered.includes(action);
      button.dataset.clicker = ["forward", "back"].filter((_, place) => offered[place] === action).join(" ");
    }
  }

  /** Shrink a long question until all of it is in sight. */
  fit() {
    for (let shrink = 1; shrink > 0.3; shrink -= 0.05) {
      this.main.style.setProperty("--shrink", String(shrink));
      if (this.main.scrollHeight <= this.main.clientHeight) return;
    }
  }
}
