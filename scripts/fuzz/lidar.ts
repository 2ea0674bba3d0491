// Velodyne packets, each after a time.
import { packetOf, tryPackets } from "./shared/lidar.ts";
import { joined, mutate, mutateFields } from "./shared/mutate.ts";
import type { Random } from "./shared/random.ts";

/** The time, the first azimuth, the sensor's clock and mode, and all of a record. */
const PARTS = [[0, 8], [8, 12], [1208, 1214], [0, 1214]];

export default function (random: Random): Promise<void> {
  const stamp = (index: number): Uint8Array => new Uint8Array(BigInt64Array.of(BigInt(1.7e15 + 1327 * index)).buffer);
  const records = random.list(1, 4, (index) => joined(stamp(index), packetOf(random, index)));
  const damaged = joined(...records.map((record) => mutateFields(random, record, ...random.pick(PARTS))));
  return tryPackets(random, [], joined(...records), random.oneIn(5) ? mutate(random, damaged) : damaged);
}
