import assert from "node:assert/strict";
import fc from "fast-check";
import { formatZonedTime, timeOfWall, wallTime, zoneOf } from "../../../core/values/zones.ts";
import { output, tk } from "../../support/tk.ts";

const NAMES = [
  "Europe/Berlin",
  "America/New_York",
  "Australia/Lord_Howe",
  "Asia/Kathmandu",
  "Pacific/Apia",
  "America/Sao_Paulo",
];
const clocks = new Map(
  NAMES.map((
    timeZone,
  ) => [timeZone, new Intl.DateTimeFormat("sv", { timeZone, dateStyle: "short", timeStyle: "medium" })]),
);
const shown = (name, seconds) => Date.parse(`${clocks.get(name).format(1000 * seconds).replace(" ", "T")}Z`) / 1000;

/** The next change of a zone's clocks within a year, or else the start. */
function nextChange(name, start) {
  const offset = (seconds) => shown(name, seconds) - seconds;
  let late = start;
  while (late < start + 366 * 86_400 && offset(late) === offset(start)) late += 20 * 86_400;
  for (let early = start; late - early > 1;) {
    const middle = Math.floor((early + late) / 2);
    if (offset(middle) === offset(start)) early = middle;
    else late = middle;
  }
  return late;
}

Deno.test("zones agree with Intl around each change of the clocks", () =>
  fc.assert(
    fc.property(
      fc.constantFrom(...NAMES),
      fc.integer({ min: -1e9, max: 2e9 }),
      fc.oneof(fc.constantFrom(-1, 0, 1), fc.integer({ min: -7300, max: 7300 })),
      (name, start, distance) => {
        const seconds = nextChange(name, start) + distance, time = BigInt(seconds) * 1_000_000n, zone = zoneOf(name);
        const wall = wallTime(time, zone), back = timeOfWall(wall, zone);
        assert.equal(Number(wall) / 1e6, shown(name, seconds));
        // Of an hour that is repeated, the first.
        assert.ok(back <= time && shown(name, Number(back) / 1e6) === shown(name, seconds));
        assert.equal(Date.parse(formatZonedTime(time, zone)), 1000 * seconds);
      },
    ),
    { seed: 1, numRuns: 400 },
  ));

Deno.test("--zone is the zone of cells, of constants, of the calendar and of results", async () => {
  const statements =
    't = time(a); d = trunc_time(a, "day"); h = hour(date(a)); late = a >= "2024-07-01 22:00"; s = str(t)';
  assert.equal(
    await output(["map", statements, "--zone", "America/New_York", "--no-out-header"], "a\n2024-07-01 21:30:00\n"),
    "2024-07-01 21:30:00,2024-07-01T21:30:00-04:00,2024-07-01T00:00:00-04:00,0,false,2024-07-01T21:30:00-04:00\n",
  );
  assert.equal(
    await output(["map", "a = time(a)", "--zone", "+02:00", "--to", "jsonl"], "a\n2024-07-01T00:00:00Z\n"),
    '{"a":"2024-07-01T02:00:00+02:00"}\n',
  );
});

Deno.test("a time that the clocks skip is announced, and an unknown zone is refused", async () => {
  const { stdout, stderr } = await tk(["map", "a = time(a)", "--zone", "Europe/Berlin"], "a\n2024-03-31 02:30:00\n");
  assert.equal(stdout, "a\n2024-03-31T03:30:00+02:00\n");
  assert.match(stderr, /skip or repeat/);
  assert.match((await tk(["cat", "--zone", "Berlin"], "a\n1\n")).stderr, /No time zone.*\n.*Europe\/Berlin/);
});

Deno.test("a zone's name that has several meanings needs --zone", async () => {
  const args = ["map", "a = epoch(a)", "--no-out-header"], csv = "a\n1970-01-01 00:00 CST\n";
  assert.match((await tk(args, csv)).stderr, /line 2.*name of several\n.*--zone/);
  assert.equal(await output([...args, "--zone", "America/Chicago"], csv), "21600\n");
});

Deno.test("an offset is announced only if it changes a day that the calendar is asked for", async () => {
  const csv = "a\n2023-06-30T21:15:00-07:00\n";
  assert.equal((await tk(["map", "b = time_diff(a, a)", "then", "sort", "a"], csv)).stderr, "");
  assert.match((await tk(["map", "t = time(a); m = month(t)"], csv)).stderr, /--zone/);
});
