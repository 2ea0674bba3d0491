// HOT PATH, once per point. AssemblyScript. ../decoder.ts fills the tables; the plain twin is in its test.
// A table holds a sine and a cosine for each of its angles, so that sums of angles stand in for any trigonometry.

const BLOCKS = 12;
const BLOCK_BYTES = 100;
const FULL_TURN = 36000;
/** A tick is the time between two lasers. A firing sequence takes 24, and a block holds two. */
const TICK_NANOS = 2304;
const SEQUENCE_TICKS = 24;
const BLOCK_TICKS = 48;
/** Angles are counted in 48ths of a hundredth of a degree, which makes every firing's a whole number. */
const TURN_UNITS: u32 = FULL_TURN * BLOCK_TICKS;
const RADIANS_PER_UNIT: f64 = 6.283185307179586 / 1728000;
/** An angle is a multiple of 1024 from one table, and the rest from another. */
const FINE_BITS = 10;
const POINT_BYTES = 85;

function azimuthOf(packet: usize, block: i32): u32 {
  return load<u16>(packet + block * BLOCK_BYTES, 2);
}

/**
 * Writes a packet's points at `to` as `t,2ui,8d,b,ui`, but for `ray/first`, and returns where they end. `echoes` is 2
 * for dual returns. Only ranges from `least` to `most` units of 2 mm are kept.
 */
export function decode(
  packet: usize,
  time: i64,
  scan: u32,
  echoes: i32,
  least: i32,
  most: i32,
  gain: u32,
  elevations: usize,
  coarse: usize,
  fine: usize,
  to: usize,
): usize {
  for (let block = 0, firstTick = 0; block < BLOCKS; block += echoes, firstTick += BLOCK_TICKS) {
    const stepFrom = min(block, BLOCKS - 2 * echoes), start = azimuthOf(packet, block) * BLOCK_TICKS;
    const step = (azimuthOf(packet, stepFrom + echoes) + FULL_TURN - azimuthOf(packet, stepFrom)) % FULL_TURN;
    for (let slot = 0; slot < 32; slot++) {
      for (let echo = 0, last = -1; echo < echoes; echo++) {
        const at = packet + (block + echo) * BLOCK_BYTES + 3 * slot, units = i32(load<u16>(at, 4));
        // A lone echo is in both blocks of its pair.
        if (units < least || units > most || units == last) continue;
        last = units;
        const laser = slot & 15, ticks = (slot >> 4) * SEQUENCE_TICKS + laser;
        const turned = start + step * ticks, angle = select(turned - TURN_UNITS, turned, turned >= TURN_UNITS);
        const a = coarse + (angle >> FINE_BITS) * 16, b = fine + (angle & (1 << FINE_BITS) - 1) * 16;
        const range = f64(units) / 500, level = range * load<f64>(elevations + laser * 16, 8);
        store<i64>(to, time + u32(firstTick + ticks) * TICK_NANOS / 1000);
        store<u32>(to, laser, 8);
        store<u32>(to, u32(load<u8>(at, 6)) * gain, 12);
        // Adding 0 turns -0 into 0.
        store<f64>(to, level * (load<f64>(a) * load<f64>(b, 8) + load<f64>(a, 8) * load<f64>(b)) + 0, 40);
        store<f64>(to, level * (load<f64>(a, 8) * load<f64>(b, 8) - load<f64>(a) * load<f64>(b)) + 0, 48);
        store<f64>(to, range * load<f64>(elevations + laser * 16) + 0, 56);
        store<f64>(to, f64(i32(angle)) * RADIANS_PER_UNIT, 64);
        store<f64>(to, range, 72);
        store<u8>(to, u8(units != 0), 80);
        store<u32>(to, scan, 81);
        to += POINT_BYTES;
      }
    }
  }
  return to;
}

/**
 * Copies some columns of the points up to `end`, and returns where the copies end. A move is two words, offsets in a
 * point and in its copy, and takes 16 bytes; what spills is overwritten by what comes next.
 */
export function pick(from: usize, end: usize, moves: usize, movesEnd: usize, width: u32, to: usize): usize {
  for (; from < end; from += POINT_BYTES, to += width) {
    for (let move = moves; move < movesEnd; move += 8) {
      v128.store(to + load<u32>(move, 4), v128.load(from + load<u32>(move)));
    }
  }
  return to;
}
