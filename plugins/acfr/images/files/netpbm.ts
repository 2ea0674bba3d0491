/** PPM and PGM: a line of text, then the samples. */

import type { ReadOptions } from "tk";
import { bytesOf } from "tk/internal";
import { concatenate } from "../../conventions/bytes.ts";
import { channelsOf, checkedBytes, type Image, typeOf } from "../_image.ts";
import { inFileOrder, reorder } from "./colours.ts";

const HASH = 35, NEWLINE = 10, SPACE = 32, ZERO = 48;

export function encode(image: Image): Uint8Array {
  const header = `P${channelsOf(image.type) === 1 ? 5 : 6}\n${image.cols} ${image.rows}\n255\n`;
  return concatenate([new TextEncoder().encode(header), bytesOf(inFileOrder(image))]);
}

export function decode(bytes: Uint8Array, limits: ReadOptions): Image {
  let at = 2;
  function nextNumber(): number {
    for (let inComment = false; at < bytes.length && (inComment || bytes[at] <= SPACE || bytes[at] === HASH); at++) {
      inComment = bytes[at] === HASH || (inComment && bytes[at] !== NEWLINE);
    }
    const start = at;
    let value = 0;
    while (bytes[at] >= ZERO && bytes[at] <= ZERO + 9) value = value * 10 + bytes[at++] - ZERO;
    if (at === start) throw new Error(`a number is missing at byte ${at}`);
    return value;
  }
  const kind = bytes[1] - ZERO, channels = kind % 3 === 0 ? 3 : 1, isText = kind < 4;
  const cols = nextNumber(), rows = nextNumber(), greatest = nextNumber(), isWide = greatest > 255;
  if (greatest < 1 || greatest > 65535) throw new Error(`its greatest value is ${greatest}`);
  const shape = { rows, cols, type: typeOf(isWide ? "uw" : "ub", channels) }, size = checkedBytes(shape, limits);
  if (!isText && ++at + size > bytes.length) throw new Error("it is cut short");
  const samples = new (isWide ? Uint16Array : Uint8Array)(rows * cols * channels);
  for (let to = 0; to < samples.length; to++) {
    const sample = isText ? nextNumber() : isWide ? bytes[at++] << 8 | bytes[at++] : bytes[at++];
    if (sample > greatest) throw new Error(`a sample is above ${greatest}`);
    samples[to] = sample;
  }
  return { ...shape, pixels: bytesOf(channels === 1 ? samples : reorder(samples, 3, [2, 1, 0])) };
}
