/** Reads the records of a database image, as sqlite.org/fileformat.html lays them out. Damage is a RangeError. */

import { viewOf } from "tk/internal";
import type { SqlValue } from "./connection.ts";

const HEADER_BYTES = 100;
const PageKind = { indexInterior: 2, tableInterior: 5, indexLeaf: 10, tableLeaf: 13 };
/** By serial type, for those that are neither text nor blobs. */
const VALUE_BYTES = [0, 1, 2, 3, 4, 6, 8, 8, 0, 0];
const REAL_TYPE = 7;

export interface StoredRecord {
  /** Undefined in a table WITHOUT ROWID. */
  readonly rowid?: bigint;
  readonly values: SqlValue[];
}

class Cursor {
  readonly view: DataView;

  constructor(readonly bytes: Uint8Array, public at = 0) {
    this.view = viewOf(bytes);
  }

  varint(): bigint {
    let value = 0n;
    for (let count = 0; count < 8; count++) {
      const byte = this.view.getUint8(this.at++);
      value = value << 7n | BigInt(byte & 127);
      if (byte < 128) return value;
    }
    return BigInt.asIntN(64, value << 8n | BigInt(this.view.getUint8(this.at++)));
  }

  take(length: number): Uint8Array {
    if (length < 0 || this.at + length > this.bytes.length) throw new RangeError("Past the end");
    return this.bytes.subarray(this.at, this.at += length);
  }

  pageNumber(): number {
    return viewOf(this.take(4)).getUint32(0);
  }
}

export class DatabaseImage {
  readonly #pageBytes: number;
  readonly #usableBytes: number;
  readonly #decoder: TextDecoder;
  /** No page belongs in two places, so this ends any loop. */
  readonly #visited = new Set<number>();

  constructor(private readonly image: Uint8Array) {
    const header = viewOf(image), size = header.getUint16(16);
    this.#pageBytes = size === 1 ? 65536 : size;
    this.#usableBytes = this.#pageBytes - header.getUint8(20);
    if (this.#usableBytes < 480) throw new RangeError("No such page size");
    this.#decoder = new TextDecoder(["utf-16le", "utf-16be"][header.getUint32(56) - 2], { ignoreBOM: true });
  }

  /** Those of the b-tree under a page, in its order. Each tree can be read once. */
  *records(number: number): Generator<StoredRecord> {
    const page = this.#page(number), view = viewOf(page), start = number === 1 ? HEADER_BYTES : 0, kind = page[start];
    if (!Object.values(PageKind).includes(kind)) throw new RangeError("No such kind of page");
    const isLeaf = kind >= PageKind.indexLeaf, pointersAt = start + (isLeaf ? 8 : 12);
    for (let index = 0, count = view.getUint16(start + 3); index < count; index++) {
      const cell = new Cursor(page, view.getUint16(pointersAt + 2 * index));
      if (!isLeaf) yield* this.records(cell.pageNumber());
      if (kind === PageKind.tableInterior) continue;
      const length = Number(cell.varint()), rowid = kind === PageKind.tableLeaf ? cell.varint() : undefined;
      yield { rowid, values: this.#values(this.#payload(cell, length, kind === PageKind.tableLeaf)) };
    }
    if (!isLeaf) yield* this.records(view.getUint32(start + 8));
  }

  #page(number: number): Uint8Array {
    if (number < 1 || this.#visited.has(number)) throw new RangeError("No such page");
    this.#visited.add(number);
    return new Cursor(this.image, (number - 1) * this.#pageBytes).take(this.#usableBytes);
  }

  /** What does not fit in the cell follows in a chain of overflow pages. */
  #payload(cell: Cursor, length: number, isTable: boolean): Uint8Array {
    const usable = this.#usableBytes, share = (part: number): number => Math.floor((usable - 12) * part / 255) - 23;
    const most = isTable ? usable - 35 : share(64), least = share(32);
    if (length <= most) return cell.take(length);
    if (length > this.image.length) throw new RangeError("Past the end");
    const fitting = least + (length - least) % (usable - 4), payload = new Uint8Array(length);
    let filled = fitting <= most ? fitting : least;
    payload.set(cell.take(filled));
    for (let next = cell.pageNumber(); filled < length; filled += usable - 4) {
      const overflow = new Cursor(this.#page(next));
      next = overflow.pageNumber();
      payload.set(overflow.take(Math.min(length - filled, usable - 4)), filled);
    }
    return payload;
  }

  #values(payload: Uint8Array): SqlValue[] {
    const header = new Cursor(payload), end = Number(header.varint()), body = new Cursor(payload, end);
    const values: SqlValue[] = [];
    while (header.at < end) {
      const type = Number(header.varint()), bytes = body.take(VALUE_BYTES[type] ?? Math.floor((type - 12) / 2));
      if (type >= 12) values.push(type % 2 ? this.#decoder.decode(bytes) : bytes);
      else if (type === REAL_TYPE) values.push(viewOf(bytes).getFloat64(0));
      else if (bytes.length === 0) values.push(type === 0 ? null : BigInt(type - 8));
      else values.push(BigInt.asIntN(8 * bytes.length, bytes.reduce((sum, byte) => sum << 8n | BigInt(byte), 0n)));
    }
    return values;
  }
}
