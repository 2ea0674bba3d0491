/** Keys whose columns all have dictionaries. A code numbers each combination of their entries. */

import type { Batch } from "../../vector/batch.ts";
import { dataLength, type DictionaryData } from "../../vector/storage.ts";

export const UNSEEN = -1;
const CLAIMED = -2;
/** With more codes than this, few rows of a row group would share one. */
const MOST_CODES = 1 << 16;

export interface Codes {
  readonly codes: Int32Array;
  readonly codeCount: number;
  /** Codes mean the same for as long as these are the same objects. */
  readonly dictionaries: readonly DictionaryData["entries"][];
}

export function codesOf(batch: Batch, columns: readonly number[]): Codes | undefined {
  let codes: Int32Array | undefined, codeCount = 1;
  const dictionaries = [];
  for (const column of columns) {
    const { storage, rows } = batch.parts.columns[column], dictionary = storage.dictionary?.(rows);
    if (!dictionary || codeCount * dataLength(dictionary.entries) > MOST_CODES) return undefined;
    codes = codes ? combined(codes, dictionary.ids, codeCount) : dictionary.ids;
    codeCount *= dataLength(dictionary.entries);
    dictionaries.push(dictionary.entries);
  }
  return codes && { codes, codeCount, dictionaries };
}

function combined(codes: Int32Array, ids: Int32Array, codeCount: number): Int32Array {
  const both = new Int32Array(codes.length);
  for (let row = 0; row < both.length; row++) both[row] = codes[row] + ids[row] * codeCount;
  return both;
}

/** The first row of each code that has no id yet. */
export function claimUnseen(codes: Int32Array, idsByCode: Int32Array): Int32Array {
  const rows: number[] = [];
  if (idsByCode.length < codes.length && !idsByCode.includes(UNSEEN)) return new Int32Array(0);
  for (let row = 0; row < codes.length; row++) {
    if (idsByCode[codes[row]] !== UNSEEN) continue;
    idsByCode[codes[row]] = CLAIMED;
    rows.push(row);
  }
  return new Int32Array(rows);
}

/** Gives each row its key's id and address. */
export function placeCodes(
  codes: Int32Array,
  idsByCode: Int32Array,
  addressesById: Uint32Array,
  ids: Int32Array,
  addresses: Uint32Array,
): void {
  for (let row = 0; row < codes.length; row++) addresses[row] = addressesById[ids[row] = idsByCode[codes[row]]];
}
