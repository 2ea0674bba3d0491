import { readReply, writeReply } from "./blocking-reply.ts";
import type { Mailbox } from "./mailbox.ts";

/** What arrives from the other side is whatever that side chose to send. */
// deno-lint-ignore no-explicit-any
export type Unchecked = any;
export type Methods = Record<string, (...args: Unchecked[]) => unknown>;

/** Each side's first offer. */
export const ROOT = 0;

/** A method's result or only argument, whose `parts` hold arrays made just for it. Moving those takes half the time of copying them. */
export class Moved {
  readonly buffers: ArrayBuffer[];

  constructor(readonly value: unknown, parts: readonly unknown[]) {
    const arrays = parts.flatMap((part) => Object.values(part ?? {})).filter(ArrayBuffer.isView);
    this.buffers = [...new Set(arrays.map(({ buffer }) => buffer as ArrayBuffer))];
  }
}

export interface ChannelEnds {
  post(message: unknown, moved?: ArrayBuffer[]): void;
  encodeError(error: unknown): unknown;
  decodeError(encoded: Unchecked): Error;
  /** Told whether this side is waiting for the other, with nothing to do for it meanwhile. */
  onWaiting?(isWaiting: boolean): void;
  /** Called as soon as an answer has been posted. */
  onAnswered?(): void;
}

/** Calls between the host and a sandbox. Either side offers an object, and the other calls its methods by number. */
export class Channel {
  readonly #offered: Methods[] = [];
  readonly #pending = new Map<number, PromiseWithResolvers<unknown>>();
  #nextId = 0;
  #serving = 0;
  #failure?: Error;
  #replyMemory?: SharedArrayBuffer;
  /** Once both sides have this, they use only `callNow`. */
  mailbox?: Mailbox;

  constructor(private readonly ends: ChannelEnds) {}

  offer(methods: Methods): number {
    return this.#offered.push(methods) - 1;
  }

  call(target: number, method: string, ...args: unknown[]): Promise<Unchecked> {
    if (this.#failure) return Promise.reject(this.#failure);
    const id = this.#nextId++, answer = Promise.withResolvers<unknown>();
    if (args[0] instanceof Moved) this.ends.post({ id, target, method, args: [args[0].value] }, args[0].buffers);
    else this.ends.post({ id, target, method, args });
    this.#pending.set(id, answer);
    this.#noteWaiting();
    return answer.promise;
  }

  /** Blocks until the answer comes, so without a mailbox only a sandbox calls it. A long answer is then asked for twice. */
  callNow(target: number, method: string, ...args: unknown[]): Unchecked {
    if (this.mailbox) {
      if (this.#failure) throw this.#failure;
      this.mailbox.send({ target, method, args });
      const reply = this.answerUntilReply();
      if ("error" in reply) throw this.ends.decodeError(reply.error);
      return reply.result;
    }
    for (let memory = this.#replyMemory ??= new SharedArrayBuffer(1 << 20);;) {
      const reply = readReply(memory, () => this.ends.post({ memory, target, method, args }));
      if (typeof reply === "number") memory = this.#replyMemory = new SharedArrayBuffer(2 * reply);
      else if ("error" in reply) throw this.ends.decodeError(reply.error);
      else return reply.result;
    }
  }

  /** Answers the calls that come through the mailbox, until something else does. */
  answerUntilReply(): Unchecked {
    for (const mailbox = this.mailbox!;;) {
      const message = mailbox.receive();
      if (!message.method) return message;
      mailbox.send(this.#answerNow(message));
    }
  }

  /** Throws if the message is malformed. */
  receive(message: Unchecked): void {
    if (this.#failure) return;
    if (message.memory) return writeReply(message.memory, this.#answerNow(message));
    if (message.method) return void this.#answer(message).catch((error) => this.fail(error));
    const answer = this.#pending.get(message.id)!;
    if ("error" in message) answer.reject(this.ends.decodeError(message.error));
    else answer.resolve(message.result);
    this.#pending.delete(message.id);
    this.#noteWaiting();
  }

  /** Ends every call, now and later, with `failure`. */
  fail(failure: Error): void {
    this.#failure ??= failure;
    for (const answer of this.#pending.values()) answer.reject(this.#failure);
    this.#pending.clear();
    this.#noteWaiting();
  }

  #invoke({ target, method, args }: Unchecked): unknown {
    const methods = Number.isInteger(target) ? this.#offered[target] : undefined;
    if (!methods || !Object.hasOwn(methods, method)) throw new TypeError("No such method was offered");
    return methods[method](...args);
  }

  #answerNow(message: Unchecked): { result: unknown } | { error: unknown } {
    try {
      const result = this.#invoke(message);
      if (!(result instanceof Promise)) return { result };
      result.catch(() => {});
      throw new TypeError("This method cannot answer at once");
    } catch (error) {
      return { error: this.ends.encodeError(error) };
    }
  }

  async #answer(message: Unchecked): Promise<void> {
    this.#serving++;
    this.#noteWaiting();
    try {
      const result = await this.#invoke(message);
      if (result instanceof Moved) this.ends.post({ id: message.id, result: result.value }, result.buffers);
      else this.ends.post({ id: message.id, result });
    } catch (error) {
      this.ends.post({ id: message.id, error: this.ends.encodeError(error) });
    } finally {
      this.#serving--;
      this.#noteWaiting();
      this.ends.onAnswered?.();
    }
  }

  #noteWaiting(): void {
    this.ends.onWaiting?.(this.#pending.size > 0 && this.#serving === 0);
  }
}
