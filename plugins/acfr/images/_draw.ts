/** Draws shapes on an image, in place. */

import { channelsOf, depthOf, type Image, pixelBytes, type Samples, samplesOf } from "./_image.ts";
import type { Shape, Style } from "./_shapes.ts";

export type Drawer = (pen: Pen, shape: Shape) => void;

export class Pen {
  /** One pixel, and the same memory as numbers. */
  readonly #pixel: Uint8Array;
  readonly #samples: Samples;
  readonly #colour: number[];

  constructor(readonly image: Image, readonly style: Style) {
    const { type } = image, { most } = depthOf(type);
    this.#pixel = new Uint8Array(pixelBytes(type));
    this.#samples = samplesOf({ ...image, pixels: this.#pixel });
    this.#colour = Array.from({ length: channelsOf(type) }, (_, at) => Math.min(style.colour[at] ?? 0, most));
  }

  /** How far a line reaches to each side of its middle pixel. As in OpenCV, an odd weight above 1 is rounded up. */
  get reach(): number {
    return this.style.weight === 1 ? 0 : Math.ceil(this.style.weight / 2);
  }

  /** A position in pixels. */
  point(x: number, y: number): [number, number] {
    const scaled = (value: number, length: number): number => Math.trunc(Math.fround(Math.fround(value) * length));
    const { rows, cols } = this.image;
    return this.style.normalized ? [scaled(x, cols), scaled(y, rows)] : [Math.round(x), Math.round(y)];
  }

  /** Calls `paint` for the image's rows from `top` to `bottom`, both included. */
  eachRow(top: number, bottom: number, paint: (row: number) => void): void {
    for (let row = Math.max(Math.ceil(top), 0); row <= Math.min(bottom, this.image.rows - 1); row++) paint(row);
  }

  /** Paints a row from `left` to `right`, both included. `cover` says how much of each pixel, from 0 to 1. */
  span(row: number, left: number, right: number, cover?: (col: number) => number): void {
    const { cols, pixels, type } = this.image, pixel = this.#pixel, samples = this.#samples;
    const isWhole = depthOf(type).most < Infinity;
    for (let col = Math.max(Math.ceil(left), 0); col <= Math.min(right, cols - 1); col++) {
      const share = cover?.(col) ?? 1, at = (row * cols + col) * pixel.length;
      if (!(share > 0)) continue;
      if (share < 1) pixel.set(pixels.subarray(at, at + pixel.length));
      for (let channel = 0; channel < samples.length; channel++) {
        const colour = this.#colour[channel], mixed = samples[channel] + (colour - samples[channel]) * share;
        samples[channel] = share >= 1 ? colour : isWhole ? Math.round(mixed) : mixed;
      }
      pixels.set(pixel, at);
    }
  }
}

/** An outline through both corners, which are rounded when it is thick. */
export const drawRectangle: Drawer = (pen, { numbers }) => {
  if (numbers.every((value) => value === 0)) return;
  const [x1, y1] = pen.point(numbers[0], numbers[1]), [x2, y2] = pen.point(numbers[2], numbers[3]), { reach } = pen;
  const left = Math.min(x1, x2), right = Math.max(x1, x2), top = Math.min(y1, y2), bottom = Math.max(y1, y2);
  pen.eachRow(top - reach, bottom + reach, (row) => {
    const side = Math.floor(Math.sqrt(reach ** 2 - Math.max(top - row, row - bottom, 0) ** 2));
    if (row <= top + reach || row >= bottom - reach) return pen.span(row, left - side, right + side);
    for (const col of [left, right]) pen.span(row, col - reach, col + reach);
  });
};

/** A smoothed ring. */
export const drawCircle: Drawer = (pen, { numbers }) => {
  if (numbers[2] <= 0) return;
  const [x, y] = pen.point(numbers[0], numbers[1]), edge = pen.reach + 1;
  const radius = Math.trunc(numbers[2] * (pen.style.normalized ? pen.image.cols : 1));
  pen.eachRow(y - radius - edge, y + radius + edge, (row) => {
    const halfChord = (of: number): number => Math.sqrt(Math.max(Math.max(of, 0) ** 2 - (row - y) ** 2, 0));
    const outer = halfChord(radius + edge), inner = halfChord(radius - edge);
    const cover = (col: number): number => edge - Math.abs(Math.hypot(col - x, row - y) - radius);
    pen.span(row, x - outer, x - inner, cover);
    pen.span(row, x + Math.max(inner, 1), x + outer, cover);
  });
};
