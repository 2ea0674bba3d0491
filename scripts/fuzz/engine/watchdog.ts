// A Worker, since a runner that is stuck in a loop runs no timer of its own.
import { cpuSeconds, report } from "./report.ts";

/** In CPU time, so that a busy machine makes no finding. */
const MOST_BUSY_SECONDS = 10;
const MOST_IDLE_SECONDS = 120;
const MOST_MEMORY_BYTES = 1.5 * 2 ** 30;

addEventListener("message", (event) => {
  const progress: Int32Array = (event as MessageEvent).data;
  let input = -1, since = 0, cpuSince = 0;
  setInterval(() => {
    if (input !== Atomics.load(progress, 0)) [input, since, cpuSince] = [progress[0], Date.now(), cpuSeconds()];
    if (Deno.memoryUsage().rss > MOST_MEMORY_BYTES) stop("Run-away memory");
    if (cpuSeconds() - cpuSince > MOST_BUSY_SECONDS) stop("A hang, busy");
    if (Date.now() - since > MOST_IDLE_SECONDS * 1000) stop("A hang, idle");
  }, 250);
});

function stop(finding: string): void {
  report({ finding });
  // In a Worker, `Deno.exit` ends only the Worker.
  Deno.kill(Deno.pid, "SIGKILL");
}
