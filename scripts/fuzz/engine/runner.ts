// Tries one target's inputs in turn for some CPU time: runner.ts TARGET SEED FIRST_INPUT SECONDS
import { cpuSeconds, report } from "./report.ts";
import { loadTarget, tryInput } from "./targets.ts";

const target = await loadTarget(Deno.args[0]), [seed, first, seconds] = Deno.args.slice(1).map(Number);
const progress = new Int32Array(new SharedArrayBuffer(4));
new Worker(new URL("watchdog.ts", import.meta.url), { type: "module" }).postMessage(progress);

for (let input = first; input === first || cpuSeconds() < seconds; input++) {
  Atomics.store(progress, 0, input);
  report({ input, cpuSeconds: cpuSeconds() });
  const finding = await tryInput(target, seed, input);
  if (finding) report({ finding });
  // Timers, unhandled rejections and finalizers get their turn only between tasks.
  if (input % 16 === 0) await new Promise((resolve) => setTimeout(resolve));
}
Deno.exit(0);
