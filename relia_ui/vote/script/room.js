// The presenter's room. Its secret is kept by the browser, so that it outlasts a page, a reload and a Streamlit session.
/* global VOTE_GONE, callVote */
/* exported VoteRoom */

/** A text that the browser keeps, or that lasts until a reload where storage is forbidden. */
class KeptText {
  spare = "";

  /**
   * @param {"localStorage" | "sessionStorage"} store
   * @param {string} name
   */
  constructor(store, name) {
    this.store = store;
    this.name = `relia-vote-${name} ${new URL(".", document.baseURI).pathname}`; // one host may serve several Relias
  }

  get text() {
    try {
      return window[this.store].getItem(this.name) ?? this.spare;
    } catch {
      return this.spare;
    }
  }

  set text(text) {
    try {
      window[this.store].setItem(this.name, text);
    } catch {
      this.spare = text;
    }
  }
}

class VoteRoom {
  secret = new KeptText("localStorage", "secret");
  address = new KeptText("localStorage", "address");
  /** The question that this tab put to the class. A look at the answer in another tab must not reveal it. */
  asked = new KeptText("sessionStorage", "asked");
  /** @type {PresenterVoteState | null} */
  state = null;
  /** @type {Promise<unknown>} */
  last = Promise.resolve();

  /**
   * Requests go one at a time, so that a slow reply cannot undo a later one.
   * @param {string} action
   * @param {object} [fields]
   */
  send(action, fields) {
    const sent = this.last.then(async () => {
      const secret = this.secret.text;
      /** @type {VoteReply<PresenterVoteState>} */
      const reply = await callVote("presenter", { action, secret, ...fields });
      if (reply.status === VOTE_GONE || (reply.value && action === "end")) {
        if (this.secret.text === secret) this.secret.text = "";
        this.state = null;
      } else if (reply.value) {
        if (reply.value.secret) {
          this.secret.text = reply.value.secret;
          this.address.text = ""; // the last lecture's may have been on another network
        }
        this.state = reply.value;
      }
      return reply;
    });
    this.last = sent;
    return sent;
  }

  /**
   * Put a question to the class, in the same room for as long as that lasts.
   * @param {VoteQuestion} asked
   */
  async ask({ question, options }) {
    const reply = this.secret.text ? await this.send("ask", { question, options }) : null;
    return reply && reply.status !== VOTE_GONE ? reply : this.send("open", { question, options });
  }

  /**
   * The room's state, if this is the question before the class.
   * @param {VoteQuestion} asked
   */
  about({ question, options }) {
    const { state } = this;
    return state && JSON.stringify([state.question, state.options]) === JSON.stringify([question, options]) ? state : null;
  }

  /** @param {PresenterVoteState} state */
  claim({ ticket, number }) {
    this.asked.text = `${ticket} ${number}`;
  }

  /** @param {PresenterVoteState} state */
  hasClaimed({ ticket, number }) {
    return this.asked.text === `${ticket} ${number}`;
  }

  /**
   * Where phones should go. A correction that the server accepts lasts as long as the room.
   * @param {string} typed
   */
  async invitation(typed) {
    const page = new URL("vote", document.baseURI).href;
    /** @type {VoteReply<VoteInvitation>} */
    const reply = await callVote("presenter", { action: "address", secret: this.secret.text, page, typed });
    if (reply.value) this.address.text = typed;
    return reply;
  }
}
