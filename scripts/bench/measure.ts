import { exists } from "../build/run.ts";
import { sameBytes } from "./agreement.ts";
import type { Bench, Contender, Job } from "./job.ts";

export interface Measured {
  readonly name: string;
  /** The least wall time of the runs. */
  seconds: number;
  peakMegabytes?: number;
  /** Why a peer has no time. */
  fault?: string;
}

const GNU_TIME = "/usr/bin/time";
/** One run tells enough of a contender this slow. */
const SLOW_SECONDS = 6;

function isThere(program: string): boolean {
  return program.includes("/")
    ? exists(program)
    : Deno.env.get("PATH")!.split(":").some((folder) => exists(`${folder}/${program}`));
}

/** Runs each contender once into a file and compares; then times them in turns, writing to /dev/null. */
export async function measure(bench: Bench, job: Job, all: Contender[], runs: number): Promise<Measured[]> {
  const contenders = all.filter(({ command }) => isThere(command[0]));
  const scratch = Deno.makeTempDirSync({ dir: bench.folder });
  const results: Measured[] = [];
  try {
    for (const [index, contender] of contenders.entries()) {
      const ours = `${scratch}/ours`, output = index === 0 ? ours : `${scratch}/theirs`;
      const { fault, peakMegabytes } = await runOnce(contender, output, `${scratch}/peak`);
      if (fault && index === 0) throw new Error(`${job.name}: tk ${fault}`);
      const agrees = index === 0 || fault || await (contender.agree ?? job.agree ?? sameBytes)(ours, output);
      results.push({
        name: contender.name,
        seconds: Infinity,
        peakMegabytes,
        fault: agrees ? fault : "gave another result",
      });
    }
  } finally {
    Deno.removeSync(scratch, { recursive: true });
  }
  for (let run = 0; run < runs; run++) {
    for (const [index, result] of results.entries()) {
      if (result.fault || (run > 0 && result.seconds > SLOW_SECONDS)) continue;
      const { seconds, fault } = await runOnce(contenders[index], "/dev/null");
      Object.assign(result, { seconds: Math.min(result.seconds, seconds), fault });
    }
  }
  return results;
}

async function runOnce(
  { name, command, stdin = "/dev/null" }: Contender,
  output: string,
  peakFile?: string,
): Promise<Measured> {
  const watched = peakFile !== undefined && exists(GNU_TIME);
  const words = [...watched ? [GNU_TIME, "-f", "%M", "-o", peakFile] : [], ...command];
  const args = ["-c", 'exec "$@" < "$BENCH_IN" > "$BENCH_OUT"', "-", ...words];
  const started = performance.now();
  const { success, stderr } = await new Deno.Command("sh", { args, env: { BENCH_IN: stdin, BENCH_OUT: output } })
    .output();
  const seconds = (performance.now() - started) / 1000;
  if (!success) return { name, seconds, fault: `failed: ${new TextDecoder().decode(stderr).trim().slice(-200)}` };
  return {
    name,
    seconds,
    peakMegabytes: watched ? Math.round(Number(Deno.readTextFileSync(peakFile)) / 1024) : undefined,
  };
}
