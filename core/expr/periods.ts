/** HOT PATH, once per row: functions of a time that are worked out once for each day or hour, and then looked up. */

import { type Cells, CellsBuilder, emptyCells } from "../base/cells.ts";
import { CellStyle, joinCells } from "../io/join-cells.ts";
import { expandedPattern, timeWriter } from "../values/time-pattern.ts";
import { UTC, type Zone } from "../values/zones.ts";
import { gatherIndexes } from "../vector/storage.ts";
import { BUCKET_ORIGIN } from "./calendar.ts";
import { anyUnsafe, type Numbers } from "./vectors.ts";

/** What a function of a time depends on: which stretch of `micros` its wall clock is in, of each `count` in turn. */
export interface Period {
  readonly micros: number;
  readonly count?: number;
}

export const PERIODS = {
  day: { micros: 86_400e6 },
  hour: { micros: 3600e6, count: 24 },
  minute: { micros: 60e6, count: 60 },
  second: { micros: 1e6, count: 60 },
} as const satisfies Record<string, Period>;

/** Days that are 179 years apart share a slot. */
const SLOTS = 1 << 16;
/** Up to here, a float holds each microsecond of a time in any zone. */
const LATEST = 9e15;

/** Numbers the periods that times fall in, from 1. Null has 0. */
class PeriodIds {
  count = 1;
  readonly #keys: Int32Array;
  readonly #ids: Int32Array;

  /** `add` is given a time of each new period. */
  constructor(
    private readonly period: Period,
    private readonly zone: Zone,
    private readonly add: (time: bigint) => void,
  ) {
    this.#keys = new Int32Array(period.count ?? SLOTS);
    this.#ids = new Int32Array(this.#keys.length);
  }

  /** Undefined if some time is too far off, or too many periods have shared slots. */
  of({ values, nulls }: Numbers): Int32Array | undefined {
    if (this.count > 2 * SLOTS) return undefined;
    const { zone, period: { micros, count } } = this, keys = this.#keys, known = this.#ids;
    const ids = new Int32Array(values.length);
    for (let row = 0; row < ids.length; row++) {
      const time = values[row];
      if (!(Math.abs(time) < LATEST)) {
        if (nulls?.[row]) continue;
        return undefined;
      }
      const wall = zone === UTC ? time : time + 1e6 * zone(wholeSteps(time, 1e6));
      const steps = wholeSteps(wall, micros), key = (count ? steps - count * Math.floor(steps / count) : steps) | 0;
      const slot = key & SLOTS - 1;
      if (keys[slot] !== key || known[slot] === 0) {
        this.add(BigInt(time));
        keys[slot] = key;
        known[slot] = this.count++;
      }
      ids[row] = known[slot];
    }
    return ids;
  }
}

/** A quotient just below a whole number may round up to it. */
function wholeSteps(time: number, micros: number): number {
  const steps = Math.floor(time / micros);
  return steps * micros > time ? steps - 1 : steps;
}

export function numbersByPeriod(
  period: Period,
  zone: Zone,
  compute: (time: bigint) => number | bigint,
): (times: Numbers) => Numbers | undefined {
  const results = [NaN];
  let areExact = true;
  const periods = new PeriodIds(period, zone, (time) => {
    results.push(Number(compute(time)));
    // The start of a year may lie further off than any time in it.
    areExact &&= Number.isSafeInteger(results.at(-1));
  });
  return (times) => {
    const ids = periods.of(times), values = new Float64Array(times.values.length);
    if (!ids || !areExact) return undefined;
    for (let row = 0; row < values.length; row++) values[row] = results[ids[row]];
    return { values, nulls: times.nulls };
  };
}

/** For a `move` that takes all the times of a day in UTC equally far. */
export function movedByDay(move: (time: bigint) => bigint): (times: Numbers) => Numbers | undefined {
  const distancesOf = numbersByPeriod(PERIODS.day, UTC, (time) => move(time) - time);
  return (times) => {
    const moved = distancesOf(times);
    for (let row = 0; moved && row < moved.values.length; row++) moved.values[row] += times.values[row];
    return moved && !anyUnsafe(moved.values) ? moved : undefined;
  };
}

