import assert from "node:assert/strict";
import { Arena } from "../../../core/wasm/arena.ts";

Deno.test("scratch is aligned and clear of the owner's bytes, whatever their number", () => {
  for (const reservedBytes of [0, 1, 2, 4098, 65535]) {
    const arena = new Arena(reservedBytes, 1024), first = arena.allocate(3), second = arena.allocate(5);
    assert.deepEqual([first % 16, second % 16, first >= reservedBytes], [0, 0, true], `${reservedBytes}`);
  }
});
