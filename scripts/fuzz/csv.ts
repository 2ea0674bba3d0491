// The vector scanner, fed in pieces, against the plain parser, in every dialect.
import { TkError } from "../../core/base/errors.ts";
import { BodyReader } from "../../core/formats/csv/body-reader.ts";
import { openTable } from "../../core/formats/csv/layout.ts";
import { bytesSource, readAll, type ReadOptions, RecordStream, writeCsv } from "../../core/mod.ts";
import { joined, mutate } from "./shared/mutate.ts";
import type { Random } from "./shared/random.ts";
import { CSV_WORDS, rowsOf, spell } from "./shared/tables.ts";
import { agree, show } from "./shared/tk.ts";

const OPTIONS: ReadOptions[] = [
  { quote: "none" },
  { escape: "backslash" },
  { comment: "#" },
  { comment: "é0" },
  { skipLines: 1 },
  { trim: true },
  { strict: true },
  { blankRows: "keep" },
  { blankRows: "stop" },
  { onError: "keep" },
  { onError: "skip" },
  { onFault() {} },
  { noHeader: true },
  { fields: "x,y" },
  { encoding: "windows-1252" },
  { maxColumns: 4 },
];

/** All that a user could see of reading and rewriting `input`. With `random`, by vector and in pieces. */
async function observe(input: Uint8Array, given: ReadOptions, random?: Random): Promise<unknown> {
  const rows: unknown[] = [], told: unknown[] = [], note = (...said: unknown[]): void => void told.push(said);
  const options = { ...given, warn: note, reject: note, onFault: given.onFault && note };
  const written: Uint8Array[] = [];
  try {
    const { layout, body } = await openTable(bytesSource(input), options), text = await readAll(body);
    const source = { ...body, hasBadBytes: body.hasBadBytes, ...bytesSource(random?.chunks(text) ?? [text]) };
    const reader = new BodyReader(source, layout, options, random !== undefined), { schema } = layout;
    const records = new RecordStream(schema, reader.batches(), { close: () => reader.close() }).map(schema, (batch) => {
      const columns = schema.map((_, column) => batch.strings(column));
      for (let row = 0; row < batch.length; row++) rows.push([batch.locate(row), columns.map((cells) => cells[row])]);
      return batch;
    });
    for await (const piece of writeCsv(records)) written.push(joined(piece));
  } catch (error) {
    if (!(error instanceof TkError)) throw error;
    note(error.message, error.details.at);
  }
  return { rows, told, written: new TextDecoder().decode(joined(...written)) };
}

export default async function (random: Random): Promise<void> {
  const delimiter = random.pick([",", ",", ";", "\t", " ", ", "]), quote = random.pick(['"', '"', "'"]);
  const options: ReadOptions = { delimiter, quote, escape: "double", encoding: "utf-8", skipLines: 0, comment: "" };
  Object.assign(options, ...random.list(0, 4, () => random.pick(OPTIONS)));
  const table = spell(rowsOf(random), delimiter, quote, random.pick(["\n", "\r\n", "\r"]));
  // Some inputs are longer than the reader's window.
  const text = table.repeat(random.oneIn(300) ? Math.ceil(300_000 / table.length) : 1);
  const input = random.oneIn(4) ? joined(text) : mutate(random, text, CSV_WORDS);
  show(options, input);
  agree("The two readers differ", await observe(input, options, random), await observe(input, options));
}
