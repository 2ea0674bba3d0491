import { azimuthOf, BLOCK_BYTES, BLOCKS, FULL_TURN, isDual, type ScanPacket, SLOTS } from "./packet.ts";

export const POINT_FIELDS =
  "t,id,intensity,ray/first/x,ray/first/y,ray/first/z,ray/second/x,ray/second/y,ray/second/z,azimuth,range,valid,scan";
export const POINT_FORMAT = "t,2ui,8d,b,ui";
const POINT_BYTES = 85;
const ID_AT = 8, INTENSITY_AT = 12, X_AT = 40, Y_AT = 48, Z_AT = 56, AZIMUTH_AT = 64, RANGE_AT = 72, VALID_AT = 80;
const SCAN_AT = 81;

const LASERS = 16, RANGE_UNITS_PER_METRE = 500;
/** A tick is the time between two lasers. A firing sequence takes 24, and a block holds two. */
const TICK_NANOS = 2304, SEQUENCE_TICKS = 24, BLOCK_TICKS = 48;
const RADIANS_PER_UNIT = 2 * Math.PI / FULL_TURN;
/** Small enough to stay in the processor's cache. */
const OUTPUT_BYTES = 192 * 1024;

export interface Decoding {
  readonly minRange?: number;
  readonly maxRange?: number;
  readonly outputInvalidPoints: boolean;
  readonly rawIntensity: boolean;
}

function ticksOf(slot: number): number {
  return (slot >> 4) * SEQUENCE_TICKS + (slot & 15);
}

/** Turns packets into records of `POINT_FORMAT`. The plain twin is in its test. */
export class Decoder {
  /** `ray/first` is never written, so it stays 0. */
  readonly #output = new Uint8Array(OUTPUT_BYTES);
  readonly #view = new DataView(this.#output.buffer);
  readonly #elevations = Float64Array.from({ length: 2 * LASERS }, (_, at) => {
    const laser = at >> 1, radians = (laser % 2 ? laser : laser - 15) * Math.PI / 180;
    return at % 2 ? Math.cos(radians) : Math.sin(radians);
  });
  /** By the step between blocks: the sine and cosine of how far the head has turned at each slot. */
  readonly #turns: (Float64Array | undefined)[] = new Array(FULL_TURN);

  constructor(private readonly decoding: Decoding) {}

  /** Each piece is valid until the next is asked for. */
  *decode(packets: readonly ScanPacket[]): Generator<Uint8Array, void> {
    let length = 0;
    for (const packet of packets) {
      length = this.#decodePacket(packet, length);
      if (length + BLOCKS * SLOTS * POINT_BYTES <= OUTPUT_BYTES) continue;
      yield this.#output.subarray(0, length);
      length = 0;
    }
    if (length > 0) yield this.#output.subarray(0, length);
  }

  #turnsFor(step: number): Float64Array {
    return this.#turns[step] ??= Float64Array.from({ length: 2 * SLOTS }, (_, at) => {
      const radians = step * ticksOf(at >> 1) / BLOCK_TICKS * RADIANS_PER_UNIT;
      return at % 2 ? Math.cos(radians) : Math.sin(radians);
    });
  }

  // HOT PATH, once per point. Sums of angles leave one sine and one cosine for a whole block.
  #decodePacket({ bytes, time, scan }: ScanPacket, to: number): number {
    const { minRange = 0, maxRange = Infinity, outputInvalidPoints, rawIntensity } = this.decoding;
    const view = this.#view, elevations = this.#elevations, gain = rawIntensity ? 1 : 255;
    const low = Number(time & 0xffff_ffffn), high = Number(time >> 32n), echoes = isDual(bytes) ? 2 : 1;
    for (let block = 0, firstTick = 0; block < BLOCKS; block += echoes, firstTick += BLOCK_TICKS) {
      const azimuth = azimuthOf(bytes, block), stepFrom = Math.min(block, BLOCKS - 2 * echoes);
      const step = (azimuthOf(bytes, stepFrom + echoes) - azimuthOf(bytes, stepFrom) + FULL_TURN) % FULL_TURN;
      const turns = this.#turnsFor(step);
      const sine = Math.sin(azimuth * RADIANS_PER_UNIT), cosine = Math.cos(azimuth * RADIANS_PER_UNIT);
      for (let slot = 0; slot < SLOTS; slot++) {
        for (let echo = 0, last = -1; echo < echoes; echo++) {
          const at = (block + echo) * BLOCK_BYTES + 4 + 3 * slot, units = bytes[at] | bytes[at + 1] << 8;
          // A lone echo is in both blocks of its pair.
          if (units === last || (units === 0 && !outputInvalidPoints)) continue;
          last = units;
          const range = units / RANGE_UNITS_PER_METRE;
          if (range < minRange || range > maxRange) continue;
          const laser = slot & 15, ticks = ticksOf(slot), level = range * elevations[2 * laser + 1];
          const micros = low + ((firstTick + ticks) * TICK_NANOS / 1000 | 0);
          const angle = (azimuth * BLOCK_TICKS + step * ticks) % (FULL_TURN * BLOCK_TICKS);
          view.setUint32(to, micros, true);
          view.setInt32(to + 4, micros > 0xffff_ffff ? high + 1 : high, true);
          view.setUint32(to + ID_AT, laser, true);
          view.setUint32(to + INTENSITY_AT, bytes[at + 2] * gain, true);
          view.setFloat64(to + X_AT, level * (sine * turns[2 * slot + 1] + cosine * turns[2 * slot]), true);
          view.setFloat64(to + Y_AT, level * (cosine * turns[2 * slot + 1] - sine * turns[2 * slot]), true);
          view.setFloat64(to + Z_AT, range * elevations[2 * laser], true);
          view.setFloat64(to + AZIMUTH_AT, angle * (RADIANS_PER_UNIT / BLOCK_TICKS), true);
          view.setFloat64(to + RANGE_AT, range, true);
          view.setInt8(to + VALID_AT, units === 0 ? 0 : 1);
          view.setUint32(to + SCAN_AT, scan, true);
          to += POINT_BYTES;
        }
      }
    }
    return to;
  }
}
