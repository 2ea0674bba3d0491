/** Image files. A format's library is loaded only when that format is met. */

import { InputError, printable, quoted, type ReadOptions, suggest, UsageError } from "tk";
import { channelsOf, depthOf, type Image, typeName } from "../_image.ts";

export type Encoder = (image: Image) => Uint8Array;

const FORMATS = new Map<string, () => Promise<{ encode(image: Image, quality?: number): Uint8Array }>>([
  ["png", () => import("./png.ts")],
  ["jpg", () => import("./jpeg.ts")],
  ["jpeg", () => import("./jpeg.ts")],
  ["ppm", () => import("./netpbm.ts")],
  ["pgm", () => import("./netpbm.ts")],
  ["tiff", () => import("./tiff.ts")],
  ["tif", () => import("./tiff.ts")],
]);

export async function loadEncoder(extension: string, quality?: number): Promise<Encoder> {
  const load = FORMATS.get(extension);
  if (!load) {
    throw new UsageError(`Unknown image format ${quoted(extension)}`, {
      hint: suggest(extension, [...FORMATS.keys()]),
    });
  }
  const { encode } = await load(), depths = /png|tif/.test(extension) ? ["ub", "uw"] : ["ub"];
  return (image) => {
    const { type } = image;
    if (depths.includes(depthOf(type).code) && [1, 3].includes(channelsOf(type))) return encode(image, quality);
    throw new InputError(`${extension} takes 1 or 3 channels of ${depths.join(" or ")}, not ${typeName(type)}`);
  };
}

/** The format is told by the first bytes. An image past the limit is refused before it is unpacked. */
export async function decodeImage(bytes: Uint8Array, limits: ReadOptions): Promise<Image> {
  const start = String.fromCharCode(...bytes.subarray(0, 4));
  const format = start === "\x89PNG"
    ? await import("./png.ts")
    : start.startsWith("\xff\xd8")
    ? await import("./jpeg.ts")
    : /^P[2356]\s/.test(start) && await import("./netpbm.ts");
  if (!format) throw new InputError("This is not a PNG, JPEG, PPM or PGM file");
  try {
    return await format.decode(bytes, limits);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`The image is damaged: ${printable((error as Error).message)}`);
  }
}
