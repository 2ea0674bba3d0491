import { Buffer } from "node:buffer";
import { isDeepStrictEqual } from "node:util";
import { runCommandLine } from "../../../core/cli/main.ts";
import { bytesSource, type Chunks, type Plugin } from "../../../core/mod.ts";
import { PLUGINS } from "../../../main.ts";

export type Content = string | Uint8Array | Chunks;

export interface Outcome {
  readonly status: number;
  readonly stdout: string;
  readonly stderr: string;
  readonly bytes: Uint8Array;
}

/** The host's hint on an error that is not one of tk's own, or a line of a stack trace. */
const UNEXPECTED = /^hint: TK_DEBUG=1|^(?!InputError|UsageError)\w*Error\b.*\n +at /m;
let isShowing = false;

export function showCalls(): void {
  isShowing = true;
}

/** Prints what is about to be tried, when one input is made again. */
export function show(...things: unknown[]): void {
  if (!isShowing) return;
  const text = (thing: unknown): unknown =>
    thing instanceof Uint8Array ? Array.from(thing, (byte) => String.fromCharCode(byte)).join("") : thing;
  console.log(...things.map((thing) => Deno.inspect(text(thing), { depth: 9, strAbbreviateSize: 2000 })));
}

/** Runs a command line in this process. Each of `files` has the address `memory:NAME`. A refusal is no finding. */
export async function tk(args: string[], stdin: Content, files: Record<string, Content> = {}): Promise<Outcome> {
  show(args, stdin, files);
  const open = (address: string): ReturnType<typeof bytesSource> =>
    bytesSource(files[address.slice("memory:".length)], address);
  const memory: Plugin = { api: 1, name: "memory", transports: { memory: { summary: "", open } } };
  const chunks: Uint8Array[] = [];
  let stderr = "";
  const status = await runCommandLine(args, [...PLUGINS, memory], {
    input: () => bytesSource(stdin, "stdin"),
    output: { write: (chunk) => void chunks.push(chunk.slice()), close() {}, abort() {} },
    error: (text) => void (stderr += text),
  });
  if (UNEXPECTED.test(stderr)) throw new Error(stderr.slice(stderr.lastIndexOf("tk: ")));
  const bytes = new Uint8Array(Buffer.concat(chunks));
  return { status, stdout: new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes), stderr, bytes };
}

export function agree(what: string, one: unknown, other: unknown): void {
  if (isDeepStrictEqual(one, other)) return;
  const [a, b] = [one, other].map((value) => String(JSON.stringify(value)));
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  const around = (text: string): string => text.slice(Math.max(0, at - 150), at + 250);
  throw new Error(`${what}\n  ${around(a)}\n  ${around(b)}`);
}
