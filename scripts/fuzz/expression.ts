// Expressions from the grammar, some then damaged. A batch at a time must give what a record at a time gives.
import { FUNCTIONS } from "../../core/expr/functions/call.ts";
import { AWKWARD, mutateText } from "./shared/mutate.ts";
import type { Random } from "./shared/random.ts";
import { spell } from "./shared/tables.ts";
import { agree, tk } from "./shared/tk.ts";

const OPERATORS = [..."+ - * / // % ** << >> & ^ | == != < <= > >= and or && || in".split(" "), "not in"];
const WORDS = [...OPERATORS, ..."()[],.;=`\"'\\#~!_e", " if ", " else ", " is ", "not ", "0x", "r'", "\\u", "abs("];
const NUMBERS = "0 1 -1 2 0.5 64 400 -400 1e9 1e18 1e308 0xff 9007199254740993 9223372036854775808 inf nan".split(" ");
const TEXTS = ["day", "us", "month", "%F %T.%f%z", "%j%y %b %I%p", "%", "(a)|.", "(?i)^$", "$1\\2", "", "2024-02-29"];
const AGGREGATES = "count sum mean min max stddev median quantile first last distinct mode".split(" ");
const CALLS = Object.entries(FUNCTIONS).filter(([name]) => name !== "now");

function leaf(random: Random, type: string): string {
  if (random.oneIn(8)) return random.pick(["n", "s", "t", "null", "true", "time(t)", "duration(n)"]);
  if (type === "time") return random.pick(["t", "time(t)", `from_epoch(${random.pick(NUMBERS)})`]);
  if (type !== "text") return random.oneIn(2) ? "n" : random.pick(NUMBERS);
  return random.oneIn(3) ? "s" : JSON.stringify(random.pick(random.pick([TEXTS, TEXTS, AWKWARD])));
}

function expression(random: Random, depth: number, type = "number"): string {
  if (depth === 0 || random.oneIn(type === "text" ? 2 : 5)) return leaf(random, type);
  const part = (type?: string): string => expression(random, depth - 1, type);
  const call = (): string => {
    const [name, { usage, takes }] = random.pick(CALLS), count = usage.split(",").length;
    return `${name}(${random.list(usage.endsWith("?") ? count - 1 : count, count, (i) => part(takes[i]))})`;
  };
  return random.pick([
    call,
    call,
    call,
    () => `(${part()} ${random.pick(OPERATORS)} ${part()})`,
    () => `(${part("time")} ${random.pick(["+", "-", "<"])} ${part(random.pick(["time", "number"]))})`,
    () => `(${random.pick(["-", "~", "not "])}${part()})`,
    () => `(${part(type)} if ${part()} else ${part(type)})`,
    () => `(${part(type)} in [${random.list(0, 3, () => part(type))}])`,
  ])();
}

export default async function (random: Random): Promise<void> {
  const made = expression(random, 1 + random.below(3)), text = random.oneIn(4) ? mutateText(random, made, WORDS) : made;
  const numbers = ["", "0", "-3", "2.5", "1e300", "9007199254740993", "nan"];
  const times = ["", "2024-02-29T12:00:00Z", "0001-01-01", "9999-12-31T23:59:59.999999"];
  const rows = random.list(2, 4, () => spell([["k", random.pick(numbers), random.pick(AWKWARD), random.pick(times)]]));
  const run = (records: string[], ...args: string[]): ReturnType<typeof tk> =>
    tk([args[0], "--strict", "--no-out-header", ...args.slice(1)], `k,n,s,t\n${records.join("")}`);
  if (random.oneIn(4)) return void await run(rows, "group", "--", "k", `y = ${random.pick(AGGREGATES)}(${text})`);
  if (random.oneIn(6)) return void await run(rows, "filter", "--", text);
  const map = ["map", `--to=${random.pick(["csv", "jsonl"])}`, "--", `y = ${text}`], whole = await run(rows, ...map);
  if (whole.status !== 0) return;
  let singly = "";
  for (const row of rows) singly += (await run([row], ...map)).stdout;
  agree("A record's result depends on its batch", whole.stdout, singly);
}
