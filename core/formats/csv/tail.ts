/** The end of a text: padding after it, and the last bytes, in which a footer is looked for. */

import { limitsOf } from "../../base/limits.ts";
import type { ByteSource } from "../../io/bytes.ts";
import type { ReadOptions } from "../../io/options.ts";
import { isPlainEnd } from "../table/fast-checks.ts";
import { CR, type Dialect, LF } from "./dialect.ts";
import type { TableLayout } from "./layout.ts";
import { PlainParser } from "./plain-parser.ts";

/** How many bytes are looked at. They must hold some records, however wide. */
export function tailBytes({ schema }: TableLayout): number {
  return Math.min(Math.max(16 * 1024, 256 * schema.length), 1 << 20);
}

/** The last of the bytes that it is given, however they are cut. */
export class Tail {
  readonly #size: number;
  #buffer: Uint8Array | undefined;
  #length = 0;

  /** `slack` is the most that `bytes` is asked to leave off. */
  constructor(private readonly layout: TableLayout, slack = 0) {
    // One more than is looked at shows whether that is all.
    this.#size = tailBytes(layout) + 1 + slack;
  }

  push(chunk: Uint8Array): void {
    const size = this.#size, buffer = this.#buffer ??= new Uint8Array(2 * size), added = chunk.subarray(-size);
    if (this.#length + added.length > buffer.length) {
      buffer.copyWithin(0, this.#length - size + added.length, this.#length);
      this.#length = size - added.length;
    }
    buffer.set(added, this.#length);
    this.#length += added.length;
  }

  bytes(leftOff = 0): Uint8Array {
    const kept = this.#buffer?.subarray(0, Math.max(0, this.#length - leftOff)) ?? new Uint8Array(0);
    return kept.subarray(-tailBytes(this.layout) - 1);
  }
}

/** `bytes` end the table: on the given line, or on one that is not known, or they are all of it after the header. */
export async function warnOfFooter(
  bytes: Uint8Array,
  end: { line?: number } | "whole",
  layout: TableLayout,
  options: ReadOptions,
): Promise<void> {
  const { dialect, schema, sample } = layout;
  if (!options.warn || options.skipFooter !== undefined || schema.length < 2) return;
  const endsLine = (byte: number): boolean => byte === LF || byte === CR;
  const text = bytes.subarray(0, bytes.findLastIndex((byte) => !endsLine(byte)) + 1);
  if (text.length === 0) return;
  const first = firstCells(sample.bytes.subarray(0, tailBytes(layout)), dialect);
  if (isPlainEnd(first, firstCells(text.subarray(text.findLastIndex(endsLine) + 1), dialect))) return;
  (await import("./detect/footer.ts")).reportFooter(bytes, end, layout, options);
}

function firstCells(bytes: Uint8Array, dialect: Dialect): string[] {
  const parser = new PlainParser({ ...dialect, recover: true }, limitsOf({ maxColumns: Infinity }), "");
  parser.feed(bytes);
  parser.end();
  while (parser.next() && parser.isBlank());
  return Array.from({ length: parser.cellCount }, (_, cell) => parser.text(cell));
}

/** The source without the NULs at its end, which a logger leaves in a file that it has reserved. */
export function withoutNulPadding(source: ByteSource, { strict, onFault, warn }: ReadOptions): ByteSource {
  if (strict || onFault) return source;
  /** The NULs at the end so far, which are held back. If text follows, they are owed, and it is `waiting` after them. */
  let nuls = 0, owed = 0, waiting: Uint8Array = new Uint8Array(0);
  function pay(into: Uint8Array): number {
    const count = Math.min(owed || waiting.length, into.length);
    if (owed > 0) {
      into.fill(0, 0, count);
      owed -= count;
    } else {
      into.set(waiting.subarray(0, count));
      waiting = waiting.subarray(count);
    }
    return count;
  }
  async function read(into: Uint8Array): Promise<number> {
    if (waiting.length > 0) return pay(into);
    for (let count; (count = await source.read(into)) > 0;) {
      const end = into.subarray(0, count).findLastIndex(Boolean) + 1;
      [owed, nuls] = end > 0 ? [nuls, count - end] : [0, nuls + count];
      if (owed > 0) waiting = into.slice(0, end);
      if (end > 0) return owed > 0 ? pay(into) : end;
    }
    if (nuls > 0) warn?.(`Ignored ${nuls} NUL bytes after the last row; --strict reads them`, { source: source.name });
    return nuls = 0;
  }
  return { name: source.name, size: source.size, read, close: () => source.close() };
}
