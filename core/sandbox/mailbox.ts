// An expression cannot await, and a thread that blocks receives no message. So the host and the sandbox that computes
// functions take turns at shared memory: three words (whose turn, a message's length, a piece's) and then the piece.
import { decodeMessage, encodeMessage } from "./blocking-reply.ts";
import type { Unchecked } from "./channel.ts";
import { ensure } from "./validate.ts";

const HEADER_BYTES = 12, PIECE_BYTES = 1 << 20;
const TURN = 0, LENGTH = 1, PIECE = 2;
const SIDES = { host: 0, sandbox: 1 };

/** The other side did not answer in time. */
export class Overdue extends Error {}

export class Mailbox {
  readonly #header: Int32Array;
  readonly #piece: Uint8Array;
  readonly #side: number;
  /** By `performance.now()`. */
  deadline = Infinity;

  /** The host has the first turn. */
  constructor(side: keyof typeof SIDES, readonly memory = new SharedArrayBuffer(HEADER_BYTES + PIECE_BYTES)) {
    this.#header = new Int32Array(memory, 0, 3);
    this.#piece = new Uint8Array(memory, HEADER_BYTES);
    this.#side = SIDES[side];
  }

  send(message: unknown): void {
    const bytes = encodeMessage(message);
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) {
      this.#awaitTurn();
      const piece = bytes.subarray(at, at + PIECE_BYTES);
      this.#piece.set(piece);
      this.#header.set([bytes.length, piece.length], LENGTH);
      this.#passTurn();
    }
  }

  receive(): Unchecked {
    this.#awaitTurn();
    const bytes = new Uint8Array(this.#header[LENGTH]);
    for (let at = 0;;) {
      const length = this.#header[PIECE];
      ensure(length > 0 && length <= Math.min(PIECE_BYTES, bytes.length - at), "a message is cut short");
      bytes.set(this.#piece.subarray(0, length), at);
      if ((at += length) === bytes.length) return decodeMessage(bytes);
      this.#passTurn();
      this.#awaitTurn();
    }
  }

  #passTurn(): void {
    Atomics.store(this.#header, TURN, 1 - this.#side);
    Atomics.notify(this.#header, TURN);
  }

  #awaitTurn(): void {
    for (;;) {
      const turn = Atomics.load(this.#header, TURN), left = this.deadline - performance.now();
      if (left <= 0) throw new Overdue();
      if (turn === this.#side) return;
      Atomics.wait(this.#header, TURN, turn, left);
    }
  }
}
