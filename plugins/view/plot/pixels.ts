import type { Axis } from "./axis.ts";
import type { Series } from "./chart.ts";

export type Pixel = readonly [x: number, y: number];

/** A grid of pixels under two axes. Row 0 is at the top. */
export interface Frame {
  readonly x: Axis;
  readonly y: Axis;
  readonly width: number;
  readonly height: number;
}

/** Calls `visit` with each record's pixel, or with NaN where it has no point. */
function eachPixel(frame: Frame, xs: Series, ys: Series, visit: (x: number, y: number) => void): void {
  for (let row = 0; row < xs.values.length; row++) {
    const x = Math.round(frame.x.place(xs.values[row]) * (frame.width - 1));
    const y = Math.round((1 - frame.y.place(ys.values[row])) * (frame.height - 1));
    if (Number.isFinite(x + y)) visit(x, y);
    else visit(NaN, NaN);
  }
}

/** Each pixel that has a point, once. */
export function dots(frame: Frame, xs: Series, ys: Series): Pixel[] {
  const isTaken = new Uint8Array(frame.width * frame.height), pixels: Pixel[] = [];
  eachPixel(frame, xs, ys, (x, y) => {
    if (isTaken[y * frame.width + x] !== 0) return;
    isTaken[y * frame.width + x] = 1;
    pixels.push([x, y]);
  });
  return pixels;
}

/**
 * The corners of a line, which breaks at a missing value. Of the points in one column of pixels only the first, the
 * highest, the lowest and the last can be seen, so the result is bounded by the frame and not by the input.
 */
export function strokes(frame: Frame, xs: Series, ys: Series): Pixel[][] {
  const found: Pixel[][] = [];
  let column = NaN, first = 0, top = 0, bottom = 0, last = 0, isBroken = true;
  function endColumn(): void {
    if (Number.isNaN(column)) return;
    const heights = [first, top, bottom, last].filter((y, index, all) => y !== all[index - 1]);
    found.at(-1)!.push(...heights.map((y): Pixel => [column, y]));
  }
  eachPixel(frame, xs, ys, (x, y) => {
    if (Number.isNaN(x)) return void (isBroken = true);
    if (x !== column) {
      endColumn();
      if (isBroken) found.push([]);
      column = x;
      first = top = bottom = y;
    }
    top = Math.min(top, y);
    bottom = Math.max(bottom, y);
    last = y;
    isBroken = false;
  });
  endColumn();
  return found;
}
