// JSON as records and as a document, with JSON.parse as the judge of what is JSON.
import { mutateText } from "./shared/mutate.ts";
import type { Random } from "./shared/random.ts";
import { tryTableFormat } from "./shared/tables.ts";
import { agree, tk } from "./shared/tk.ts";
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

export default function (random: Random): Promise<void> {
  const records = random.list(1, 5, () => random.oneIn(20) ? jsonValue(random, 2) : jsonObject(random));
  return random.pick([
    () => tryTableFormat(random, "jsonl", records.join("\n"), WORDS),
    () => tryTableFormat(random, "json", `[${records.join(",\n")}]`, WORDS),
    () => tryTreeFormat(random, "json", records[0], WORDS),
    () => compareWithRuntime(`{"a":${mutateText(random, records[0], WORDS).replace(/[\r\n]/g, " ")}}`),
  ])();
}
