// Makes the packets of a VLP-16 that stands in a yard, for tests, the benchmark and the picture in docs/sensors.md.
// Usage: deno run scripts/lidar.ts [TURNS] > packets.bin

export const ELEVATIONS = [-15, 1, -13, 3, -11, 5, -9, 7, -7, 9, -5, 11, -3, 13, -1, 15];
/** At ten turns a second. */
const PACKETS_PER_TURN = 75;
const START_MICROS = 1_700_000_000_000_000, PACKET_MICROS = 1327.104, STEP = 40, GROUND = -1.8;
/** The least corner, then the greatest: walls, a shed, two cars and some posts. */
const BOXES = [
  [-16, 14, GROUND, 18, 15, 4],
  [18, -9, GROUND, 19, 15, 4],
  [-17, -6, GROUND, -16, 15, 1],
  [7, 6, GROUND, 12, 10, 1.5],
  [-9, 4, GROUND, -7, 8.5, -0.3],
  [5, -7, GROUND, 9.5, -5, -0.3],
  ...[-9, -5, -1].map((x) => [x, -8, GROUND, x + 0.3, -7.7, 2]),
];

export interface PacketPlan {
  /** Microseconds after a fixed start. */
  readonly micros: number;
  /** Of the first firing, and from one block to the next, in hundredths of a degree. */
  readonly azimuth: number;
  readonly step: number;
  readonly isDual?: boolean;
  /** A slot's range in units of 2 mm, and its reflectivity. */
  echo(block: number, slot: number): readonly number[] | undefined;
}

/** A binary time, then a packet. */
export function stampedPacket({ micros, azimuth, step, isDual, echo }: PacketPlan): Uint8Array {
  const view = new DataView(new ArrayBuffer(1214));
  view.setBigInt64(0, BigInt(START_MICROS + micros), true);
  for (let block = 0, at = 8; block < 12; block++, at += 100) {
    view.setUint16(at, 0xffee);
    view.setUint16(at + 2, (azimuth + step * (isDual ? block >> 1 : block)) % 36_000, true);
    for (let slot = 0; slot < 32; slot++) {
      const [range = 0, reflectivity = 0] = echo(block, slot) ?? [];
      view.setUint16(at + 4 + 3 * slot, range, true);
      view.setUint8(at + 6 + 3 * slot, reflectivity);
    }
  }
  view.setUint32(1208, (START_MICROS + micros) % 3_600_000_000, true);
  view.setUint16(1212, isDual ? 0x3922 : 0x3722);
  return new Uint8Array(view.buffer);
}

function echoFrom(azimuth: number, elevation: number): number[] | undefined {
  const [a, w] = [azimuth / 100, elevation].map((degrees) => degrees * Math.PI / 180);
  const ray = [Math.cos(w) * Math.sin(a), Math.cos(w) * Math.cos(a), Math.sin(w)];
  let range = w < 0 ? GROUND / ray[2] : Infinity, reflectivity = 10;
  for (const box of BOXES) {
    const enters = Math.max(...ray.map((part, axis) => Math.min(box[axis] / part, box[axis + 3] / part)));
    const leaves = Math.min(...ray.map((part, axis) => Math.max(box[axis] / part, box[axis + 3] / part)));
    if (enters > 0 && enters <= leaves && enters < range) [range, reflectivity] = [enters, 60];
  }
  return range < 25 ? [Math.round(range * 500), reflectivity] : undefined;
}

/** Stamped packets, a turn at a time, without end. */
export function* yardTurns(): Generator<Uint8Array, never> {
  const turn = new Uint8Array(PACKETS_PER_TURN * 1214), view = new DataView(turn.buffer);
  for (let packet = 0; packet < PACKETS_PER_TURN; packet++) {
    const azimuth = packet * 12 * STEP;
    const echo: PacketPlan["echo"] = (block, slot) =>
      echoFrom(azimuth + STEP * (block + (slot >> 4) / 2 + slot % 16 / 48), ELEVATIONS[slot % 16]);
    turn.set(stampedPacket({ micros: 0, azimuth, step: STEP, echo }), packet * 1214);
  }
  for (let sent = 0;;) {
    for (let at = 0; at < turn.length; at += 1214) {
      const time = START_MICROS + Math.round(sent++ * PACKET_MICROS);
      view.setBigInt64(at, BigInt(time), true);
      view.setUint32(at + 1208, time % 3_600_000_000, true);
    }
    yield turn.slice();
  }
}

if (import.meta.main) {
  await ReadableStream.from(yardTurns().take(Number(Deno.args[0] ?? 1))).pipeTo(Deno.stdout.writable);
}
