// JSON as records and as a document, with JSON.parse as the judge of what is JSON.
import { readJson } from "../../core/formats/json/reader.ts";
import { bytesSource, InputError, type ReadOptions } from "../../core/mod.ts";
import { mutateText } from "./shared/mutate.ts";
import type { Random } from "./shared/random.ts";
import { tryTableFormat } from "./shared/tables.ts";
import { agree, show, tk } from "./shared/tk.ts";
import { jsonObject, jsonValue, tryTreeFormat } from "./shared/trees.ts";

const WORDS = [...'{}[]:,"\\-.eE0 \n', '{"a":', "\\u", "\\ud800", "null", "[]"];

function parsed(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

async function compareWithRuntime(text: string): Promise<void> {
  const { status, stdout, stderr } = await tk(["cat", "--from=jsonl", "--to=jsonl", "--encoding=utf-8"], text);
  if (status === 0) {
    for (const line of stdout.split("\n").filter(Boolean)) agree("This is not JSON", line, parsed(line) && line);
  } else if (parsed(text) && !stderr.includes("limit")) throw new Error(`JSON is refused: ${stderr}`);
}

/** The kernel takes only keys that it has been shown, so each record comes twice. */
async function compareWithPlainReader(text: string, options: ReadOptions & { asArray: boolean }): Promise<void> {
  async function read(avoidsKernel: boolean): Promise<unknown[]> {
    const said: unknown[] = [], warn = (...warning: unknown[]): void => void said.push(warning);
    try {
      const records = await readJson(bytesSource(text), { ...options, warn, avoidsKernel });
      for await (const batch of records) said.push(...batch.rows(), ...batch.rows().map((_, row) => batch.locate(row)));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      said.push(error.message, error.details);
    }
    return said;
  }
  show(["readJson", JSON.stringify(options)], text, {});
  agree("The kernel and the plain reader differ", await read(false), await read(true));
}

export default function (random: Random): Promise<void> {
  const records = random.list(1, 5, () => random.oneIn(20) ? jsonValue(random, 2) : jsonObject(random));
  return random.pick([
    () => tryTableFormat(random, "jsonl", records.join("\n"), WORDS),
    () => tryTableFormat(random, "json", `[${records.join(",\n")}]`, WORDS),
    () => {
      const asArray = random.oneIn(3),
        all = [...records, ...records.map((record) => mutateText(random, record, WORDS))];
      return compareWithPlainReader(asArray ? `[${all.join(",\n")}]` : all.join("\n"), { asArray, onError: "skip" });
    },
    () =>
      compareWithPlainReader(mutateText(random, `{"a":[1,{}],"b":{"c":[${records}]}}`, WORDS), {
        asArray: true,
        records: "b.c",
      }),
    () => tryTreeFormat(random, "json", records[0], WORDS),
    () => compareWithRuntime(`{"a":${mutateText(random, records[0], WORDS).replace(/[\r\n]/g, " ")}}`),
  ])();
}
