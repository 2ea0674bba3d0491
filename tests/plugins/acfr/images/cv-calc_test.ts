import assert from "node:assert/strict";
import fc from "fast-check";
import { mask } from "../../../../plugins/acfr/images/_geometry.ts";
import { frame, gives, joined, pack, refuses, run, TIME } from "./support.ts";

const PICTURE = "123/456/789";
const TWO = "--fields rectangles,t,rows,cols,type --binary 8i,t,3ui --rectangles";
const boxed = (picture, boxes) => frame(picture, "T", boxes, `${boxes.split(",").length}i`);

Deno.test("roi masks all outside the usable rectangles", async () => {
  for (
    const [options, boxes, expected] of [
      [`${TWO} 2`, "1,1,3,3,0,0,2,2", "120/456/089"],
      [`${TWO} ;size=2`, "2,2,4,4,0,0,1,1", "100/000/000"],
      [`${TWO} 2 --permissive`, "2,-1,9,2,7,7,8,8", "003/006/000"],
      [`${TWO} 2`, "0,0,0,0,1,1,1,2", "000/000/000"],
      ["--flush", "1,0,3,1", "023/000/000"],
    ]
  ) await gives(`cv-calc roi ${options}`, boxed(PICTURE, boxes), boxed(expected, boxes));
  await gives("cv-calc roi --discard", boxed(PICTURE, "0,0,0,0"), joined());
  await refuses("cv-calc roi", boxed(PICTURE, "2,0,1,1"), 1, /record 1.*max before its min/);
});

Deno.test("a mask keeps just the pixels that some box covers", () => {
  const side = fc.integer({ min: 0, max: 6 });
  const box = fc.tuple(side, side, side, side)
    .map(([a, b, c, d]) => ({
      left: Math.min(a, b),
      right: Math.max(a, b),
      top: Math.min(c, d),
      bottom: Math.max(c, d),
    }));
  const property = fc.property(fc.array(box, { maxLength: 4 }), (boxes) => {
    const pixels = new Uint8Array(6 * 6 * 3).fill(1);
    const covers = (x, y) =>
      boxes.some(({ left, top, right, bottom }) => x >= left && x < right && y >= top && y < bottom);
    mask({ rows: 6, cols: 6, type: 16, pixels }, boxes);
    assert.deepEqual(pixels, pixels.map((_, at) => covers(Math.floor(at / 3) % 6, Math.floor(at / 18))));
  });
  fc.assert(property, { seed: 1 });
});

Deno.test("roi --crop makes a frame of each rectangle", async () => {
  await gives(`cv-calc roi --crop ${TWO} 2`, boxed(PICTURE, "1,1,3,3,0,0,1,2"), joined(frame("56/89"), frame("1/4")));
  await gives("cv-calc roi --crop", boxed(PICTURE, "1,1,3,2"), boxed("56", "1,1,3,2"));
  const normalized = "cv-calc roi --crop -f rectangles,t,rows,cols,type -b 4f,t,3ui --rectangles 1,normalized";
  await gives(normalized, frame("1234/5678", "T", "0.5,0,1,0.5", "4f"), frame("34"));
});

Deno.test("rectangles from a file go to the frame of their time, or else to the next", async () => {
  const input = await joined(frame("12", "T1"), frame("34", "T2"), frame("56", "T4"));
  const timed = [[0, "0,0,2,1"], [1, "0,0,1,1"], [1, "1,0,2,1"], [4, "1,0,2,1"]]
    .map(([micros, box]) => `${TIME}.00000${micros},${box}\n`).join("");
  const crop = "cv-calc roi --crop --rectangles FILE;fields=";
  await gives(
    `${crop}t,min/x,min/y,max/x,max/y`,
    input,
    joined(frame("1", "T1"), frame("2", "T1"), frame("6", "T4")),
    timed,
  );
  await gives(`${crop}min,max`, input, joined(frame("1", "T1"), frame("4", "T2")), "0,0,1,1\n1,0,2,1\n");
  await gives(`${crop}index,min,max`, input, joined(frame("1", "T1"), frame("2", "T1")), "1,0,0,1,1\n0,1,0,2,1\n");
});

