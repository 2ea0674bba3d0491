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
