import { parseBinaryFormat } from "tk";
import { Arena, Kernel } from "tk/internal";
import vlp16 from "./built/vlp16.ts";
import { BLOCKS, FULL_TURN, isDual, type ScanPacket, SLOTS } from "./packet.ts";

export const POINT_FIELDS =
  "t,id,intensity,ray/first/x,ray/first/y,ray/first/z,ray/second/x,ray/second/y,ray/second/z,azimuth,range,valid,scan";
export const POINT_FORMAT = "t,2ui,8d,b,ui";

const LASERS = 16, RANGE_UNITS_PER_METRE = 500, MOST_RANGE_UNITS = 0xffff;
/** The kernel's angles, and how many of them its table of small ones has. */
const TURN_UNITS = FULL_TURN * 48, FINE_ANGLES = 1024;
/** The kernel's memory. The output is small enough to stay in the processor's cache. */
const PACKET_AT = 0, ELEVATIONS_AT = 2048, FINE_AT = 4096, COARSE_AT = 32_768, POINTS_AT = 65_536;
const MOVES_AT = 98_304, MOVE_BYTES = 16, OUTPUT_BYTES = 256 * 1024;

export interface Decoding {
  readonly minRange?: number;
  readonly maxRange?: number;
  readonly outputInvalidPoints: boolean;
  readonly rawIntensity: boolean;
}

/** Turns packets into records of some columns of `POINT_FORMAT`. */
export class Decoder {
  readonly #bytes: Uint8Array;
  readonly #outputAt: number;
  /** The most output that a packet gives. */
  readonly #packetBytes: number;
  readonly #decodePacket: (packet: ScanPacket, to: number) => number;

  constructor({ minRange = 0, maxRange = Infinity, outputInvalidPoints, rawIntensity }: Decoding, columns: number[]) {
    const { moves, width } = movesFor(columns);
    this.#outputAt = MOVES_AT + moves.byteLength;
    this.#packetBytes = BLOCKS * SLOTS * width;
    const needed = this.#outputAt + Math.max(OUTPUT_BYTES, this.#packetBytes) + MOVE_BYTES;
    const kernel = new Kernel<Record<"decode" | "pick", (...parameters: (number | bigint)[]) => number>>(vlp16);
    const arena = new Arena(needed, 0), { decode, pick } = arena.kernel(kernel);
    this.#bytes = arena.bytes;
    new Uint32Array(this.#bytes.buffer, MOVES_AT).set(moves);
    this.#tabulate(ELEVATIONS_AT, LASERS, (laser) => (laser % 2 ? laser : laser - 15) / 360);
    this.#tabulate(FINE_AT, FINE_ANGLES, (angle) => angle / TURN_UNITS);
    this.#tabulate(COARSE_AT, Math.ceil(TURN_UNITS / FINE_ANGLES), (angle) => angle * FINE_ANGLES / TURN_UNITS);
    const least = Math.max(firstUnit((metres) => metres >= minRange), outputInvalidPoints ? 0 : 1);
    const most = firstUnit((metres) => metres > maxRange) - 1, gain = rawIntensity ? 1 : 255;
    this.#decodePacket = ({ bytes, time, scan }, to) => {
      this.#bytes.set(bytes, PACKET_AT);
      const echoes = isDual(bytes) ? 2 : 1;
      const end = decode(
        PACKET_AT,
        time,
        scan,
        echoes,
        least,
        most,
        gain,
        ELEVATIONS_AT,
        COARSE_AT,
        FINE_AT,
        POINTS_AT,
      );
      return pick(POINTS_AT, end, MOVES_AT, this.#outputAt, width, to);
    };
  }

  /** Each piece is valid until the next is asked for. */
  *decode(packets: readonly ScanPacket[]): Generator<Uint8Array, void> {
    const start = this.#outputAt;
    let end = start;
    for (const packet of packets) {
      end = this.#decodePacket(packet, end);
      if (end - start + this.#packetBytes <= OUTPUT_BYTES) continue;
      yield this.#bytes.subarray(start, end);
      end = start;
    }
    if (end > start) yield this.#bytes.subarray(start, end);
  }

  #tabulate(at: number, count: number, turnsAt: (index: number) => number): void {
    const table = new Float64Array(this.#bytes.buffer, at, 2 * count);
    for (let index = 0; index < count; index++) {
      table[2 * index] = Math.sin(2 * Math.PI * turnsAt(index));
      table[2 * index + 1] = Math.cos(2 * Math.PI * turnsAt(index));
    }
  }
}

/** What the kernel's `pick` needs to copy these columns. Neighbours share a move. */
function movesFor(columns: number[]): { moves: Uint32Array; width: number } {
  const { fields } = parseBinaryFormat(POINT_FORMAT), moves: number[] = [];
  let width = 0;
  for (const { offset, size } of columns.map((column) => fields[column])) {
    const [from, to] = moves.slice(-2), isCovered = offset - from === width - to && width + size <= to + MOVE_BYTES;
    if (!isCovered) moves.push(offset, width);
    width += size;
  }
  return { moves: Uint32Array.from(moves), width };
}

/** The least range that passes `test`, in the sensor's units. Searching judges each by the very number it is written as. */
function firstUnit(test: (metres: number) => boolean): number {
  let units = 0;
  for (let step = MOST_RANGE_UNITS + 1; step >= 1; step /= 2) {
    if (!test((units + step - 1) / RANGE_UNITS_PER_METRE)) units += step;
  }
  return units;
}
