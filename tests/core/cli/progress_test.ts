import assert from "node:assert/strict";
import { progressLine, withProgress } from "../../../core/cli/progress.ts";
import { bytesSource } from "../../../core/mod.ts";

Deno.test("the line shows the rate and the time left, and fits the terminal", () => {
  const progress = { bytes: 25e6, total: 1e8, seconds: 30 };
  assert.equal(progressLine(progress, 54), "██░░░░░░░  25%  25.0 MB of 100 MB  833 kB/s  1:30 left");
  assert.equal(progressLine(progress, 20).length, 20);
  assert.equal(progressLine({ bytes: 1500, seconds: 3700 }, 80), "1.5 kB  0 B/s  1:01:40");
});

/** What standard error gets when half of a source is read, a while passes, and a warning is given. */
async function shownAfter(quietMs) {
  const shown = [], streams = withProgress({ output: {}, error: (text) => shown.push(text) }, quietMs);
  const source = streams.watch(bytesSource("12345678"));
  await source.read(new Uint8Array(4));
  await new Promise((resolve) => setTimeout(resolve, 250));
  streams.error("warning\n");
  await source.close();
  return shown;
}

Deno.test("a short run shows no progress", async () => assert.deepEqual(await shownAfter(60_000), ["warning\n"]));

Deno.test("a long run shows it, and erases it before anything else is said", async () => {
  const shown = await shownAfter(0);
  assert.match(shown[0], / 50% {2}4 B of 8 B/);
  assert.deepEqual(shown.slice(-2), ["\r\x1b[K", "warning\n"]);
});
