import assert from "node:assert/strict";
import fc from "fast-check";
import { selectPlace } from "../../../core/exec/aggregate/select.ts";
import { SEEDED } from "./tables.ts";

Deno.test("selection puts at a place what sorting would, with nothing smaller after it", () =>
  fc.assert(
    fc.property(
      fc.array(fc.integer({ min: 0, max: 40 }), { minLength: 1, maxLength: 300, size: "max" }),
      fc.nat(),
      (list, n) => {
        const values = Float64Array.from(list), sorted = values.toSorted(), place = n % list.length;
        selectPlace(values, place);
        assert.equal(values[place], sorted[place]);
        assert.deepEqual(values.subarray(place).toSorted(), sorted.subarray(place));
      },
    ),
    SEEDED,
  ));
