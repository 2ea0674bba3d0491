import assert from "node:assert/strict";
import fc from "fast-check";
import { claim, createQueue, evenTargets } from "../../../core/exec/threads/morsel-queue.ts";
import { SEEDED } from "./tables.ts";

const file = { size: Infinity, readAt: (into) => into.length };
const scan = { cut: (bytes) => bytes.length };

Deno.test("however threads take turns and end their morsels, each byte is in exactly one", () =>
  fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 1, max: 60 }),
      fc.integer({ min: 0, max: 70 }),
      fc.infiniteStream(fc.tuple(fc.nat(2), fc.nat(9))),
      async (parts, longest, turns) => {
        const shared = createQueue("", evenTargets(0, 10 * parts + 1, 10), 10 * longest), done = [];
        const threads = [0, 1, 2].map(() => ({ queue: { ...shared }, stretch: undefined }));
        while (threads.length > 0) {
          const [pick, luck] = turns.next().value, index = pick % threads.length, thread = threads[index];
          if (!thread.stretch) {
            thread.stretch = await claim(thread.queue, scan, file);
            if (!thread.stretch) threads.splice(index, 1);
          } else if (luck === 0 || !await thread.stretch.extend()) {
            thread.stretch.release();
            done.push(thread.stretch);
            thread.stretch = undefined;
          }
        }
        done.sort((a, b) => a.from - b.from);
        assert.deepEqual([...done.map(({ from }) => from), 10 * parts], [0, ...done.map(({ to }) => to)]);
        assert.ok(done.every(({ index, next }) => next - index <= Math.max(1, longest)));
      },
    ),
    SEEDED,
  ));
