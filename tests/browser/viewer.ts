// `deno task test:browser`. Needs Chromium, on PATH or named by TK_CHROMIUM.
import assert from "node:assert/strict";
import { decode } from "fast-png";
import { chromium } from "playwright-core";
import { yardTurns } from "../../scripts/lidar.ts";
import { tk, withFiles } from "../support/tk.ts";
import { startPipeline, until } from "../support/viewer.ts";

const [WIDTH, HEIGHT] = [801, 601];
const RED = "255,0,0", GREEN = "0,255,0", BLUE = "0,0,255";
const executablePath = Deno.env.get("TK_CHROMIUM") ??
  Deno.env.get("PATH").split(":").map((folder) => `${folder}/chromium`).find((path) => {
    try {
      return Deno.statSync(path).isFile;
    } catch {
      return false;
    }
  });

/** Where the pixels of each colour are in a PNG file, leaving out greys. */
function coloursOf(png) {
  const { data, channels, width } = decode(png), colours = {};
  for (let at = 0; at < data.length / channels; at++) {
    const red = data[channels * at], green = data[channels * at + 1], blue = data[channels * at + 2];
    if (red !== green || red !== blue) (colours[[red, green, blue]] ??= []).push([at % width, Math.floor(at / width)]);
  }
  return colours;
}

async function drawn(page) {
  const url = await page.evaluate(async () => {
    await new Promise(requestAnimationFrame);
    return document.querySelector("canvas").toDataURL();
  });
  return coloursOf(await (await fetch(url)).bytes());
}

const middleOf = (pixels) => [0, 1].map((axis) => pixels.reduce((sum, pixel) => sum + pixel[axis], 0) / pixels.length);
const placeOf = async (page, colour) => middleOf(await until(async () => (await drawn(page))[colour]));
const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const shows = (page, ...colours) =>
  until(async () => Object.keys(await drawn(page)).sort().join(" ") === colours.sort().join(" "));

