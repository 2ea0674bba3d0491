import { withRoomFor } from "../../base/growth.ts";
import { Decimal, LEAST_LONG, type Numeric, POWERS_OF_TEN, scaleOf } from "../../values/decimal.ts";
import { sumError } from "../../values/double-double.ts";
import { fetchStatesAhead } from "../store/fetch-ahead.ts";
import type { Partitioned } from "./running.ts";

// A total is a count and an integer with its scale, which hold the usual decimals exactly.
const COUNT = 0, SCALED = 1, SCALE = 2, STRIDE = 3;

/** For each partition, a sum that values enter and leave, and that can be read at any time. */
export class Totals {
  #exact = new Float64Array(STRIDE);
  /** What did not fit the integers. */
  readonly #longs = new Map<number, Decimal>();
  /** Compensated sums, two floats each, of the binary floats and of what is not finite. */
  #binary?: Float64Array;

  /** Makes ready for a batch. */
  prepare({ ids, count }: Partitioned): void {
    this.#exact = withRoomFor(this.#exact, STRIDE * count);
    this.#binary &&= withRoomFor(this.#binary, 2 * count);
    fetchStatesAhead(this.#exact, STRIDE, ids);
  }

  count(id: number): number {
    return this.#exact[STRIDE * id + COUNT];
  }

  /** HOT PATH, once per cell. `sign` is -1 for a value that leaves. */
  addDecimal(id: number, value: Numeric, sign: number): void {
    const exact = this.#exact, at = STRIDE * id;
    if (typeof value === "number") {
      const power = POWERS_OF_TEN[exact[at + SCALE]],
        scaled = Math.round(value * power),
        sum = exact[at + SCALED] + sign * scaled;
      if (scaled / power === value && Math.abs(scaled) < LEAST_LONG && Math.abs(sum) < LEAST_LONG) {
        exact[at + COUNT] += sign;
        exact[at + SCALED] = sum;
        return;
      }
    }
    this.#addSlowly(id, value, sign);
  }

  addBinary(id: number, value: number, sign: number): void {
    const sums = this.#binary ??= new Float64Array(2 * Math.ceil(this.#exact.length / STRIDE)), held = sums[2 * id];
    this.#exact[STRIDE * id + COUNT] += sign;
    sums[2 * id + 1] += sumError(held, sign * value, sums[2 * id] = held + sign * value);
  }

  clear(id: number): void {
    this.#exact.fill(0, STRIDE * id, STRIDE * (id + 1));
    this.#binary?.fill(0, 2 * id, 2 * (id + 1));
    this.#longs.delete(id);
  }

  /** The sum over `divisor`. That is exact if it is 1, and the values were decimals. */
  quotient(id: number, divisor: number): Numeric {
    const scaled = this.#exact[STRIDE * id + SCALED], scale = this.#exact[STRIDE * id + SCALE];
    const long = this.#longs.size > 0 ? this.#longs.get(id)?.plus(new Decimal(BigInt(scaled), -scale)) : undefined;
    const exact = !long
      ? scaled / (divisor * POWERS_OF_TEN[scale])
      : divisor === 1
      ? long.simplest()
      : long.over(divisor);
    const binary = this.#binary;
    if (!binary || binary[2 * id] === 0 && binary[2 * id + 1] === 0) return exact;
    return Number(exact) + (binary[2 * id] + (Number.isFinite(binary[2 * id]) ? binary[2 * id + 1] : 0)) / divisor;
  }

  #addSlowly(id: number, value: Numeric, sign: number): void {
    if (typeof value === "number" && !Number.isFinite(value)) return this.addBinary(id, value, sign);
    const exact = this.#exact, at = STRIDE * id, heldScale = exact[at + SCALE];
    const scale = typeof value === "number" ? scaleOf(value, heldScale) : undefined;
    const rescaled = scale! > heldScale ? exact[at + SCALED] * POWERS_OF_TEN[scale! - heldScale] : NaN;
    if (Math.abs(rescaled) < LEAST_LONG) {
      exact[at + SCALED] = rescaled;
      exact[at + SCALE] = scale!;
      return this.addDecimal(id, value, sign);
    }
    const term = sign < 0 ? Decimal.of(value).negated() : Decimal.of(value),
      long = this.#longs.get(id)?.plus(term) ?? term;
    exact[at + COUNT] += sign;
    if (long.digits === 0n) this.#longs.delete(id);
    else this.#longs.set(id, long);
  }
}
