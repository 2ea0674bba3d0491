import assert from "node:assert/strict";
import fc from "fast-check";
import { timeReader, timeWriter } from "../../../core/record/time-pattern.ts";

Deno.test("a time written by a pattern agrees with Date, and reads back", () => {
  const patterns = ["%FT%T.%f%z", "%A %e %B %Y (%I:%M:%S %p) %f", "%Y%j%H%M%S%f %% %Z"];
  const readers = patterns.map(timeReader),
    writers = patterns.map(timeWriter),
    http = timeWriter("%a, %d %b %Y %T GMT");
  fc.assert(
    fc.property(fc.bigInt(-(2n ** 54n), 2n ** 57n), (time) => {
      writers.forEach((write, index) => assert.equal(readers[index](write(time)), time));
      assert.equal(http(time - time % 1000n), new Date(Number(time / 1000n)).toUTCString());
    }),
    { seed: 1, numRuns: 500 },
  );
});

Deno.test("a pattern reads short numbers and zones, and refuses what the calendar lacks", () => {
  assert.equal(timeReader("%d.%m.%y %H:%M %z")("2.1.70 1:00 +01:00"), 86_400_000_000n);
  assert.equal(timeReader("%d.%m.%Y")("31.04.2024"), undefined);
  assert.equal(timeReader("%d.%m.%Y")("01x04x2024"), undefined);
  assert.equal(timeReader("%Y %j")("2023 366"), undefined);
});
