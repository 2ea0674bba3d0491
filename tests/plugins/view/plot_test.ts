import assert from "node:assert/strict";
import fc from "fast-check";
import { SaxesParser } from "saxes";
import { axisOver } from "../../../plugins/view/plot/axis.ts";
import { histogram } from "../../../plugins/view/plot/chart.ts";
import { output, tk, withFiles } from "../../support/tk.ts";

const series = (values) => ({ name: "x", isTime: false, values: Float64Array.from(values) });

Deno.test("every value is counted in the bin that its edges say", () =>
  fc.assert(
    fc.property(
      fc.array(fc.integer({ min: -3000, max: 3000 }), { minLength: 1 }),
      fc.constantFrom(1, 10, 1000),
      (whole, scale) => {
        const values = whole.map((value) => value / scale),
          { edges, counts } = histogram(series(values), undefined, 20);
        assert.deepEqual(
          counts,
          counts.map((_, bin) => values.filter((value) => value >= edges[bin] && value < edges[bin + 1]).length),
        );
        assert.equal(counts.reduce((sum, count) => sum + count), values.length);
      },
    ),
    { seed: 1, numRuns: 500 },
  ));

Deno.test("ticks are round numbers, or round steps of the calendar", () => {
  const labels = (range, isTime) =>
    axisOver(isTime ? range.map(Date.parse) : range, 4, isTime).ticks.map(({ label }) => label);
  assert.deepEqual(labels([-0.05, 0.33]), ["0", "0.1", "0.2", "0.3"]);
  assert.deepEqual(labels(["2023-11-20", "2024-08-01"], true), ["2024-01", "2024-04", "2024-07"]);
  assert.deepEqual(labels(["2024-01-01T22:30Z", "2024-01-02T01:30Z"], true), [
    "2024-01-01 23:00",
    "2024-01-02 00:00",
    "01:00",
  ]);
});

Deno.test("a line joins its points in order of x, and a scatter plot does not join them", async () => {
  const draw = (kind, csv) => output(["plot", kind, "x,y", "--width", "20", "--height", "5"], `x,y\n${csv}`);
  assert.equal(await draw("line", "2,0\n0,0\n1,1\n"), await draw("line", "0,0\n1,1\n2,0\n"));
  const marks = async (kind) => (await draw(kind, "0,0\n1,1\n2,0\n")).match(/[\u2801-\u28ff]/g).length;
  assert.equal(await marks("scatter"), 3);
  assert.ok(await marks("line") > 12);
});

Deno.test("a negative bar lies left of the axis", async () => {
  assert.equal(
    await output(["plot", "bar", "k,v", "--width", "20"], "k,v\na,-1\nb,2\n"),
    "v by k\na  -1 ████│\nb   2     │████████▋\n",
  );
});

Deno.test("-o gives well-formed SVG in which the file's text is only text", () =>
  withFiles({}, async (folder) => {
    const name = '<script>&"\x01', csv = `"<script>&""\x01",y\n1,2\n3,2\n`;
    for (const [kind, columns] of [["hist", "1"], ["bar", "1,2"], ["line", "2,1,2"], ["scatter", "1,2"]]) {
      await output(["plot", kind, columns, "-o", `${folder}/a.svg`], csv);
      const svg = Deno.readTextFileSync(`${folder}/a.svg`), parser = new SaxesParser(), texts = [];
      parser.on("opentag", ({ name }) => assert.notEqual(name, "script"));
      parser.on("text", (text) => texts.push(text));
      parser.write(svg).close();
      assert.ok(texts.some((text) => text.includes(name.replace("\x01", "\\u0001"))), kind);
      assert.doesNotMatch(svg, /NaN|Infinity/);
    }
  }));

Deno.test("extreme and equal values are drawn", async () => {
  for (const cells of ["5\n5", "0", "-1e290\n1e290", "5e-324\n1e-323", "9007199254740992\n9007199254740994"]) {
    for (const args of [["hist", "x"], ["line", "x"], ["hist", "x", "--to", "svg"], ["bar", "x,x", "--to", "svg"]]) {
      assert.doesNotMatch(await output(["plot", ...args], `x\n${cells}\n`), /NaN/, `${args} of ${cells}`);
    }
  }
});

Deno.test("the size of a picture does not grow with the input", async () => {
  const csv = `x,y\n${Array.from({ length: 50_000 }, (_, x) => `${x},${x * 7919 % 1000}\n`).join("")}`;
  assert.ok((await output(["plot", "line", "x,y", "--to", "svg"], csv)).length < 40_000);
});

Deno.test("what is not drawn is said, and what cannot be is a located error", async () => {
  assert.match((await tk(["plot", "hist", "x"], "x,y\n1,a\n,b\n")).stderr, /1 of 2 cells of "x" are empty/);
  assert.match((await tk(["plot", "bar", "y", "--bars", "1"], "y\na\nb\n")).stderr, /first 1 of 2 bars/);
  const { status, stderr } = await tk(["plot", "hist", "x"], "x\n1\nabc\n");
  assert.deepEqual([status, /line 3, column "x": Expected a number/.test(stderr)], [1, true]);
  assert.equal((await tk(["plot", "scatter", "x"], "x\n1\n")).status, 2);
});
