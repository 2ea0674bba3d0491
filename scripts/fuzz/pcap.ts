// Captures of each link type, byte order and clock.
import { packetOf, tryPackets } from "./shared/lidar.ts";
import { joined, mutate, mutateFields } from "./shared/mutate.ts";
import type { Random } from "./shared/random.ts";

/** Each link type, with the length of its header. */
const LINKS = [[0, 4], [1, 14], [101, 0], [113, 16], [276, 20]];
const IP_AND_UDP = joined([0x45], new Uint8Array(8), [17], new Uint8Array(14), [1214 >> 8, 1214 & 255, 0, 0]);

export default function (random: Random): Promise<void> {
  const [link, linkBytes] = random.pick(LINKS), isLittle = random.oneIn(2);
  const words = (...values: number[]): Uint8Array => {
    const view = new DataView(new ArrayBuffer(4 * values.length));
    values.forEach((value, index) => view.setUint32(4 * index, value, isLittle));
    return new Uint8Array(view.buffer);
  };
  const header = words(random.pick([0xa1b2c3d4, 0xa1b23c4d]), isLittle ? 0x40002 : 0x20004, 0, 0, 65535, link);
  const parts = [
    header,
    ...random.list(1, 4, (index) => {
      const frame = joined(new Uint8Array(linkBytes), IP_AND_UDP, packetOf(random, index));
      return joined(words(1.7e9, 1327 * index, frame.length, frame.length), frame);
    }),
  ];
  const spoiled = random.pick(parts), headBytes = Math.min(spoiled.length, random.pick([16, 64]));
  const damaged = joined(...parts.map((part) => part === spoiled ? mutateFields(random, part, 0, headBytes) : part));
  return tryPackets(random, ["--pcap"], joined(...parts), random.oneIn(4) ? mutate(random, damaged) : damaged);
}
