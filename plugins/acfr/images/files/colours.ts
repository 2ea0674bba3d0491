import { channelsOf, type Image, type Samples, samplesOf } from "../_image.ts";

/** New pixels whose channel n is channel `order[n]` of the old ones, which have `channels` each. */
export function reorder<Held extends Samples>(samples: Held, channels: number, order: readonly number[]): Held {
  const width = order.length;
  const result = new (samples.constructor as new (length: number) => Held)(samples.length / channels * width);
  order.forEach((source, channel) => {
    for (let from = source, to = channel; to < result.length; from += channels, to += width) result[to] = samples[from];
  });
  return result;
}

/** A grey or colour image's samples in the order that files have them. */
export function inFileOrder(image: Image): Samples {
  return channelsOf(image.type) === 1 ? samplesOf(image) : reorder(samplesOf(image), 3, [2, 1, 0]);
}

export function bytesOf(samples: Samples): Uint8Array {
  return new Uint8Array(samples.buffer, samples.byteOffset, samples.byteLength);
}

export function concatenate(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}
