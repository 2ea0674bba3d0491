import { InputError, quoted } from "../base/errors.ts";
import { parseBinaryFormat } from "../formats/binary/layout.ts";
import type { ByteSource } from "../io/bytes.ts";
import { systemError } from "../io/files.ts";
import type { ReadOptions } from "../io/options.ts";

/** For changes that the system does not announce, as on a network drive or when a log is rotated. */
const POLL_MS = 1000;
const LONGEST_HEADER_BYTES = 64 * 1024;
const LINE_FEED = 10;

/** A file as it grows. When it is emptied or another takes its name, reading starts again from the top. */
export function followFile(path: string, options: ReadOptions): ByteSource {
  const file = new FollowedFile(path, options);
  return { name: path, live: true, read: (into) => file.read(into), close: () => file.close() };
}

class FollowedFile {
  #file!: Deno.FsFile;
  #watcher?: Deno.FsWatcher;
  #position = 0;
  #lastByte = LINE_FEED;
  /** The first line, which is not given again if the file starts anew with it. */
  #firstLine?: Uint8Array;
  #mayRepeatFirstLine = false;
  #hasChanged = false;
  #wake?: () => void;
  #closed = false;

  constructor(private readonly path: string, private readonly options: ReadOptions) {
    this.#open();
  }

  async read(into: Uint8Array): Promise<number> {
    try {
      while (!this.#closed) {
        this.#hasChanged = false;
        // Asked first, so that all that was written to the old file is read before it is left.
        const isReplaced = this.#isReplaced(), { size } = this.#file.statSync();
        if (size < this.#position) {
          this.#restart("cut");
          continue;
        }
        const count = size > this.#position && this.#skipRepeatedLine() && await this.#file.read(into);
        if (count) return this.#advance(into.subarray(0, count));
        if (this.#closed) break;
        if (isReplaced) this.#restart("replaced");
        else if (!this.#hasChanged) await this.#change();
      }
    } catch (error) {
      if (!this.#closed) throw error instanceof InputError ? error : systemError(`read ${quoted(this.path)}`, error);
    }
    return 0;
  }

  close(): void {
    if (!this.#closed) this.#release();
    this.#closed = true;
    this.#wake?.();
  }

  #open(): void {
    this.#file = Deno.openSync(this.path);
    // A system that has run out of watches is only polled.
    this.#watch().catch(() => {});
  }

  async #watch(): Promise<void> {
    for await (const { kind } of this.#watcher = Deno.watchFs(this.path)) {
      if (kind === "access") continue;
      this.#hasChanged = true;
      this.#wake?.();
    }
  }

  #release(): void {
    this.#file.close();
    this.#watcher?.close();
    this.#watcher = undefined;
  }

  async #change(): Promise<void> {
    let timer;
    await new Promise<void>((resolve) => timer = setTimeout(this.#wake = resolve, POLL_MS));
    clearTimeout(timer);
  }

  #advance(bytes: Uint8Array): number {
    this.#position += bytes.length;
    this.#lastByte = bytes.at(-1)!;
    const { binary, fields, noHeader } = this.options;
    if (!this.#firstLine && binary === undefined && fields === undefined && !noHeader && bytes.includes(LINE_FEED)) {
      const start = this.#start(LONGEST_HEADER_BYTES);
      this.#firstLine = start.slice(0, start.indexOf(LINE_FEED) + 1);
    }
    return bytes.length;
  }

  #start(most: number): Uint8Array {
    const bytes = new Uint8Array(most);
    this.#file.seekSync(0, Deno.SeekMode.Start);
    const count = this.#file.readSync(bytes) ?? 0;
    this.#file.seekSync(this.#position, Deno.SeekMode.Start);
    return bytes.subarray(0, count);
  }

  /** False while the file is too short to tell. */
  #skipRepeatedLine(): boolean {
    if (!this.#mayRepeatFirstLine) return true;
    const line = this.#firstLine!, start = this.#start(line.length);
    if (start.every((byte, at) => byte === line[at])) {
      if (start.length < line.length) return false;
      this.#position = this.#file.seekSync(line.length, Deno.SeekMode.Start);
    }
    this.#mayRepeatFirstLine = false;
    return true;
  }

  #isReplaced(): boolean {
    try {
      return Deno.statSync(this.path).ino !== this.#file.statSync().ino;
    } catch {
      // It has been moved away, and its writer may still hold it.
      return false;
    }
  }

  #restart(how: "cut" | "replaced"): void {
    const { binary, warn } = this.options, at = { source: this.path, byte: this.#position };
    const isWhole = binary === undefined
      ? this.#lastByte === LINE_FEED
      : this.#position % parseBinaryFormat(binary, this.options).recordBytes === 0;
    if (!isWhole) throw new InputError(`The file was ${how} in the middle of a record`, { at });
    warn?.(`The file was ${how}; reading it from its start`, at);
    this.#release();
    this.#open();
    this.#position = 0;
    this.#mayRepeatFirstLine = Boolean(this.#firstLine?.length);
  }
}
