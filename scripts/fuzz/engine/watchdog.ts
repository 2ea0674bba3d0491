// A Worker, since a runner that is stuck in a loop runs no timer of its own.
import { cpuSeconds, report } from "./report.ts";

/** In CPU time, so that a busy machine makes no finding. */
const MOST_BUSY_SECONDS = 10;
/** In ticks of a quarter second, so that a machine that sleeps makes none either. */
const MOST_IDLE_TICKS = 480;
const MOST_MEMORY_BYTES = 1.5 * 2 ** 30;

addEventListener("message", (event) => {
  const progress: Int32Array = (event as MessageEvent).data;
  let input = -1, ticks = 0, cpuSince = 0;
  setInterval(() => {
    if (input !== Atomics.load(progress, 0)) [input, ticks, cpuSince] = [progress[0], 0, cpuSeconds()];
    if (Deno.memoryUsage().rss > MOST_MEMORY_BYTES) stop("Run-away memory");
    if (cpuSeconds() - cpuSince > MOST_BUSY_SECONDS) stop("A hang, busy");
    if (++ticks > MOST_IDLE_TICKS) stop("A hang, idle");
  }, 250);
});

function stop(finding: string): void {
  report({ finding });
  // In a Worker, `Deno.exit` ends only the Worker.
  Deno.kill(Deno.pid, "SIGKILL");
}
