/* The queue of requests to the kernel. */

/** @typedef {{kind: string, name?: string} & Record<string, unknown>} Request */

const FRAME = 16; // milliseconds
const MOST_IN_FLIGHT = 8;

/** Keeps enough requests in flight to fill the line but not to queue in the kernel.
 * Of those that wait, only the newest for each control is kept, and it is always sent. */
export class Queue {
  /** @type {Map<string, Request & {sent: number}>} The unanswered requests. */ flying = new Map();
  /** @type {Map<string, Request>} */ waiting = new Map();
  #name = Math.random().toString(36).slice(2); // two windows may share a kernel
  #count = 0;
  #travel = Infinity;
  #room = 2;
  #send;

  /** @param {(request: Request) => void} send */
  constructor(send) {
    this.#send = send;
  }

  /** @param {Request} request @param {boolean} [last] It ends what the user is doing, so nothing is kept waiting. */
  ask(request, last = false) {
    const key = `${request.kind} ${request.name}`;
    this.waiting.delete(key);
    this.waiting.set(key, request);
    this.flush(last ? Infinity : this.#room);
  }

  /** Send at once, however many are in flight. @param {Request} request */
  post(request) {
    const id = `${this.#name} ${this.#count++}`;
    this.flying.set(id, { ...request, sent: performance.now() });
    this.#send({ ...request, id });
  }

  /** @param {{id?: string, took?: number}} reply  `took` is the time that the kernel spent on it. */
  answered({ id = "", took = 0 }) {
    const sent = this.flying.get(id)?.sent;
    if (sent === undefined) return;
    for (const earlier of this.flying.keys()) { // replies come in order, so those were lost
      this.flying.delete(earlier);
      if (earlier === id) break;
    }
    this.#travel = Math.min(1.01 * this.#travel, performance.now() - sent - took);
    this.#room = Math.min(1 + Math.round((this.#travel + FRAME) / Math.max(took, FRAME)), MOST_IN_FLIGHT);
    this.flush();
  }

  /** Whether Python has yet to answer a move of this control. @param {string} control */
  awaits(control) {
    return [...this.flying.values(), ...this.waiting.values()].some(({ kind, name }) => kind === "slide" && name === control);
  }

  /** How long the oldest request has gone unanswered. */
  silence() {
    const [oldest] = this.flying.values();
    return oldest ? performance.now() - oldest.sent : 0;
  }

  /** Send what waits, while there is room in flight. */
  flush(room = this.#room) {
    for (const [key, request] of this.waiting) {
      if (this.flying.size >= Math.max(room, 1)) return;
      this.waiting.delete(key);
      this.post(request);
    }
  }
}
