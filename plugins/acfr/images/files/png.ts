import { decode as decodePng, type DecodedPng, encode as encodePng } from "fast-png";
import { InputError, type ReadOptions } from "tk";
import { bytesOf, viewOf } from "tk/internal";
import { concatenate } from "../../conventions/bytes.ts";
import { channelsOf, checkedBytes, depthOf, type Image, typeOf } from "../_image.ts";
import { inFileOrder, reorder } from "./colours.ts";

const SIGNATURE_BYTES = 8;
/** A chunk's length and name before its data, and its checksum after. */
const CHUNK_HEAD = 8, CHUNK_TAIL = 4;
const Colour = { grey: 0, rgb: 2, palette: 3, greyAlpha: 4, rgba: 6 };
const STORED_CHANNELS = [1, 0, 3, 1, 2, 0, 4];
/** Left, top, step across and step down of each pass of an interlaced image. */
const PASSES = [[0, 0, 8, 8], [4, 0, 8, 8], [0, 4, 4, 8], [2, 0, 4, 4], [0, 2, 2, 4], [1, 0, 2, 2], [0, 1, 1, 2]];

export function encode(image: Image): Uint8Array {
  const { rows: height, cols: width, type } = image, data = inFileOrder(image) as Uint8Array;
  return encodePng({ width, height, data, channels: channelsOf(type), depth: depthOf(type).code === "ub" ? 8 : 16 });
}

/** As OpenCV reads it: a palette becomes colours, and any transparency but that of one grey becomes a fourth channel. */
export async function decode(bytes: Uint8Array, limits: ReadOptions): Promise<Image> {
  const chunks = chunksOf(bytes), header = chunks.get("IHDR")!;
  if (header.length !== 1) throw new Error("it does not have one IHDR chunk");
  const view = viewOf(header[0].subarray(CHUNK_HEAD)), cols = view.getUint32(0), rows = view.getUint32(4);
  const bits = view.getUint8(8), colour = view.getUint8(9), isInterlaced = view.getUint8(12) !== 0;
  const [transparency] = chunks.get("tRNS")!, hasAlpha = colour >= Colour.greyAlpha || transparency !== undefined;
  const channels = colour === Colour.grey ? 1 : hasAlpha ? 4 : 3, type = typeOf(bits === 16 ? "uw" : "ub", channels);
  const shape = { rows, cols, type }, pixelBits = bits * STORED_CHANNELS[colour];
  checkedBytes(shape, limits);
  if (isInterlaced && bits < 8) throw new InputError("tk does not read interlaced PNG of fewer than 8 bits a sample");
  if (!(pixelBits > 0 && bits <= 16)) throw new Error("its colour type or depth is unknown");
  const passBytes = (isInterlaced ? PASSES : [[0, 0, 1, 1]]).map(([left, top, across, down]) =>
    cols > left
      ? Math.ceil((rows - top) / down) * (1 + Math.ceil(Math.ceil((cols - left) / across) * pixelBits / 8))
      : 0
  );
  await checkInflatedLength(chunks.get("IDAT")!, passBytes.reduce((sum, length) => sum + length));

  if (colour !== Colour.palette) chunks.delete("tRNS");
  const plain = concatenate([bytes.subarray(0, SIGNATURE_BYTES), ...[...chunks.values()].flat()]);
  const png = decodePng(plain, { checkCrc: true }), samples = bits < 8 ? unpack(png) : png.data as Uint8Array;
  if (colour === Colour.palette) return { ...shape, pixels: paint(samples, png.palette ?? [], channels) };
  if (colour === Colour.grey) {
    return { ...shape, pixels: bytesOf(bits < 8 ? samples.map((grey) => grey * 255 / (2 ** bits - 1)) : samples) };
  }
  const order = colour === Colour.greyAlpha ? [0, 0, 0, 1] : [2, 1, 0, png.channels - 1].slice(0, channels);
  const pixels = reorder(samples, png.channels, order);
  if (colour === Colour.rgb && transparency) {
    const key = viewOf(transparency.subarray(CHUNK_HEAD)),
      [r, g, b] = [0, 2, 4].map((at) => key.getUint16(at));
    for (let at = 0; at < pixels.length; at += 4) {
      pixels[at + 3] = pixels[at] === b && pixels[at + 1] === g && pixels[at + 2] === r ? 0 : 2 ** bits - 1;
    }
  }
  return { ...shape, pixels: bytesOf(pixels) };
}

/** Only the chunks that make the pixels: others, such as a colour profile, could unpack to any size. */
function chunksOf(bytes: Uint8Array): Map<string, Uint8Array[]> {
  const chunks = new Map(["IHDR", "PLTE", "tRNS", "IDAT", "IEND"].map((name) => [name, [] as Uint8Array[]]));
  const view = viewOf(bytes);
  for (let at = SIGNATURE_BYTES, name = ""; name !== "IEND";) {
    const end = at + CHUNK_HEAD + (at + CHUNK_HEAD <= bytes.length ? view.getUint32(at) : 0) + CHUNK_TAIL;
    if (end > bytes.length) throw new Error("it is cut short");
    name = String.fromCharCode(...bytes.subarray(at + 4, at + CHUNK_HEAD));
    chunks.get(name)?.push(bytes.subarray(at, end));
    at = end;
  }
  return chunks;
}

/** The library pads too little data with zeros, and holds all of too much. */
async function checkInflatedLength(chunks: readonly Uint8Array[], expected: number): Promise<void> {
  const data = concatenate(chunks.map((chunk) => chunk.subarray(CHUNK_HEAD, -CHUNK_TAIL)));
  // Small pieces, since each is inflated whole.
  function* pieces(): Generator<Uint8Array<ArrayBuffer>> {
    for (let at = 0; at < data.length; at += 16384) yield data.subarray(at, at + 16384);
  }
  let length = 0;
  for await (const piece of ReadableStream.from(pieces()).pipeThrough(new DecompressionStream("deflate"))) {
    if ((length += piece.length) > expected) break;
  }
  if (length !== expected) throw new Error(`it has ${length < expected ? "fewer" : "more"} pixels than it says`);
}

/** Samples of 1, 2 or 4 bits as a byte each. */
function unpack({ data, width, height, depth }: DecodedPng): Uint8Array {
  const samples = new Uint8Array(width * height), rowBytes = Math.ceil(width * depth / 8);
  for (let row = 0, to = 0; row < height; row++) {
    for (let bit = 0; bit < width * depth; bit += depth) {
      samples[to++] = data[row * rowBytes + (bit >> 3)] >> 8 - depth - (bit & 7) & (1 << depth) - 1;
    }
  }
  return samples;
}

function paint(indexes: Uint8Array, palette: readonly number[][], channels: number): Uint8Array {
  const colours = palette.map(([red, green, blue, alpha]) => [blue, green, red, alpha]);
  const pixels = new Uint8Array(indexes.length * channels);
  for (let at = 0, to = 0; at < indexes.length; at++) {
    const colour = colours[indexes[at]];
    if (!colour) throw new Error("a pixel is not in its palette");
    for (let channel = 0; channel < channels; channel++) pixels[to++] = colour[channel];
  }
  return pixels;
}
