/* The queue of requests to the kernel. */

/** @typedef {{kind: string, name?: string} & Record<string, unknown>} Request */

const FRAME = 16; // milliseconds
const MOST_IN_FLIGHT = 8;

/** Keeps enough requests in flight to fill the line but not to queue in the kernel.
 * Of those that wait, only the newest for each control is kept, and it is always sent. */
export class Queue {
  /** @type {Map<string, number>} When each unanswered request went. */ flying = new Map();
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

  /** @param {Request} request */
  ask(request) {
    const key = `${request.kind} ${request.name}`;
    this.waiting.delete(key);
    this.waiting.set(key, request);
    this.flush();
  }

  /** Send at once, however many are in flight. @param {Request} request */
  post(request) {
    const id = `${this.#name} ${this.#count++}`;
    this.flying.set(id, performance.now());
    this.#send({ ...request, id });
  }

  /** @param {{id?: string, took?: number}} reply  `took` is the time that the kernel spent on it. */
  answered({ id = "", took = 0 }) {
    const sent = this.flying.get(id);
    if (sent === undefined) return;
    for (const earlier of this.flying.keys()) { // replies come in order, so those were lost
      this.flying.delete(earlier);
      if (earlier === id) break;
    }
    this.#travel = Math.min(1.01 * this.#travel, performance.now() - sent - took);
    this.#room = Math.min(1 + Math.round((this.#travel + FRAME) / Math.max(took, FRAME)), MOST_IN_FLIGHT);
    this.flush();
  }

  /** How long the oldest request has gone unanswered. */
  silence() {
    return this.flying.size ? performance.now() - Math.min(...this.flying.values()) : 0;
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
