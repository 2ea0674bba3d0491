// What the host accepts from a sandbox. The host is the real one; its Worker is replaced by one that answers wrongly.
import { fileURLToPath } from "node:url";
import { ROOT, type Unchecked } from "../../core/sandbox/channel.ts";
import { mutateValue } from "./shared/mutate.ts";
import type { Random } from "./shared/random.ts";
import { show, tk } from "./shared/tk.ts";

const TYPES = ["string", "bytes", "bool", "int8", "uint64", "float32", "time"];
const OTHERS = [...TYPES, NaN, 1n, new Map(), new Uint8Array(2), Int32Array.of(-1, 9), new BigInt64Array(2)];
const MANIFEST = {
  api: 1,
  name: "probe",
  commands: {
    probe: {
      summary: "A probe",
      options: { size: { type: "integer", short: "s", default: 1, min: 0, help: "A size" } },
      operands: { word: { type: "string", optional: true, choices: ["a"], help: "A word" } },
      fields: { x: "float64?" },
      examples: [{ task: "Probe", args: ["a"], stdin: "x\n1\n" }],
      run: true,
    },
  },
};
const SCHEMA = [{ name: "x", type: "string" }, { name: "n", type: "float64", binary: "d" }, {
  name: "s",
  type: "string",
}];
const CELLS = { bytes: Uint8Array.of(49, 50), starts: Int32Array.of(0, 1), ends: Int32Array.of(1, 2) };
const LENT = { id: 0, rows: Int32Array.of(1, 0) };
const BATCH = {
  length: 2,
  columns: [{ lent: { ...LENT, column: 0 } }, { data: { values: Float64Array.of(1, 2), nulls: new Uint8Array(2) } }, {
    data: { ...CELLS, literals: Uint8Array.of(0, 1) },
  }],
  origin: { lent: LENT },
};
const ERROR = { message: "no", status: 1, at: { source: "stdin", line: 2, column: "x" }, hint: "h", excerpt: "e" };
const JOBS = [[], ["--to=jsonl"], ["--to=table"], ["--help"], ["then", "sort", "n"], ["then", "stats"], [
  "then",
  "map",
  "y = s + n",
]];

/** What a sound sandbox sends when `method` is called: its own calls first, and last the answer. */
function soundMessages(random: Random, { id, method, args }: Unchecked): Unchecked[] {
  const call = (target: number, method: string, ...args: unknown[]): unknown => ({ id: 0, target, method, args });
  if (method === "load") return [{ id, result: MANIFEST }];
  if (method === "run") {
    const { target, input } = args[1], writing = { to: "csv", outDelimiter: ";", noOutHeader: false };
    const records = { target: 1, schema: SCHEMA, maps: input?.target, writing };
    return [call(target, "setStatus", 0), call(ROOT, "log", "note", ERROR.at), { id, result: { records } }];
  }
  if (method === "map") {
    const result = { batch: BATCH, used: [["numbers", 0]], hasFailed: random.oneIn(4) };
    return [call(1, "view", 0, "times", 0), call(1, "locate", 0, 1), { id, result }];
  }
  return [method === "fail" ? { id, error: ERROR } : { id, result: undefined }];
}

function wrongWorker(random: Random): unknown {
  const spoiled = random.pick(["load", "needs", "run", "run", "map", "map", "map", "fail"]);
  return class {
    onmessage?: (event: { data: unknown }) => void;
    terminate(): void {}
    postMessage(asked: Unchecked): void {
      if (!asked.method) return;
      const sound = soundMessages(random, asked);
      const sent = asked.method === spoiled ? sound.map((message) => mutateValue(random, message, OTHERS)) : sound;
      for (const data of structuredClone(sent)) {
        if (asked.method === "load" && data?.result) data.result = JSON.stringify(data.result, withoutBigInts);
        show(data);
        queueMicrotask(() => this.onmessage!({ data }));
      }
    }
  };
}

function withoutBigInts(_key: string, value: unknown): unknown {
  return typeof value === "bigint" ? Number(value) : value;
}

export default async function (random: Random): Promise<void> {
  const { Worker } = globalThis, plugin = `--plugin=${fileURLToPath(import.meta.url)}`;
  Object.assign(globalThis, { Worker: wrongWorker(random) });
  try {
    await tk([plugin, "--plugin-timeout=0.05", "probe", ...random.pick(JOBS)], "x\n1\n2\n");
  } finally {
    Object.assign(globalThis, { Worker });
  }
}
