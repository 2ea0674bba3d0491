import { Buffer } from "node:buffer";
import type { Random } from "./random.ts";
import { agree, tk } from "./tk.ts";

const OPTIONS = "--ntp --ntp=1 --ntp=1,permissive --discard-invalid-scans --scans=2: --output-invalid-points --binary";

/** A sound VLP-16 packet, the `index`th of a sensor that is about to pass azimuth 0. Few firings have an echo. */
export function packetOf(random: Random, index: number): Uint8Array {
  const packet = Buffer.alloc(1206);
  for (let block = 0; block < 12; block++) {
    packet.writeUInt16BE(0xffee, 100 * block);
    packet.writeUInt16LE((35_400 + 40 * (12 * index + block)) % 36_000, 100 * block + 2);
    packet.set(random.bytes(3), 100 * block + 4 + 3 * random.below(32));
  }
  packet.writeUInt32LE(1327 * index, 1200);
  packet.set([random.pick([0x37, 0x39]), 0x22], 1204);
  return new Uint8Array(packet);
}

/** `sound` must give points, and `damaged` the same whole as in pieces. */
export async function tryPackets(
  random: Random,
  flags: string[],
  sound: Uint8Array,
  damaged: Uint8Array,
): Promise<void> {
  const plain = ["velodyne-to-csv", "--puck", ...flags], args = [...plain, random.pick(OPTIONS.split(" "))];
  const { stdout, stderr } = await tk(plain, sound);
  agree("Sound packets are refused", [true, ""], [stdout !== "", stderr]);
  const whole = await tk(args, damaged), cut = await tk(args, random.chunks(damaged));
  agree("Chunks change the points", [whole.status, whole.stdout], [cut.status, cut.stdout]);
}
