/** Time zones, by the runtime's own copy of the IANA database. */

import { quoted, UsageError } from "../base/errors.ts";
import { suggest } from "../base/suggest.ts";
import { formatIsoTime, formatOffset, parseOffset } from "./time.ts";

/** The seconds that its clocks are ahead of UTC at a time, which is in seconds since 1970. */
export type Zone = (seconds: number) => number;

export const UTC: Zone = () => 0;

const DAY = 86_400;
/** `Date` reaches no further. */
const MOST_SECONDS = 8.6e12;
const MOST_KEPT_DAYS = 1 << 17;

/** The names that stand for an offset, by that offset in hours. A name that is here twice needs a zone to tell which. */
const NAMED_OFFSETS: [hours: number, names: string][] = [
  [-10, "HST"],
  [-9, "AKST"],
  [-8, "PST AKDT"],
  [-7, "PDT MST"],
  [-6, "MDT CST"],
  [-5, "CDT EST"],
  [-4, "EDT AST"],
  [-3, "ADT BRT"],
  [0, "Z UT UTC GMT WET"],
  [1, "CET MEZ WEST BST IST"],
  [2, "CEST MESZ EET SAST IST"],
  [3, "EEST MSK AST"],
  [5.5, "IST"],
  [6, "BST"],
  [8, "AWST HKT SGT CST"],
  [9, "JST KST"],
  [9.5, "ACST"],
  [10, "AEST"],
  [10.5, "ACDT"],
  [11, "AEDT"],
  [12, "NZST"],
  [13, "NZDT"],
];

let offsetsByName: Map<string, number[]> | undefined;

/** The offsets that a name such as `CEST` can mean, in seconds. */
export function offsetsNamed(name: string): readonly number[] {
  if (!offsetsByName) {
    offsetsByName = new Map();
    for (const [hours, names] of NAMED_OFFSETS) {
      for (const name of names.split(" ")) offsetsByName.set(name, [...offsetsByName.get(name) ?? [], hours * 3600]);
    }
  }
  return offsetsByName.get(name.toUpperCase()) ?? [];
}

const zones = new Map<string, Zone>();

/** The zone of a name such as `Europe/Berlin` or `+02:00`, and with none UTC. */
export function zoneOf(name?: string): Zone {
  if (name === undefined) return UTC;
  if (!zones.has(name)) {
    const fixed = parseOffset(name);
    zones.set(name, fixed === undefined ? namedZone(name) : fixed === 0 ? UTC : () => fixed);
  }
  return zones.get(name)!;
}

function namedZone(timeZone: string): Zone {
  let clock: Intl.DateTimeFormat;
  try {
    clock = new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "longOffset", hour: "numeric" });
  } catch {
    const names = Intl.supportedValuesOf("timeZone"), city = `/${timeZone.toLowerCase().replaceAll(" ", "_")}`;
    const meant = names.filter((name) => name.toLowerCase().endsWith(city));
    const hint = meant.length > 0 ? suggest(meant[0], meant) : "Write it like Europe/Berlin or +02:00";
    throw new UsageError(`No time zone is named ${quoted(timeZone)}`, { hint });
  }
  const lookUp: Zone = (seconds) => parseOffset(clock.format(1000 * seconds).split("GMT")[1].replace("−", "-") || "Z")!;
  // Asking the runtime takes microseconds, and clocks change at most once a day.
  const days = new Map<number, { before: number; change: number; after: number }>();
  return (seconds) => {
    const day = Math.floor(Math.max(-MOST_SECONDS, Math.min(seconds, MOST_SECONDS)) / DAY);
    let known = days.get(day);
    if (!known) {
      let early = day * DAY, change = early + DAY;
      const before = lookUp(early), after = lookUp(change);
      while (before !== after && change - early > 1) {
        const middle = Math.floor((early + change) / 2);
        if (lookUp(middle) === before) early = middle;
        else change = middle;
      }
      if (days.size === MOST_KEPT_DAYS) days.clear();
      days.set(day, known = { before, change, after });
    }
    return seconds < known.change ? known.before : known.after;
  };
}

function secondsOf(time: bigint): number {
  return Number(time / 1_000_000n) - (time % 1_000_000n < 0n ? 1 : 0);
}

/** What a zone's clocks show at a time. Both are microseconds since 1970. */
export function wallTime(time: bigint, zone: Zone): bigint {
  return zone === UTC ? time : time + BigInt(zone(secondsOf(time)) * 1e6);
}

/** The offset at which a zone's clocks show a time. If they show it twice or never, that before the change. */
export function offsetShowing(wallSeconds: number, zone: Zone): { offset: number; isCertain: boolean } {
  const before = zone(wallSeconds - DAY), after = zone(wallSeconds + DAY);
  if (before === after) return { offset: before, isCertain: true };
  const fitsBefore = zone(wallSeconds - before) === before, fitsAfter = zone(wallSeconds - after) === after;
  return { offset: fitsAfter && !fitsBefore ? after : before, isCertain: fitsBefore !== fitsAfter };
}

/** The reverse of `wallTime`. */
export function timeOfWall(wall: bigint, zone: Zone): bigint {
  return zone === UTC ? wall : wall - BigInt(offsetShowing(secondsOf(wall), zone).offset * 1e6);
}

/** ISO 8601 with the zone's offset. The local mean times of old have offsets that it cannot write, so they are in UTC. */
export function formatZonedTime(time: bigint, zone: Zone): string {
  const offset = zone(secondsOf(time));
  if (zone === UTC || offset % 60 !== 0) return formatIsoTime(time);
  return formatIsoTime(time + BigInt(offset * 1e6)).slice(0, -1) + formatOffset(offset);
}
