import assert from "node:assert/strict";
import fc from "fast-check";
import { decode } from "fast-png";
import { axesOf, cameraFor } from "../../../../plugins/acfr/points/viewer/camera.ts";
import { BlockHistory } from "../../../../plugins/acfr/points/viewer/history.ts";
import { expandFields, SHAPES } from "../../../../plugins/acfr/points/viewer/shapes.ts";
import { Store } from "../../../../plugins/acfr/points/viewer/store.ts";
import { yardTurns } from "../../../../scripts/lidar.ts";
import { tk, withFiles } from "../../../support/tk.ts";
import { inChunks, lines } from "../support.ts";

const view = (args, stdin) => tk(["view-points", "--snapshot-size", "101,101", ...args.split(" ")], stdin);

/** The pixels of each colour in a snapshot, by `r,g,b`, leaving out the greys of the background and the grid. */
async function coloursIn(args, input) {
  const { bytes, status, stderr } = await view(`--snapshot - ${args}`, lines(input));
  assert.equal(status, 0, stderr);
  const { data } = decode(bytes), colours = {};
  for (let at = 0; at < data.length / 3; at++) {
    const pixel = data.subarray(3 * at, 3 * at + 3);
    if (new Set(pixel).size > 1) (colours[pixel.join()] ??= []).push([at % 101, Math.floor(at / 101)]);
  }
  return colours;
}

for (
  const [title, args, input, expected] of [
    ["height, from cyan to magenta", "--z-is-up", "0,0,-1 1,0,2", "0,255,255 255,0,255"],
    ["a name, before any field", "--fields x,y,id --colour salad", "0,0,1 1,0,2", "128,255,128"],
    ["a scalar and a pair", "--fields x,scalar -c 10:20,red:blue", "0,10 1,20", "0,0,255 255,0,0"],
    ["a scalar and a map", "--fields x,scalar -c hot,0:3", "0,1 1,2", "255,0,0 255,255,0"],
    ["r, g and b", "-;fields=x,y,r,g,b", "0,0,1,2,3 1,1,300,0,0", "1,2,3 255,0,0"],
    ["an axis", "--shape axis --fields x,y,z,yaw --radius 2", "0,0,0,1", "0,0,255 0,255,0 255,0,0"],
    ["only the last block", "--fields x,g,block", "0,1,7 1,2,8 2,3,7 3,4,7", "0,3,0 0,4,0"],
    ["only the latest records", "--fields x,g --size 2", "0,1 1,2 2,3", "0,2,0 0,3,0"],
    ["height, where r and b are range and bearing", "--fields x,z,r,b", "0,0,5,1 1,1,6,2", "0,255,255 255,0,255"],
    ["the columns that a header names", "--z-is-up", "id,Z,y,x,a p,0,0,0,0 q,1,0,1,0", "0,255,255 255,0,255"],
    ["names in capitals", "--z-is-up", "X,Y,R,G,B 0,0,1,2,3", "1,2,3"],
    ["the given fields, under a header", "--fields x,y,g", "x,y,z 0,0,1 1,0,2", "0,1,0 0,2,0"],
    ["a first record whose text looks like names", "--fields x,g", "0,1,x,y 1,2,x,y", "0,1,0 0,2,0"],
    ["nothing hidden", "-;hide", "0,0,0", ""],
  ]
) {
  Deno.test(`view-points colours by, or shows, ${title}`, async () => {
    assert.equal(Object.keys(await coloursIn(args, input)).sort().join(" "), expected);
  });
}

Deno.test("view-points gives each of 16 lasers a colour of its own", async () => {
  const input = Array.from({ length: 32 }, (_, at) => `${at},${at % 16}`).join(" ");
  assert.equal(Object.keys(await coloursIn("--fields x,id", input)).length, 16);
});

Deno.test("view-points draws a point of its weight, and z down unless told", async () => {
  const args = "--fields x,y,z,g --center 0,0,0 --radius 2", input = "0,0,0,1 0,0,1,2";
  const down = await coloursIn(`${args} --weight 3`, input), up = await coloursIn(`${args} --z-is-up`, input);
  assert.deepEqual([down["0,1,0"].length, down["0,1,0"][4], up["0,1,0"]], [9, [50, 50], [[50, 50]]]);
  assert.ok(down["0,2,0"][0][1] > 60 && up["0,2,0"][0][1] < 40);
});

Deno.test("the view is never a mirror image", () => {
  for (const zIsUp of [true, false]) {
    const { right: [a, b, c], up: [d, e, f], ahead } = axesOf(cameraFor({ zIsUp }));
    const towardsViewer = [b * f - c * e, c * d - a * f, a * e - b * d];
    assert.ok(towardsViewer.every((part, axis) => Math.abs(part + ahead[axis]) < 1e-12));
  }
});

Deno.test("view-points keeps millimetres apart in map coordinates", async () => {
  const colours = await coloursIn("--fields x,y,g", "334000.001,6252000.001,1 334000.002,6252000.002,2");
  assert.equal(Object.keys(colours).length, 2);
});

Deno.test("view-points shows each source in its own way", () =>
  withFiles({ "box.csv": "a|0|0|0|1|1|1\n" }, async (folder) => {
    const box = `${folder}/box.csv;delimiter=|;fields=,min,max;shape=extents;colour=yellow`;
    const colours = await coloursIn(`${box} --colour red`, "0.5,0.5,0.5");
    assert.ok(colours["255,255,0"].length > 300);
    assert.deepEqual(colours["255,0,0"], [[50, 50]]);
  }));

