import { withRoomFor } from "../../base/growth.ts";
import { Decimal, FLOAT_DIGITS, POWERS_OF_TEN } from "../../values/decimal.ts";

const LIMB_DIGITS = 7, LIMB = 1e7;
const MOST_HELD = 2 ** 52;

/** For each place that is in use, its limb of every group. */
export type LimbsState = [place: number, limbs: Float64Array][];

/**
 * An exact sum of any decimals for each group, with no bigint made until the end. A group has a float for each seven decimal
 * places, which has room for a great many carries.
 */
export class Limbs {
  readonly #places = new Map<number, Float64Array>();
  #groupCount = 0;

  get byteLength(): number {
    return 8 * this.#groupCount * this.#places.size;
  }

  get isEmpty(): boolean {
    return this.#places.size === 0;
  }

  /** Adds a safe integer times ten to the `exponent`. */
  add(group: number, integer: number, exponent: number): void {
    let place = Math.floor(exponent / LIMB_DIGITS);
    const shift = POWERS_OF_TEN[exponent - place * LIMB_DIGITS];
    let rest = Math.trunc(integer / (LIMB / shift));
    this.#addAt(group, place, (integer - rest * (LIMB / shift)) * shift);
    while (rest !== 0) {
      const higher = Math.trunc(rest / LIMB);
      this.#addAt(group, ++place, rest - higher * LIMB);
      rest = higher;
    }
  }

  addDecimal(group: number, { digits, exponent }: Decimal): void {
    for (const unit = 10n ** BigInt(FLOAT_DIGITS); digits !== 0n; digits /= unit, exponent += FLOAT_DIGITS) {
      this.add(group, Number(digits % unit), exponent);
    }
  }

  // HOT PATH, once per long cell. The plain twin is `addDecimal`.
  /** Adds text of digits, with a minus and one `mark` at most. Says whether it was that. */
  addText(group: number, bytes: Uint8Array, start: number, end: number, mark: number): boolean {
    const sign = bytes[start] === 45 ? -1 : 1;
    let markAt = end;
    for (let at = start += sign < 0 ? 1 : 0; at < end; at++) {
      if (bytes[at] - 48 >>> 0 <= 9) continue;
      if (bytes[at] !== mark || markAt < end) return false;
      markAt = at;
    }
    for (let at = start, exponent = markAt - start, limb = 0; at < end; at++) {
      if (at === markAt) continue;
      limb = limb * 10 + bytes[at] - 48;
      if (--exponent % LIMB_DIGITS !== 0 && at + 1 < end) continue;
      const place = Math.floor(exponent / LIMB_DIGITS);
      this.#addAt(group, place, sign * limb * POWERS_OF_TEN[exponent - place * LIMB_DIGITS]);
      limb = 0;
    }
    return true;
  }

  /** Undefined if it is zero. */
  sum(group: number): Decimal | undefined {
    let sum: Decimal | undefined;
    for (const [place, limbs] of this.#places) {
      if (!limbs[group]) continue;
      const part = new Decimal(BigInt(limbs[group]), place * LIMB_DIGITS);
      sum = sum?.plus(part) ?? part;
    }
    return sum;
  }

  state(count: number): LimbsState {
    return Array.from(this.#places, ([place, limbs]) => [place, limbs.slice(0, count)]);
  }

  merge(state: LimbsState, ids: Int32Array): void {
    for (const [place, limbs] of state) limbs.forEach((limb, entry) => this.add(ids[entry], limb, place * LIMB_DIGITS));
  }

  #addAt(group: number, place: number, amount: number): void {
    if (amount === 0) return;
    let limbs = this.#places.get(place);
    if (!limbs || limbs.length <= group) {
      this.#places.set(place, limbs = withRoomFor(limbs ?? new Float64Array(1), group + 1));
    }
    if (group >= this.#groupCount) this.#groupCount = group + 1;
    const sum = limbs[group] += amount;
    if (Math.abs(sum) < MOST_HELD) return;
    limbs[group] = 0;
    this.add(group, sum, place * LIMB_DIGITS);
  }
}
