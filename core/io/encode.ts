/** Writing text in other encodings. The runtime only decodes them, so each table is its decoder turned round. */

import { quoted, UsageError } from "../base/errors.ts";
import type { Batch } from "../vector/batch.ts";
import type { BatchStream } from "./batch-stream.ts";
import { asBytes, type Chunks } from "./bytes.ts";
import { encodingNamed } from "./encoding.ts";

/** A character's bytes as one number, the first byte highest. Undefined if the encoding lacks it. */
type CodeOf = (codePoint: number) => number | undefined;

const BOM = "\ufeff";
const HINT = "Replace it with `map`, or give --out-encoding utf-8";
/** WHATWG reads these as Windows code pages, which have characters that they lack. */
const ASCII_LABEL = /ascii|^ansi_x3/i, ISO_LABEL = /8859|latin|^l\d|tis|iso-ir|819/i;
const MULTI_BYTE = /^(shift_jis|euc-|gb|big5)/;

export class OutputEncoding {
  /** Undefined for UTF-8 and UTF-16. */
  readonly #codeOf?: CodeOf;
  readonly #name: string;
  readonly #wantsBom: boolean;

  /** `utf-16`, and a label that ends in `-bom` or `-sig`, ask for a byte-order mark. */
  constructor(private readonly label: string) {
    this.#name = encodingNamed(label);
    this.#wantsBom = /[-_](bom|sig)$|^(utf[-_]?16|ucs-2|unicode)$/i.test(label);
    if (this.#name === "iso-2022-jp") throw new UsageError(`tk reads ${this.#name} but does not write it`);
    if (!this.#name.startsWith("utf-")) this.#codeOf = tableOf(this.#name, label);
  }

  /** The same records, up to a cell that cannot be written. That is a located error. */
  checked<Stream extends BatchStream>(records: Stream, hasHeader: boolean): Stream {
    if (!this.#codeOf) return records;
    for (const { name } of hasHeader ? records.schema : []) {
      const lack = this.#lackIn(name);
      if (lack) {
        throw new UsageError(`${lack}, which the name ${quoted(name)} has`, { hint: HINT.replace("map", "rename") });
      }
    }
    const check = (batch: Batch): Batch => {
      batch.schema.forEach(({ type }, column) => {
        if (type !== "string" && !batch.parts.columns[column].storage.cells) return;
        batch.strings(column).forEach((text, row) => {
          const lack = this.#lackIn(text);
          if (lack) throw batch.error(lack, row, column, HINT);
        });
      });
      return batch;
    };
    return records.derive(records.schema, records.map(records.schema, check));
  }

  /** `chunks` are UTF-8, cut anywhere. */
  async *encode(chunks: Chunks): AsyncGenerator<Uint8Array, void> {
    const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
    let isFirst = true;
    for await (const chunk of chunks) {
      let text: string;
      try {
        text = decoder.decode(asBytes(chunk), { stream: true });
      } catch {
        throw new UsageError(`The output has bytes that are not text, so it cannot be written in ${this.label}`);
      }
      if (text === "") continue;
      // Only Unicode has a byte-order mark.
      if (isFirst && this.#codeOf) text = text.replace(/^\ufeff/, "");
      else if (isFirst && this.#wantsBom && !text.startsWith(BOM)) text = BOM + text;
      isFirst = false;
      yield this.#codeOf ? this.#byTable(text) : this.#name === "utf-8" ? asBytes(text) : this.#asUtf16(text);
    }
  }

  #lackIn(text: string): string | undefined {
    for (let at = 0; at < text.length; at++) {
      if (text.charCodeAt(at) < 128) continue;
      const point = text.codePointAt(at)!, code = point.toString(16).toUpperCase().padStart(4, "0");
      if (this.#codeOf!(point) === undefined) {
        return `${this.label} has no ${quoted(String.fromCodePoint(point))} (U+${code})`;
      }
      if (point > 0xffff) at++;
    }
  }

  #byTable(text: string): Uint8Array {
    const bytes = new Uint8Array(4 * text.length);
    let length = 0;
    for (let at = 0; at < text.length; at++) {
      const point = text.codePointAt(at)!, code = point < 128 ? point : this.#codeOf!(point);
      if (code === undefined) throw new UsageError(this.#lackIn(text)!, { hint: HINT });
      for (let shift = (31 - Math.clz32(code | 1)) & ~7; shift >= 0; shift -= 8) bytes[length++] = code >>> shift;
      if (point > 0xffff) at++;
    }
    return bytes.subarray(0, length);
  }

  #asUtf16(text: string): Uint8Array {
    const view = new DataView(new ArrayBuffer(2 * text.length)), isLittle = this.#name === "utf-16le";
    for (let at = 0; at < text.length; at++) view.setUint16(2 * at, text.charCodeAt(at), isLittle);
    return new Uint8Array(view.buffer);
  }
}

const tables = new Map<string, Map<number, number>>();

function tableOf(name: string, label: string): CodeOf {
  if (ASCII_LABEL.test(label)) return () => undefined;
  const codes = tables.get(name) ?? invertDecoder(name);
  tables.set(name, codes);
  if (name === "gb18030") {
    return (point) => codes.get(point) ?? (point > 0xffff ? fourBytes(point + 123464) : undefined);
  }
  if (!name.startsWith("windows-") || !ISO_LABEL.test(label)) return (point) => codes.get(point);
  return (point) => codes.get(point)! < 0xa0 ? undefined : codes.get(point);
}

function invertDecoder(name: string): Map<number, number> {
  const codes = new Map<number, number>(), decoder = new TextDecoder(name);
  for (const code of sequencesOf(name)) {
    const bytes = Uint8Array.of(code >>> 24, code >>> 16, code >>> 8, code).subarray(Math.clz32(code) >> 3);
    const text = decoder.decode(bytes), point = text.codePointAt(0)!;
    if (text === String.fromCodePoint(point) && point !== 0xfffd && !codes.has(point)) codes.set(point, code);
  }
  return codes;
}

/** All that could be a character. Where two are the same one, the usual spelling comes first. */
function* sequencesOf(name: string): Generator<number> {
  // GB 18030 reads 0x80 as the euro, but writes that in two bytes.
  for (let byte = name === "gb18030" ? 0x81 : 0x80; byte < 0x100; byte++) yield byte;
  if (!MULTI_BYTE.test(name)) return;
  const isRare = (lead: number): boolean => name === "shift_jis" ? lead === 0xed || lead === 0xee : lead < 0xa1;
  const leads = Array.from({ length: 0x7e }, (_, index) => 0x81 + index).sort((a, b) => +isRare(a) - +isRare(b));
  for (const lead of leads) for (let trail = 0x40; trail < 0xff; trail++) yield lead << 8 | trail;
  for (let code = 0x8fa1a1; name === "euc-jp" && code <= 0x8ffefe; code++) yield code;
  for (let index = 0; name === "gb18030" && index < 39420; index++) yield fourBytes(index);
}

/** GB 18030 counts its sequences of four bytes in mixed radix. U+10000 is number 189,000. */
function fourBytes(index: number): number {
  const digit = (unit: number, radix: number): number => Math.floor(index / unit) % radix;
  return (0x81308130 + (digit(12600, 126) << 24 | digit(1260, 10) << 16 | digit(10, 126) << 8 | digit(1, 10))) >>> 0;
}
