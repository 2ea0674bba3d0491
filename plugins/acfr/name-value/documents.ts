import { InputError, limitsOf, UsageError } from "tk";
import { Document, type Reader, type Settings } from "./formats/format.ts";
import { type FormatName, guessFormat, loadReader } from "./formats/mod.ts";
import { readLines, readText, tooLong } from "./input.ts";
import type { DocumentContext } from "./options.ts";
import { Tree } from "./tree.ts";

const CHUNK_CHARACTERS = 64 * 1024;
/** Their parsers take hundreds of bytes of memory for each that they read, so their limit is this many times lower. */
const COSTLY_FORMATS: Partial<Record<FormatName, number>> = { yaml: 8, toml: 16 };

export async function readDocument(context: DocumentContext, settings: Settings, address: string): Promise<Tree> {
  const { text, source } = await readText(context, address), { from } = context.options;
  const format = from ?? guessFormat(text, address);
  const longest = Math.ceil(limitsOf(context.reading).maxRecordBytes / (COSTLY_FORMATS[format] ?? 1));
  if (text.length > longest) throw tooLong(source, `${longest} characters of ${format}`);
  try {
    return parse(await loadReader(format), new Document(text, settings, source));
  } catch (error) {
    if (error instanceof InputError && !from) error.details.hint ??= `This was read as ${format}; --from names another`;
    throw error;
  }
}

function parse(read: Reader, document: Document): Tree {
  try {
    return /\S/.test(document.text) ? read(document) : Tree.map();
  } catch (error) {
    throw error instanceof RangeError && /call stack/.test(error.message) ? document.overflowError() : error;
  }
}

/** What `answer` makes of the document on standard input or, with `--linewise`, of each line. */
export async function* answerDocuments(
  context: DocumentContext,
  settings: Settings,
  answer: (tree: Tree) => Iterable<string>,
): AsyncGenerator<string, void> {
  if (!settings.linewise) return yield* inChunks(answer(await readDocument(context, settings, "-")));
  const { from, to } = context.options;
  if (!from) throw new UsageError("--linewise needs --from");
  const read = await loadReader(from);

  function answerLine(document: Document): string {
    const text = [...answer(parse(read, document))].join(""), line = text.replace(/\n$/, "");
    if (line.includes("\n") && (to === "ini" || to === "toml")) {
      throw new InputError(`This document does not fit on one line of ${to}`);
    }
    return text === "" ? "" : `${line.replaceAll("\n", " ")}\n`;
  }

  for await (const batch of readLines(context)) {
    let answers = "", row = 0;
    try {
      for (const text of batch.strings(0)) {
        const { source, line } = batch.locate(row);
        if (/\S/.test(text)) answers += answerLine(new Document(text, settings, source!, line));
        row++;
      }
    } catch (error) {
      if (error instanceof InputError) error.details.at ??= batch.locate(row);
      yield answers;
      throw error;
    }
    yield answers;
  }
}

export function* inChunks(pieces: Iterable<string>): Generator<string, void> {
  let chunk = "";
  for (const piece of pieces) {
    chunk += piece;
    if (chunk.length < CHUNK_CHARACTERS) continue;
    yield chunk;
    chunk = "";
  }
  yield chunk;
}
