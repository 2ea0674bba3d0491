import { dataFile, seededRandom } from "../data.ts";
import type { Bench, Probe } from "../job.ts";
import { measure } from "../measure.ts";

interface Shape {
  readonly rows: number;
  readonly columns: number;
  readonly cellBytes: number;
  readonly keys: number;
}

/** Each is 20 MB or so, and 200 MB once it has grown. */
const GROWING: Record<string, [small: Shape, grows: (keyof Shape)[]]> = {
  rows: [{ rows: 250_000, columns: 10, cellBytes: 7, keys: 1000 }, ["rows"]],
  columns: [{ rows: 500, columns: 5000, cellBytes: 7, keys: 100 }, ["columns"]],
  "cell length": [{ rows: 200, columns: 3, cellBytes: 50_000, keys: 100 }, ["cellBytes"]],
  "distinct keys": [{ rows: 600_000, columns: 3, cellBytes: 10, keys: 600_000 }, ["rows", "keys"]],
};

const CALLS = [
  ["cat", "--to", "jsonl"],
  ["filter", "c1 > 500"],
  ["sort", "c0,c1"],
  ["group", "c0", "n = sum(c1)"],
  ["frequency", "c0"],
  ["dedup", "--on", "c0"],
  ["stats"],
  ["check"],
];
/** Ten times, and room for a logarithm and for tables that no longer fit the cache. */
const MOST_GROWTH = 15;

/** A key, a number, and then words. */
function tableOf(bench: Bench, { rows, columns, cellBytes, keys }: Shape): Promise<string> {
  const random = seededRandom(3), whole = (bound: number): number => Math.floor(random() * bound);
  const word = (bound: number): string => whole(bound).toString(36).padStart(cellBytes, "w");
  const line = (): string => [word(keys), whole(1000), ...Array.from({ length: columns - 2 }, () => word(1e6))].join();
  return dataFile(bench, `${[rows, columns, cellBytes, keys].join("-")}.csv`, 250, function* () {
    yield `${Array.from({ length: columns }, (_, column) => `c${column}`)}\n`;
    const step = Math.ceil(1e6 / columns / cellBytes);
    for (let row = 0; row < rows; row += step) yield `${Array.from({ length: step }, line).join("\n")}\n`;
  });
}

export default function jobs(bench: Bench): Probe[] {
  async function secondsOf(args: string[], file: string): Promise<number> {
    const contenders = [{ name: "tk", command: [bench.tk, ...args, file] }];
    return (await measure(bench, { name: args[0], prepare: () => contenders }, contenders, 1))[0].seconds;
  }
  return Object.entries(GROWING).map(([name, [shape, grows]]) => ({
    name: `ten times the ${name}`,
    async probe() {
      const larger = { ...shape, ...Object.fromEntries(grows.map((part) => [part, 10 * shape[part]])) };
      const small = await tableOf(bench, shape), large = await tableOf(bench, larger), ratios: number[] = [];
      for (const args of CALLS) ratios.push(await secondsOf(args, large) / await secondsOf(args, small));
      return {
        figure: CALLS.map(([verb], index) => `${verb} ${ratios[index].toFixed(1)}`).join(", "),
        target: `${MOST_GROWTH} times the time`,
        isMet: ratios.every((ratio) => ratio <= MOST_GROWTH),
      };
    },
  }));
}
