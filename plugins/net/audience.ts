import type { ByteSink, TransportContext } from "tk";
import { counted } from "tk/internal";
import { hangUp } from "./sockets.ts";
import { Condition } from "./waiting.ts";

/** What may wait for one client, besides what the system holds. Clients share the memory of what they all wait for. */
const QUEUE_BYTES = 1024 * 1024;
/** What a parcel takes besides its bytes, and each record in it. */
const PARCEL_OVERHEAD = 256, RECORD_OVERHEAD = 8;
/** How long a client that has kept up is waited for before it loses records, so that a burst costs it nothing. */
const BURST_PATIENCE_MS = 100;
/** How long a client that takes nothing is waited for: when the input has ended, and when the run is cut short. */
const CLOSING_PATIENCE_MS = 2000, ABORTING_PATIENCE_MS = 300;

/** Whole records, and the offset at which each ends. Never changed once made. */
export interface Parcel {
  readonly bytes: Uint8Array;
  readonly ends: readonly number[];
}

/** What a client is sent of a parcel, where that is not the parcel itself. */
export type Packer = (parcel: Parcel) => Parcel;

function costOf({ bytes, ends }: Parcel): number {
  return bytes.length + PARCEL_OVERHEAD + RECORD_OVERHEAD * ends.length;
}

/** The clients of one address. Each gets every record from when it joined, or is told of as having lost some. */
export class Audience {
  readonly #clients = new Set<Client>();
  readonly #changed = new Condition();
  /** Whether the writer has said that it would rather lose records than wait. */
  #mayDrop = false;

  constructor(private readonly name: string, private readonly context: TransportContext) {}

  admit(connection: Deno.Conn, peer: string, pack?: Packer): Client {
    const client: Client = new Client(connection, pack, {
      warn: (message) => this.context.warn(`${this.name}: ${peer} ${message}`),
      progressed: () => this.#changed.notify(),
      left: () => this.#clients.delete(client),
    });
    this.#clients.add(client);
    this.#changed.notify();
    return client;
  }

  /** `stop` keeps further clients from coming, and `release` is called once all have gone. */
  sink(stop: () => void, release?: () => void): ByteSink {
    return {
      write: (chunk) => this.#send(chunk, [chunk.length], false),
      send: (records, ends, mayDrop) => this.#send(records, ends, mayDrop),
      awaitClients: async (count) => void await this.#changed.until(() => this.#clients.size >= count),
      close: async () => {
        stop();
        await Promise.all([...this.#clients].map((client) => this.#finish(client)));
        release?.();
      },
      abort: async () => {
        stop();
        await this.#changed.until(() => [...this.#clients].every(({ queued }) => queued === 0), ABORTING_PATIENCE_MS);
        for (const client of this.#clients) client.dismiss();
        release?.();
      },
    };
  }

  async #send(records: Uint8Array, ends: readonly number[], mayDrop: boolean): Promise<void> {
    this.#mayDrop = mayDrop;
    if (this.#clients.size === 0 || records.length === 0) return;
    const parcel = { bytes: records.slice(), ends: ends.slice() }, clients = [...this.#clients];
    const isAwaited = (client: Client): boolean => client.isFull && !(mayDrop && client.isLagging);
    for (const client of clients) client.offer(parcel, mayDrop);
    if (!clients.some(isAwaited)) return;
    await this.#changed.until(() => !clients.some(isAwaited), mayDrop ? BURST_PATIENCE_MS : undefined);
  }

  async #finish(client: Client): Promise<void> {
    const patience = this.#mayDrop ? CLOSING_PATIENCE_MS : undefined;
    while (client.queued > 0) {
      const { sentBytes } = client;
      if (!await this.#changed.until(() => client.queued === 0 || client.sentBytes > sentBytes, patience)) break;
    }
    client.dismiss();
  }
}

interface ClientEvents {
  warn(message: string): void;
  progressed(): void;
  left(): void;
}

export class Client {
  /** The cost of the parcels that wait. */
  queued = 0;
  sentBytes = 0;
  /** Whether it has lost records and not yet caught up. */
  isLagging = false;
  #queue: Parcel[] = [];
  /** How much of the first parcel has gone. */
  #offset = 0;
  #lost = 0;
  #isGone = false;

  constructor(
    private readonly connection: Deno.Conn,
    private readonly pack: Packer | undefined,
    private readonly events: ClientEvents,
  ) {}

  get isFull(): boolean {
    return this.queued >= QUEUE_BYTES;
  }

  offer(whole: Parcel, mayDrop: boolean): void {
    const parcel = this.pack?.(whole) ?? whole;
    if (!mayDrop || !this.isFull) return this.enqueue(parcel);
    if (this.#lost === 0) this.events.warn("is too slow, and is losing records");
    this.#lost += parcel.ends.length;
    this.isLagging = true;
  }

  enqueue(parcel: Parcel): void {
    if (this.#isGone || parcel.bytes.length === 0) return;
    this.queued += costOf(parcel);
    if (this.#queue.push(parcel) === 1) this.#pump().catch(() => this.leave());
  }

  /** Hangs up on it. What it has not been sent in full is lost. */
  dismiss(): void {
    for (const [index, { ends }] of this.#queue.entries()) {
      this.#lost += index > 0 ? ends.length : ends.filter((end) => end > this.#offset).length;
    }
    this.leave();
  }

  /** It has hung up. */
  leave(): void {
    if (this.#isGone) return;
    this.#isGone = true;
    this.#queue = [];
    this.queued = 0;
    hangUp(this.connection);
    if (this.#lost > 0) this.events.warn(`lost ${counted(this.#lost, "record")}`);
    this.events.left();
    this.events.progressed();
  }

  async #pump(): Promise<void> {
    for (let parcel; (parcel = this.#queue[0]);) {
      const count = await this.connection.write(parcel.bytes.subarray(this.#offset));
      if (this.#isGone) return;
      this.sentBytes += count;
      if ((this.#offset += count) === parcel.bytes.length) {
        this.#queue.shift();
        this.#offset = 0;
        this.queued -= costOf(parcel);
        if (this.queued === 0) this.isLagging = false;
      }
      this.events.progressed();
    }
  }
}
