/** Rows as text and workbooks alike give them, and what their cells hold. */

import { isDateText } from "../../values/date-format.ts";
import { isUsualMarker } from "../../values/missing.ts";
import { isNumberText, withoutUnit } from "../../values/number-format.ts";

/** Of a wider row, the other cells are only counted. */
export const MOST_READ_CELLS = 200;

/** A row that is not blank. */
export interface TableRow {
  readonly line: number;
  readonly width: number;
  /** The width without the empty cells at its end. */
  readonly usedWidth: number;
  readonly filled: number;
  readonly followsBlank: boolean;
  readonly cells: readonly string[];
}

/** What the user should be told of a row. */
export interface Note {
  readonly message: string;
  readonly line: number;
}

export type CellKind = "empty" | "missing" | "text" | "number" | "date" | "boolean" | "address";

export function kindOf(cell: string): CellKind {
  const text = cell.trim();
  if (text === "") return "empty";
  if (/^-?\d+(\.\d+)?$/.test(text)) return "number";
  if (isUsualMarker(text) || /^nan$/i.test(text)) return "missing";
  if (/^(https?:\/\/\S+|[\w.+-]{1,64}@[\w-]+\.[\w.-]+)$/.test(text)) return "address";
  if (!/\d/.test(text)) return /^(true|false)$/i.test(text) ? "boolean" : "text";
  if (text.length > 64 || /[a-z]{11}/i.test(text)) return "text";
  if (isNumberText(withoutUnit(text))) return "number";
  return isDateText(text) || /^\d\d?(:\d\d)+([.,]\d+)?$/.test(text) ? "date" : "text";
}

export function isValue(kind: CellKind | undefined): boolean {
  return kind !== undefined && kind !== "empty" && kind !== "missing" && kind !== "text";
}

/** Whether a cell is a value of some kind, and so not a name. */
export function isTyped(cell: string): boolean {
  return isValue(kindOf(cell));
}

const knownKinds = new WeakMap<TableRow, readonly CellKind[]>();

export function kindsOf(row: TableRow): readonly CellKind[] {
  let kinds = knownKinds.get(row);
  if (!kinds) knownKinds.set(row, kinds = row.cells.map(kindOf));
  return kinds;
}

/** For each column, the kind of value that nearly all its cells are, if there is one. */
export function columnKinds(rows: readonly TableRow[]): (CellKind | undefined)[] {
  const all = rows.map(kindsOf);
  return Array.from({ length: Math.max(0, ...all.map(({ length }) => length)) }, (_, column) => {
    const kinds = all.map((row) => row[column]).filter((kind) => kind === "text" || isValue(kind));
    const values = kinds.filter(isValue);
    return values.length >= 0.75 * kinds.length ? values.sort()[values.length >> 1] : undefined;
  });
}

/** The width that most rows of several cells have, the later of equals; 1 if there are none. */
export function usualWidth(rows: readonly TableRow[]): number {
  const counts = new Map<number, number>();
  let usual = 1;
  for (const { width } of rows) {
    if (width > 1) counts.set(width, (counts.get(width) ?? 0) + 1);
    if (width > 1 && counts.get(width)! >= (counts.get(usual) ?? 0)) usual = width;
  }
  return usual;
}

export function filledCells({ cells }: TableRow): string[] {
  return cells.map((cell) => cell.trim()).filter(Boolean);
}

export function haveSameCells(one: TableRow, other: TableRow): boolean {
  return one.usedWidth === other.usedWidth && one.cells.every((cell, column) => cell === (other.cells[column] ?? ""));
}
