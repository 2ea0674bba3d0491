/** Moves whole pixels about, whatever their type. */

import { type Box, type Canvas, type Image, pixelBytes } from "./_image.ts";

/** A transposed square of this side stays in the processor's cache. */
const TILE = 32;

/** The box must lie inside the image. */
export function crop({ cols, type, pixels }: Image, { left, top, right, bottom }: Box, canvas: Canvas): Image {
  const result = canvas.image({ rows: bottom - top, cols: right - left, type }), size = pixelBytes(type);
  for (let row = top; row < bottom; row++) {
    const line = pixels.subarray((row * cols + left) * size, (row * cols + right) * size);
    result.pixels.set(line, (row - top) * line.length);
  }
  return result;
}

/** Zeroes, in place, all that is outside every box. */
export function mask({ rows, cols, type, pixels }: Image, boxes: readonly Box[]): void {
  const size = pixelBytes(type), fromLeft = boxes.toSorted((a, b) => a.left - b.left);
  let done = 0;
  for (let row = 0; row < rows; row++) {
    for (const { left, top, right, bottom } of fromLeft) {
      if (row < top || row >= bottom) continue;
      pixels.fill(0, done, (row * cols + left) * size);
      done = Math.max(done, (row * cols + right) * size);
    }
  }
  pixels.fill(0, done);
}

export function flip(image: Image, canvas: Canvas): Image {
  const result = canvas.image(image), { pixels } = image, rowBytes = pixels.length / image.rows;
  for (let at = 0; at < pixels.length; at += rowBytes) {
    result.pixels.set(pixels.subarray(at, at + rowBytes), pixels.length - rowBytes - at);
  }
  return result;
}

export function flop(image: Image, canvas: Canvas): Image {
  const { cols } = image;
  return pick(image, canvas.image(image), (row) => row * cols, (col) => cols - 1 - col);
}

export function transpose(image: Image, canvas: Canvas): Image {
  const { rows, cols, type } = image;
  return pick(image, canvas.image({ rows: cols, cols: rows, type }), (row) => row, (col) => col * cols);
}

/** Fills `result` with the pixels of `image` whose numbers are `ofRow(row) + ofCol(col)`. */
export function pick(
  { type, pixels: from }: Image,
  result: Image,
  ofRow: (row: number) => number,
  ofCol: (col: number) => number,
): Image {
  const { rows, cols, pixels } = result, size = pixelBytes(type);
  const offsets = new Int32Array(cols).map((_, col) => ofCol(col) * size);
  for (let top = 0; top < rows; top += TILE) {
    for (let left = 0; left < cols; left += TILE) {
      const bottom = Math.min(top + TILE, rows), right = Math.min(left + TILE, cols);
      for (let row = top; row < bottom; row++) {
        const start = ofRow(row) * size;
        for (let col = left, to = (row * cols + left) * size; col < right; col++) {
          for (let at = start + offsets[col], end = at + size; at < end;) pixels[to++] = from[at++];
        }
      }
    }
  }
  return result;
}
