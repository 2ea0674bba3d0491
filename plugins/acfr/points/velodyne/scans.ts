import { InputError } from "tk";
import { formatTime } from "../../conventions/time.ts";
import { azimuthOf, counterOf, type Packet, type ScanPacket } from "./packet.ts";

type Groups<Item> = AsyncIterable<Item[]>;

/** Half a turn at the highest speed. */
const LONGEST_GAP_MICROS = 25_000;
/** Over a second of dual returns. A turn takes a fifth of a second at most. */
const MOST_PACKETS_IN_TURN = 2000;
const HOUR_MICROS = 3_600_000_000;

/** Numbers scans from 1, and gives those from `from` to `to`. */
export async function* numberScans(groups: Groups<Packet>, from: number, to: number): Groups<ScanPacket> {
  let scan = 1, followsGap = false, lastAzimuth = 0, lastTime: bigint | undefined;
  for await (const packets of groups) {
    const numbered = packets.map(({ bytes, time }) => {
      const azimuth = azimuthOf(bytes, 0), isGap = Math.abs(Number(time - (lastTime ?? time))) > LONGEST_GAP_MICROS;
      if (isGap || azimuth < lastAzimuth) [scan, followsGap] = [scan + 1, isGap];
      [lastAzimuth, lastTime] = [azimuth, time];
      return { bytes, time, scan, followsGap };
    });
    yield numbered.filter((packet) => packet.scan >= from && packet.scan <= to);
    if (scan > to) return;
  }
}

/** Gives a scan once the next has begun, unless a gap in time began or ended it. */
export async function* unbrokenScans(groups: Groups<ScanPacket>): Groups<ScanPacket> {
  let held: ScanPacket[] = [];
  for await (const packets of groups) {
    for (const packet of packets) {
      if (held.length > 0 && packet.scan !== held[0].scan) {
        if (!held[0].followsGap && !packet.followsGap && held.length < MOST_PACKETS_IN_TURN) yield held;
        held = [];
      }
      if (held.length < MOST_PACKETS_IN_TURN) held.push({ ...packet, bytes: packet.bytes.slice() });
    }
  }
}

/** How far the sensor's clock may be from a packet's stamp, and whether the stamp then serves. */
export interface ClockCheck {
  readonly seconds: number;
  readonly isPermissive: boolean;
}

/** Restamps packets by the sensor's clock, in the hour that puts it nearest to their stamps. */
export async function* bySensorClock(groups: Groups<Packet>, check: ClockCheck): Groups<Packet> {
  for await (const packets of groups) {
    const restamped: Packet[] = [];
    for (const { bytes, time } of packets) {
      let ahead = counterOf(bytes) - Number(time % BigInt(HOUR_MICROS));
      ahead -= Math.round(ahead / HOUR_MICROS) * HOUR_MICROS;
      const isNear = Math.abs(ahead) <= check.seconds * 1e6;
      if (!isNear && !check.isPermissive) {
        yield restamped;
        throw new InputError(`At ${formatTime(time)}, the sensor's clock is off by ${ahead / 1e6} seconds`, {
          hint: `--ntp=${check.seconds},permissive keeps the stamp of such a packet`,
        });
      }
      restamped.push({ bytes, time: isNear ? time + BigInt(ahead) : time });
    }
    yield restamped;
  }
}