Deno.test({ name: "view-points in Chromium", sanitizeOps: false, sanitizeResources: false }, async (test) => {
  assert.ok(executablePath, "Install Chromium, or name it in TK_CHROMIUM");
  const args = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-quic"];
  await using browser = await chromium.launch({ executablePath, args });

  const step = (name, commandLines, use) =>
    test.step(name, async () => {
      await using pipeline = startPipeline(...commandLines);
      await using page = await browser.newPage({ viewport: { width: WIDTH, height: HEIGHT } });
      const faults = [];
      page.on("pageerror", (error) => faults.push(error.message));
      page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
      await page.goto(await pipeline.stages.at(-1).address());
      await use(page, pipeline, faults);
      assert.deepEqual(faults, []);
    });

  const lidar = ["velodyne-to-csv", "--puck", "--fields", "x,y,z,id,scan", "--binary"];
  const viewer = ["view-points", "--fields", "x,y,z,id,block", "--binary", "3d,2ui", "--z-is-up"];
  await step("a scan looks as it does in a snapshot", [lidar, viewer], async (page, pipeline) => {
    const [turn] = yardTurns();
    await pipeline.write(turn);
    await pipeline.close();
    await page.getByText(/^\d\d,\d{3}$/).waitFor();
    const snapshot = await tk(
      [...lidar, "then", ...viewer, "--snapshot=-", `--snapshot-size=${WIDTH},${HEIGHT}`],
      turn,
    );
    const expected = coloursOf(snapshot.bytes), found = await drawn(page);
    assert.equal(Object.keys(found).length, 16);
    for (const [colour, pixels] of Object.entries(found)) {
      const wanted = new Set(expected[colour].map(String));
      assert.ok(pixels.filter((pixel) => wanted.has(String(pixel))).length > 0.8 * wanted.size, colour);
    }
  });

  const fixed = ["view-points", "--weight", "5", "--center", "0,0,0", "--radius", "3", "--fields"];
  await step("a finished block replaces the last", [[...fixed, "x,r,g,b,block"]], async (page, pipeline) => {
    await pipeline.write("0,255,0,0,1\n1,0,255,0,2\n");
    await shows(page, RED);
    await pipeline.write("2,0,0,255,2\n0,255,0,0,3\n");
    await shows(page, GREEN, BLUE);
  });

  await step("the mouse orbits, pans, zooms and picks", [[...fixed, "x,y,z,r,g,b"]], async (page, pipeline) => {
    await pipeline.write("0,0,0,255,0,0\n1.1,0.5,0,0,255,0\n");
    const centre = await placeOf(page, RED), first = await placeOf(page, GREEN), { mouse } = page;
    async function drag(button) {
      await mouse.move(400, 450);
      await mouse.down({ button });
      await mouse.move(500, 480, { steps: 3 });
      await mouse.up({ button });
    }
    await drag("left");
    assert.ok(apart(await placeOf(page, GREEN), first) > 20 && apart(await placeOf(page, RED), centre) < 1);
    await drag("right");
    assert.ok(apart(await placeOf(page, RED), [centre[0] + 100, centre[1] + 30]) < 1);
    await page.getByRole("button", { name: "Reset view" }).click();
    assert.deepEqual(await placeOf(page, GREEN), first);
    await mouse.move(400, 450);
    await mouse.wheel(0, -300);
    await until(async () => apart(await placeOf(page, GREEN), centre) > 1.3 * apart(first, centre));

    const green = await placeOf(page, GREEN);
    await mouse.click(...green);
    await page.locator("#picked").waitFor();
    assert.deepEqual(await page.locator("#picked td").allTextContents(), "stdin 1.1 0.5 0 0 255 0".split(" "));
    await mouse.dblclick(...green, { button: "right" });
    assert.equal(await until(pipeline.soFar), "1.1,0.5,0,0,255,0\n");
    await mouse.dblclick(...green);
    await until(async () => apart(await placeOf(page, GREEN), centre) < 1);
  });

  await withFiles({ "box.csv": "-1,-1,-1,1,1,1\n" }, (folder) => {
    const box = `${folder}/box.csv;shape=extents;fields=min,max;colour=blue;title=<i>box</i>`;
    const commandLine = [...fixed, "x,y,z,label", "--colour", "red", box];
    return step("each source has a switch, and its text stays text", [commandLine], async (page, pipeline) => {
      await pipeline.write("0,0,0,<b>here</b>\n");
      await shows(page, RED, BLUE);
      assert.equal(await page.locator("#labels").textContent(), "<b>here</b>");
      await page.getByLabel("<i>box</i>").uncheck();
      await shows(page, RED);
    });
  });

  await step("a busy page delays no record", [["view-points", "--pass"]], async (page, pipeline) => {
    await pipeline.write("0,0,0\n");
    await shows(page, "0,255,255");
    const debugging = await page.context().newCDPSession(page);
    await debugging.send("Debugger.enable");
    await debugging.send("Debugger.pause");
    await pipeline.write("1,2,3\n".repeat(500_000));
    await pipeline.close();
    assert.equal((await pipeline.output()).length, 6 * 500_001);
    await debugging.detach();
    await page.getByText("500,001").waitFor();
  });

  const coloured = [...fixed, "x,r,g,b,block,name"];
  await step(
    "earlier blocks can be shown, and a click answers from the one shown",
    [coloured],
    async (page, pipeline) => {
      await pipeline.write("0,255,0,0,1,red\n0,0,255,0,2,<b>green</b>\n1\n0,0,0,255,3\n");
      await shows(page, GREEN);
      await page.getByText("(1 skipped)").waitFor();
      await page.mouse.click(...await placeOf(page, GREEN));
      await page.locator("#picked").getByText("<b>green</b>").waitFor();
      const mark = await until(() => page.locator("#mark").boundingBox());
      assert.ok(apart([mark.x + mark.width / 2, mark.y + mark.height / 2], await placeOf(page, GREEN)) < 2);
      await page.getByRole("button", { name: "Earlier block" }).click();
      await shows(page, RED);
      await pipeline.write(Array.from({ length: 40 }, (_, at) => `0,0,0,255,${at + 4}\n`).join(""));
      await page.waitForTimeout(500);
      await page.mouse.click(...await placeOf(page, RED));
      await page.locator("#picked").getByText("red", { exact: true }).waitFor();
      await page.getByRole("button", { name: "Latest block" }).click();
      await shows(page, BLUE);
      assert.match(pipeline.stages[0].stderr, /line 3.*Skipped a line with too few columns/);
    },
  );

  await withFiles({ "far.csv": "500,0,0\n501,1,1\n" }, (folder) => {
    const commandLine = [
      "view-points",
      "-;colour=0:5,red:red",
      `${folder}/far.csv;colour=blue;title=far`,
      "--weight",
      "5",
    ];
    return step("Reset view fits the sources that are ticked", [commandLine], async (page, pipeline) => {
      await pipeline.write("0,0,0\n1,1,1\n");
      await shows(page, RED);
      await page.getByText("z 0 to 5").waitFor();
      await page.getByRole("button", { name: "Reset view" }).click();
      await shows(page, RED, BLUE);
      await page.getByLabel("stdin").uncheck();
      await page.getByRole("button", { name: "Reset view" }).click();
      await until(async () => (await drawn(page))[BLUE]?.length === 50);
    });
  });

  await step("the page reconnects", [[...fixed, "x,r,g,b"]], async (page, pipeline, faults) => {
    await pipeline.write("0,255,0,0\n");
    await shows(page, RED);
    await page.context().setOffline(true);
    await pipeline.write("1,0,255,0\n");
    await page.getByText("does not answer").waitFor();
    await pipeline.write("2,0,0,255\n");
    await page.context().setOffline(false);
    await shows(page, RED, GREEN, BLUE);
    assert.equal(await page.locator("#status").textContent(), "");
    faults.splice(0, Infinity, ...faults.filter((fault) => !fault.includes("ERR_INTERNET_DISCONNECTED")));
  });

  await step(
    "coming back finds the same view, and leaving for good ends it",
    [[...fixed, "x,r,g,b"]],
    async (page, pipeline) => {
      await pipeline.write("1,0,255,0\n");
      const first = await placeOf(page, GREEN);
      await page.mouse.move(400, 450);
      await page.mouse.wheel(0, -300);
      await until(async () => apart(await placeOf(page, GREEN), first) > 20);
      await until(() => page.evaluate(() => history.state?.camera));
      const zoomed = await placeOf(page, GREEN);
      await page.goto("about:blank");
      await page.waitForTimeout(5000);
      await page.goBack();
      assert.deepEqual(await placeOf(page, GREEN), zoomed);
      await page.reload();
      assert.deepEqual(await placeOf(page, GREEN), zoomed);
      await page.goto("about:blank");
      const [{ child, heard }] = pipeline.stages;
      assert.equal((await child.status).code, 0);
      await heard;
      assert.match(pipeline.stages[0].stderr, /The page was closed/);
    },
  );
});
