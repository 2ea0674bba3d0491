// deno task fuzz [--seconds N] [--seed N] [--input N] [TARGET...]
import { parseArgs } from "node:util";
import { supervise } from "./fuzz/engine/supervisor.ts";
import { loadTarget, targetNames, tryInput } from "./fuzz/engine/targets.ts";
import { showCalls } from "./fuzz/shared/tk.ts";

const { values, positionals } = parseArgs({
  options: { seconds: { type: "string", default: "10" }, seed: { type: "string" }, input: { type: "string" } },
  allowPositionals: true,
});
const seed = Number(values.seed ?? Date.now() % 1e6), seconds = Number(values.seconds);
const names = positionals.length > 0 ? positionals : targetNames();
const unknown = names.find((name) => !name.endsWith(".ts") && !targetNames().includes(name));
if (unknown || !Number.isInteger(seed) || !(seconds > 0)) {
  console.error("Usage: deno task fuzz [--seconds N] [--seed N] [--input N] [TARGET...]");
  console.error(`Targets: ${targetNames().join(" ")}`);
  Deno.exit(2);
}

if (values.input !== undefined) {
  showCalls();
  Deno.env.set("TK_DEBUG", "1");
  const finding = await tryInput(await loadTarget(names[0]), seed, Number(values.input));
  console.log(finding ?? "No finding");
  Deno.exit(finding ? 1 : 0);
}

console.log(`Seed ${seed}, ${seconds} s of CPU time for each target`);
const tallies = await Promise.all(names.map((name) =>
  supervise(name, seed, seconds, (input, finding) => {
    console.log(`\n${finding}\nAgain: deno task fuzz --seed ${seed} --input ${input} ${name}`);
  })
));
console.table(Object.fromEntries(names.map((name, index) => [name, tallies[index]])));
Deno.exit(tallies.some(({ findings }) => findings > 0) ? 1 : 0);
