import jpeg from "jpeg-js";
import { InputError, type ReadOptions } from "tk";
import { bytesOf } from "tk/internal";
import { channelsOf, checkedBytes, type Image, type Shape, typeOf } from "../_image.ts";
import { reorder } from "./colours.ts";

/** As in OpenCV. */
const USUAL_QUALITY = 95;
const LONGEST_SIDE = 65535;
/** The markers of a baseline, an extended and a progressive frame. */
const FRAME_MARKERS = [0xc0, 0xc1, 0xc2];
/** What the library holds for each pixel, with room to spare. */
const WORKING_BYTES = 40;

export function encode({ rows, cols, type, pixels }: Image, quality = USUAL_QUALITY): Uint8Array {
  if (Math.max(rows, cols) > LONGEST_SIDE) throw new InputError(`A JPEG has at most ${LONGEST_SIDE} pixels a side`);
  const data = channelsOf(type) === 1 ? reorder(pixels, 1, [0, 0, 0, 0]) : reorder(pixels, 3, [2, 1, 0, 0]);
  return bytesOf(jpeg.encode({ width: cols, height: rows, data }, Math.max(quality, 1)).data);
}

export function decode(bytes: Uint8Array, limits: ReadOptions): Image {
  const shape = shapeOf(bytes), { rows, cols, type } = shape;
  checkedBytes(shape, limits);
  const { data } = jpeg.decode(bytes, {
    useTArray: true,
    formatAsRGBA: false,
    tolerantDecoding: false,
    // So that no later frame in the file can claim more than the first.
    maxResolutionInMP: (rows * cols + 1) / 1e6,
    maxMemoryUsageInMB: 1 + (rows + 32) * (cols + 32) * WORKING_BYTES / 2 ** 20,
  });
  return { ...shape, pixels: reorder(data, 3, channelsOf(type) === 1 ? [0] : [2, 1, 0]) };
}

function shapeOf(bytes: Uint8Array): Shape {
  const word = (at: number): number => bytes[at] << 8 | bytes[at + 1];
  for (let at = 2; bytes[at] === 0xff && at + 9 < bytes.length; at += bytes[at + 1] === 0xff ? 1 : 2 + word(at + 2)) {
    if (!FRAME_MARKERS.includes(bytes[at + 1]) || bytes[at + 4] !== 8) continue;
    return { rows: word(at + 5), cols: word(at + 7), type: typeOf("ub", bytes[at + 9] === 1 ? 1 : 3) };
  }
  throw new InputError("This JPEG has no baseline or progressive image of 8 bits");
}
