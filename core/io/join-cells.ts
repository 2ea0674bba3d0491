import { bytesOf, type Cells, CellsBuilder, cellText, encodeText } from "../base/cells.ts";
import type { Batch } from "../vector/batch.ts";
import { type Arena, arenaHolding, Kernel, scratchFor, SLACK_BYTES, workspace } from "../wasm/arena.ts";
import joinKernel from "../wasm/built/join-cells.ts";
import { StagedCells } from "../wasm/stage-cells.ts";

/** How a cell's text is written. `jsonLiteral` is verbatim, but `null` if empty. `afterLength` starts with four bytes of that. */
export const CellStyle = {
  verbatim: 0,
  quotedIfNeeded: 1,
  quoted: 2,
  jsonString: 3,
  jsonLiteral: 4,
  afterLength: 5,
} as const;

/** One piece of every output record: fixed text, then a cell. */
export interface RecordPart {
  readonly prefix: Uint8Array;
  readonly cells: Cells;
  readonly style: number;
}

export interface RecordShape {
  readonly parts: readonly RecordPart[];
  readonly suffix: Uint8Array;
  /** The byte that makes a cell need quotes, besides a quote and a line end. */
  readonly delimiter?: number;
  /** A record of this many bytes has only delimiters; it is given `""` so that readers do not skip it as blank. */
  readonly blankLength?: number;
}

const kernel = new Kernel<{ join(...addresses: number[]): number }>(joinKernel);
const PART_WORDS = 6;
const OUTPUT_BYTES = 512 * 1024;

/**
 * The bytes of `count` records, in pieces that are each valid until the next is asked for. `lengths` is given the length
 * of each record.
 */
export function* joinCells(shape: RecordShape, count: number, lengths?: Int32Array): Generator<Uint8Array, void> {
  const { parts, suffix, delimiter = 0, blankLength = -1 } = shape;
  const staged = parts.map(({ cells }) => new StagedCells(cells));
  const home = parts.map(({ cells }) => arenaHolding(cells.bytes)).find(Boolean);
  // Past the limit that the kernel checks: quotes, the suffix and a vector's spill.
  const margin = suffix.length + 2 * SLACK_BYTES;
  const literalBytes = parts.reduce((sum, { prefix }) => sum + prefix.length, suffix.length);
  for (let row = 0, room = OUTPUT_BYTES; row < count;) {
    const ownScratch = scratchFor(literalBytes) + scratchFor(parts.length * PART_WORDS * 4 + 4) +
      scratchFor(room + margin) + (lengths ? scratchFor(4 * count) : 0);
    const arena = workspace(
      home,
      (candidate) => staged.reduce((sum, cells) => sum + cells.scratchNeeded(candidate), ownScratch),
    );
    const { table, suffixAt } = describeParts(arena, shape, staged, literalBytes);
    const result = table + parts.length * PART_WORDS * 4;
    const output = arena.allocate(room + margin), lengthsAt = lengths ? arena.allocate(4 * count) : 0;
    const pieces: Uint8Array[] = [];
    const { join } = arena.kernel(kernel);
    while (row < count) {
      const next = join(
        table,
        parts.length,
        suffixAt,
        suffix.length,
        delimiter,
        blankLength,
        row,
        count,
        output,
        output + room,
        result,
        lengthsAt,
      );
      if (next === row) break;
      lengths?.set(arena.words.subarray(lengthsAt / 4 + row, lengthsAt / 4 + next), row);
      row = next;
      const piece = arena.bytes.subarray(output, arena.words[result / 4]);
      // Any other stream may use the shared arena while this one waits.
      if (arena === home) yield piece;
      else pieces.push(piece.slice());
    }
    yield* pieces;
    if (row < count) room = Math.max(2 * room, literalBytes + mostCellBytes(parts, row));
  }
}

/** What the kernel allows for one record's cells: every byte may need its longest escape. */
function mostCellBytes(parts: readonly RecordPart[], row: number): number {
  return parts.reduce((sum, { cells: { starts, ends }, style }) => {
    const growth = style === CellStyle.verbatim ? 1 : style === CellStyle.jsonString ? 6 : 2;
    return sum + 4 + growth * Math.max(ends[row] - starts[row], 2);
  }, 0);
}

function describeParts(
  arena: Arena,
  { parts, suffix }: RecordShape,
  staged: StagedCells[],
  literalBytes: number,
): { table: number; suffixAt: number } {
  const table = arena.allocate(parts.length * PART_WORDS * 4 + 4);
  let literalAt = arena.allocate(literalBytes);
  parts.forEach(({ prefix, style }, index) => {
    const { bytes, starts, ends } = staged[index].addressesIn(arena);
    arena.words.set([bytes, starts, ends, style, literalAt, prefix.length], table / 4 + index * PART_WORDS);
    arena.bytes.set(prefix, literalAt);
    literalAt += prefix.length;
  });
  arena.bytes.set(suffix, literalAt);
  return { table, suffixAt: literalAt };
}

/** The plain twin of `joinCells`. */
export function joinPlainly({ parts, suffix, delimiter = 0, blankLength }: RecordShape, count: number): Uint8Array {
  const output = new CellsBuilder();
  for (let row = 0; row < count; row++) {
    const record = new CellsBuilder();
    for (const { prefix, cells, style } of parts) {
      record.pushBytes(prefix);
      if (style === CellStyle.afterLength) {
        record.pushBytes(bytesOf(Int32Array.of(cells.ends[row] - cells.starts[row])));
      }
      record.pushBytes(encodeText(styleText(cellText(cells, row), style, String.fromCharCode(delimiter))));
    }
    if (record.byteLength === blankLength) output.pushText('""');
    output.pushBytes(record.finish().bytes);
    output.pushBytes(suffix);
  }
  return output.finish().bytes;
}

function styleText(text: string, style: number, delimiter: string): string {
  if (style === CellStyle.jsonString) return JSON.stringify(text);
  if (style === CellStyle.jsonLiteral) return text || "null";
  const needsQuotes = /["\r\n]/.test(text) || text.includes(delimiter);
  const quote = style === CellStyle.quoted || (style === CellStyle.quotedIfNeeded && needsQuotes);
  return quote ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Columns `first` to `last` of a batch; with `span`, they are neighbours in the input and can be copied as one. */
export interface ColumnRun {
  readonly first: number;
  readonly last: number;
  readonly span?: Cells;
}

/** Splits a batch's columns into runs, joining those that already lie side by side in `layout`. */
export function columnRuns(batch: Batch, layout: string | undefined): ColumnRun[] {
  const { columns } = batch.parts;
  const runs: ColumnRun[] = [];
  for (let first = 0, last = 0; first < columns.length; first = ++last) {
    const { storage: { block, position = 0 }, rows } = columns[first];
    if (layout === undefined || block?.layout !== layout) {
      runs.push({ first, last });
      continue;
    }
    for (let next; (next = columns[last + 1]) && next.storage.block === block && next.rows === rows; last++) {
      if (next.storage.position !== position + last + 1 - first) break;
    }
    runs.push({ first, last, span: block.span(position, position + last - first, rows) });
  }
  return runs;
}
