import { defineCommand, InputError } from "tk";
import { sniffCsv } from "tk/internal";

export default defineCommand({
  summary: "Print, as JSON, how a delimited file is written",
  description: "It is what every command finds for itself, from the first 64 KiB. `header` says whether the first " +
    "row looks like names; where it does not, give --no-header. Each FILE gets one object.",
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
  ]
}
`,
  }],
  async *run({ files, open, reading }): AsyncGenerator<string> {
    for (const file of files) {
      const isTsv = reading.from === undefined ? /\.(tsv|tab)(\.gz|\.zst)?$/i.test(file) : reading.from === "tsv";
      // What would be announced is here the answer.
      const found = await sniffCsv(await open(file), { ...isTsv && { delimiter: "\t" }, ...reading, warn: undefined })
        .catch(withoutFromHint);
      yield `${JSON.stringify(files.length > 1 ? { file, ...found } : found, null, 2)}\n`;
    }
  },
});

/** No format but delimited text has a dialect, so `--from` is no way on here. */
function withoutFromHint(error: unknown): never {
  if (error instanceof InputError && error.details.hint?.includes("--from")) {
    error.details.hint = "sniff is for delimited text; `tk stats` describes the columns of any format";
  }
  throw error;
}
