// The array and image pipelines that ACFR published, through real pipes and with the real permissions.
import assert from "node:assert/strict";
import { shell } from "../support/executable.ts";
import { tk, withFiles } from "../support/tk.ts";

const TOOLS = ["csv-to-bin", "csv-from-bin", "csv-paste", "csv-bin-cut", "csv-eval", "math-array", "cv-cat", "cv-calc"];
const PRELUDE = `set -eo pipefail\n${TOOLS.map((tool) => `${tool}() { tk ${tool} "$@"; }`).join("\n")}\n`;

async function pipeline(script, cwd = undefined) {
  const { status, stdout, stderr } = await shell(PRELUDE + script, { cwd });
  assert.deepEqual([status, stderr], [0, ""]);
  return stdout;
}

/** A colour frame whose pixels are never 0. */
function colourFrame(rows, cols) {
  const bytes = new Uint8Array(20 + rows * cols * 3);
  for (let at = 20; at < bytes.length; at++) bytes[at] = 1 + at % 251;
  new Uint32Array(bytes.buffer, 0, 5).set([0, 0, rows, cols, 16]);
  return bytes;
}

Deno.test("math-array splits, transposes and swaps arrays that follow other fields", async () => {
  const printed = await pipeline(`
    arrays() { ( echo left,0,1,2,3,4,5; echo right,6,7,8,9,10,11 ) | csv-to-bin s[32],6f; }
    arrays | math-array split --shape 3,2 --header-size 32 | csv-from-bin s[32],2f
    arrays | math-array transpose --to-axes 1,0 --shape 3,2 --header-size 32 | csv-from-bin s[32],6f
    arrays | math-array "np.swapaxes, axis1 = 0, axis2 = 1" --shape 3,2 --header-size 32 | csv-from-bin s[32],6f`);
  const split = "left,0,1\nleft,2,3\nleft,4,5\nright,6,7\nright,8,9\nright,10,11\n";
  assert.equal(printed, split + "left,0,2,4,1,3,5\nright,6,8,10,7,9,11\n".repeat(2));
});

Deno.test("csv-eval marks a slice of binary points", async () => {
  const script = `printf '0.1,1,2\\n-0.3,3,4\\n' | csv-to-bin 3d |
    csv-eval --fields=x,y,z --binary=3d "a = abs(x) < 0.2" | csv-from-bin 4d`;
  assert.equal(await pipeline(script), "0.1,1,2,1\n-0.3,3,4,0\n");
});

Deno.test("cv-calc masks and crops two rectangles of a 22 MB photograph", async () => {
  const rows = 2185, cols = 3314, size = rows * cols * 3, boxes = [[800, 500, 1600, 1700], [2500, 750, 3100, 1700]];
  const { bytes: photo } = await tk(
    ["cv-cat", `resize=${cols},${rows},nearest;encode=jpg,50`, "--output=no-header"],
    colourFrame(3, 3),
  );
  await withFiles({ "20180101T000000.jpg": photo }, async (cwd) => {
    const roi = `--fields=rectangles,t,rows,cols,type --binary=8ui,t,3ui --rectangles="2,weight=5"`;
    await pipeline(
      `cv-cat --file 20180101T000000.jpg | tee whole.bin |
        csv-paste "value=${boxes};binary=8ui" "-;binary=t,3ui,s[${size}]" | tee boxed.bin |
        cv-calc roi ${roi} | csv-bin-cut --binary=8ui,t,3ui,s[${size}] --fields 9-13 > masked.bin
      cat boxed.bin | cv-calc roi --crop ${roi} > cropped.bin`,
      cwd,
    );
    const [whole, masked, cropped] = ["whole", "masked", "cropped"].map((name) =>
      Deno.readFileSync(`${cwd}/${name}.bin`)
    );
    const expected = whole.slice().fill(0, 20), patches = [];
    for (const [left, top, right, bottom] of boxes) {
      patches.push(whole.subarray(0, 8), Uint32Array.of(bottom - top, right - left, 16));
      for (let row = top; row < bottom; row++) {
        const at = 20 + (row * cols + left) * 3, line = whole.subarray(at, at + (right - left) * 3);
        expected.set(line, at);
        patches.push(line);
      }
    }
    assert.ok(whole.length === 20 + size && whole.at(-1) > 0);
    assert.ok(sameBytes(masked, expected) && sameBytes(cropped, await new Blob(patches).bytes()));
  });
});

function sameBytes(a, b) {
  return a.length === b.length && a.every((byte, at) => byte === b[at]);
}

Deno.test("thin, random-crop and file=png,index make a training set", () =>
  withFiles({ "frame.bin": colourFrame(210, 320) }, async (cwd) => {
    const printed = await pipeline(
      `for n in $(seq 100); do cat frame.bin; done | cv-calc thin --rate 0.01 --deterministic |
        cv-calc random-crop --width 300 --height 200 --count 4 | cv-cat "file=png,index" | tail -c 180000 > last.bin
      ls *.png
      cv-cat --file 19700101T000000.000000.3.png --output no-header | cmp - last.bin`,
      cwd,
    );
    assert.equal(printed, [0, 1, 2, 3].map((index) => `19700101T000000.000000.${index}.png\n`).join(""));
  }));
