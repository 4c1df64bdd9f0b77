// The part of the board that tells the class how to join, or tells the presenter why it cannot.
/* global make, setText, refill, spacedCode */
/* exported VoteJoinPanel */

class VoteJoinPanel {
  /** @type {VoteInvitation | null} */
  invitation = null;
  correcting = false;

  /**
   * @param {HTMLElement} parent
   * @param {(typed: string) => void} correct
   */
  constructor(parent, correct) {
    this.root = make("div", "relia-vote-join", parent);
    this.problem = make("p", "relia-vote-problem", this.root);
    this.picture = Object.assign(make("img", "", this.root), { alt: "QR code that opens the vote" });
    this.link = Object.assign(make("a", "", this.root), { target: "_blank", rel: "noreferrer" });
    const line = make("p", "relia-vote-code", this.root);
    line.append("Code ");
    this.code = make("b", "", line);
    this.note = make("p", "relia-vote-note", this.root);
    this.form = make("form", "", this.root);
    const label = make("label", "", this.form);
    label.append("Address for phones");
    this.typed = Object.assign(make("input", "", label), { placeholder: "Found automatically", spellcheck: false });
    this.others = Object.assign(make("datalist", "", this.form), { id: "relia-vote-addresses" });
    this.typed.setAttribute("list", this.others.id);
    make("button", "", this.form).textContent = "Use it";
    this.form.onsubmit = (event) => {
      event.preventDefault();
      correct(this.typed.value.trim());
    };
  }

  /** The address as a student would type it. */
  get address() {
    return this.invitation?.url.replace(/^http:\/\//, "") ?? "";
  }

  /** @param {string} code */
  draw(code) {
    const { invitation } = this, problem = invitation?.problem ?? "";
    setText(this.problem, problem);
    setText(this.code, spacedCode(code));
    setText(this.link, this.address);
    setText(this.note, invitation?.note ?? "");
    this.picture.hidden = !invitation || Boolean(problem); // a class should not be left to scan what cannot work
    this.form.hidden = !problem && !this.correcting;
    if (!invitation) return;
    this.link.href = invitation.link;
    if (this.picture.getAttribute("src") !== invitation.picture) this.picture.src = invitation.picture;
    refill(this.others, invitation.others, (value) => Object.assign(make("option", "", this.others), { value }));
  }
}
