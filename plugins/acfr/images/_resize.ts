/** Resampling that puts samples, and rounds, where OpenCV does. */

import { pick } from "./_geometry.ts";
import { channelsOf, depthOf, type Image, type Samples, samplesOf } from "./_image.ts";

export const METHODS = ["nearest", "linear", "cubic", "area", "lanczos4"] as const;
export type Method = (typeof METHODS)[number];

/** Along one axis, output `i` is the sum of `weights[k]` times input `sources[k]`, for k from `starts[i]` to the next. */
interface Taps {
  readonly starts: Int32Array;
  readonly sources: Int32Array;
  readonly weights: Float64Array;
}

/** For an output position: the first input position, and the weights from there on. */
type Kernel = (at: number, scale: number) => [number, number[]];

/** OpenCV weighs bytes in fixed point, with this for 1. */
const UNIT = 2048;
/** The widest kernel, so that no row is resampled twice. */
const KEPT_ROWS = 8;
const CUBIC_A = -0.75;

function roundToEven(value: number): number {
  // Past 2^52 a float has no fraction.
  return value + 1.5 * 2 ** 52 - 1.5 * 2 ** 52;
}

function centred(radius: number, weigh: (distance: number) => number): Kernel {
  return (at, scale) => {
    const centre = Math.fround((at + 0.5) * scale - 0.5), first = Math.floor(centre) - radius + 1;
    const weights = Array.from({ length: 2 * radius }, (_, tap) => weigh(Math.abs(first + tap - centre)));
    const total = weights.reduce((sum, weight) => sum + weight);
    return [first, weights.map((weight) => weight / total)];
  };
}

const sinc = (x: number): number => x === 0 ? 1 : Number.isInteger(x) ? 0 : Math.sin(Math.PI * x) / (Math.PI * x);

const KERNELS: Record<"linear" | "cubic" | "lanczos4" | "areaShrinking" | "areaGrowing", Kernel> = {
  linear: centred(1, (x) => 1 - x),
  cubic: centred(
    2,
    (x) => x <= 1 ? ((CUBIC_A + 2) * x - CUBIC_A - 3) * x * x + 1 : CUBIC_A * (((x - 5) * x + 8) * x - 4),
  ),
  lanczos4: centred(4, (x) => sinc(x) * sinc(x / 4)),
  areaShrinking(at, scale) {
    const from = at * scale, to = from + scale, first = Math.floor(from);
    const share = (source: number): number => (Math.min(source + 1, to) - Math.max(source, from)) / scale;
    return [first, Array.from({ length: Math.ceil(to) - first }, (_, tap) => share(first + tap))];
  },
  areaGrowing(at, scale) {
    const first = Math.floor(at * scale), over = Math.fround(at + 1 - (first + 1) / scale);
    const second = over <= 0 ? 0 : over - Math.floor(over);
    return [first, [1 - second, second]];
  },
};

function tapsOf(kernel: Kernel, from: number, to: number, isFixed: boolean): Taps {
  const starts = new Int32Array(to + 1), most = to * KEPT_ROWS + from;
  const sources = new Int32Array(most), weights = new Float64Array(most);
  for (let at = 0, count = 0; at < to; starts[++at] = count) {
    const [first, own] = kernel(at, 1 / (to / from));
    own.forEach((weight, tap) => {
      // With no tap, a NaN or an infinity that has no weight cannot spread.
      if (weight === 0) return;
      sources[count] = Math.min(Math.max(first + tap, 0), from - 1);
      weights[count++] = isFixed ? roundToEven(Math.fround(weight) * UNIT) : weight;
    });
  }
  return { starts, sources, weights };
}

function resampleRow(from: Samples, start: number, taps: Taps, channels: number, into: Float64Array): void {
  const { starts, sources, weights } = taps;
  for (let col = 0, to = 0; to < into.length; col++) {
    const first = starts[col], end = starts[col + 1];
    for (let channel = 0; channel < channels; channel++) {
      let sum = 0;
      for (let tap = first; tap < end; tap++) sum += from[start + sources[tap] * channels + channel] * weights[tap];
      into[to++] = sum;
    }
  }
}

/** Gives a function that fills an image from one of another size. It keeps its weights while sizes stay the same. */
export function resizer(method: Method): (image: Image, result: Image) => Image {
  let known: { sizes: string; across: Taps; down: Taps } | undefined;
  return (image, result) => {
    const { rows, cols, type } = image;
    if (method === "nearest") {
      const source = (at: number, from: number, to: number): number =>
        Math.min(Math.floor(at * (1 / (to / from))), from - 1);
      return pick(
        image,
        result,
        (row) => source(row, rows, result.rows) * cols,
        (col) => source(col, cols, result.cols),
      );
    }
    const isHalving = rows === 2 * result.rows && cols === 2 * result.cols && /linear|area/.test(method);
    const isShrinking = isHalving || (method === "area" && result.rows <= rows && result.cols <= cols);
    const name = isShrinking ? "areaShrinking" : method === "area" ? "areaGrowing" : method;
    const { code } = depthOf(type), isFixed = code === "ub" && !isShrinking;
    const sizes = [rows, cols, type].join();
    if (known?.sizes !== sizes) {
      const across = tapsOf(KERNELS[name], cols, result.cols, isFixed);
      known = { sizes, across, down: tapsOf(KERNELS[name], rows, result.rows, isFixed) };
    }
    const halvesGoUp = isHalving && /^(ub|uw|w)$/.test(code) && [1, 3, 4].includes(channelsOf(type));
    const rounding = !isFixed ? halvesGoUp ? "up" : "even" : /linear|area/.test(name) ? "stepwise" : "fixed";
    resample(image, result, known.across, known.down, rounding);
    return result;
  };
}

function resample(
  image: Image,
  result: Image,
  across: Taps,
  { starts, sources, weights }: Taps,
  rounding: "even" | "up" | "fixed" | "stepwise",
): void {
  const from = samplesOf(image), to = samplesOf(result), channels = channelsOf(image.type);
  const width = result.cols * channels, sums = new Float64Array(width), { least, most } = depthOf(image.type);
  const kept = Array.from({ length: KEPT_ROWS }, () => ({ source: -1, line: new Float64Array(width) }));
  const unit = { even: 1, up: 1, fixed: UNIT ** -2, stepwise: 1 / 4 }[rounding], isEven = rounding === "even";
  for (let row = 0; row < result.rows; row++) {
    sums.fill(0);
    for (let tap = starts[row]; tap < starts[row + 1]; tap++) {
      const source = sources[tap], slot = kept[source % KEPT_ROWS], { line } = slot, weight = weights[tap];
      if (slot.source !== source) resampleRow(from, source * image.cols * channels, across, channels, line);
      slot.source = source;
      if (rounding === "stepwise") { for (let at = 0; at < width; at++) sums[at] += (line[at] >> 4) * weight >> 16; }
      else for (let at = 0; at < width; at++) sums[at] += line[at] * weight;
    }
    if (most === Infinity) to.set(sums, row * width);
    for (let at = 0; most < Infinity && at < width; at++) {
      const value = isEven ? roundToEven(sums[at]) : Math.floor(sums[at] * unit + 0.5);
      to[row * width + at] = value < least ? least : value > most ? most : value;
    }
  }
}
