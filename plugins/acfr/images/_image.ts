/** Images as OpenCV holds them: row by row, with channels interleaved in the order B, G, R, A. */

import { InputError, limitsOf, quoted, type ReadOptions, UsageError } from "tk";

export interface Shape {
  readonly rows: number;
  readonly cols: number;
  /** The depth, plus 8 for each channel after the first. */
  readonly type: number;
}

export interface Image extends Shape {
  readonly pixels: Uint8Array;
}

/** `right` and `bottom` are just outside it. */
export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

export type Samples = Uint8Array | Int8Array | Uint16Array | Int16Array | Int32Array | Float32Array | Float64Array;

const DEPTHS = [
  { code: "ub", name: "8U", array: Uint8Array, least: 0, most: 255 },
  { code: "b", name: "8S", array: Int8Array, least: -128, most: 127 },
  { code: "uw", name: "16U", array: Uint16Array, least: 0, most: 65535 },
  { code: "w", name: "16S", array: Int16Array, least: -32768, most: 32767 },
  { code: "i", name: "32S", array: Int32Array, least: -(2 ** 31), most: 2 ** 31 - 1 },
  { code: "f", name: "32F", array: Float32Array, least: -Infinity, most: Infinity },
  { code: "d", name: "64F", array: Float64Array, least: -Infinity, most: Infinity },
] as const;
const MOST_CHANNELS = 512;

export const depthOf = (type: number): (typeof DEPTHS)[number] => DEPTHS[type & 7];
export const channelsOf = (type: number): number => (type >> 3) + 1;
export const pixelBytes = (type: number): number => depthOf(type).array.BYTES_PER_ELEMENT * channelsOf(type);
export const typeOf = (code: string, channels: number): number =>
  DEPTHS.findIndex((depth) => depth.code === code) + 8 * (channels - 1);

function isType(type: number): boolean {
  return Number.isInteger(type) && type >= 0 && type < 8 * MOST_CHANNELS && depthOf(type) !== undefined;
}

/** Such as `3ub`. */
export function typeName(type: number): string {
  return `${channelsOf(type) > 1 ? channelsOf(type) : ""}${depthOf(type).code}`;
}

/** Reads `3ub`, `CV_8UC3` or `16`. */
export function parseType(text: string): number {
  const [, before, code, name, after] = /^(?:([1-9]\d*)?([a-z]+)|CV_(\d+[USF])(?:C([1-9]\d*))?)$/.exec(text) ?? [];
  const depth = DEPTHS.find((depth) => depth.code === code || depth.name === name);
  const type = depth ? typeOf(depth.code, Number(before ?? after ?? 1)) : /^\d+$/.test(text) ? Number(text) : NaN;
  if (isType(type)) return type;
  throw new UsageError(`${quoted(text)} is not an image type`, {
    hint: "A type is an optional count of channels, then one of ub b uw w i f d; or a name such as CV_8UC3",
  });
}

/** The size of an image's pixels. One that is empty, of no type or past the limit is refused. */
export function checkedBytes({ rows, cols, type }: Shape, limits: ReadOptions): number {
  if (!isType(type) || ![rows, cols].every((length) => Number.isInteger(length) && length > 0)) {
    throw new InputError(`An image cannot have ${rows} rows, ${cols} columns and type ${type}`);
  }
  const bytes = rows * cols * pixelBytes(type), { maxRecordBytes } = limitsOf(limits);
  if (bytes <= maxRecordBytes) return bytes;
  throw new InputError(
    `An image of ${rows} rows and ${cols} columns of ${typeName(type)} has more than ${maxRecordBytes} bytes`,
    { hint: "If that size is right, raise the limit with --max-record-bytes" },
  );
}

/** An image's pixels as numbers: the same memory if it is aligned, as a canvas's is, and otherwise a copy. */
export function samplesOf({ type, pixels }: Image): Samples {
  const { array } = depthOf(type), size = array.BYTES_PER_ELEMENT;
  const aligned = pixels.byteOffset % size === 0 ? pixels : pixels.slice();
  return new array(aligned.buffer as ArrayBuffer, aligned.byteOffset, aligned.length / size);
}

/** Memory for one image after another. */
export class Canvas {
  #bytes = new Uint8Array(0);

  constructor(private readonly limits: ReadOptions) {}

  /** An image with any pixels, which is valid until the next is asked for. */
  image({ rows, cols, type }: Shape): Image {
    const bytes = checkedBytes({ rows, cols, type }, this.limits);
    if (bytes > this.#bytes.length) this.#bytes = new Uint8Array(bytes);
    return { rows, cols, type, pixels: this.#bytes.subarray(0, bytes) };
  }
}
