/** Writes a little-endian TIFF of one uncompressed strip. */

import { bytesOf } from "tk/internal";
import { concatenate } from "../../conventions/bytes.ts";
import { channelsOf, type Image } from "../_image.ts";
import { inFileOrder } from "./colours.ts";

const SHORT = 3, LONG = 4;
const DEPTHS_AT = 8, DIRECTORY_AT = 16, ENTRY_BYTES = 12, PIXELS_AT = 144;

export function encode(image: Image): Uint8Array {
  const samples = inFileOrder(image), bits = 8 * samples.BYTES_PER_ELEMENT, channels = channelsOf(image.type);
  const entries = Object.values({
    width: [256, LONG, 1, image.cols],
    height: [257, LONG, 1, image.rows],
    bitsPerSample: [258, SHORT, channels, channels === 1 ? bits : DEPTHS_AT],
    noCompression: [259, SHORT, 1, 1],
    greyOrRgb: [262, SHORT, 1, channels === 1 ? 1 : 2],
    stripOffset: [273, LONG, 1, PIXELS_AT],
    samplesPerPixel: [277, SHORT, 1, channels],
    rowsPerStrip: [278, LONG, 1, image.rows],
    stripBytes: [279, LONG, 1, samples.byteLength],
    interleaved: [284, SHORT, 1, 1],
  });
  const head = new Uint8Array(PIXELS_AT), view = new DataView(head.buffer);
  head.set([0x49, 0x49, 42, 0, DIRECTORY_AT, 0, 0, 0, bits, 0, bits, 0, bits, 0, 0, 0, entries.length]);
  entries.forEach(([tag, type, count, value], index) => {
    [tag | type << 16, count, value].forEach((word, at) =>
      view.setUint32(DIRECTORY_AT + 2 + index * ENTRY_BYTES + 4 * at, word, true)
    );
  });
  return concatenate([head, bytesOf(samples)]);
}
