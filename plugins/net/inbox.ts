import { type ByteSource, bytesSource, type Message } from "tk";
import { Condition } from "./waiting.ts";

/** What a message takes besides its bytes. */
const MESSAGE_OVERHEAD = 256;

/** Messages that have arrived and have not been read. */
export class Inbox {
  readonly #changed = new Condition();
  #messages: Message[] = [];
  #cost = 0;
  #failure?: Error;
  isClosed = false;

  constructor(private readonly name: string, private readonly capacityBytes: number) {}

  get isFull(): boolean {
    return this.#cost >= this.capacityBytes;
  }

  async room(): Promise<void> {
    await this.#changed.until(() => !this.isFull || this.isClosed);
  }

  add(message: Message): void {
    this.#messages.push(message);
    this.#cost += message.bytes.length + MESSAGE_OVERHEAD;
    this.#changed.notify();
  }

  /** The reader is given `failure` after the messages that came before it. */
  close(failure?: Error): void {
    if (!this.isClosed) this.#failure = failure;
    this.isClosed = true;
    this.#changed.notify();
  }

  /** `stop` keeps further messages from coming. */
  source(stop: () => void): ByteSource {
    const close = (): void => {
      stop();
      this.close();
    };
    const { read } = bytesSource(this.#chunks());
    return { name: this.name, live: true, read, receive: () => this.#take(), close };
  }

  async #take(): Promise<Message[]> {
    await this.#changed.until(() => this.#messages.length > 0 || this.isClosed);
    const messages = this.#messages;
    if (messages.length === 0 && this.#failure) throw this.#failure;
    this.#messages = [];
    this.#cost = 0;
    this.#changed.notify();
    return messages;
  }

  async *#chunks(): AsyncGenerator<Uint8Array, void> {
    for (let messages; (messages = await this.#take()).length > 0;) yield joined(messages.map(({ bytes }) => bytes));
  }
}

export function joined(pieces: readonly Uint8Array[]): Uint8Array {
  if (pieces.length === 1) return pieces[0];
  const whole = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
  return whole;
}

/** The wall clock in microseconds. `Date` has only milliseconds, but follows the clock when it is set. */
export function nowMicros(): number {
  const fine = performance.timeOrigin + performance.now(), coarse = Date.now();
  return Math.floor((Math.abs(fine - coarse) < 2 ? fine : coarse) * 1000);
}
