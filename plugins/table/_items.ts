/** HOT PATH, once per item: cuts a column's cells into their items. `itemsOf` and `String.split` are the plain twins. */

import { type Cells, CellsBuilder } from "tk";
import { grown, isList, itemsOf, Literal } from "tk/internal";

const [QUOTE, BACKSLASH, COMMA, SPACE, LOWER_N] = Array.from('"\\, n', (character) => character.charCodeAt(0));
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Array.from("[]{}", (character) => character.charCodeAt(0));
const NULL = 0x80;
const decoder = new TextDecoder();

export interface Items {
  readonly cells: Cells;
  /** The row that each came from. Every row has at least one. */
  readonly rows: Int32Array;
  /** The first row that is no list, if there is one. The items end before it. */
  readonly refusedRow?: number;
}

class ItemsBuilder {
  readonly texts = new CellsBuilder(1024);
  #rows = new Int32Array(1024);
  /** A `Literal`, or `NULL`. */
  #kinds = new Uint8Array(1024);
  #allKinds = 0;

  /** Says what the latest of `texts` is. */
  mark(row: number, kind: number): void {
    const { length } = this.texts;
    if (length > this.#rows.length) [this.#rows, this.#kinds] = [grown(this.#rows, length), grown(this.#kinds, length)];
    this.#rows[length - 1] = row;
    this.#allKinds |= this.#kinds[length - 1] = kind;
  }

  push(row: number, kind: number, bytes: Uint8Array, start: number, end: number): void {
    this.texts.pushBytes(bytes, start, end);
    this.mark(row, kind);
  }

  finish(refusedRow?: number): Items {
    const { length } = this.texts, kinds = this.#kinds.subarray(0, length);
    const nulls = this.#allKinds & NULL ? kinds.map((kind) => +(kind === NULL)) : undefined;
    const literals = this.#allKinds & ~NULL ? nulls ? kinds.map((kind) => kind & ~NULL) : kinds : undefined;
    return { cells: { ...this.texts.finish(), nulls, literals }, rows: this.#rows.subarray(0, length), refusedRow };
  }
}

/** A list gives its items. Text is cut at `separator`, and without one must be a list's JSON. No items give one null. */
export function explodeCells(cells: Cells, separator?: Uint8Array): Items {
  const { bytes, starts, ends, nulls, literals } = cells, items = new ItemsBuilder();
  for (let row = 0; row < starts.length; row++) {
    const start = starts[row], end = ends[row], before = items.texts.length;
    if (start === end || nulls?.[row]) items.push(row, NULL, bytes, start, end);
    else if (isList(cells, row)) pushListItems(items, row, bytes, start, end);
    else if (separator && literals?.[row] === Literal.json) items.push(row, Literal.json, bytes, start, end);
    else if (separator) pushPieces(items, row, bytes, start, end, separator);
    else if (!pushParsedItems(items, row, cells)) return items.finish(row);
    if (items.texts.length === before) items.push(row, NULL, bytes, end, end);
  }
  return items.finish();
}

function pushPieces(
  items: ItemsBuilder,
  row: number,
  bytes: Uint8Array,
  start: number,
  end: number,
  separator: Uint8Array,
): void {
  const first = separator[0], { length } = separator;
  for (let at = start; at + length <= end; at++) {
    if (bytes[at] !== first) continue;
    let same = 1;
    while (same < length && bytes[at + same] === separator[same]) same++;
    if (same < length) continue;
    items.push(row, 0, bytes, start, at);
    start = at + length;
    at = start - 1;
  }
  items.push(row, 0, bytes, start, end);
}

/** For a cell that is known to be a JSON array. */
function pushListItems(items: ItemsBuilder, row: number, bytes: Uint8Array, start: number, end: number): void {
  let depth = 0, hasEscapes = false;
  for (let at = ++start; at < end; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) {
      for (at++; at < end && bytes[at] !== QUOTE; at++) {
        if (bytes[at] !== BACKSLASH) continue;
        hasEscapes = true;
        at++;
      }
    } else if (byte === OPEN_LIST || byte === OPEN_OBJECT) depth++;
    else if (depth > 0) depth -= +(byte === CLOSE_LIST || byte === CLOSE_OBJECT);
    else if (byte === COMMA || byte === CLOSE_LIST) {
      pushListItem(items, row, bytes, start, at, hasEscapes);
      start = at + 1;
      hasEscapes = false;
    }
  }
}

function pushListItem(
  items: ItemsBuilder,
  row: number,
  bytes: Uint8Array,
  start: number,
  end: number,
  hasEscapes: boolean,
): void {
  while (start < end && bytes[start] <= SPACE) start++;
  while (start < end && bytes[end - 1] <= SPACE) end--;
  if (start === end) return;
  if (bytes[start] === LOWER_N) items.push(row, NULL, bytes, end, end);
  else if (bytes[start] !== QUOTE) items.push(row, Literal.json, bytes, start, end);
  else if (!hasEscapes) items.push(row, 0, bytes, start + 1, end - 1);
  else {
    items.texts.pushText(JSON.parse(decoder.decode(bytes.subarray(start, end))));
    items.mark(row, 0);
  }
}

/** For text that may be anything. Says whether it was a list. */
function pushParsedItems(items: ItemsBuilder, row: number, cells: Cells): boolean {
  const parsed = itemsOf(cells, row);
  for (const { text, isString } of parsed ?? []) {
    items.texts.pushText(text ?? "");
    items.mark(row, text === undefined ? NULL : isString ? 0 : Literal.json);
  }
  return parsed !== undefined;
}
