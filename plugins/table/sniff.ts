import { type ByteSource, type Context, defineCommand, InputError, type ReadOptions } from "tk";
import { loadTableFinding, openArchive, sniffCsv, startingWith } from "tk/internal";

export default defineCommand({
  summary: "Print, as JSON, how a file holds its table",
  description: "It is what every command finds for itself, from the first 64 KiB. `header` says whether the first " +
    "row looks like names; where it does not, give --no-header. `messages` has what a command would say of the " +
    "layout, and `options` asks for this very reading. A workbook's sheets and a zip's members are listed. Each FILE " +
    "gets one object.",
  input: "files",
  output: "text",
  describesInput: true,
  examples: [{
    task: "See the dialect of an export that has a title",
    args: [],
    stdin: "Stock report\r\nitem;price\r\ntea;3,50\r\n",
    stdout: `{
  "encoding": "utf-8",
  "bom": false,
  "delimiter": ";",
  "skipInitialSpace": false,
  "quote": "\\"",
  "escape": "double",
  "lineEnding": "crlf",
  "comment": null,
  "skipLines": 1,
  "header": true,
  "columns": 2,
  "names": [
    "item",
    "price"
  ],
  "messages": [
    "line 1: Skipped 1 line above the table, from \\"Stock report\\"; --skip-lines sets how many"
  ],
  "options": "--delimiter ';' --quote '\\"' --escape double --comment '' --skip-lines 1 --header-rows 1"
}
`,
  }],
  async *run({ files, open, reading, host }): AsyncGenerator<string> {
    for (const file of files) {
      // What would be announced is here part of the answer.
      const found = await describeFile(await open(file), file, { ...reading, warn: undefined }, host).catch(
        withoutFromHint,
      );
      yield `${JSON.stringify(files.length > 1 ? { file, ...found } : found, null, 2)}\n`;
    }
  },
});

type Host = Context["host"];

async function describeFile(unread: ByteSource, name: string, reading: ReadOptions, host: Host): Promise<object> {
  const { source, archive } = await openArchive(unread);
  if (!archive) return await describeTable(source, name, reading, host);
  const { members } = archive, list = { format: "zip", members };
  if (reading.member === undefined && members.length !== 1) return list;
  const member = await archive.open(reading.member),
    table = await describeTable(member.source, member.name, reading, host);
  const { spellOptions } = await loadTableFinding();
  return {
    ...list,
    member: member.name,
    ...table,
    options: `${spellOptions({ member: member.name })} ${table.options}`,
  };
}

async function describeTable(
  unread: ByteSource,
  name: string,
  reading: ReadOptions,
  host: Host,
): Promise<{ options: string }> {
  const { signature, source } = await startingWith(unread, ["PK\x03\x04"]);
  if (signature) return await (await host.format("xlsx")).describe!(source, reading);
  const isTsv = reading.from === undefined ? /\.(tsv|tab)(\.gz|\.zst)?$/i.test(name) : reading.from === "tsv";
  return await sniffCsv(source, { ...isTsv && { delimiter: "\t" }, ...reading });
}

/** No other format has a layout to find, so `--from` is no way on here. */
function withoutFromHint(error: unknown): never {
  if (error instanceof InputError && error.details.hint?.includes("--from")) {
    error.details.hint = "sniff is for delimited text and workbooks; `tk stats` describes the columns of any format";
  }
  throw error;
}
