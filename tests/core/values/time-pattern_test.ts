import assert from "node:assert/strict";
import fc from "fast-check";
import * as patterns from "../../../core/values/time-pattern.ts";
import { pythonWith } from "../../support/peers.ts";

const timeWriter = (pattern) => patterns.timeWriter(pattern);

function timeReader(pattern) {
  const read = patterns.timeReader(pattern);
  return (text) => read(text) && read(text).wall - BigInt((read(text).offset ?? 0) * 1e6);
}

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

const PYTHON = pythonWith("import datetime");

Deno.test("weeks and weekdays are written and read as Python does", PYTHON, async () => {
  const patterns = ["%Y-%W-%w", "%Y %U %a", "%G-W%V-%u", "%c"];
  const days = await PYTHON.json(`import datetime, json
days = [datetime.datetime(year, 12, 24) + datetime.timedelta(n) for year in range(1999, 2028) for n in range(16)]
print(json.dumps([[(day - datetime.datetime(1970, 1, 1)).days] + [day.strftime(p) for p in ${
    JSON.stringify(patterns)
  }] for day in days]))`);
  for (const [index, pattern] of patterns.entries()) {
    const read = timeReader(pattern), write = timeWriter(pattern);
    for (const [day, ...texts] of days) {
      const time = BigInt(day) * 86_400_000_000n;
      assert.deepEqual([write(time), read(texts[index])], [texts[index], time]);
    }
  }
  assert.equal(timeReader("%G-%V")("2023-53"), undefined);
});
