import assert from "node:assert/strict";
import { TextReader, Uint8ArrayReader, Uint8ArrayWriter, ZipWriter } from "@zip.js/zip.js/lib/zip-core-custom.js";
import { tk } from "./tk.ts";

export async function zipOf(files, level = 6) {
  const zip = new ZipWriter(new Uint8ArrayWriter(), { useWebWorkers: false, level });
  for (const [path, content] of Object.entries(files)) {
    await zip.add(path, typeof content === "string" ? new TextReader(content) : new Uint8ArrayReader(content));
  }
  return await zip.close();
}

export const asText = (text) => text;

/** A workbook with a row for each line of `text`, and a cell between each two commas. `merges` are such as `A2:A3`. */
export function asWorkbook(text, merges = []) {
  function cell(value, column, row) {
    const place = `r="${String.fromCharCode(65 + column)}${row}"`;
    if (/^-?[\d.]+$/.test(value)) return `<c ${place}><v>${value}</v></c>`;
    return value && `<c ${place} t="inlineStr"><is><t>${value}</t></is></c>`;
  }
  const rows = text.split("\n").map((line, at) =>
    `<row r="${at + 1}">${line.split(",").map((value, column) => cell(value, column, at + 1)).join("")}</row>`
  );
  return zipOf({
    "xl/workbook.xml": `<workbook><sheet name="Ann's" r:id="a"/></workbook>`,
    "xl/_rels/workbook.xml.rels": '<R><Relationship Id="a" Type="x/worksheet" Target="a.xml"/></R>',
    "xl/a.xml": `<worksheet>${rows.join("")}${merges.map((ref) => `<mergeCell ref="${ref}"/>`).join("")}</worksheet>`,
  });
}

/** Runs `cat`, then again with the option that its message names, and gives that run's output and messages. */
export async function follow(option, input) {
  const { stderr } = await tk(["cat"], input);
  assert.match(stderr, option);
  const again = await tk(["cat", ...option.exec(stderr)[0].split(/ and | /)], input);
  return [again.stdout, again.stderr];
}
