/** Row-major arrays, and the three ways to walk them: to rearrange, to reduce, and to rewrite along an axis. */

export const ARRAYS = {
  b: Int8Array,
  ub: Uint8Array,
  w: Int16Array,
  uw: Uint16Array,
  i: Int32Array,
  ui: Uint32Array,
  l: BigInt64Array,
  ul: BigUint64Array,
  f: Float32Array,
  d: Float64Array,
  /** Only a result: numpy's type for the square root of a byte. */
  half: Float16Array,
};

export type Code = keyof typeof ARRAYS;
export type Item = number | bigint;

/** Any typed array. */
export interface Items<Held extends Item = Item> extends ArrayBufferView {
  [index: number]: Held;
  readonly length: number;
  sort(): unknown;
}

export interface ArrayType {
  readonly code: Code;
  readonly shape: readonly number[];
}

/** A function made ready for arrays of one type and shape. */
export interface Plan {
  readonly code: Code;
  /** The number of items in one result. */
  readonly length: number;
  /** Works on `count` arrays that lie end to end. */
  apply(input: Items, output: Items, count: number): void;
}

export const isFloat = (code: Code): boolean => code === "f" || code === "d";
export const isWide = (code: Code): boolean => code === "l" || code === "ul";
export const sizeOf = (shape: readonly number[]): number => shape.reduce((size, length) => size * length, 1);

export function allocate(code: Code, length: number): Items {
  return new ARRAYS[code](length);
}

/** The offset of every item along some axes, with the last changing fastest. `pick` may reorder each axis. */
function offsets(shape: readonly number[], axes: readonly number[], pick?: Pick): Int32Array {
  let all = Int32Array.of(0);
  for (const axis of axes) {
    const length = shape[axis], stride = sizeOf(shape.slice(axis + 1)), next = new Int32Array(all.length * length);
    for (let index = 0; index < length; index++) {
      const offset = (pick?.(axis, index) ?? index) * stride;
      for (let outer = 0; outer < all.length; outer++) next[outer * length + index] = all[outer] + offset;
    }
    all = next;
  }
  return all;
}

/** For an index along an input axis, the index that its item is taken from. */
type Pick = (axis: number, index: number) => number;

/** Output axis n is input axis `order[n]`. */
export function rearrange({ code, shape }: ArrayType, order: readonly number[], pick?: Pick): Plan {
  const size = sizeOf(shape), starts = offsets(shape, order.slice(0, 1), pick);
  const steps = offsets(shape, order.slice(1), pick);
  return {
    code,
    length: size,
    apply(input, output, count): void {
      for (let base = 0, to = 0; base < count * size; base += size) {
        for (let outer = 0; outer < starts.length; outer++) {
          const start = base + starts[outer];
          for (let step = 0; step < steps.length; step++) output[to++] = input[start + steps[step]];
        }
      }
    },
  };
}

/** A lane is the items along `axes`, or all of them for null, at one place on the other axes. */
function lanesOf({ shape }: ArrayType, axes: readonly number[] | null): { starts: Int32Array; steps: Int32Array } {
  const all = [...shape.keys()], isAlong = (axis: number): boolean => axes?.includes(axis) ?? true;
  return { starts: offsets(shape, all.filter((axis) => !isAlong(axis))), steps: offsets(shape, all.filter(isAlong)) };
}

/** One item of type `code` for each lane. `fold` is given a copy of the lane as `held`, which it may change. */
export function reduce(
  type: ArrayType,
  axes: readonly number[] | null,
  code: Code,
  fold: (lane: Items) => Item,
  held: Code = type.code,
): Plan {
  const { starts, steps } = lanesOf(type, axes), lane = allocate(held, steps.length), size = sizeOf(type.shape);
  const toFloat = isWide(type.code) && !isWide(held);
  return {
    code,
    length: starts.length,
    apply(input, output, count): void {
      for (let base = 0, to = 0; base < count * size; base += size) {
        for (let outer = 0; outer < starts.length; outer++) {
          const start = base + starts[outer];
          for (let step = 0; step < steps.length; step++) {
            lane[step] = toFloat ? Number(input[start + steps[step]]) : input[start + steps[step]];
          }
          output[to++] = fold(lane);
        }
      }
    },
  };
}

/** Has `change` rewrite each lane in place, as type `code`. */
export function rewrite(
  type: ArrayType,
  axes: readonly number[] | null,
  code: Code,
  change: (lane: Items) => void,
): Plan {
  const { starts, steps } = lanesOf(type, axes), lane = allocate(code, steps.length), size = sizeOf(type.shape);
  const convert = isWide(code) ? BigInt : Number;
  return {
    code,
    length: size,
    apply(input, output, count): void {
      for (let base = 0; base < count * size; base += size) {
        for (let outer = 0; outer < starts.length; outer++) {
          const start = base + starts[outer];
          for (let step = 0; step < steps.length; step++) lane[step] = convert(input[start + steps[step]]);
          change(lane);
          for (let step = 0; step < steps.length; step++) output[start + steps[step]] = lane[step];
        }
      }
    },
  };
}

/** `compute` is given each item as a bigint if `code` has 64-bit integers, and otherwise as a number. */
export function eachItem({ shape }: ArrayType, code: Code, compute: (item: never) => Item): Plan {
  const size = sizeOf(shape), convert = isWide(code) ? BigInt : Number;
  return {
    code,
    length: size,
    apply(input, output, count): void {
      for (let at = 0; at < count * size; at++) output[at] = compute(convert(input[at]) as never);
    },
  };
}