/** `truncate` for a span of less than a day. Undefined if the clocks changed within some time's bucket. */
export function shortBuckets(micros: number, zone: Zone): (times: Numbers) => Numbers | undefined {
  const phase = BUCKET_ORIGIN % micros, offsetAt = (time: number): number => 1e6 * zone(wholeSteps(time, 1e6));
  return ({ values: times, nulls }) => {
    const values = new Float64Array(times.length);
    for (let row = 0; row < values.length; row++) {
      const time = times[row];
      if (!(Math.abs(time) < LATEST)) {
        if (!nulls?.[row]) return undefined;
        values[row] = NaN;
        continue;
      }
      const offset = zone === UTC ? 0 : offsetAt(time);
      values[row] = wholeSteps(time + offset - phase, micros) * micros + phase - offset;
      if (zone !== UTC && offsetAt(values[row]) !== offset) return undefined;
    }
    return { values, nulls };
  };
}

function textsByPeriod(
  period: Period,
  zone: Zone,
  write: (time: bigint) => string,
): (times: Numbers) => Cells | undefined {
  const texts = new CellsBuilder(), periods = new PeriodIds(period, zone, (time) => texts.pushText(write(time)));
  texts.pushText("");
  return (times) => {
    const ids = periods.of(times), { bytes, starts, ends } = texts.finish();
    return ids && { bytes, starts: gatherIndexes(starts, ids), ends: gatherIndexes(ends, ids), nulls: times.nulls };
  };
}

const CLOCK_CODES: Record<string, Period> = {
  "%H": PERIODS.hour,
  "%I": PERIODS.hour,
  "%p": PERIODS.hour,
  "%M": PERIODS.minute,
  "%S": PERIODS.second,
};
/** With more, all of a batch's text could pass the limit that the plain twin checks. */
const LONGEST_PATTERN = 200;

/** Writes times by a pattern, in stretches that each depend on one period. Undefined for a pattern with finer parts. */
export function patternWriter(pattern: string, zone: Zone): ((times: Numbers) => Cells | undefined) | undefined {
  const stretches: { text: string; period?: Period }[] = [{ text: "" }];
  for (const part of expandedPattern(pattern).match(/%.|[^%]+/gs) ?? []) {
    if (/^%[fzZ]/.test(part) || pattern.length > LONGEST_PATTERN) return undefined;
    const period = /^%[^%]/.test(part) ? CLOCK_CODES[part] ?? PERIODS.day : undefined, last = stretches.at(-1)!;
    if (period && last.period && period !== last.period) stretches.push({ text: part, period });
    else Object.assign(last, { text: last.text + part, period: last.period ?? period });
  }
  const writers = stretches.map(({ text, period = PERIODS.hour }) =>
    textsByPeriod(period, zone, timeWriter(text, zone))
  );
  return (times) => {
    const parts = writers.map((write) => write(times));
    return parts.includes(undefined)
      ? undefined
      : parts.length === 1
      ? parts[0]
      : joined(parts as Cells[], times.nulls);
  };
}

function joined(parts: readonly Cells[], nulls?: Uint8Array): Cells {
  const count = parts[0].starts.length, { bytes: nothing } = emptyCells(0), text = new CellsBuilder();
  const offsets = new Int32Array(count + 1);
  const shape = {
    parts: parts.map((cells) => ({ prefix: nothing, cells, style: CellStyle.verbatim })),
    suffix: nothing,
  };
  for (const piece of joinCells(shape, count, offsets.subarray(1))) text.pushBytes(piece);
  for (let row = 0; row < count; row++) offsets[row + 1] += offsets[row];
  return { bytes: text.finish().bytes, starts: offsets.subarray(0, count), ends: offsets.subarray(1), nulls };
}