Deno.test("draw outlines rectangles, circles and labels", async () => {
  const blank = (side) => frame(Array(side).fill("0".repeat(side)).join("/"));
  await gives(
    "cv-calc draw --rectangles FILE;fields=min,max;color/b=7",
    blank(4),
    frame("0777/0707/0707/0707"),
    "1,0,3,9",
  );
  await gives("cv-calc draw --rectangles FILE;fields=min,max;color/b=7", blank(2), blank(2), "0,0,0,0");
  const ring = frame("27972/74047/90009/74047/27972");
  await gives("cv-calc draw --circles FILE;fields=centre,radius;color/b=9", blank(5), ring, "2,2,2");
  const { bytes } = await run("cv-calc draw --labels FILE;fields=position,text;color/b=9", blank(30), "2,25,L");
  const inked = [...bytes.subarray(20).keys()].filter((at) => bytes[20 + at] > 0);
  // An L: every pixel is on its stem or on its foot, which lies on the baseline.
  assert.ok(inked.length > 30 && inked.every((at) => at % 30 === 6 || Math.floor(at / 30) === 25));
});

Deno.test("thin keeps a share of the frames", async () => {
  const input = Uint8Array.from({ length: 250 }, (_, at) => at + 1);
  const kept = async (
    options,
  ) => [...(await run(`cv-calc thin --input no-header;rows=1;cols=1;type=ub ${options}`, input)).bytes];
  assert.deepEqual((await kept("--rate 0.4 --deterministic")).slice(0, 4), [3, 5, 8, 10]);
  assert.deepEqual((await kept("--to-fps 10 --from-fps 30")).slice(0, 3), [3, 6, 9]);
  assert.deepEqual([(await kept("--rate 0")).length, (await kept("--rate 1")).length], [0, 250]);
  assert.ok(Math.abs((await kept("--rate 0.2 --seed 1")).length - 50) < 20);
  assert.notDeepEqual(await kept("--rate 0.5"), await kept("--rate 0.5"));
});

Deno.test("random-crop picks every place inside the padding equally often, and repeats with a seed", async () => {
  const corners = async (seed) =>
    (await run(
      `cv-calc random-crop --size 2,1 --padding 1,1 --count 3000 --seed ${seed} --output no-header`,
      frame("000000/012300/045600/000000"),
    )).bytes.filter((_, at) => at % 2 === 0);
  const picked = await corners(0), counts = Object.groupBy(picked, (corner) => corner);
  assert.deepEqual(Object.keys(counts), [..."123456"]);
  assert.ok(Object.values(counts).every(({ length }) => Math.abs(length - 500) < 80));
  assert.deepEqual(await corners(0), picked);
  assert.notDeepEqual(await corners(1), picked);
});

Deno.test("random-crop --permissive skips a frame that is too small", async () => {
  const input = await joined(frame("1"), frame("23"));
  await refuses("cv-calc crop-random --size 2,1", input, 1, /record 1.*smaller/);
  assert.deepEqual(
    (await refuses("cv-calc roi-random --size 2,1 --permissive", input, 0, /skipped/)).bytes,
    await frame("23"),
  );
});

Deno.test("header and format describe the first frame", async () => {
  const input = await pack("ub,t,3ui,2w", "7,T,2,1,3,5,6"), options = "-f ,t,rows,cols,type -b ub,t,3ui";
  assert.equal((await run(`cv-calc header ${options}`, input)).stdout, "2,1,3\n");
  assert.equal((await run(`cv-calc format ${options}`, input)).stdout, "ub,t,3ui,s[4]\n");
  await refuses("cv-calc header", "", 1, /no frame/);
});

Deno.test("cv-calc refuses a wrong call", async () => {
  for (
    const [rest, message] of [
      ["thin", /needs --rate/],
      ["thin --to-fps 3", /--from-fps/],
      ["random-crop --width 1", /--height/],
      ["roi --rectangles 1", /no field/],
      [`roi ${TWO} 1`, /field t cannot be of type i/],
      ["draw -f rectangles,t,rows,cols,type -b 4i,t,3ui", /how many/],
      ["draw --rectangles 1,wieght=2", /Did you mean "weight"/],
    ]
  ) await refuses(`cv-calc ${rest}`, frame("1"), 2, message);
});
