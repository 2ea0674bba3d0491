import {
  type DoubleDouble,
  doubleDouble,
  doubleDoubleOf,
  minus,
  over,
  plus,
  times,
} from "../../values/double-double.ts";
import { NumberKind } from "../../values/numbers.ts";
import type { Batch } from "../../vector/batch.ts";
import type { Accumulator } from "./accumulator.ts";
import type { Groups, GroupStates } from "./states.ts";

// A group has its count, and then two floats for each sum.
const COUNT = 0, X = 1, Y = 3, XX = 5, YY = 7, XY = 9, STRIDE = 11;
/** A spread below this share of the sum of squares is rounding alone. */
const NOISE = 1e-29;

/** Sums of two columns and of their products, wide enough that neither a large mean nor a cut in the input shows. */
export class Correlation implements Accumulator<Float64Array> {
  readonly #offset: number;

  constructor(private readonly states: GroupStates, private readonly columns: readonly [number, number]) {
    this.#offset = states.reserve(STRIDE);
  }

  add(batch: Batch, { addresses }: Groups): void {
    const [xs, ys] = this.columns.map((column) => {
      const { values, kinds } = batch.borrowedNumbers(column, true);
      const at = (row: number): DoubleDouble =>
        Math.abs(values[row]) > Number.MAX_SAFE_INTEGER
          ? doubleDoubleOf(batch.exactNumber(column, row))
          : [values[row], 0];
      return { kinds, at };
    });
    for (let row = 0; row < batch.length; row++) {
      if (xs.kinds[row] === NumberKind.empty || ys.kinds[row] === NumberKind.empty) continue;
      const at = (addresses[row] >>> 3) + this.#offset, x = xs.at(row), y = ys.at(row);
      this.states.floats[at + COUNT]++;
      this.#addTo(at + X, x);
      this.#addTo(at + Y, y);
      this.#addTo(at + XX, times(x, x));
      this.#addTo(at + YY, times(y, y));
      this.#addTo(at + XY, times(x, y));
    }
  }

  state(count: number): Float64Array {
    return this.states.copy(this.#offset, STRIDE, count);
  }

  merge(later: Float64Array, { ids, addresses }: Groups): void {
    for (let entry = 0; entry < ids.length; entry++) {
      const at = (addresses[entry] >>> 3) + this.#offset, from = entry * STRIDE;
      this.states.floats[at + COUNT] += later[from + COUNT];
      for (let sum = X; sum < STRIDE; sum += 2) this.#addTo(at + sum, sumAt(later, from + sum));
    }
  }

  /** Undefined unless both columns vary. */
  correlation(group: number): number | undefined {
    const { floats } = this.states, at = this.states.at(group) + this.#offset, count = floats[at + COUNT];
    const centred = (product: number, a: number, b: number): number =>
      minus(sumAt(floats, at + product), over(times(sumAt(floats, at + a), sumAt(floats, at + b)), count))[0];
    const xx = centred(XX, X, X), yy = centred(YY, Y, Y);
    if (count < 2 || xx <= NOISE * floats[at + XX] || yy <= NOISE * floats[at + YY]) return undefined;
    return Math.max(-1, Math.min(1, centred(XY, X, Y) / Math.sqrt(xx) / Math.sqrt(yy)));
  }

  #addTo(at: number, term: DoubleDouble): void {
    const { floats } = this.states;
    [floats[at], floats[at + 1]] = plus(sumAt(floats, at), term);
  }
}

function sumAt(floats: Float64Array, at: number): DoubleDouble {
  return doubleDouble(floats[at], floats[at + 1]);
}
