// Times dist/tk beside each peer that is there, as whole processes, after comparing their outputs.
// Usage: deno task bench [--scale 1] [--runs 3] [--only REGEX] [--peers REGEX]
// Each file in bench/jobs/ exports a function that gives its jobs.
import { parseArgs } from "node:util";
import type { Bench, Job, Probe } from "./bench/job.ts";
import { measure, type Measured } from "./bench/measure.ts";
import { cacheFolder } from "./build/run.ts";

const { values } = parseArgs({
  options: {
    scale: { type: "string", default: "1" },
    runs: { type: "string", default: "3" },
    only: { type: "string", default: "" },
    peers: { type: "string", default: "" },
  },
});

const bench: Bench = {
  tk: Deno.realPathSync(new URL("../dist/tk", import.meta.url)),
  folder: cacheFolder("bench"),
  scale: Number(values.scale),
};

function row({ name, targets = [], atMostSeconds }: Job, [tk, ...peers]: Measured[]): string {
  const show = ({ seconds, peakMegabytes }: Measured): string =>
    `${seconds.toFixed(seconds < 1 ? 3 : 2)} s${peakMegabytes ? `, ${peakMegabytes} MB` : ""}`;
  const verdicts = targets.map(({ against, atMost }) => {
    const best = Math.min(
      ...peers.filter((peer) => against.includes(peer.name) && !peer.fault).map((peer) => peer.seconds),
    );
    if (best === Infinity) return `no ${against.join(" or ")}`;
    const ratio = tk.seconds / best, verdict = atMost && ` (${ratio <= atMost ? "within" : "**over**"} ${atMost})`;
    return `${ratio.toFixed(2)} of ${against.length > 1 ? "the fastest engine" : against[0]}${verdict ?? ""}`;
  });
  if (atMostSeconds) {
    verdicts.push(`${tk.seconds <= atMostSeconds ? "within" : "**over**"} ${atMostSeconds.toFixed(2)} s`);
  }
  const others = peers.map((peer) => `${peer.name} ${peer.fault ?? show(peer)}`);
  return `| ${name} | ${show(tk)} | ${others.join("; ")} | ${verdicts.join("; ")} |`;
}

console.log("| Job | tk | Peers | tk's time, and its target |\n| --- | --- | --- | --- |");
const jobFolder = new URL("bench/jobs/", import.meta.url);
for (const file of [...Deno.readDirSync(jobFolder)].map((entry) => entry.name).sort()) {
  const jobs: (Job | Probe)[] = (await import(new URL(file, jobFolder).href)).default(bench);
  for (const job of jobs.filter(({ name }) => new RegExp(values.only).test(name))) {
    if ("probe" in job) {
      const { figure, target, isMet } = await job.probe();
      console.log(`| ${job.name} | ${figure} | | ${isMet ? "within" : "**misses**"} ${target} |`);
      continue;
    }
    const [tk, ...peers] = await job.prepare();
    const chosen = peers.filter(({ name }) => new RegExp(values.peers, "i").test(name));
    const results = await measure(bench, job, [tk, ...chosen], Number(values.runs));
    if (results.some(({ fault }) => fault)) Deno.exitCode = 1;
    console.log(row(job, results));
  }
}
