import { type Batch, NumberKind, type RecordStream } from "tk";
import { shownCells } from "../text.ts";
import { numberLabel, roundStep } from "./axis.ts";

/** A column's values, with NaN for an empty cell. Times are milliseconds since 1970. */
export interface Series {
  readonly name: string;
  readonly values: Float64Array;
  readonly isTime: boolean;
}

export interface Bars {
  readonly kind: "bar";
  readonly title: string;
  readonly bars: readonly (readonly [label: string, value: number])[];
}

export interface Histogram {
  readonly kind: "hist";
  readonly title: string;
  /** One more than there are counts. A bin holds its lower edge and not its upper. */
  readonly edges: readonly number[];
  readonly counts: readonly number[];
  readonly isTime: boolean;
}

export interface Points {
  readonly kind: "line" | "scatter";
  readonly title: string;
  readonly x: Series;
  readonly ys: readonly Series[];
}

export type Chart = Bars | Histogram | Points;

/** Past this, the arithmetic of drawing would overflow. */
export const LARGEST = 1e290;

export async function readSeries(input: RecordStream, columns: readonly number[]): Promise<Series[]> {
  const parts = columns.map((): Float64Array[] => []), isTime = columns.map((): boolean | undefined => undefined);
  let length = 0;
  for await (const batch of input) {
    columns.forEach((column, index) => {
      isTime[index] ??= holdsTimes(batch, column);
      parts[index].push(isTime[index] ? millisOf(batch, column) : batch.numbers(column));
    });
    length += batch.length;
  }
  return columns.map((column, index) => {
    const values = new Float64Array(length);
    parts[index].splice(0).reduce((at, part) => (values.set(part, at), at + part.length), 0);
    return { name: input.schema[column].name, values, isTime: isTime[index] ?? false };
  });
}

/** Judged by the first cell that is not empty. */
function holdsTimes(batch: Batch, column: number): boolean | undefined {
  if (batch.schema[column].type === "time") return true;
  const { kinds } = batch.tryNumbers(column), row = kinds.findIndex((kind) => kind !== NumberKind.empty);
  if (row < 0) return undefined;
  return kinds[row] === NumberKind.text && /^\s*\d+[-/.]\w+[-/.]\d+|^\d{8}T/.test(batch.strings(column)[row]);
}

function millisOf(batch: Batch, column: number): Float64Array {
  const { values, nulls } = batch.typed(column, "time"), millis = new Float64Array(values.length);
  for (let row = 0; row < values.length; row++) millis[row] = nulls?.[row] ? NaN : Number(values[row]) / 1000;
  return millis;
}

/** The least and greatest finite values. With none, the least is the greater. */
export function extent(series: readonly Series[]): [number, number] {
  let least = Infinity, most = -Infinity;
  for (const { values } of series) {
    for (let row = 0; row < values.length; row++) {
      const value = values[row];
      if (value < least && value > -Infinity) least = value;
      if (value > most && value < Infinity) most = value;
    }
  }
  return [least, most];
}

/** With no `binCount`, about `usualCount` bins with round edges. Otherwise the last bin holds its upper edge too. */
export function histogram(series: Series, binCount: number | undefined, usualCount: number): Histogram {
  const { name, values, isTime } = series, [least, most] = extent([series]);
  // Bins no finer than this have edges that 15 digits tell apart.
  const finest = Math.max(-least, most, 1 / LARGEST) * 1e-13;
  const span = Math.max(most - least || Math.abs(least) || 1, finest * (binCount ?? usualCount));
  let step = binCount ? span / binCount : roundStep(span / usualCount, isTime);
  if (!binCount && step < 1 && values.every((value) => !(value % 1))) step = 1;
  // 0.3 / 0.1 is just under 3, and 3 * 0.1 just over 0.3.
  const tidy = (value: number): number => Number(value.toPrecision(15));
  const first = binCount ? least : Math.floor(tidy(least / step)) * step;
  const count = binCount ?? Math.floor(tidy((most - first) / step)) + 1;
  const edges = Array.from(
    { length: count + 1 },
    (_, bin) => Math.abs(first + bin * step) < step * 1e-9 ? 0 : tidy(first + bin * step),
  );
  const counts = new Array<number>(count).fill(0);
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (!Number.isFinite(value)) continue;
    let bin = Math.max(0, Math.min(count - 1, Math.floor((value - first) / step)));
    if (bin > 0 && value < edges[bin]) bin--;
    else if (bin < count - 1 && value >= edges[bin + 1]) bin++;
    counts[bin]++;
  }
  return { kind: "hist", title: `Records by ${name}`, edges, counts, isTime };
}

/** The sum of `valueColumn` for each label, in first-seen order; without one, the labels' counts, most frequent first. */
export async function readBars(input: RecordStream, labelColumn: number, valueColumn?: number): Promise<Bars> {
  const sums = new Map<string, number>();
  for await (const batch of input) {
    const values = valueColumn === undefined ? undefined : batch.numbers(valueColumn);
    shownCells(batch, labelColumn).forEach((label, row) => {
      if (values && Math.abs(values[row]) > LARGEST) {
        throw batch.error(`A bar cannot be ${numberLabel(values[row])} long`, row, valueColumn);
      }
      sums.set(label, (sums.get(label) ?? 0) + (values ? values[row] || 0 : 1));
    });
  }
  const bars = valueColumn === undefined ? [...sums].sort(([, a], [, b]) => b - a) : [...sums];
  const measure = valueColumn === undefined ? "Records" : input.schema[valueColumn].name;
  return { kind: "bar", title: `${measure} by ${input.schema[labelColumn].name}`, bars };
}

/** The series with their records in order of `x`, which is how a line joins them. */
export function inOrderOf(x: Series, ys: readonly Series[]): Pick<Points, "x" | "ys"> {
  if (x.values.every((value, row) => row === 0 || x.values[row - 1] <= value)) return { x, ys };
  const rows = Uint32Array.from(x.values.keys()).filter((row) => Number.isFinite(x.values[row]));
  rows.sort((a, b) => x.values[a] - x.values[b] || a - b);
  const sorted = (series: Series): Series => ({
    ...series,
    values: Float64Array.from(rows, (row) => series.values[row]),
  });
  return { x: sorted(x), ys: ys.map(sorted) };
}
