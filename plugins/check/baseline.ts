import { type Context, quoted, UsageError } from "tk";
import { isFile, relativePath } from "tk/internal";
import { isObject, readDescriptor } from "./descriptor.ts";
import type { Details, ErrorType } from "./findings.ts";
import { folderOf } from "./package/paths.ts";
import type { DeclaredRule } from "./rules/declared.ts";

const VERSION = 1;
const HASH_DIGITS = 16;

/** What makes two errors the same. */
interface Identity {
  /** From the baseline's folder, so that it does not matter where tk is run. */
  readonly file: string;
  readonly type: string;
  readonly rule?: string;
  readonly field?: string;
  readonly hash: string;
}

function keyOf({ file, type, rule, field, hash }: Identity): string {
  return JSON.stringify({ file, type, rule, field, hash });
}

/** Errors that are known, and so pass. Each passes as many times as it was recorded. */
export class Baseline {
  readonly #paths = new Map<string, string>();

  private constructor(
    private readonly path: string,
    private readonly isUpdating: boolean,
    private readonly counts: Map<string, number>,
    private readonly sha256: (text: string) => string,
  ) {}

  static async open(path: string, isUpdating: boolean, host: Pick<Context, "open">): Promise<Baseline> {
    const exists = isFile(path);
    if (!exists && !isUpdating) {
      throw new UsageError(`Cannot read the baseline ${quoted(path)}: No such file`, {
        hint: "--update-baseline makes it",
      });
    }
    // One that is to be replaced is read too, so that a slip cannot replace a file of another kind.
    const recorded = exists && Deno.statSync(path).size > 0 ? await readCounts(path, host) : new Map();
    const { createHash } = await import("node:crypto");
    const sha256 = (text: string): string => createHash("sha256").update(text).digest("hex");
    return new Baseline(path, isUpdating, isUpdating ? new Map() : recorded, sha256);
  }

  /** Whether an error is known. While updating, it becomes so. */
  passes(type: ErrorType, details: Details & { file: string }, rule?: DeclaredRule): boolean {
    // The rest of that file was not checked, so passing this would pass every later error too.
    if (type === "source-error") return false;
    const key = keyOf({
      file: this.#pathOf(details.file),
      type,
      rule: rule?.name ?? rule?.text,
      field: details.fieldName,
      hash: this.sha256(JSON.stringify(details.content ?? [details.cell ?? ""])).slice(0, HASH_DIGITS),
    });
    const count = (this.counts.get(key) ?? 0) + (this.isUpdating ? 1 : -1);
    if (count >= 0) this.counts.set(key, count);
    return count >= 0;
  }

  /** Sorted, with an error on each line, so that a diff shows what came and went. */
  async save(host: Pick<Context, "create">): Promise<void> {
    const lines = [...this.counts].map(([key, count]) => `\n    ${JSON.stringify({ ...JSON.parse(key), count })}`)
      .sort();
    const sink = await host.create(this.path);
    await sink.write(new TextEncoder().encode(`{\n  "version": ${VERSION},\n  "known": [${lines.join(",")}\n  ]\n}\n`));
    await sink.close();
  }

  #pathOf(file: string): string {
    if (file === "stdin" || /^[a-z][a-z\d-]+:/.test(file)) return file;
    if (!this.#paths.has(file)) this.#paths.set(file, relativePath(folderOf(this.path), file));
    return this.#paths.get(file)!;
  }
}

async function readCounts(path: string, host: Pick<Context, "open">): Promise<Map<string, number>> {
  // It is JSON, whatever it is named.
  const baseline = await readDescriptor(await host.open(path), "baseline", true);
  if (!isObject(baseline.value) || !baseline.find("version")) throw notBaseline(path);
  const version = baseline.get("version").value;
  if (typeof version === "number" && version > VERSION) {
    throw baseline.error(`This baseline has version ${version}, and this tk reads ${VERSION}`, "Use a newer tk");
  }
  if (version !== VERSION || !baseline.find("known")) throw notBaseline(path);
  const counts = new Map<string, number>();
  for (const entry of baseline.get("known").items()) {
    const [file, type, hash] = ["file", "type", "hash"].map((key) => entry.get(key).string());
    const key = keyOf({ file, type, hash, rule: entry.find("rule")?.string(), field: entry.find("field")?.string() });
    counts.set(key, (counts.get(key) ?? 0) + entry.get("count").count(1));
  }
  return counts;
}

function notBaseline(source: string): UsageError {
  return new UsageError("This is not a baseline", { at: { source }, hint: "Name a new file, with --update-baseline" });
}
