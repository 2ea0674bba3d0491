import assert from "node:assert/strict";
import fc from "fast-check";
import { ELEVATIONS, stampedPacket } from "../../../../scripts/lidar.ts";
import { output, tk } from "../../../support/tk.ts";
import { inChunks, lines, writtenBeforeEachRead } from "../support.ts";

const join = (...pieces) => Uint8Array.from(pieces.flatMap((piece) => [...piece]));
const decode = (args, stdin) => tk(["velodyne-to-csv", "--puck", ...args.split(" ")], stdin);
/** A packet with one echo, in its very first slot. */
const single = (micros, azimuth, range = 500) =>
  stampedPacket({ micros, azimuth, step: 40, echo: (block, slot) => block + slot === 0 ? [range, 2] : undefined });

/** The decoder's plain twin, straight from the sensor's manual: micros, id, intensity, x, y, z, azimuth, range. */
function plainPoints({ micros, azimuth, step, isDual, echo }) {
  const points = [];
  for (let firing = 0; firing < (isDual ? 6 : 12); firing++) {
    for (let slot = 0; slot < 32; slot++) {
      const echoes = (isDual ? [2 * firing, 2 * firing + 1] : [firing]).map((block) => echo(block, slot));
      const nanos = 110_592 * firing + 55_296 * Math.floor(slot / 16) + 2304 * (slot % 16);
      const a = (azimuth + step * nanos / 110_592) % 36_000 * Math.PI / 18_000,
        w = ELEVATIONS[slot % 16] * Math.PI / 180;
      for (const [units, reflectivity] of echoes[0][0] === echoes[1]?.[0] ? [echoes[0]] : echoes) {
        const r = units * 0.002, place = [Math.cos(w) * Math.sin(a), Math.cos(w) * Math.cos(a), Math.sin(w)];
        const time = 1.7e15 + micros + Math.floor(nanos / 1000);
        if (units > 0) points.push([time, slot % 16, reflectivity * 255, ...place.map((part) => part * r), a, r]);
      }
    }
  }
  return points;
}

Deno.test("velodyne-to-csv agrees with the plain formulas, for single and dual returns", async () => {
  const plans = fc.record({
    micros: fc.nat(2 ** 31),
    azimuth: fc.oneof(fc.nat(35_999), fc.integer({ min: 35_600, max: 35_999 })),
    step: fc.oneof(fc.nat(90), fc.nat(35_999)),
    isDual: fc.boolean(),
    echoes: fc.array(fc.tuple(fc.oneof(fc.nat(2), fc.nat(65_535)), fc.nat(255)), { minLength: 7, maxLength: 50 }),
  });
  await fc.assert(
    fc.asyncProperty(plans, async ({ echoes, ...rest }) => {
      const plan = { ...rest, echo: (block, slot) => echoes[(block * 32 + slot) % echoes.length] };
      const { bytes } = await decode("--fields t,id,intensity,x,y,z,azimuth,range --binary t,7d", stampedPacket(plan));
      const expected = plainPoints(plan).flat(), times = new BigInt64Array(bytes.buffer);
      const found = new Float64Array(bytes.buffer).map((value, at) => at % 8 ? value : Number(times[at]));
      assert.equal(found.length, expected.length);
      assert.equal(found.findIndex((value, at) => !(Math.abs(value - expected[at]) < 1e-10)), -1);
    }),
    { seed: 1, numRuns: 60 },
  );
});

Deno.test("velodyne-to-csv writes the same default columns as text and as binary", async () => {
  const packet = single(7, 3000), text = await output(["velodyne-to-csv", "--model", "vlp-16"], packet);
  assert.equal(
    text,
    "20231114T221320.000007,0,510,0,0,0,0.482962913145,0.836516303738,-0.258819045103,0.523598775598,1,1,1\n",
  );
  const format = (await output(["velodyne-to-csv", "--output-format"])).trim(), { bytes } = await decode("-b", packet);
  assert.equal(bytes.length, 85);
  assert.equal(await output(["csv-from-bin", format, "--precision", "12"], bytes), text);
});

Deno.test("velodyne-to-csv writes any choice of columns as it writes them all", async () => {
  const packet = stampedPacket({ micros: 0, azimuth: 9, step: 40, echo: (block, slot) => [slot, block] });
  const names = (await output(["velodyne-to-csv", "--output-fields"])).trim().split(",");
  const rows = (await decode("--flush", packet)).stdout.trim().split("\n").map((line) => line.split(","));
  await fc.assert(
    fc.asyncProperty(fc.array(fc.nat(12), { minLength: 1, maxLength: 150, size: "max" }), async (columns) => {
      const { stdout } = await decode(`--fields ${columns.map((column) => names[column])}`, packet);
      assert.equal(stdout, rows.map((row) => `${columns.map((column) => row[column])}\n`).join(""));
    }),
    { seed: 1, numRuns: 15 },
  );
});

const TURNS = join(
  ...[[0, 300], [1, 0], [2, 200], [3, 100], [40, 150], [41, 50], [42, 20]]
    .map(([millis, degrees], at) => single(millis * 1000, degrees * 100, 500 * (at + 1))),
);

