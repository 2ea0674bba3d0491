/** JSON is written back with its own layout, and without the keys that its records leave out. */

import { limitsOf } from "../../base/limits.ts";
import { writeJson } from "../../formats/json/mod.ts";
import type { BatchStream } from "../../io/batch-stream.ts";
import { asBytes, type Chunks, readChunks } from "../../io/bytes.ts";
import { textSource } from "../../io/decode.ts";
import { findEncoding } from "../../io/encoding.ts";
import type { ReadOptions, WriteOptions } from "../../io/options.ts";
import { hashTree, type Json, type JsonLayout, parseTree, printTree } from "./json-tree.ts";
import { labelOf, type Reopen, type Rewriting, wouldLose } from "./rewriting.ts";

const START_LENGTH = 1 << 16;

/** How often each key has been seen, among so many objects in one place of the records. */
class KeyCounts {
  #objects = 0;
  readonly #keys = new Map<string, { count: number; inner: KeyCounts }>();

  add(node: Json): void {
    if (typeof node === "string" || !node.isObject) return;
    this.#objects++;
    for (const [name, value] of node.members) {
      const key = this.#keys.get(name!) ?? { count: 0, inner: new KeyCounts() };
      if (key.count++ === 0) this.#keys.set(name!, key);
      key.inner.add(value);
    }
  }

  /** Without the nulls of keys that some objects lack. */
  sparse(node: Json): Json {
    if (typeof node === "string" || !node.isObject) return node;
    const members = node.members.flatMap(([name, value]): [string, Json][] => {
      const key = this.#keys.get(name!);
      return key && value === "null" && key.count < this.#objects ? [] : [[name!, key?.inner.sparse(value) ?? value]];
    });
    return { isObject: true, members };
  }
}

export async function surveyJson(reopen: Reopen, reading: ReadOptions, mayBeList: boolean): Promise<Rewriting> {
  const first = await reopen(), { encoding } = await findEncoding(first, reading).finally(() => first.close());
  const source = first.name,
    keys = new KeyCounts(),
    { maxNesting } = limitsOf(reading),
    parse = (text: string, line?: number) => parseTree(text, () => ({ source, line }), maxNesting);

  /** Gives `take` each record of a text, and says how the text starts and ends. */
  async function walk(chunks: Chunks, take: (record: Json, number: number) => void): Promise<[string, string]> {
    let start = "", last = "", lineNumber = 0, count = 0, list: string[] | undefined;
    for await (const lines of linesOf(chunks)) {
      for (const line of lines) {
        if (start.length < START_LENGTH) start += line.slice(0, START_LENGTH);
        last = line;
        lineNumber++;
        if (count === 0 && mayBeList && line.trimStart().startsWith("[")) list ??= [];
        if (list) list.push(line);
        else if (line.trim() === "") continue;
        else if (/^\s*\{.*\}\s*$/s.test(line)) take(parse(line, lineNumber), ++count);
        else {throw wouldLose("its layout, which is no list of objects and not an object a line", {
            source,
            line: lineNumber,
          });}
      }
    }
    if (mayBeList && count === 1) throw wouldLose("the object that holds all the rest", { source });
    const whole = list?.join("") ?? "", skipped = lineNumber - (list?.length ?? 0);
    const locate = (offset: number) => ({ source, line: skipped + whole.slice(0, offset).split("\n").length });
    if (list) parseTree(whole, locate, maxNesting + 1, (item) => take(item, ++count));
    return [start, last];
  }

  const hashes: number[] = [], text = await textSource(await reopen(), { encoding: encoding.name });
  const [start, last] = await walk(readChunks(text), (record) => {
    keys.add(record);
    hashes.push(hashTree(record));
  });
  const style = styleOf(start, last);

  async function* writeAs(records: BatchStream, options: WriteOptions): AsyncGenerator<string, void> {
    const finish = (text: string): string => {
      if (style.escapesUnicode) {
        text = text.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
      }
      return style.crlf || options.crlf ? text.replaceAll("\n", "\r\n") : text;
    };
    let count = 0;
    for await (const lines of linesOf(await writeJson(records, options))) {
      const texts = lines.map((line) =>
        (count++ === 0 ? style.open : style.between) + printTree(keys.sparse(parse(line)), style, style.margin)
      );
      yield finish(texts.join(""));
    }
    yield finish(count > 0 ? style.close + style.end : style.open ? `[]${style.end}` : "");
  }

  async function verify(written: Chunks): Promise<void> {
    const refuse = (record: number): never => {
      throw wouldLose("some of this record's shape, such as a null, an empty object or a repeated key", {
        source,
        record,
      });
    };
    const decoder = new TextDecoder(encoding.name);
    async function* decoded(): AsyncGenerator<string> {
      for await (const chunk of written) yield decoder.decode(asBytes(chunk), { stream: true });
    }
    let count = 0;
    await walk(decoded(), (record, number) => hashTree(record) === hashes[(count = number) - 1] || refuse(number));
    if (count < hashes.length) refuse(count + 1);
  }
  return { writing: { outEncoding: labelOf(encoding), writeAs }, verify };
}

interface JsonStyle extends JsonLayout {
  /** What stands before the first record, between two, after the last, and at the very end. */
  readonly open: string;
  readonly between: string;
  readonly close: string;
  readonly end: string;
  readonly margin: string;
  readonly crlf: boolean;
  readonly escapesUnicode: boolean;
}

function styleOf(written: string, lastLine: string): JsonStyle {
  const start = written.replaceAll("\r\n", "\n"), bare = start.replace(/"(?:[^"\\]|\\.)*"/g, '""');
  const [, bracket, gap] = /^\s*(\[?)(\s*)/.exec(bare)!, comma = /, \S/.test(bare) ? ", " : ",";
  const isBroken = gap.includes("\n"), margin = gap.replace(/^.*\n/s, "");
  return {
    indent: bracket ? /^\s*\[\s*\{\n([ \t]*)/.exec(bare)?.[1].slice(margin.length) : undefined,
    colon: bare.includes('"": ') ? ": " : ":",
    comma,
    margin,
    open: bracket && (isBroken ? `[\n${margin}` : "["),
    between: !bracket ? "\n" : isBroken ? `,\n${margin}` : /\},\n/.test(bare) ? ",\n" : comma,
    close: bracket && (isBroken ? "\n]" : "]"),
    end: lastLine.endsWith("\n") ? "\n" : "",
    crlf: written.includes("\r\n"),
    escapesUnicode: /\\u(?!00[0-7])/.test(start) && !/\P{ASCII}/u.test(start),
  };
}

/** The lines that each chunk completes, with their ends. */
async function* linesOf(chunks: Chunks): AsyncGenerator<string[], void> {
  const decoder = new TextDecoder();
  let rest = "";
  for await (const chunk of chunks) {
    const text = typeof chunk === "string" ? chunk : decoder.decode(chunk, { stream: true }),
      end = text.lastIndexOf("\n") + 1;
    if (end > 0) yield (rest + text.slice(0, end)).split(/(?<=\n)/);
    rest = end > 0 ? text.slice(end) : rest + text;
  }
  if (rest !== "") yield [rest];
}