function traced(name, fields, numbers) {
  const shape = SHAPES[name], names = expandFields(shape, fields), vertices = [];
  const values = Float64Array.from(shape.fields, (field) => numbers[names.indexOf(field)] ?? 0);
  const add = (...vertex) => vertices.push(vertex.map((part) => Math.round(part * 100) / 100 + 0).join());
  shape.trace(values, add, { length: 2, named: shape.fields.map((field) => names.includes(field)) });
  assert.equal(vertices.length, shape.vertices);
  return vertices;
}

Deno.test("shapes pass through the points that define them", () => {
  const landmarks = (vertices) => [0, 47, 95].map((at) => vertices[at]).join(" ");
  assert.equal(landmarks(traced("arc", "", [1, 0, 0, 0, 1, 0])), "1,0,0 0.71,0.71,0 0,1,0");
  assert.equal(landmarks(traced("arc", "begin,middle,end", [6, 0, 0, 4, 0, 0, 5, 1, 0])), "6,0,0 4.29,-0.71,0 5,1,0");
  assert.equal(
    landmarks(traced("ellipse", "center,yaw,major,minor", [0, 0, 1, Math.PI / 2, 3, 1])),
    "0,3,1 0,-3,1 0,3,1",
  );
  assert.equal(traced("axis", "x,yaw", [1, Math.PI / 2]).join(" "), "1,0,0 1,2,0 1,0,0 -1,0,0 1,0,0 1,0,2");
  assert.equal(new Set(traced("extents", "", [0, 0, 0, 1, 2, 3])).size, 8);
  assert.equal(new Set(traced("triangle", "corners", [1, 0, 0, 0, 1, 0, 0, 0, 1])).size, 3);
});

Deno.test("a store shows the latest records, however they came", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 9 }), fc.array(fc.nat(20)), (size, counts) => {
      const store = new Store(size, 1), all = [];
      for (const count of counts) {
        const numbers = Array.from({ length: count }, (_, at) => all.length + at);
        const words = Uint32Array.from(numbers.flatMap((number) => [number, 0, 0, 0]));
        store.add({ words, values: [BigInt64Array.from(numbers, BigInt)], texts: [numbers] }, 0, count);
        all.push(...numbers);
        const shown = (read) => Array.from({ length: store.end - store.start }, (_, at) => read(store.start + at));
        for (
          const read of [(at) => store.words[4 * at], (at) => Number(store.values[0][at]), (at) => store.texts[0][at]]
        ) {
          assert.deepEqual(shown(read), all.slice(-size));
        }
      }
    }),
    { seed: 1 },
  );
});

Deno.test("view-points --pass copies every byte, also of what it cannot show", () =>
  withFiles({}, async (folder) => {
    const input = "1.50,2,3,more\r\n\nnan,0,0\n4,5,6";
    const { stdout, stderr } = await view(`--pass --snapshot ${folder}/a.png`, inChunks(input, 3));
    assert.equal(stdout, input);
    assert.match(stderr, /1 records have no finite position/);
    assert.equal(decode(Deno.readFileSync(`${folder}/a.png`)).width, 101);
  }));

Deno.test("view-points --pass stops when its reader does, and says that it drew nothing", () =>
  withFiles({}, async (folder) => {
    const args = `--pass --snapshot ${folder}/a.png then csv-select --fields x --from 0 --first-matching`;
    const { status, stdout, stderr } = await view(args, inChunks("1,2,3\n".repeat(9), 6));
    assert.deepEqual([status, stdout], [0, "1,2,3\n"]);
    assert.match(stderr, /No snapshot was drawn/);
  }));

Deno.test("view-points refuses a bad call or bad data, and draws nothing", async () => {
  for (
    const [args, status, message] of [
      ["--pass other.csv", 2, /Only one source/],
      ["--colour mauve", 2, /Cannot colour by "mauve"/],
      ["-;shape=extent", 2, /extents/],
      ["-;weight=0", 2, /above 0/],
      ["--fields a,b", 2, /no position/],
      ["--snapshot-size 99999,1", 2, /from 1 to 8192/],
      ["missing.csv --no-stdin", 2, /missing.csv/],
      ["--weight 2", 1, /line 2.*"oops"[^]*taken as x,y,z. Name them with --fields/],
    ]
  ) {
    const result = await view(`--snapshot - ${args}`, "1,2,3\n4,oops,6\n");
    assert.deepEqual([result.status, result.stdout], [status, ""], args);
    assert.match(result.stderr, message);
  }
});

Deno.test("after then, view-points takes columns by name", async () => {
  const [turn] = yardTurns(),
    lidar = "velodyne-to-csv --puck",
    snapshot = "view-points --snapshot - --snapshot-size 99,99";
  async function drawn(line) {
    const { bytes, status, stderr } = await tk(line.split(" "), turn);
    assert.equal(status, 0, stderr);
    return bytes;
  }
  const expected = await drawn(`${lidar} --fields x,y,z,id --binary then ${snapshot} --fields x,y,z,id --binary 3d,ui`);
  for (const options of ["--fields id,x,y,z --binary", "--binary", "--fields r,z,y,x,b,id --binary then cat"]) {
    assert.deepEqual(await drawn(`${lidar} ${options} then ${snapshot}`), expected, options);
  }
});

Deno.test("the history of blocks is bounded, and keeps the one that a page shows", () => {
  const history = new BlockHistory(100), kept = () => history.blocks.map(({ generation }) => generation);
  history.pinned = 1;
  for (let generation = 0; generation < 50; generation++) history.add({ generation, start: 0, end: 1 });
  assert.deepEqual([kept().length, ...kept().slice(0, 2)], [21, 1, 30]);
  for (const generation of [50, 51]) history.add({ generation, start: 0, end: 100 });
  assert.deepEqual(kept(), [1, 50, 51]);
});