for (
  const [title, args, expected] of [
    ["a scan ends at azimuth 0 or at a gap", "--fields scan", "1 2 2 3 4 5 6"],
    ["--scans includes both ends", "--fields r --scans 2:3", "2 3 4"],
    ["--scans may start past the end", "--fields r --scans 9:", ""],
    ["broken scans and the last are discarded", "--fields block --discard-invalid-scans", "1 2 2 5"],
    ["the last of --scans is not taken for broken", "--fields block --discard-invalid-scans --scans 2:2", "2 2"],
    ["range limits are inclusive", "--fields range --min-range 2 --max-range 4", "2 3 4"],
    ["a path names all under it", "--fields ray/first,intensity --raw-intensity --scans :1 -d ;", "0;0;0;2"],
    ["a table verb sees the names", "--binary --fields scan,r then filter r>6 --to csv", "scan,r 6,7"],
  ]
) {
  Deno.test(`velodyne-to-csv: ${title}`, async () => {
    for (const stdin of [TURNS, inChunks(TURNS, 500)]) {
      const { stdout, stderr } = await decode(args, stdin);
      assert.deepEqual([stdout, stderr], [lines(expected), ""]);
    }
  });
}

Deno.test("velodyne-to-csv writes a firing without an echo as zeros", async () => {
  const { stdout } = await decode("--fields x,y,z,valid --output-invalid-points --max-range 0", single(0, 20_000));
  assert.equal(stdout, "0,0,0,0\n".repeat(383));
});

Deno.test("velodyne-to-csv counts and skips bad packets, and tells of a cut one", async () => {
  const unflagged = single(1, 0).fill(0, 308, 309), overturned = single(2, 0).fill(0xff, 10, 12);
  const input = join(single(0, 0), unflagged, overturned, single(3, 480, 1000), [1, 2, 3]);
  const { stdout, stderr, status } = await decode("--fields r", input);
  assert.deepEqual([stdout, status], ["1\n2\n", 0]);
  assert.match(stderr, /record 2.*block 3 does not start with FF EE[^]*after 3 bytes[^]*Skipped 2 bad packets/);
});

Deno.test("velodyne-to-csv writes a packet's points before it reads the next", async () => {
  const args = ["velodyne-to-csv", "--puck", "--fields", "r"];
  assert.deepEqual(await writtenBeforeEachRead(args, [single(0, 0), single(1, 480)]), ["1\n", "1\n1\n"]);
});

Deno.test("velodyne-to-csv --ntp takes the sensor's clock, in the nearest hour", async () => {
  // Stamped 23:00:00.5, when the sensor's clock is a second behind.
  const packet = single(2_800_500_000, 0);
  new DataView(packet.buffer).setUint32(1208, 3_599_500_000, true);
  assert.equal((await decode("--ntp --fields t", packet)).stdout, "20231114T225959.500000\n");
  assert.equal((await decode("--ntp=0.5,permissive --fields t", packet)).stdout, "20231114T230000.500000\n");
  assert.match((await decode("--ntp=0.5", packet)).stderr, /off by -1 seconds/);
});

function capture(payloads, { isLittleEndian = true, isNano = false, link = 1, header = Array(42).fill(0) } = {}) {
  const words = (...values) => {
    const view = new DataView(new ArrayBuffer(4 * values.length));
    values.forEach((value, at) => view.setUint32(4 * at, value, isLittleEndian));
    return new Uint8Array(view.buffer);
  };
  const frames = payloads.map((payload, at) => {
    const length = header.length + payload.length;
    return join(words(86_400, at * (isNano ? 1000 : 1), length, length), header, payload);
  });
  return join(words(isNano ? 0xa1b23c4d : 0xa1b2c3d4, 0, 0, 0, 65_535, link), ...frames);
}

Deno.test("velodyne-to-csv --pcap reads every form of capture, and passes over position packets", async () => {
  const payloads = [new Uint8Array(512), single(0, 100).slice(8), new Uint8Array(512), single(0, 580).slice(8)];
  const tagged = Array(46).fill(0).fill(0x81, 12, 13), cooked = Array(44).fill(0);
  for (
    const form of [{}, { isLittleEndian: false }, { isNano: true }, { header: tagged }, { link: 113, header: cooked }]
  ) {
    const { stdout, stderr } = await decode("--pcap --fields t,scan", inChunks(capture(payloads, form), 700));
    assert.deepEqual([stdout, stderr], [lines("19700102T000000.000001,1 19700102T000000.000003,1"), ""]);
  }
});

Deno.test("velodyne-to-csv refuses what it cannot read", async () => {
  const good = capture([single(0, 0).slice(8)]);
  for (
    const [args, stdin, status, message] of [
      ["--pcap", single(0, 0), 1, /not a pcap file/],
      ["--pcap", join([10, 13, 13, 10], Array(40).fill(0)), 1, /pcapng[^]*editcap/],
      ["--pcap", good.slice().fill(255, 32, 36), 1, /record 1.*claims 4294967295 bytes/],
      ["--flush", good, 1, /Add --pcap/],
      ["--scans 3:2", "", 2, /FROM no greater than TO/],
      ["--fields rnage", "", 2, /range/],
      ["--fields x,y --binary 3d", "", 2, /2 fields/],
    ]
  ) {
    const result = await decode(args, stdin);
    assert.equal(result.status, status, args);
    assert.match(result.stderr, message);
  }
});
