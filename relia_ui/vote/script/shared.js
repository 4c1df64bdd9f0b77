// What the phones' page and the presenter's board have in common.
/* exported VOTE_GONE, callVote, optionLetter, spacedCode, votesIn, percentOf */

const VOTE_GONE = 410, VOTE_TIMED_OUT = 408;
const VOTE_PATIENCE = 8000; // milliseconds

/**
 * The address is relative, since a proxy may serve Relia under a prefix.
 * @template Value
 * @param {"phone" | "presenter"} who
 * @param {object} fields
 * @returns {Promise<VoteReply<Value>>}
 */
async function callVote(who, fields) {
  const stop = new AbortController(), timer = setTimeout(() => stop.abort(), VOTE_PATIENCE);
  try {
    const response = await fetch(new URL(`relia/vote/${who}`, document.baseURI), {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify(fields),
      signal: stop.signal,
    });
    const value = await response.json();
    if (response.ok) return { value, status: 200, refusal: "" };
    if (typeof value.refusal === "string" && response.status !== VOTE_TIMED_OUT) return { value: null, status: response.status, refusal: value.refusal };
  } catch {
    // The network dropped, or a proxy answered in the server's place.
  } finally {
    clearTimeout(timer);
  }
  return { value: null, status: 0, refusal: "The server cannot be reached. Check the network connection." };
}

/** @param {number} option */
function optionLetter(option) {
  return String.fromCharCode(65 + option);
}

/** @param {string} code */
function spacedCode(code) {
  return `${code.slice(0, 3)}\u00a0${code.slice(3)}`;
}

/** @param {number[]} counts */
function votesIn(counts) {
  return counts.reduce((sum, count) => sum + count, 0);
}

/**
 * @param {number[]} counts
 * @param {number} option
 */
function percentOf(counts, option) {
  return `${Math.round((100 * counts[option]) / (votesIn(counts) || 1))}%`;
}
