// The parts of a workbook. They are damaged before they are zipped, or a checksum would refuse nearly all.
import { Uint8ArrayReader, Uint8ArrayWriter, ZipWriter } from "@zip.js/zip.js/lib/zip-core-custom.js";
import { INFLATED_LIMIT } from "./shared/columnar.ts";
import { AWKWARD, joined, mutate, mutateFields } from "./shared/mutate.ts";
import type { Random } from "./shared/random.ts";
import { tk } from "./shared/tk.ts";

const VALUES = AWKWARD.filter((text) => /^[ -~]*$/.test(text) && !/["<&]/.test(text));
const REFERENCES = ["A1", "B2", "XFD1048576", "ZZZZZZZ9", "1", ""];
const CODES = ["0", "yyyy", "h:mm", "[h]", "[Red", "\\", "mm:ss;@"];
const WORDS = ["<row>", "</row>", "<c>", "</c>", "<is>", "<v>", "</v>", "<f/>", "<si>", ' r="', ' s="', "%", "_x00"];

function partsOf(random: Random): Record<string, string> {
  const value = (): string => random.oneIn(2) ? `${random.below(3)}` : random.pick(VALUES);
  const maybe = (name: string, text: string): string => random.oneIn(6) ? ` ${name}="${text}"` : "";
  const cell = (): string =>
    `<c t="${random.pick(["n", "n", "s", "b", "d", "e", "str", "inlineStr"])}" s="${random.below(4)}"` +
    `${maybe("r", random.pick(REFERENCES))}>${
      random.oneIn(5) ? `<is><t>${value()}</t></is>` : `<v>${value()}</v>`
    }</c>`;
  const rows = random.list(0, 6, () => `<row${maybe("r", value())}>${random.list(0, 4, cell).join("")}</row>`);
  const links = ["worksheet", "styles", "sharedStrings"].map((kind) =>
    `<Relationship Id="${kind}" Type="x/${kind}" Target="${kind}.xml"/>`
  );
  return {
    "xl/workbook.xml": `<w><workbookPr${maybe("date1904", "1")}/><sheet name="a" r:id="worksheet"/></w>`,
    "xl/_rels/workbook.xml.rels": `<r>${links.join("")}</r>`,
    "xl/styles.xml": `<s><numFmts><numFmt numFmtId="164" formatCode="${random.text(CODES, 3)}"/></numFmts><cellXfs>` +
      `${[0, 14, 20, 164].map((id) => `<xf numFmtId="${id}"/>`).join("")}</cellXfs></s>`,
    "xl/sharedStrings.xml": `<s>${random.list(3, 3, () => `<si><t>${value()}</t></si>`).join("")}</s>`,
    "xl/worksheet.xml": `<s>${rows.join("")}</s>`,
  };
}

export default async function (random: Random): Promise<void> {
  const parts = partsOf(random), spoiled = random.oneIn(2) ? random.pick(Object.keys(parts)) : undefined;
  const zip = new ZipWriter(new Uint8ArrayWriter(), { useWebWorkers: false, level: 0, lastModDate: new Date(2000, 0) });
  for (const [path, xml] of Object.entries(parts)) {
    await zip.add(path, new Uint8ArrayReader(path === spoiled ? mutate(random, xml, WORDS) : joined(xml)));
  }
  const file = await zip.close(), options = random.pick([[], ["--no-header"], ["--blank-rows=keep"], ["--to=jsonl"]]);
  await tk(["cat", "--from=xlsx", INFLATED_LIMIT, ...options], random.oneIn(8) ? mutateFields(random, file) : file);
}
