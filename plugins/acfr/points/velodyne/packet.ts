/** The data packet of a Velodyne VLP-16. */

import { viewOf } from "tk/internal";

export const PACKET_BYTES = 1206;
export const BLOCKS = 12;
export const BLOCK_BYTES = 100;
export const SLOTS = 32;
/** Azimuths are in hundredths of a degree. */
export const FULL_TURN = 36_000;
const COUNTER_AT = 1200, MODE_AT = 1204, DUAL_MODE = 0x39;

export interface Packet {
  /** Valid only until more packets are asked for. */
  readonly bytes: Uint8Array;
  /** Microseconds since 1970. */
  readonly time: bigint;
}

export interface ScanPacket extends Packet {
  readonly scan: number;
  /** Whether its scan began at a break in time rather than at azimuth 0. */
  readonly followsGap: boolean;
}

export function azimuthOf(bytes: Uint8Array, block: number): number {
  return bytes[block * BLOCK_BYTES + 2] | bytes[block * BLOCK_BYTES + 3] << 8;
}

export function isDual(bytes: Uint8Array): boolean {
  return bytes[MODE_AT] === DUAL_MODE;
}

/** The sensor's own clock: microseconds past the hour. */
export function counterOf(bytes: Uint8Array): number {
  return viewOf(bytes).getUint32(COUNTER_AT, true);
}

/** What is wrong with a packet, if anything is. */
export function faultOf(bytes: Uint8Array): string | undefined {
  if (bytes.length !== PACKET_BYTES) return `it has ${bytes.length} of ${PACKET_BYTES} bytes`;
  for (let block = 0, at = 0; block < BLOCKS; block++, at += BLOCK_BYTES) {
    if (bytes[at] !== 0xff || bytes[at + 1] !== 0xee) return `block ${block} does not start with FF EE`;
    if (azimuthOf(bytes, block) >= FULL_TURN) return `block ${block} has an azimuth of 360 degrees or more`;
  }
}
